//! Collects table entries, shares equal runs of them, and turns them into register writes.

use crate::error::{Unsupported, within};
use alloc::{collections::BTreeMap, vec::Vec};
use harqack_regs::{Build, Entry, Packed, Register, Table, TableSelect};

pub struct Tables {
    build: Build,
    /// By table; `None` is an entry that the core never reads.
    entries: Vec<Vec<Option<u64>>>,
    runs: BTreeMap<(Table, Vec<u64>), u32>,
}

impl Tables {
    pub fn new(build: Build) -> Self {
        Self { build, entries: alloc::vec![Vec::new(); Table::ALL.len()], runs: BTreeMap::new() }
    }

    pub fn set<T: Entry>(&mut self, index: usize, entry: T) {
        let entries = &mut self.entries[T::TABLE as usize];
        entries.resize(entries.len().max(index + 1), None);
        entries[index] = Some(entry.pack() as u64);
    }

    /// The index of a run of entries, which is appended unless the table has it already. `what` names them in an error.
    pub fn share<T: Entry>(
        &mut self,
        what: &'static str,
        run: impl IntoIterator<Item = T>,
    ) -> Result<u32, Unsupported> {
        let key = (T::TABLE, run.into_iter().map(|entry| entry.pack() as u64).collect::<Vec<_>>());
        if key.1.is_empty() {
            return Ok(0);
        }
        if let Some(&index) = self.runs.get(&key) {
            return Ok(index);
        }
        let entries = &mut self.entries[T::TABLE as usize];
        let index = entries.len() as u32;
        within(what, entries.len() + key.1.len(), T::TABLE.depth(&self.build))?;
        entries.extend(key.1.iter().copied().map(Some));
        self.runs.insert(key, index);
        Ok(index)
    }

    /// The entries of a table that are set, with their indexes.
    pub fn entries<T: Entry>(&self) -> impl Iterator<Item = (usize, T)> {
        let entries = self.entries[T::TABLE as usize].iter().enumerate();
        entries.filter_map(|(index, entry)| Some((index, T::unpack((*entry)?.into()))))
    }

    pub fn used(&self, table: Table) -> usize {
        self.entries[table as usize].len()
    }

    pub fn writes(&self) -> impl Iterator<Item = (Register, u32)> {
        let entries = (0..).zip(&self.entries).flat_map(|(table, entries)| {
            (0..).zip(entries).filter_map(move |(index, entry)| Some((TableSelect { index, table }, (*entry)?)))
        });
        let (mut next, mut staged) = (None, None);
        entries.flat_map(move |(select, entry)| {
            let moved = next.replace(TableSelect { index: select.index + 1, ..select }) != Some(select);
            let upper = (entry >> 32) as u32;
            let changed = staged.replace(upper) != Some(upper);
            (moved.then(|| (Register::TableSelect, select.pack() as u32)).into_iter())
                .chain(changed.then_some((Register::TableUpper, upper)))
                .chain([(Register::TableData, entry as u32)])
        })
    }
}

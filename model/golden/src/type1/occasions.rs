//! Occasions for candidate PDSCH receptions (9.1.2.1).

use super::sets::{Candidate, CellSet, TDRA_1_2};
use crate::tdd::UplinkSymbols;
use crate::timing::UplinkSlots;
use harqack_types::{Cell, Row, SYMBOLS_PER_SLOT};

/// A set of (start, length) pairs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slivs([u16; SYMBOLS_PER_SLOT as usize]);

impl Slivs {
    /// Every pair.
    const ALL: Self = Self([u16::MAX; SYMBOLS_PER_SLOT as usize]);

    fn insert(&mut self, row: &Row) {
        self.0[usize::from(row.start)] |= 1 << row.last_symbol();
    }

    pub fn contains(&self, row: &Row) -> bool {
        self.0[usize::from(row.start)] & 1 << row.last_symbol() != 0
    }

    fn smallest_last_symbol(&self) -> Option<usize> {
        let last_symbols = self.0.iter().fold(0, |all, last| all | last);
        (last_symbols != 0).then(|| last_symbols.trailing_zeros() as usize)
    }

    /// Removes and returns the pairs with S ≤ m.
    fn take_starting_by(&mut self, m: usize) -> Self {
        let mut taken = Self::default();
        taken.0[..=m].swap_with_slice(&mut self.0[..=m]);
        taken
    }
}

/// One element of M_A,c.
#[derive(Clone, Copy, Debug)]
pub struct Occasion {
    /// Its run, as an index into the codebook's sets.
    pub set: usize,
    pub slot: i64,
    /// The rows that it takes.
    pub slivs: Slivs,
}

/// The inputs of the pseudo-code for one cell.
pub struct Search<'a> {
    pub set: &'a CellSet,
    pub cell: &'a Cell,
    pub uplink_symbols: &'a UplinkSymbols,
    pub uplink: UplinkSlots,
    pub one_per_slot: bool,
    pub n_u: i64,
}

/// Why a row is taken out of R.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dropped {
    /// It overlaps uplink symbols, in every repetition.
    Uplink,
    /// No configured K1 leads from its end to the feedback slot.
    NoK1,
}

impl Search<'_> {
    /// Visits each K1 with the downlink slots that it leads to, in order; with `None` if it ends no downlink slot.
    pub fn each_slot(&self, mut visit: impl FnMut(i64, Option<i64>)) {
        let (scs, subslots) = (self.cell.scs_khz, self.uplink.subslot_symbols.is_some());
        let ratio = 1 << self.uplink.scs.mu().saturating_sub(scs.mu());
        let mut previous = None;
        for &k1 in &self.set.k1_t {
            if !subslots && (self.n_u - k1 + 1).rem_euclid(ratio) != 0 {
                hit!(Type1FasterUplink);
                visit(k1, None);
                continue;
            }
            for n_d in self.uplink.downlink_slots(scs, self.n_u - k1) {
                // A slot that overlaps several sub-slots counts with the first.
                if previous.replace(n_d) != Some(n_d) {
                    hit!(Type1FasterDownlink if scs > self.uplink.scs);
                    hit!(Type1SubSlot if subslots);
                    visit(k1, Some(n_d));
                }
            }
        }
    }

    /// Calls `found` with the rows of each occasion of slot `n_d`, in order.
    pub fn occasions_in(&self, n_d: i64, mut found: impl FnMut(Slivs)) {
        let mut r = Slivs::default();
        self.set.rows.iter().filter(|row| self.dropped(row, n_d).is_none()).for_each(|row| r.insert(&row.row));
        if self.one_per_slot {
            if r != Slivs::default() {
                found(Slivs::ALL);
            }
        } else {
            while let Some(m) = r.smallest_last_symbol() {
                found(r.take_starting_by(m));
                hit!(Type1SeveralPerSlot if r != Slivs::default());
            }
        }
    }

    /// Why a row leaves R in slot `n_d`, if it does.
    pub fn dropped(&self, candidate: &Candidate, n_d: i64) -> Option<Dropped> {
        let row = &candidate.row;
        let repetitions = n_d - self.set.n_repeat_max + 1..=n_d;
        let repetitions_in_uplink = || repetitions.clone().all(|slot| self.uplink_symbols.overlap(slot, row));
        let in_uplink = if candidate.bundle.is_empty() {
            repetitions_in_uplink()
        } else {
            let overlaps = |entry: &Row| self.uplink_symbols.overlap(n_d - i64::from(row.k0 - entry.k0), entry);
            candidate.bundle.iter().all(overlaps) && (candidate.table != TDRA_1_2 || repetitions_in_uplink())
        };
        // The sub-slot and multi-PDSCH conditions both say that a configured K1 leads from the row to n_U.
        let n = self.uplink.overlapping(self.cell.scs_khz, n_d + candidate.delta_k0, row.last_symbol());
        hit!(Type1Pruned if in_uplink);
        hit!(Type1KeptByRepetition
            if !in_uplink && candidate.bundle.is_empty() && self.uplink_symbols.overlap(n_d, row));
        hit!(Type1WidenedK1 if candidate.delta_k0 > 0 && !in_uplink && self.set.k1.contains(&(self.n_u - n)));
        if in_uplink {
            return Some(Dropped::Uplink);
        }
        (!self.set.k1.contains(&(self.n_u - n))).then_some(Dropped::NoK1)
    }
}

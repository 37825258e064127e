//! Puts the DCIs of one monitoring occasion in the order of 9.1.3.1: cell, then PDSCH start.

use alloc::vec::Vec;
use core::ops::Range;
use harqack_types::{Cell, Dci, Decode, Purpose, SYMBOLS_PER_SLOT};

/// The records of one event.
pub struct Held {
    pub event: u64,
    pub words: Range<usize>,
    cell: u8,
    /// From the DCI's slot to its first PDSCH; 0 where it has none.
    start: u16,
    /// The process of a DCI with one PDSCH.
    process: Option<u8>,
    /// It is a DCI that other verdicts of its cell may be for.
    open: bool,
}

/// The DCIs of the latest occasion, and the verdicts listed among them.
#[derive(Default)]
pub struct Occasion {
    /// Its start, in 960 kHz symbols.
    pub instant: u64,
    pub held: Vec<Held>,
    pub words: Vec<u32>,
}

impl Occasion {
    /// Holds the DCI whose records are `words`.
    pub fn add_dci(&mut self, event: u64, words: Range<usize>, cell: &Cell, dci: &Dci) {
        let row = dci
            .row
            .filter(|_| dci.purpose == Purpose::Pdsch)
            .and_then(|row| cell.row(dci.format, dci.common, row.into()));
        let row = row.unwrap_or_default();
        let start = row
            .first()
            .map_or(0, |first| 1 + u16::from(first.k0) * u16::from(SYMBOLS_PER_SLOT) + u16::from(first.start));
        let process = dci.harq.filter(|_| row.len() == 1);
        self.insert(Held { event, words, cell: dci.cell, start, process, open: process.is_none() });
    }

    /// Holds a verdict behind the DCI that it may be for. With none, it goes ahead of its cell's DCIs.
    pub fn add_verdict(&mut self, event: u64, words: Range<usize>, decode: &Decode) {
        let candidates = self.held.iter().filter(|held| held.cell == decode.cell);
        let owners = candidates.filter(|held| held.open || held.process.is_some() && held.process == decode.harq);
        let start = owners.map(|held| held.start).max().unwrap_or(0);
        self.insert(Held { event, words, cell: decode.cell, start, process: None, open: false });
    }

    fn insert(&mut self, new: Held) {
        let at = self.held.partition_point(|held| (held.cell, held.start) <= (new.cell, new.start));
        self.held.insert(at, new);
    }

    pub fn clear(&mut self) {
        self.held.clear();
        self.words.clear();
    }
}

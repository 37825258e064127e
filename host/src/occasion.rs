//! Puts the DCIs of one monitoring occasion in the order of 9.1.3.1: cell, then PDSCH start.

use alloc::vec::Vec;
use core::ops::Range;
use harqack_types::{Cell, Dci, Decode, Purpose, SYMBOLS_PER_SLOT};

/// What a DCI takes, or what a verdict is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    None,
    Process(u8),
    /// A DCI of several PDSCHs.
    Processes,
    Sps,
}

/// The records of one event.
pub struct Held {
    pub event: u64,
    pub words: Range<usize>,
    cell: u8,
    /// From the DCI's slot to its first PDSCH; 0 where it has none.
    start: u16,
    subject: Subject,
}

impl Held {
    /// Whether it matters which of this DCI and a verdict comes first.
    fn concerns(&self, verdict: &Self) -> bool {
        let any_process = self.subject == Subject::Processes && verdict.subject != Subject::Sps;
        self.cell == verdict.cell && (any_process || self.subject == verdict.subject)
    }
}

/// The DCIs of the latest occasion, and the verdicts and ticks listed among and after them.
#[derive(Default)]
pub struct Occasion {
    /// Its start, in 960 kHz symbols.
    pub instant: u64,
    pub words: Vec<u32>,
    sorted: Vec<Held>,
    /// These go after every DCI.
    verdicts: Vec<Held>,
}

impl Occasion {
    /// Holds the DCI whose records are `words`.
    pub fn add_dci(&mut self, event: u64, words: Range<usize>, cell: &Cell, dci: &Dci) {
        let row = dci.row.filter(|_| dci.purpose == Purpose::Pdsch);
        let row = row.and_then(|row| cell.row(dci.format, dci.common, row.into())).unwrap_or_default();
        let start = row
            .first()
            .map_or(0, |first| 1 + u16::from(first.k0) * u16::from(SYMBOLS_PER_SLOT) + u16::from(first.start));
        let subject = match (row.len(), dci.harq) {
            (1, Some(harq)) => Subject::Process(harq),
            (2.., _) => Subject::Processes,
            _ if dci.sps.is_empty() => Subject::None,
            _ => Subject::Sps,
        };
        let new = Held { event, words, cell: dci.cell, start, subject };
        // A verdict listed before it may be for the PDSCH that it replaces. That goes as early as its own DCI allows.
        while let Some(at) = self.verdicts.iter().position(|verdict| new.concerns(verdict)) {
            let verdict = self.verdicts.remove(at);
            let start = self.sorted.iter().filter(|dci| dci.concerns(&verdict)).map(|dci| dci.start).max();
            self.insert(Held { start: start.unwrap_or(0), subject: Subject::None, ..verdict });
        }
        self.insert(new);
    }

    pub fn add_verdict(&mut self, event: u64, words: Range<usize>, decode: &Decode) {
        let subject = decode.harq.map_or(Subject::Sps, Subject::Process);
        self.verdicts.push(Held { event, words, cell: decode.cell, start: 0, subject });
    }

    pub fn add_tick(&mut self, event: u64, words: Range<usize>) {
        // No DCI has this cell, so none concerns it.
        self.verdicts.push(Held { event, words, cell: u8::MAX, start: 0, subject: Subject::None });
    }

    fn insert(&mut self, new: Held) {
        let at = self.sorted.partition_point(|held| (held.cell, held.start) <= (new.cell, new.start));
        self.sorted.insert(at, new);
    }

    /// Whether it has a DCI that others may yet come before. No real occasion has thousands of events.
    pub fn waits(&self) -> bool {
        !self.sorted.is_empty() && self.sorted.len() + self.verdicts.len() < 4096
    }

    /// The events in the order to send them.
    pub fn held(&self) -> impl Iterator<Item = &Held> {
        self.sorted.iter().chain(&self.verdicts)
    }

    pub fn clear(&mut self) {
        self.sorted.clear();
        self.verdicts.clear();
        self.words.clear();
    }
}

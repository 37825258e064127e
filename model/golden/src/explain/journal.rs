//! What an explanation needs of each DCI, and the UE has no use for.

use super::{Detected, Pdsch};
use crate::feedback::Feedback;
use crate::timing::FeedbackSlot;
use harqack_types::TbResult;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
pub struct Entry {
    pub detected: Detected,
    /// Its monitoring occasion.
    pub occasion: u64,
    pub pdschs: Vec<Pdsch>,
}

/// An entry's number, and one of its PDSCHs.
pub type PdschId = (u64, usize);

/// A position is unique within a slot, for unicast and for multicast.
type Place = (FeedbackSlot, bool, u32);

fn place(slot: FeedbackSlot, feedback: &Feedback) -> Place {
    (slot, feedback.format.is_multicast(), feedback.position)
}

#[derive(Clone, Debug, Default)]
pub struct Journal {
    pub entries: BTreeMap<u64, Entry>,
    /// The entry behind each [`Feedback`] of an open slot, with the first PDSCH that it is about.
    places: BTreeMap<Place, PdschId>,
    /// The entries whose K1 names each slot, whether they have feedback or not.
    pub named: BTreeMap<FeedbackSlot, Vec<u64>>,
    /// By cell and process.
    latest: BTreeMap<(u8, u8), PdschId>,
    /// Entries that wait for a feedback slot.
    held: Vec<u64>,
    added: u64,
    /// Entries left by the last sweep.
    kept: usize,
}

impl Journal {
    /// Returns the entry's number.
    pub fn add(&mut self, entry: Entry, held: bool) -> u64 {
        self.added += 1;
        for (at, pdsch) in entry.pdschs.iter().enumerate() {
            self.latest.extend(pdsch.process.map(|process| ((pdsch.cell, process), (self.added, at))));
        }
        self.held.extend(held.then_some(self.added));
        self.entries.insert(self.added, entry);
        self.added
    }

    pub fn place(&mut self, slot: FeedbackSlot, feedback: &Feedback, pdsch: PdschId) {
        self.places.insert(place(slot, feedback), pdsch);
    }

    /// Held feedback has been given a slot.
    pub fn place_held(&mut self, slot: FeedbackSlot, feedback: &Feedback) {
        let is_source = |number: &u64| {
            let Entry { detected: Detected { dci, .. }, occasion, .. } = &self.entries[number];
            (*occasion, dci.cell, dci.priority) == (feedback.occasion, feedback.cell, slot.priority)
                && dci.counter_dai == feedback.counter_dai
        };
        if let Some(number) = self.held.iter().position(is_source).map(|at| self.held.remove(at)) {
            self.place(slot, feedback, (number, 0));
        }
    }

    pub fn decode(&mut self, cell: u8, process: u8, results: &[TbResult]) {
        let Some((number, at)) = self.latest_of(cell, process) else { return };
        self.entries.entry(number).and_modify(|entry| entry.pdschs[at].results = results.to_vec());
    }

    pub fn source_of(&self, slot: FeedbackSlot, feedback: &Feedback) -> Option<PdschId> {
        self.places.get(&place(slot, feedback)).copied()
    }

    pub fn latest_of(&self, cell: u8, process: u8) -> Option<PdschId> {
        self.latest.get(&(cell, process)).copied()
    }

    /// Forgets what no report can ask for, once the entries have doubled. `oldest_held` is a monitoring occasion.
    pub fn sweep(&mut self, has_passed: impl Fn(FeedbackSlot) -> bool, oldest_held: u64) {
        if self.entries.len() > 2 * self.kept {
            self.places.retain(|(slot, ..), _| !has_passed(*slot));
            self.named.retain(|slot, _| !has_passed(*slot));
            self.held.retain(|number| self.entries[number].occasion >= oldest_held);
            let sources = self.places.values().chain(self.latest.values()).map(|(number, _)| number);
            let wanted: BTreeSet<_> = sources.chain(&self.held).chain(self.named.values().flatten()).collect();
            self.entries.retain(|number, _| wanted.contains(number));
            self.kept = self.entries.len();
        }
    }
}

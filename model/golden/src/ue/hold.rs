//! Feedback with the inapplicable K1 value, held until a later DCI gives it a slot (9.1.3).

use super::Ue;
use super::dci::Processes;
use crate::feedback::Feedback;
use crate::process::{Pending, Target};
use crate::timing::FeedbackSlot;
use harqack_types::{Dci, EnabledTbs};

#[derive(Clone, Copy, Debug)]
pub struct Held {
    priority: u8,
    pub feedback: Feedback,
    processes: Processes,
    /// When its last PDSCH ends, in 960 kHz symbols.
    end: u64,
    /// The earliest feedback slot of an SPS reception after it.
    deadline: i64,
}

impl Ue {
    /// Under Type-1 nothing is held: only a Type-3 codebook can carry the verdict, from its process.
    pub(super) fn hold(&mut self, priority: u8, feedback: Feedback, processes: Processes, end: u64) {
        if self.codebooks[usize::from(priority)].type1_for(false).is_none() {
            self.held.push(Held { priority, feedback, processes, end, deadline: i64::MAX });
        }
    }

    /// An SPS reception that ends at `end` has its feedback in `slot`.
    pub(super) fn limit_held(&mut self, end: u64, slot: FeedbackSlot) {
        for held in self.held.iter_mut().filter(|held| held.priority == slot.priority && held.end < end) {
            held.deadline = held.deadline.min(slot.n);
        }
    }

    /// A unicast DCI gives its slot to the feedback held from earlier monitoring occasions.
    pub(super) fn give_slot(&mut self, dci: &Dci, slot: Option<FeedbackSlot>) {
        if let Some(slot) = slot.filter(|_| !self.held.is_empty() && !dci.format.is_multicast()) {
            self.end_holds(slot);
        }
    }

    fn end_holds(&mut self, slot: FeedbackSlot) {
        let now = self.occasion;
        while let Some(at) = self.held.iter().position(|h| h.priority == slot.priority && h.feedback.occasion < now) {
            let held = self.held.remove(at);
            hit!(HeldPlaced if slot.n <= held.deadline);
            hit!(HeldPastSps if slot.n > held.deadline);
            if slot.n <= held.deadline {
                self.place_held(&held, slot);
            }
        }
    }

    /// Each PDSCH takes its verdict from its process, or can still get it. It is NACK if the process has been used again.
    fn place_held(&mut self, held: &Held, slot: FeedbackSlot) {
        let (open, place) = (self.open_slot(slot), self.place(held.feedback.cell));
        let position = self.open[open].dcis.len() as u32;
        let target = Some(Target { slot, open: open as u32, dci: position });
        self.open[open].dcis.push(Feedback { position, ..held.feedback });
        for (entry, process) in (0..).zip(held.processes) {
            let Some(process) = process.filter(|_| held.feedback.received >> entry & 1 == 1) else { continue };
            let process = &mut self.processes[place][usize::from(process)];
            let occasion = held.feedback.occasion;
            if let Some(pending) = process.pending.as_mut().filter(|p| p.occasion == occasion && p.target.is_none()) {
                (pending.target, pending.entry) = (target, entry);
            }
            let latest = process.latest;
            if latest.occasion == occasion && latest.sps_slot.is_none() && latest.feedback.is_none() {
                process.latest.feedback = Some(slot);
                let pending = Pending { target, occasion, entry, tbs: EnabledTbs::First, cbg: held.feedback.cbg };
                self.record(pending, latest.acks, latest.cbgs_received);
            }
        }
    }
}

//! Settles the SPS receptions of each slot once no DCI can change them.

use super::Ue;
use crate::process::Latest;
use crate::sps::{Activation, Reception, survivors};
use crate::timing::{FeedbackSlot, symbol_end};
use harqack_types::{Event, Fault, Invalid};

impl Ue {
    /// Receptions are settled one by one, so a leap in time must be bounded.
    pub(super) fn check_sps_gap(&self, event: &Event) -> Result<(), Invalid> {
        let Some(time) = self.config.time_of(event) else { return Ok(()) };
        for (cell, activations) in self.config.cells.iter().zip(&self.activations) {
            for active in activations {
                let gap = cell.scs_khz.slot_at(time).saturating_sub(active.slot as u64);
                active.sps.check_gap(gap)?;
            }
        }
        Ok(())
    }

    /// The feedback slot of an activation's next reception.
    pub(super) fn feedback_of_next(&self, place: usize, active: &Activation) -> FeedbackSlot {
        self.feedback_slot(active.sps.priority, place, active.end(), active.row.last_symbol(), active.k1)
    }

    /// Whether that reception has feedback enabled (9.1.2, 9.1.3).
    pub(super) fn has_feedback(&self, place: usize, active: &Activation) -> bool {
        let cell = &self.config.cells[place];
        let first = active.first && self.config.sps_first_feedback;
        active.enabled && (first || !cell.feedback_disabled.contains(&active.process(cell.scs_khz)))
    }

    /// Settles the slots that end by `time`, and those that a report of `reported` needs.
    #[inline(always)]
    pub(super) fn settle_sps(&mut self, time: u64, reported: Option<FeedbackSlot>) {
        if self.sps_active {
            self.settle_cells(time, reported);
        }
    }

    fn settle_cells(&mut self, time: u64, reported: Option<FeedbackSlot>) {
        for at in 0..self.ascending.len() {
            let place = self.ascending[at];
            while let Some(slot) = self.next_to_settle(place, time, reported) {
                self.settle_slot(place, slot);
            }
        }
    }

    fn next_to_settle(&self, place: usize, time: u64, reported: Option<FeedbackSlot>) -> Option<i64> {
        let active = &self.activations[place];
        let slot = active.iter().map(|active| active.slot).min()?;
        let needed = |active: &Activation| {
            let feedback = self.feedback_of_next(place, active);
            reported.is_some_and(|reported| feedback.priority == reported.priority && feedback.n <= reported.n)
        };
        let ended = slot < self.config.cells[place].scs_khz.slot_at(time) as i64;
        (ended || active.iter().any(needed)).then_some(slot)
    }

    pub(super) fn settle_slot(&mut self, place: usize, slot: i64) {
        self.receptions.retain(|reception| !self.open.has_passed(reception.feedback));
        let received =
            survivors(&self.activations[place], slot, &self.uplink_symbols[place], self.config.pdsch_per_slot);
        for at in 0..self.activations[place].len() {
            let active = &mut self.activations[place][at];
            if active.slot != slot {
                continue;
            }
            let result = match active.step(received >> active.sps.index & 1 == 1) {
                Some(ended) if ended.survived => self.receive(place, &ended),
                Some(ended) if ended.verdicts[0].is_some() => Err(Fault::StrayVerdict),
                _ => Ok(()),
            };
            self.faults.extend(result.err());
        }
    }

    /// A reception that survived in one of its slots has one bit, unless its feedback is disabled.
    fn receive(&mut self, place: usize, active: &Activation) -> Result<(), Fault> {
        let cell = &self.config.cells[place];
        let (slot, process, multicast) = (active.end(), active.process(cell.scs_khz), active.sps.multicast);
        let first_sps = active.first && self.config.sps_first_feedback;
        let feedback = self.feedback_of_next(place, active);
        let mut reception = Reception {
            cell: cell.index,
            index: active.sps.index,
            slot,
            row: active.row,
            repetitions: active.repetitions as u8,
            known_from: active.known_from(cell.scs_khz),
            feedback,
            enabled: self.has_feedback(place, active),
            multicast,
            process,
            verdict: active.verdicts[0],
            occasion: active.occasion,
            position: 0,
        };
        hit!(SpsHighPriority if reception.enabled && feedback.priority == 1);
        hit!(SpsMulticast if reception.enabled && multicast);
        hit!(SpsDisabled if !reception.enabled);
        hit!(SpsFirstFeedback if reception.enabled && cell.feedback_disabled.contains(&process));
        if reception.enabled {
            self.limit_held(symbol_end(cell.scs_khz, slot, active.row.last_symbol()), feedback);
        }
        if !self.open.has_passed(feedback) {
            if reception.enabled {
                let open = self.open_slot(feedback);
                if let Some(type1) = self.codebooks[usize::from(feedback.priority)].type1_for(multicast) {
                    let position =
                        type1.position(&self.open[open].occasions, place, multicast, slot, Some(&active.row));
                    reception.position = position.ok_or(Fault::NoOccasion)?;
                }
            }
            self.receptions.push(reception);
        }
        let process = &mut self.processes[place][usize::from(process)];
        process.receive_sps(Latest {
            feedback: reception.enabled.then_some(feedback),
            multicast,
            occasion: active.occasion,
            sps_slot: Some(slot),
            sps_index: active.sps.index,
            first_sps,
            ..Latest::default()
        });
        if let Some(crc) = reception.verdict {
            process.decode_sps(slot, crc);
        }
        Ok(())
    }
}

//! The reports of a trace that lists none.

use super::Ue;
use crate::timing::FeedbackSlot;
use harqack_types::{Event, Report};

impl Ue {
    /// A PUCCH report for the earliest slot with feedback that `next` would leave behind. With no event to come, for
    /// the earliest slot with feedback of a DCI, or of an SPS reception that the events so far have reached.
    ///
    /// A trace without reports gets them all by applying this one, until there is none, before each event and at its end.
    pub fn next_report(&self, next: Option<&Event>) -> Option<Report> {
        let scs = self.config.pucch_scs_khz;
        let end = match next {
            Some(event) => scs.slot_at(self.config.check(event).ok().and(self.reached_by(event))?) as i64,
            None => i64::MAX,
        };
        let position = |slot: FeedbackSlot| {
            let per_slot = self.codebooks[usize::from(slot.priority)].uplink.per_slot;
            (slot.n / per_slot, slot.priority, slot.n % per_slot)
        };
        let in_trace = |known_from: u64| next.is_some() || known_from <= self.latest;
        let settled = self.receptions.iter().filter(|r| r.enabled && in_trace(r.known_from)).map(|r| r.feedback);
        let coming = self.activations.iter().enumerate().flat_map(|(place, activations)| {
            let scs = self.config.cells[place].scs_khz;
            let reached = activations.iter().filter(move |active| in_trace(active.known_from(scs)));
            reached.map(move |active| self.feedback_of_next(place, active))
        });
        let slots = self.open.with_feedback().chain(settled).chain(coming).filter(|&slot| !self.open.has_passed(slot));
        let (slot, priority, subslot) = slots.map(position).min().filter(|&(slot, ..)| slot < end)?;
        let mut report = Report::default();
        (report.slot, report.priority, report.subslot) = (slot as u64, priority, subslot as u8);
        Some(report)
    }

    /// The time that an event moves the UE to, at least.
    fn reached_by(&self, event: &Event) -> Option<u64> {
        let time = self.config.time_of(event)?;
        let Event::Decode(decode) = event else { return Some(time) };
        let cell = self.config.cell(decode.cell)?;
        let early = (crate::sps::EARLY_PERIODS as u64 - 1) * u64::from(cell.sps_config(decode.sps?)?.period_slots);
        time.checked_sub(cell.scs_khz.slot_start(early))
    }
}

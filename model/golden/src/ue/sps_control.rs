//! SPS activation and release (9.1, 10.2).

use super::Ue;
use super::dci::{aggregates, entries, group, group_has_feedback};
use crate::sps::{Activation, EARLY_PERIODS, survivors};
use harqack_types::{Dci, Fault, GroupFeedback, INAPPLICABLE_K1, Row, Spec, Sps};

impl Ue {
    pub(super) fn activate(&mut self, place: usize, dci: &Dci) -> Result<(), Fault> {
        let cell = &self.config.cells[place];
        let (Some(&sps), Some(&row)) = (cell.sps_config(dci.sps[0]), entries(cell, dci).first()) else { return Ok(()) };
        let repetitions = self.sps_repetitions(place, dci, &sps, &row);
        if repetitions > sps.period_slots.into() {
            return Err(Fault::RepetitionsPastPeriod);
        }
        let start = dci.slot as i64 + i64::from(row.k0);
        if self.activations[place].iter().any(|other| other.settled >= Some(start)) {
            return Err(Fault::SpsSettled);
        }
        self.check_can_end(place, dci)?;
        let activation = Activation {
            sps,
            row,
            repetitions,
            k1: dci.k1.into(),
            occasion: self.occasion,
            enabled: group_has_feedback(&self.config, dci),
            start,
            first: true,
            slot: start,
            survived: false,
            settled: None,
            verdicts: [None; EARLY_PERIODS],
        };
        let slot = self.feedback_of_next(place, &activation);
        if self.open.has_passed(slot) {
            return Err(Fault::SlotPassed);
        }
        self.give_slot(dci, Some(slot));
        self.request_type3(dci, Some(slot));

        hit!(SpsReactivation if self.named_by(place, dci).next().is_some());
        hit!(SpsGroupFactorV17
            if sps.multicast && self.config.spec == Spec::V17 && row.repetitions.is_none() && repetitions > 1);
        self.sps_active = true;
        let active = &mut self.activations[place];
        match active.binary_search_by_key(&sps.index, |other| other.sps.index) {
            Ok(at) => active[at] = activation,
            Err(at) => active.insert(at, activation),
        }
        dci.results.first().map_or(Ok(()), |result| self.decode_sps(place, sps.index, activation.end(), result.crc))
    }

    /// N_PDSCH^repeat of an SPS reception (9.1.2).
    fn sps_repetitions(&self, place: usize, dci: &Dci, sps: &Sps, row: &Row) -> i64 {
        let cell = &self.config.cells[place];
        let factor = match group(&self.config, dci) {
            Some(group) if self.config.spec == Spec::V17 => group.aggregation,
            Some(_) => sps.aggregation.unwrap_or(1),
            None if aggregates(cell, dci.format) => sps.aggregation.unwrap_or(cell.aggregation),
            None if dci.format.is_fallback() => 1,
            None => sps.aggregation.unwrap_or(1),
        };
        row.repetitions.unwrap_or(factor).into()
    }

    /// A release ends the receptions that start in its slot or later. It sits where its lowest configuration would.
    pub(super) fn release(&mut self, place: usize, dci: &Dci) -> Result<(), Fault> {
        self.check_can_end(place, dci)?;
        self.check_reception_in_slot(place, dci)?;
        let lowest = self.named_by(place, dci).next().copied();
        self.acknowledge(
            place,
            dci,
            lowest.map(|active| active.row),
            lowest.is_some_and(|active| active.sps.multicast),
        )?;
        self.activations[place].retain(|active| !dci.sps.contains(&active.sps.index));
        self.sps_active = self.activations.iter().any(|active| !active.is_empty());
        Ok(())
    }

    fn named_by(&self, place: usize, dci: &Dci) -> impl Iterator<Item = &Activation> + Clone {
        self.activations[place].iter().filter(|active| dci.sps.contains(&active.sps.index))
    }

    fn check_can_end(&self, place: usize, dci: &Dci) -> Result<(), Fault> {
        if self.named_by(place, dci).any(|active| active.settled >= Some(dci.slot as i64)) {
            return Err(Fault::SpsSettled);
        }
        if self.named_by(place, dci).any(|active| active.survived) { Err(Fault::ReleaseInRepetition) } else { Ok(()) }
    }

    /// What 9.1 says the UE does not expect of a release in the slot of a reception.
    fn check_reception_in_slot(&self, place: usize, dci: &Dci) -> Result<(), Fault> {
        let slot = dci.slot as i64;
        let received =
            survivors(&self.activations[place], slot, &self.uplink_symbols[place], self.config.pdsch_per_slot);
        let mut ended = self.named_by(place, dci).filter(|active| received >> active.sps.index & 1 == 1);
        if ended.clone().any(|active| dci.last_symbol() > active.row.last_symbol()) {
            return Err(Fault::ReleaseAfterReception);
        }
        let silent = group(&self.config, dci).is_some_and(|group| group.feedback == GroupFeedback::Disabled);
        let own = self.feedback_slot(dci.priority, place, slot, dci.last_symbol(), dci.k1.into());
        let other = |active: &Activation| dci.k1 == INAPPLICABLE_K1 || self.feedback_of_next(place, active) != own;
        if !silent && ended.any(|active| self.has_feedback(place, active) && other(active)) {
            Err(Fault::ReleaseOtherPucch)
        } else {
            hit!(ReleaseInReceptionSlot if received & dci.sps.iter().fold(0, |mask, index| mask | 1 << index) != 0);
            Ok(())
        }
    }
}

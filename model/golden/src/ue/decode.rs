//! The decoder's verdicts.

use super::Ue;
use crate::process::Pending;
use crate::sps::EARLY_PERIODS;
use harqack_types::{Decode, Fault, TbResult};

impl Ue {
    #[inline(never)]
    pub(super) fn decode(&mut self, decode: &Decode) -> Result<(), Fault> {
        let place = self.place(decode.cell);
        match (decode.harq, decode.sps.zip(decode.slot)) {
            (Some(process), _) => self.decode_process(place, process, &decode.results),
            (None, Some((index, slot))) => self.decode_sps(place, index, slot as i64, decode.results[0].crc),
            (None, None) => Err(Fault::StrayVerdict),
        }
    }

    fn decode_process(&mut self, place: usize, process: u8, results: &[TbResult]) -> Result<(), Fault> {
        let in_time = |pending: &Pending| pending.target.is_none_or(|target| !self.open.has_passed(target.slot));
        let pending = self.processes[place][usize::from(process)].pending.filter(in_time).ok_or(Fault::StrayVerdict)?;
        self.decode_pending(place, process, pending, results)
    }

    pub(super) fn decode_pending(
        &mut self,
        place: usize,
        process: u8,
        pending: Pending,
        results: &[TbResult],
    ) -> Result<(), Fault> {
        let no_blocks = pending.cbg.is_some() && results.iter().any(|result| result.code_blocks.is_empty());
        if results.len() != pending.tbs.count() || no_blocks {
            return Err(Fault::VerdictShape);
        }
        let (acks, cbgs_received) = self.processes[place][usize::from(process)].decode(pending, results);
        self.record(pending, acks, cbgs_received);
        Ok(())
    }

    /// Puts the bits of one PDSCH into its DCI's feedback.
    pub(super) fn record(&mut self, pending: Pending, acks: [u8; 2], cbgs_received: u8) {
        let Some(target) = pending.target else { return };
        let feedback = &mut self.open[target.open as usize].dcis[target.dci as usize];
        if pending.cbg.is_some() {
            (feedback.acks, feedback.cbgs_received) = (acks, cbgs_received);
        } else {
            feedback.acks = [0, 1].map(|tb| feedback.acks[tb] | acks[tb] << pending.entry);
        }
    }

    /// A verdict on a reception that is not settled yet waits with its activation.
    pub(super) fn decode_sps(&mut self, place: usize, index: u8, slot: i64, crc: bool) -> Result<(), Fault> {
        let scs = self.config.cells[place].scs_khz;
        self.latest = self.latest.max(scs.slot_start(slot as u64));
        let active = self.activations[place].iter().position(|active| active.sps.index == index);
        if let Some(at) = active.filter(|&at| slot >= self.activations[place][at].end()) {
            let period = i64::from(self.activations[place][at].sps.period_slots);
            let furthest = (EARLY_PERIODS as i64 - 1) * period;
            if slot > self.activations[place][at].end() + furthest {
                let time = scs.slot_start((slot - furthest) as u64);
                self.reach(time);
                self.settle_sps(time, None);
            }
            let active = &mut self.activations[place][at];
            let ahead = slot - active.end();
            let verdict =
                active.verdicts.get_mut((ahead / period) as usize).filter(|v| ahead % period == 0 && v.is_none());
            *verdict.ok_or(Fault::StrayVerdict)? = Some(crc);
            return Ok(());
        }
        let cell = self.config.cells[place].index;
        let reception = (self.receptions.iter_mut().rev())
            .find(|r| (r.cell, r.index, r.slot) == (cell, index, slot))
            .filter(|r| r.verdict.is_none() && !self.open.has_passed(r.feedback))
            .ok_or(Fault::StrayVerdict)?;
        reception.verdict = Some(crc);
        self.processes[place][usize::from(reception.process)].decode_sps(slot, crc);
        Ok(())
    }
}

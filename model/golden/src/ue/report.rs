//! A report: the codebook of one uplink slot.

use super::Ue;
use crate::feedback::{Cast, Due};
use crate::notes::{Note, Notes, Part};
use crate::timing::FeedbackSlot;
use crate::writer::Writer;
use crate::{type1, type3};
use harqack_types::{Fault, Report, Spec};

impl Ue {
    pub(super) fn slot_of_report(&self, report: &Report) -> FeedbackSlot {
        let per_slot = self.codebooks[usize::from(report.priority)].uplink.per_slot;
        FeedbackSlot { priority: report.priority, n: report.slot as i64 * per_slot + i64::from(report.subslot) }
    }

    #[inline(never)]
    pub(super) fn report(&mut self, report: &Report, notes: impl Notes) -> Result<(), Fault> {
        let slot = self.slot_of_report(report);
        if self.open.has_passed(slot) {
            return Err(Fault::SlotPassed);
        }
        let time = self.config.pucch_scs_khz.slot_start(report.slot);
        self.reach(time);
        // Type-3 also carries the receptions whose own feedback slot is still to come.
        self.settle_sps(if self.config.has_type3() { time } else { 0 }, Some(slot));

        let open = self.open_slot(slot);
        let mut out = Writer::reusing(&mut self.codebook, notes);
        self.due_sps.clear();
        if !self.receptions.is_empty() {
            self.due_sps.extend(self.receptions.iter().filter(|r| r.feedback == slot && r.enabled));
            self.due_sps.sort_unstable_by_key(|reception| (reception.cell, reception.index, reception.slot));
        }
        hit!(SpsOrderByCell if self.due_sps.windows(2).any(|r| r[0].cell != r[1].cell));
        hit!(SpsOrderByIndex if self.due_sps.windows(2).any(|r| r[0].cell == r[1].cell && r[0].index != r[1].index));
        hit!(SpsOrderBySlot if self.due_sps.windows(2).any(|r| (r[0].cell, r[0].index) == (r[1].cell, r[1].index)));
        let dcis = &mut self.open[open].dcis;
        if !dcis.is_sorted_by(|a, b| a.occasion < b.occasion || a.occasion == b.occasion && a.cell < b.cell) {
            dcis.sort_unstable_by_key(|dci| (dci.occasion, dci.cell, dci.start, dci.position));
        }
        hit!(HighPriority if report.priority == 1);
        hit!(PucchSscell if self.config.pucch_sscell.is_some());
        self.write(report, open, &mut out);
        out.finish(report, &mut self.codebook);
        self.open.close_before(FeedbackSlot { n: slot.n + 1, ..slot });
        Ok(())
    }

    fn write(&mut self, report: &Report, open: usize, out: &mut Writer<impl Notes>) {
        let (config, open) = (&**self.config, &self.open[open]);
        let due = Due { config, report, dcis: &open.dcis, sps: &self.due_sps };

        // Type-3 replaces the slot's other codebook. With no entry named, plain Type-3 comes before entry 0.
        let request = open.one_shot.and_then(|index| match index {
            None if config.one_shot.is_some() => config.one_shot.as_ref(),
            _ => config.enhanced_one_shot.get(usize::from(index.unwrap_or(0))),
        });
        if let Some(request) = request {
            out.note(Note::Part(Part::Type3, None));
            for &place in &self.ascending {
                type3::write(request, &config.cells[place], &mut self.processes[place], due.spatial_bundling(), out);
            }
            return;
        }

        // Clause 18: the multicast codebook follows the unicast one.
        let codebooks = &self.codebooks[usize::from(report.priority)];
        let type2_first = codebooks.type1.as_ref().is_none_or(|type1| type1.cast == Cast::Multicast);
        let type2 = |first: bool| codebooks.type2.as_ref().filter(|_| first == type2_first);
        hit!(MixedCodebookTypes if codebooks.type1.is_some() && codebooks.type2.is_some());
        type2(true).inspect(|type2| type2.write(&due, out));
        let sent = codebooks.type1.as_ref().map_or([true; 2], |type1| type1.write(&due, &open.occasions, out));
        type2(false).inspect(|type2| type2.write(&due, out));

        if config.has_type3() {
            for latest in self.processes.iter_mut().flatten().map(|process| &mut process.latest) {
                let late = type1::after_grant(&due, latest.occasion)
                    && (latest.sps_slot.is_none() || config.spec == Spec::V18);
                let left_out =
                    codebooks.type1_for(latest.multicast).is_some() && (late || !sent[usize::from(latest.multicast)]);
                latest.reported |= latest.feedback == Some(open.slot) && !left_out;
            }
        }
    }
}

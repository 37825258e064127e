//! The usual DCI: one unicast PDSCH, with a bit per transport block in the Type-2 codebook of priority 0.
//!
//! This is `Ue::schedule` without the features that the configuration rules out. Only CBGs, Type-3 and the
//! inapplicable K1 look back at a process, so here it keeps nothing but the verdict that it waits for.

use super::Ue;
use crate::feedback::Feedback;
use crate::process::{Pending, Target};
use crate::timing::{FeedbackSlot, last_overlapping_slot};
use harqack_types::{CodebookType, Config, Dci, Fault, Format, INAPPLICABLE_K1, Purpose, Row, Scs};

/// What the usual DCI needs of its cell.
#[derive(Clone, Copy, Debug)]
pub struct PlainCell {
    place: usize,
    scs: Scs,
    tdd: bool,
    /// Each row with its [`Feedback::start`].
    rows: [(Row, u16); 16],
}

impl PlainCell {
    /// `None` where a feature that this path leaves out is configured.
    pub fn new(config: &Config, place: usize) -> Option<Self> {
        let cell = &config.cells[place];
        let holds = (0..config.priorities()).any(|priority| config.k1_of(priority).contains(&INAPPLICABLE_K1));
        let looks_back = cell.cbg.is_some() || cell.cbg_high_priority.is_some() || config.has_type3() || holds;
        let repeats = cell.aggregation > 1 || cell.tdra.iter().any(|row| row.repetitions.is_some());
        let one_slot = cell.tdra_multi.is_empty() && !repeats;
        let type2 = config.codebook == CodebookType::Dynamic && config.subslot_symbols.is_none();
        let mut rows = [Default::default(); 16];
        rows.iter_mut().zip(&cell.tdra).for_each(|(entry, row)| *entry = (*row, Feedback::start_of(row)));
        let plain = type2 && one_slot && !looks_back && cell.feedback_disabled.is_empty() && cell.tdra.len() <= 16;
        plain.then_some(Self { place, scs: cell.scs_khz, tdd: cell.tdd.is_some(), rows })
    }
}

fn is_plain(dci: &Dci) -> bool {
    matches!(dci.format, Format::F1_0 | Format::F1_1)
        && dci.purpose == Purpose::Pdsch
        && !dci.common
        && dci.priority == 0
}

impl Ue {
    /// `None` where the DCI is not plain, or SPS is active. The UE is then unchanged.
    #[inline(always)]
    pub(super) fn schedule_plain(&mut self, dci: &Dci) -> Option<Result<(), Fault>> {
        let cell = self.plain[usize::from(dci.cell) % 32].as_ref().filter(|_| !self.sps_active && is_plain(dci))?;
        let (&(ref row, start), harq) = (&cell.rows[usize::from(dci.row?) % 16], dci.harq?);
        let (place, n_d) = (cell.place, dci.slot as i64 + i64::from(row.k0));
        let in_uplink = cell.tdd && self.uplink_symbols[place].overlap(n_d, row);
        // 9.2.3
        let n = last_overlapping_slot(self.config.pucch_scs_khz, cell.scs, n_d) + i64::from(dci.k1);
        Some(match self.monitor(cell.scs, dci) {
            Ok(()) if in_uplink => Err(Fault::AllInUplink),
            Ok(()) => self.add_plain(dci, place, harq, start, FeedbackSlot { priority: 0, n }),
            fault => fault,
        })
    }

    #[inline(always)]
    fn add_plain(&mut self, dci: &Dci, place: usize, harq: u8, start: u16, slot: FeedbackSlot) -> Result<(), Fault> {
        if self.open.has_passed(slot) {
            return Err(Fault::SlotPassed);
        }
        hit!(LoneSecondTb if dci.tbs() == harqack_types::EnabledTbs::Second);
        let open = self.open_slot(slot);
        let dcis = &mut self.open[open].dcis;
        let position = dcis.len() as u32;
        let pending = &mut self.processes[place][usize::from(harq)].pending;
        let (tbs, acks) = match dci.results.as_slice() {
            [] => {
                let target = Some(Target { slot, open: open as u32, dci: position });
                *pending = Some(Pending { target, occasion: self.occasion, entry: 0, tbs: dci.tbs(), cbg: None });
                (dci.tbs().count() as u8, [0; 2])
            }
            [first, rest @ ..] => {
                *pending = None;
                (dci.results.len() as u8, [first.crc.into(), rest.first().is_some_and(|second| second.crc).into()])
            }
        };
        let occasion = self.occasion;
        dcis.extend(std::iter::once_with(|| Feedback {
            start,
            position,
            tbs,
            acks,
            rnti: 0,
            ..Feedback::new(dci, occasion)
        }));
        Ok(())
    }
}

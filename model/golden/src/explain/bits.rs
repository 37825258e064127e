//! Turns the notes of a report into a source and a reason for each bit.

use super::journal::{Journal, PdschId};
use super::{Bit, Explanation, Group, Part, Pdsch, Reason};
use crate::cbg::groups;
use crate::feedback::{Due, Feedback};
use crate::notes::{Note, ProcessNote};
use crate::sps::Reception;
use crate::timing::FeedbackSlot;
use crate::type1::after_grant;
use harqack_types::{CodeBlock, Codebook, EnabledTbs, INAPPLICABLE_K1, Purpose, Spec, TbResult};
use std::collections::BTreeMap;

pub struct Bits<'a> {
    due: &'a Due<'a>,
    slot: FeedbackSlot,
    journal: &'a Journal,
    out: Explanation,
    /// Where each journal entry's DCI and first PDSCH are in `out`.
    listed: BTreeMap<u64, (usize, usize)>,
    /// The part in progress, its first bit, and the width of its positions.
    part: (Part, usize, Option<usize>),
    /// The Type-1 occasion in progress, and its CBGs.
    occasion: Option<(u32, Option<u8>)>,
}

impl<'a> Bits<'a> {
    pub fn explain(
        due: &'a Due<'a>,
        slot: FeedbackSlot,
        journal: &'a Journal,
        codebook: &Codebook,
        notes: &[(usize, Note)],
        silent_sps: impl Iterator<Item = &'a Reception>,
    ) -> Explanation {
        let (report, codebook) = (due.report.clone(), codebook.clone());
        let ends: Vec<usize> = notes.iter().skip(1).map(|(bit, _)| *bit).chain([codebook.bits.len()]).collect();
        let out = Explanation { report, codebook, bits: Vec::new(), dcis: Vec::new(), pdschs: Vec::new(), type1: None };
        let mut bits =
            Self { due, slot, journal, out, listed: BTreeMap::new(), part: (Part::First, 0, None), occasion: None };
        due.dcis.iter().filter_map(|dci| journal.source_of(slot, dci)).for_each(|source| _ = bits.list(source));
        journal.named.get(&slot).into_iter().flatten().for_each(|&number| _ = bits.list((number, 0)));
        bits.out.dcis.iter_mut().for_each(|detected| detected.due = true);
        bits.out.pdschs.extend(silent_sps.map(Pdsch::from));
        for ((start, note), end) in notes.iter().zip(ends) {
            bits.add(note, end - start);
        }
        bits.out
    }

    fn add(&mut self, note: &Note, width: usize) {
        match note {
            Note::Part(part, width) => (self.part, self.occasion) = ((*part, self.out.bits.len(), *width), None),
            Note::Occasion(number, n_cbg) => {
                self.occasion = Some((*number, *n_cbg));
                self.fill(width, |_, _, bit| bit.reason = Reason::NoPdsch);
            }
            Note::Lost(dai) => self.fill(width, |_, _, bit| bit.reason = Reason::Lost(*dai)),
            Note::Dci(feedback) => {
                let source = self.journal.source_of(self.slot, feedback).map(|source| self.list(source));
                let (dci, first) = source.expect("the journal has every DCI of an open slot");
                self.fill(width, |bits, offset, bit| bits.of_dci(feedback, dci, first, (offset, width), bit));
            }
            Note::Sps(reception) => self.add_sps(reception, width),
            Note::Process(note) => self.add_process(note, width),
        }
    }

    /// Appends `width` bits. Each starts as padding, for `describe` to correct.
    fn fill(&mut self, width: usize, describe: impl Fn(&Self, usize, &mut Bit)) {
        let (part, start, position_width) = self.part;
        for offset in 0..width {
            let index = self.out.bits.len();
            let counted = position_width.map(|width| ((index - start) / width) as u32);
            let mut bit = Bit {
                value: self.out.codebook.bits[index],
                reason: Reason::Narrower,
                part,
                position: self.occasion.map(|(number, _)| number).or(counted),
                cell: None,
                slot: None,
                dci: None,
                pdschs: Vec::new(),
                left_out: Vec::new(),
                processes: Vec::new(),
                sps: None,
                tbs: None,
                group: None,
            };
            describe(self, offset, &mut bit);
            for pdsch in bit.left_out.iter().chain(&bit.pdschs).map(|&pdsch| &self.out.pdschs[pdsch]) {
                (bit.slot, bit.sps) = (Some(*pdsch.slots.end()), pdsch.sps);
            }
            if !bit.pdschs.is_empty() {
                bit.processes = bit.pdschs.iter().filter_map(|&pdsch| self.out.pdschs[pdsch].process).collect();
            }
            self.out.bits.push(bit);
        }
    }

    /// The places in the explanation of a journal entry's DCI, and of the PDSCH named.
    fn list(&mut self, (number, pdsch): PdschId) -> (usize, usize) {
        let (out, entry) = (&mut self.out, &self.journal.entries[&number]);
        let &mut (dci, first) = self.listed.entry(number).or_insert_with(|| {
            out.dcis.push(entry.detected.clone());
            out.pdschs.extend(entry.pdschs.iter().cloned());
            (out.dcis.len() - 1, out.pdschs.len() - entry.pdschs.len())
        });
        (dci, first + pdsch)
    }

    /// How often a transport block's one bit stands in a Type-1 occasion of this width (9.1.2.1).
    fn copies(&self, width: usize) -> usize {
        self.occasion.and_then(|(_, n_cbg)| n_cbg).map_or(1, usize::from).min(width)
    }

    fn is_type1(&self) -> bool {
        matches!(self.part.0, Part::Type1 | Part::Fallback | Part::SpsOnly)
    }

    /// A position has the groups of the first transport blocks, then those of the second.
    fn of_dci(&self, feedback: &Feedback, dci: usize, first: usize, (offset, width): (usize, usize), bit: &mut Bit) {
        let detected = &self.out.dcis[dci].dci;
        let cell = self.due.config.cell(feedback.cell);
        let tbgs = if self.is_type1() { Some(1) } else { cell.and_then(|cell| cell.bundling_groups) };
        let (n_max, group): (usize, fn(u8) -> Group) = match (feedback.cbg, tbgs) {
            (Some(n_max), _) => (n_max.into(), Group::Cbg),
            _ if feedback.pdschs == 1 => (self.copies(width), Group::Copy),
            (None, Some(n_max)) => (n_max.into(), Group::Tbg),
            (None, None) => (feedback.pdschs.into(), Group::Pdsch),
        };
        let (place, g) = (offset / n_max, offset % n_max);
        let bundled = self.due.spatial_bundling();
        (bit.cell, bit.dci, bit.slot) = (Some(feedback.cell), Some(dci), Some(detected.slot as i64));
        if detected.purpose != Purpose::Pdsch {
            bit.reason = match place {
                0 if self.is_type1() && after_grant(self.due, feedback.occasion) => Reason::AfterGrant,
                0 => Reason::DciDetected,
                _ => Reason::Narrower,
            };
            return;
        }
        bit.slot = Some(*self.out.pdschs[first + usize::from(feedback.pdschs) - 1].slots.end());
        let Some(tbs) = transport_block(detected.tbs(), place, bundled) else {
            let two = cell.is_some_and(|cell| cell.codewords == 2) || detected.format.is_multicast();
            bit.reason = if place == 1 && two && !bundled { Reason::NoSecondTb } else { Reason::Narrower };
            return;
        };
        (bit.tbs, bit.group) = (Some(tbs), Some(group(g as u8)).filter(|_| n_max > 1 || feedback.pdschs > 1));
        let members = if feedback.pdschs == 1 { Some(0..1) } else { groups(feedback.pdschs.into(), n_max).nth(g) };
        let Some(members) = members else {
            bit.reason = Reason::FewerPdschs;
            return;
        };
        (bit.pdschs, bit.left_out) =
            members.map(|entry| first + entry).partition(|pdsch| feedback.received >> (pdsch - first) & 1 == 1);
        bit.reason = if self.is_type1() && after_grant(self.due, feedback.occasion) {
            Reason::AfterGrant
        } else if !bit.pdschs.is_empty() {
            self.verdict(bit, tbs, detected.k1 == INAPPLICABLE_K1)
        } else if bit.left_out.iter().all(|&pdsch| self.out.pdschs[pdsch].process.is_none()) {
            Reason::UplinkOverlap
        } else {
            Reason::Disabled
        };
    }

    /// The reason of a bit that carries what the decoder said.
    fn verdict(&self, bit: &Bit, tbs: EnabledTbs, held: bool) -> Reason {
        let pdschs = || bit.pdschs.iter().map(|&pdsch| &self.out.pdschs[pdsch]);
        if let (Some(Group::Cbg(g)), Some(pdsch)) = (bit.group, pdschs().next()) {
            return match pdsch.results_of(tbs).first().zip(pdsch.cbg) {
                Some((result, n_max)) => cbg_verdict(result, n_max, g, bit.value, held),
                None if bit.value => Reason::DecodedEarlier,
                None => Reason::NoVerdict,
            };
        }
        if pdschs().flat_map(|pdsch| pdsch.results_of(tbs)).any(|result| !result.crc) {
            Reason::Failed
        } else if pdschs().any(|pdsch| pdsch.results.is_empty()) {
            Reason::NoVerdict
        } else if held && !bit.value {
            Reason::ProcessReused
        } else {
            Reason::Decoded
        }
    }

    fn list_sps(&mut self, pdsch: Pdsch) -> usize {
        self.out.pdschs.push(pdsch);
        self.out.pdschs.len() - 1
    }

    fn add_sps(&mut self, reception: &Reception, width: usize) {
        let &Reception { cell, index, slot, .. } = reception;
        let (pdsch, copies) = (self.list_sps(reception.into()), self.copies(width));
        let late = self.is_type1() && self.due.config.spec == Spec::V18 && after_grant(self.due, reception.occasion);
        self.fill(width, |bits, offset, bit| {
            (bit.cell, bit.slot, bit.sps) = (Some(cell), Some(slot), Some(index));
            if offset >= copies {
                bit.reason = Reason::NoSecondTb;
                return;
            }
            (bit.pdschs, bit.tbs) = (vec![pdsch], Some(EnabledTbs::First));
            bit.group = (copies > 1).then_some(Group::Copy(offset as u8));
            bit.reason = if late { Reason::AfterGrant } else { bits.verdict(bit, EnabledTbs::First, false) };
        });
    }

    /// Each transport block has its bit or its CBGs, and then perhaps its NDI (9.1.4).
    fn add_process(&mut self, note: &ProcessNote, width: usize) {
        let &ProcessNote { cell, process, latest, n_cbg, ndi, bundled } = note;
        let verdict = latest.has_verdict.then_some(latest.crc[0]);
        let (dci, pdsch) = match (latest.sps_slot, self.journal.latest_of(cell, process)) {
            (Some(slot), _) => (None, Some(self.list_sps(sps_pdsch(cell, latest.sps_index, slot, process, verdict)))),
            (None, source) => source.map(|source| self.list(source)).unzip(),
        };
        let n_max = usize::from(n_cbg.unwrap_or(1));
        self.fill(width, |bits, offset, bit| {
            let (place, g) = (offset / (n_max + usize::from(ndi)), offset % (n_max + usize::from(ndi)));
            (bit.cell, bit.dci, bit.processes) = (Some(cell), dci, vec![process]);
            let Some(pdsch) = pdsch else {
                bit.reason = if g == n_max { Reason::Ndi } else { Reason::NoPdsch };
                return;
            };
            let Some(tbs) = transport_block(bits.out.pdschs[pdsch].tbs, place, bundled) else {
                bit.reason = Reason::NoSecondTb;
                return;
            };
            let group = if latest.cbg_based { Group::Cbg } else { Group::Copy };
            (bit.pdschs, bit.tbs) = (vec![pdsch], Some(tbs));
            bit.group = n_cbg.filter(|_| g < n_max).map(|_| group(g as u8));
            bit.reason = match latest.reported && !ndi {
                _ if g == n_max => Reason::Ndi,
                true => Reason::Reported,
                false => bits.verdict(bit, tbs, false),
            };
        });
    }
}

/// The transport blocks in a place of a position. A lone one takes the first place.
fn transport_block(enabled: EnabledTbs, place: usize, bundled: bool) -> Option<EnabledTbs> {
    match (enabled, place) {
        (EnabledTbs::Both, 0) if !bundled => Some(EnabledTbs::First),
        (EnabledTbs::Both, 1) if !bundled => Some(EnabledTbs::Second),
        (_, 0) => Some(enabled),
        _ => None,
    }
}

fn cbg_verdict(result: &TbResult, n_max: u8, g: u8, ack: bool, held: bool) -> Reason {
    let Some(blocks) = groups(result.code_blocks.len(), n_max.into()).nth(g.into()) else {
        return Reason::FewerCodeBlocks;
    };
    let all = |state: CodeBlock| result.code_blocks[blocks.clone()].iter().all(|&block| block == state);
    match (ack, all(CodeBlock::Passed)) {
        (true, false) if all(CodeBlock::Absent) || !result.crc => Reason::DecodedEarlier,
        (true, _) => Reason::Decoded,
        (false, passed) if held && (result.crc || passed && result.code_blocks.contains(&CodeBlock::Failed)) => {
            Reason::ProcessReused
        }
        (false, true) => Reason::FailedCrc,
        (false, false) if all(CodeBlock::Absent) => Reason::NotSent,
        (false, false) => Reason::Failed,
    }
}

impl From<&Reception> for Pdsch {
    fn from(reception: &Reception) -> Self {
        let &Reception { cell, index, slot, process, verdict, multicast, .. } = reception;
        let (slots, row) = (slot - i64::from(reception.repetitions) + 1..=slot, Some(reception.row));
        Self { slots, row, multicast, disabled: !reception.enabled, ..sps_pdsch(cell, index, slot, process, verdict) }
    }
}

fn sps_pdsch(cell: u8, index: u8, slot: i64, process: u8, verdict: Option<bool>) -> Pdsch {
    Pdsch {
        cell,
        event: None,
        multicast: false,
        disabled: false,
        slots: slot..=slot,
        row: None,
        process: Some(process),
        sps: Some(index),
        tbs: EnabledTbs::First,
        cbg: None,
        results: verdict.into_iter().map(TbResult::from).collect(),
    }
}

//! What received bits say of each transport block that was scheduled.

use harqack_model::explain::{Bit, Explanation, Group, Part, Pdsch, Reason};
use harqack_types::{Dci, EnabledTbs, Purpose};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Ack,
    Nack,
    /// The UE did not detect the DCI.
    Dtx,
    /// No bit of this report tells.
    None,
}

/// One transport block, or one DCI with no PDSCH.
#[derive(Debug, Serialize)]
pub struct Verdict {
    pub cell: u8,
    pub slot: i64,
    pub purpose: Purpose,
    pub process: Option<u8>,
    pub sps: Option<u8>,
    pub transport_block: Option<u8>,
    /// The bits that tell.
    pub bits: Vec<usize>,
    /// `None` where the bits received are not known.
    pub verdict: Option<Answer>,
    /// The bits of its CBGs.
    pub cbgs: Option<String>,
    /// Its bit also stands for other transport blocks.
    pub bundled: bool,
}

pub struct Reading {
    pub verdicts: Vec<Verdict>,
    /// Bits that are ACK where the UE would have to send NACK.
    pub stray_acks: Vec<usize>,
}

/// Whether a bit depends on what the UE decoded or detected.
fn tells(bit: &Bit) -> bool {
    matches!(bit.reason.words().0, "decoded" | "failed" | "no-verdict" | "dci-detected")
}

/// Reads `bits` for each thing that was `scheduled`. The UE laid them out as `sent`, having `lost` some numbered DCIs.
pub fn read(scheduled: &Explanation, sent: &Explanation, lost: &[(u64, &Dci)], bits: Option<&[bool]>) -> Reading {
    let reader = Reader { sent, lost, bits };
    let mut verdicts = Vec::new();
    for pdsch in scheduled.pdschs.iter().filter(|pdsch| pdsch.process.is_some()) {
        let tbs = [EnabledTbs::First, EnabledTbs::Second].into_iter();
        verdicts.extend(tbs.filter(|&tb| has(pdsch.tbs, tb)).map(|tb| reader.transport_block(pdsch, tb)));
    }
    for detected in
        scheduled.dcis.iter().filter(|detected| !matches!(detected.dci.purpose, Purpose::Pdsch | Purpose::OneShot))
    {
        let dci = sent.dcis.iter().position(|other| other.event == detected.event);
        let own = reader.find(|bit| tells(bit) && dci.is_some() && bit.dci == dci);
        // Such a DCI is never NACK, unless it was lost.
        let verdict = reader
            .answer(lost.iter().all(|(event, _)| *event != detected.event), &own)
            .map(|a| if a == Answer::Nack { Answer::Dtx } else { a });
        let (cell, slot, purpose) = (detected.dci.cell, detected.dci.slot as i64, detected.dci.purpose);
        let (process, sps, transport_block, cbgs) = (None, None, None, None);
        verdicts.push(Verdict {
            cell,
            slot,
            purpose,
            process,
            sps,
            transport_block,
            bits: own,
            verdict,
            cbgs,
            bundled: false,
        });
    }
    verdicts.sort_by_key(|verdict| verdict.bits.first().copied().unwrap_or(usize::MAX));
    // A process can have been used before the file begins.
    let is_free = |bit: &Bit| bit.reason == Reason::Ndi || (bit.part, bit.reason) == (Part::Type3, Reason::NoPdsch);
    let mut stray_acks = reader.find(|bit| !tells(bit) && !is_free(bit));
    stray_acks.retain(|&index| bits.is_some_and(|bits| bits[index]));
    Reading { verdicts, stray_acks }
}

fn has(tbs: EnabledTbs, tb: EnabledTbs) -> bool {
    tbs == tb || tbs == EnabledTbs::Both
}

struct Reader<'a> {
    sent: &'a Explanation,
    lost: &'a [(u64, &'a Dci)],
    bits: Option<&'a [bool]>,
}

impl Reader<'_> {
    fn find(&self, wanted: impl Fn(&Bit) -> bool) -> Vec<usize> {
        (0..self.sent.bits.len()).filter(|&index| wanted(&self.sent.bits[index])).collect()
    }

    fn answer(&self, detected: bool, own: &[usize]) -> Option<Answer> {
        match own {
            _ if !detected => Some(Answer::Dtx),
            [] => Some(Answer::None),
            _ => self.bits.map(|bits| if own.iter().all(|&index| bits[index]) { Answer::Ack } else { Answer::Nack }),
        }
    }

    fn transport_block(&self, pdsch: &Pdsch, tb: EnabledTbs) -> Verdict {
        let identity = |pdsch: &Pdsch| (pdsch.cell, pdsch.slots.clone(), pdsch.row, pdsch.process, pdsch.sps);
        let found = self.sent.pdschs.iter().position(|other| identity(other) == identity(pdsch));
        let about = |bit: &Bit| {
            found.is_some_and(|found| bit.pdschs.contains(&found)) && bit.tbs.is_some_and(|tbs| has(tbs, tb))
        };
        let own = self.find(|bit| about(bit) && tells(bit));
        let first = own.first().map(|&index| &self.sent.bits[index]);
        // With another NDI, the UE reports the transport block before this one (9.1.4).
        let is_given = |bit: &Bit| bit.dci.is_some_and(|dci| !self.sent.dcis[dci].dci.ndi.is_empty());
        let ndis = self.find(|bit| about(bit) && bit.reason == Reason::Ndi && is_given(bit));
        let same_ndi =
            self.bits.is_none_or(|bits| ndis.iter().all(|&index| bits[index] == self.sent.bits[index].value));
        let cbgs = self.bits.filter(|_| first.is_some_and(|bit| matches!(bit.group, Some(Group::Cbg(_)))));
        let activates = |dci: &Dci| {
            (dci.purpose, dci.cell, dci.sps.first().copied()) == (Purpose::SpsActivation, pdsch.cell, pdsch.sps)
        };
        let lost =
            self.lost.iter().any(|&(event, dci)| pdsch.event == Some(event) || found.is_none() && activates(dci));
        Verdict {
            cell: pdsch.cell,
            slot: *pdsch.slots.end(),
            purpose: Purpose::Pdsch,
            process: pdsch.process,
            sps: pdsch.sps,
            transport_block: Some(if tb == EnabledTbs::First { 1 } else { 2 }),
            verdict: self.answer(!lost && same_ndi, &own),
            cbgs: cbgs.map(|bits| own.iter().map(|&index| if bits[index] { '1' } else { '0' }).collect()),
            bundled: first.is_some_and(|bit| bit.pdschs.len() > 1 || bit.tbs == Some(EnabledTbs::Both)),
            bits: own,
        }
    }
}

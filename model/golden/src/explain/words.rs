//! An explanation in words.

use super::{Bit, Dai, Explanation, Group, Part, Reason};
use harqack_types::{Channel, EnabledTbs, Purpose};
use std::fmt::{self, Display};

impl Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Type1 => "Type-1",
            Self::Fallback => "Type-1 fallback: one DCI is sent alone",
            Self::SpsOnly => "Type-1 with no DCI: SPS receptions are sent alone",
            Self::First => "Type-2",
            Self::Second => "Type-2, second sub-codebook",
            Self::Multicast(rnti) => return write!(f, "Type-2, multicast RNTI {rnti}"),
            Self::Sps => "Type-2, SPS receptions",
            Self::Type3 => "Type-3",
        })
    }
}

impl Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cbg(number) => write!(f, "CBG {number}"),
            Self::Tbg(number) => write!(f, "TBG {number}"),
            Self::Pdsch(number) => write!(f, "PDSCH {number}"),
            Self::Copy(number) => write!(f, "copy {number}"),
        }
    }
}

impl Reason {
    /// The kind that it belongs to, as a keyword, and itself in a few words.
    pub const fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Decoded => ("decoded", "decoded"),
            Self::DecodedEarlier => ("decoded", "decoded in an earlier transmission"),
            Self::DciDetected => ("dci-detected", "DCI detected; it has no PDSCH"),
            Self::Failed => ("failed", "failed to decode"),
            Self::FailedCrc => ("failed", "failed: every CBG passed, but not the TB's CRC"),
            Self::NotSent => ("failed", "not in this transmission, and no ACK stands for it"),
            Self::NoVerdict => ("no-verdict", "no verdict came before the report"),
            Self::ProcessReused => ("no-verdict", "the process was used again while the feedback waited"),
            Self::Lost(Dai::Counter) => ("dci-lost", "DCI lost: the counter DAI skips it"),
            Self::Lost(Dai::Total) => ("dci-lost", "DCI lost: the total DAI counts it"),
            Self::Lost(Dai::Uplink) => ("dci-lost", "DCI lost: the uplink DAI counts it"),
            Self::NoPdsch => ("no-pdsch", "no PDSCH: none scheduled, or its DCI lost"),
            Self::NoSecondTb => ("padding", "padding: no second TB"),
            Self::FewerCodeBlocks => ("padding", "padding: fewer code blocks than CBGs"),
            Self::FewerPdschs => ("padding", "padding: fewer PDSCHs than groups"),
            Self::Narrower => ("padding", "padding to the width of a position"),
            Self::UplinkOverlap => ("uplink-overlap", "not received: it overlaps uplink"),
            Self::Disabled => ("feedback-disabled", "its feedback is disabled"),
            Self::AfterGrant => ("after-grant", "its DCI came after the uplink grant"),
            Self::Reported => ("reported", "an earlier report had this PDSCH"),
            Self::Ndi => ("ndi", "the NDI of the TB"),
        }
    }
}

impl Explanation {
    /// The clause of TS 38.213 that gives a bit its value.
    pub fn clause(&self, bit: &Bit) -> &'static str {
        match (bit.reason, bit.part) {
            (Reason::AfterGrant, _) => "9.1.2.2",
            (Reason::Lost(Dai::Uplink), _) => "9.1.3.2",
            (Reason::ProcessReused, _) => "9.1.3",
            (Reason::DciDetected, _) => "9.1",
            (Reason::Disabled, Part::Type1) => "9.1.2",
            (_, Part::Type3) => "9.1.4",
            _ if matches!(bit.group, Some(Group::Cbg(_))) => "9.1.1",
            (_, Part::Type1) => "9.1.2.1",
            (_, Part::Fallback | Part::SpsOnly) if self.report.channel == Channel::Pusch => "9.1.2.2",
            (_, Part::Fallback | Part::SpsOnly) => "9.1.2",
            _ => "9.1.3.1",
        }
    }

    /// What a bit stands for within its cell and slot, such as "process 3, TB 1, CBG 0".
    pub fn content(&self, bit: &Bit) -> String {
        let purpose = bit.dci.and_then(|dci| match self.dcis[dci].dci.purpose {
            Purpose::SpsRelease => Some("SPS release"),
            Purpose::TciUpdate => Some("TCI update"),
            Purpose::ScellDormancy => Some("SCell dormancy"),
            _ => None,
        });
        let processes: Vec<_> = bit.processes.iter().map(u8::to_string).collect();
        let tbs = bit.tbs.map(|tbs| match tbs {
            EnabledTbs::First => "TB 1",
            EnabledTbs::Second => "TB 2",
            EnabledTbs::Both => "TB 1 and 2",
        });
        let words = [
            purpose.map(String::from),
            bit.sps.map(|index| format!("SPS {index}")),
            (!processes.is_empty()).then(|| format!("process {}", processes.join("+"))),
            tbs.map(String::from),
            bit.group.map(|group| group.to_string()),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// Why a bit has its value, and which PDSCHs of its group had no part in that.
    pub fn why(&self, bit: &Bit) -> String {
        let mut why = bit.reason.words().1.to_owned();
        for pdsch in bit.left_out.iter().filter(|_| !bit.pdschs.is_empty()).map(|&pdsch| &self.pdschs[pdsch]) {
            let cause = if pdsch.process.is_none() { "overlaps uplink" } else { "has feedback disabled" };
            why += &format!("; slot {} {cause}", pdsch.slots.end());
        }
        why
    }

    /// One bit in one line.
    pub fn line(&self, index: usize) -> Option<String> {
        let bit = self.bits.get(index)?;
        let place = [bit.cell.map(|cell| format!("cell {cell}")), bit.slot.map(|slot| format!("slot {slot}"))];
        let content = Some(self.content(bit)).filter(|content| !content.is_empty());
        let source: Vec<_> =
            [bit.part.to_string()].into_iter().chain(place.into_iter().flatten()).chain(content).collect();
        let (value, why, clause) = (u8::from(bit.value), self.why(bit), self.clause(bit));
        Some(format!("bit {index} is {value} ({}): {why} (TS 38.213 {clause})", source.join(", ")))
    }
}

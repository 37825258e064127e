//! Where each bit of a codebook comes from, and why it has its value.
//!
//! This serves the `harqack` command and the scoreboard: **internal, with no promise of compatibility**.

mod bits;
mod journal;
mod occasions;
mod words;

pub use crate::notes::{Dai, Part};
pub use crate::tdd::{Direction, directions};
pub use crate::type1::Dropped;
pub use crate::ue::Explainer;
pub(crate) use bits::Bits;
use harqack_types::{Codebook, Dci, EnabledTbs, Report, Row, TbResult};
pub(crate) use journal::{Entry, Journal};
pub use occasions::{CandidateSlot, Occasion, TableRow, Type1Layout};
use std::ops::RangeInclusive;

/// One report, bit by bit.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The report.
    pub report: Report,
    /// Its result.
    pub codebook: Codebook,
    /// One for each bit of that.
    pub bits: Vec<Bit>,
    /// The DCIs that are due in the slot, with a bit or without; then the others behind Type-3 bits.
    pub dcis: Vec<Detected>,
    /// Their PDSCHs, and the SPS receptions.
    pub pdschs: Vec<Pdsch>,
    /// The occasions, if the slot has a Type-1 codebook, sent or not.
    pub type1: Option<Type1Layout>,
}

/// A DCI that the UE took.
#[derive(Clone, Debug)]
pub struct Detected {
    /// The number that came with its event.
    pub event: u64,
    /// The DCI.
    pub dci: Dci,
    /// Its K1, or a later DCI, gives it the report's slot.
    pub due: bool,
}

/// A PDSCH that a DCI scheduled, or an SPS reception.
#[derive(Clone, Debug)]
pub struct Pdsch {
    /// `servCellIndex`.
    pub cell: u8,
    /// The event of its DCI; `None` for an SPS reception.
    pub event: Option<u64>,
    /// It is a multicast one.
    pub multicast: bool,
    /// Its process or its group has feedback disabled.
    pub disabled: bool,
    /// The slots of its repetitions.
    pub slots: RangeInclusive<i64>,
    /// Its symbols. Type-3 does not keep those of an SPS reception.
    pub row: Option<Row>,
    /// `None` where it overlaps uplink.
    pub process: Option<u8>,
    /// The configuration of an SPS reception.
    pub sps: Option<u8>,
    /// Its transport blocks.
    pub tbs: EnabledTbs,
    /// N_CBG/TB,max where it is CBG-based.
    pub cbg: Option<u8>,
    /// One for each transport block; empty with no verdict.
    pub results: Vec<TbResult>,
}

/// One bit of a codebook.
#[derive(Clone, Debug)]
pub struct Bit {
    /// `true` is ACK.
    pub value: bool,
    /// Why.
    pub reason: Reason,
    /// The part that it is in.
    pub part: Part,
    /// Its Type-1 occasion, or its position in a Type-2 sub-codebook, from 0.
    pub position: Option<u32>,
    /// `servCellIndex`; the UE does not know that of a lost DCI.
    pub cell: Option<u8>,
    /// The last slot of its PDSCHs; with none, the slot of its DCI or its occasion.
    pub slot: Option<i64>,
    /// Its DCI, in [`Explanation::dcis`].
    pub dci: Option<usize>,
    /// The PDSCHs that it stands for, in [`Explanation::pdschs`].
    pub pdschs: Vec<usize>,
    /// Those of its group that overlap uplink or have feedback disabled.
    pub left_out: Vec<usize>,
    /// Their HARQ processes.
    pub processes: Vec<u8>,
    /// The configuration of its SPS reception.
    pub sps: Option<u8>,
    /// Its transport block; both under spatial bundling.
    pub tbs: Option<EnabledTbs>,
    /// Its share of the DCI's bits.
    pub group: Option<Group>,
}

/// A bit's share of one transport block, or of one DCI's PDSCHs. Each counts from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// A code block group.
    Cbg(u8),
    /// A transport block group.
    Tbg(u8),
    /// One PDSCH of several.
    Pdsch(u8),
    /// A copy of the transport block's bit, in the place of a CBG.
    Copy(u8),
}

/// Why a bit has its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// ACK: all that it stands for passed.
    Decoded,
    /// ACK: the CBG passed in an earlier transmission.
    DecodedEarlier,
    /// ACK of a DCI with no PDSCH.
    DciDetected,
    /// Something that it stands for failed.
    Failed,
    /// Every CBG passed, but not the transport block's CRC.
    FailedCrc,
    /// The CBG was not in this transmission.
    NotSent,
    /// The decoder gave no verdict in time.
    NoVerdict,
    /// The process was used again while the feedback was held.
    ProcessReused,
    /// This DAI shows a DCI that the UE did not detect.
    Lost(Dai),
    /// Nothing was received in the Type-1 occasion, or on the Type-3 process.
    NoPdsch,
    /// The PDSCH has one transport block.
    NoSecondTb,
    /// The transport block has fewer code blocks than CBGs.
    FewerCodeBlocks,
    /// The DCI has fewer PDSCHs than groups.
    FewerPdschs,
    /// Another cell or DCI needs a wider position.
    Narrower,
    /// Each of its PDSCHs overlaps uplink.
    UplinkOverlap,
    /// Each of its PDSCHs that is received has feedback disabled.
    Disabled,
    /// Its DCI came after the uplink grant.
    AfterGrant,
    /// An earlier report carried the verdict.
    Reported,
    /// It is the transport block's NDI.
    Ndi,
}

impl Pdsch {
    /// The verdicts on those of its transport blocks that `tbs` names.
    pub fn results_of(&self, tbs: EnabledTbs) -> &[TbResult] {
        match (self.results.as_slice(), tbs) {
            ([first, _], EnabledTbs::First) => std::slice::from_ref(first),
            ([_, second], EnabledTbs::Second) => std::slice::from_ref(second),
            (all, _) => all,
        }
    }
}

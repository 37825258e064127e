//! Events that are well formed but cannot happen, given those before them.

use core::fmt;
use enumset::{EnumSet, EnumSetType};

/// A set of faults. New kinds go at the end of [`Fault`], so that its bits stay.
pub type Faults = EnumSet<Fault>;

/// Why an event, or an SPS reception, was dropped. All other pending feedback stands.
#[derive(Debug, EnumSetType)]
#[non_exhaustive]
pub enum Fault {
    /// A verdict matches no pending PDSCH. This one is a warning.
    StrayVerdict,
    /// A verdict does not fit its PDSCH.
    VerdictShape,
    /// A DCI is earlier than one before it.
    OutOfOrder,
    /// A DCI or a report names a feedback slot that has passed.
    SlotPassed,
    /// Every PDSCH of a DCI overlaps uplink.
    AllInUplink,
    /// There is no Type-1 occasion for it.
    NoOccasion,
    /// Another DCI has its Type-1 occasion.
    OccasionTaken,
    /// A release ends after that slot's SPS reception (9.1).
    ReleaseAfterReception,
    /// A release or activation comes in the middle of an SPS repetition (9.1).
    ReleaseInRepetition,
    /// A release and that slot's SPS reception have feedback in different PUCCHs (9.1).
    ReleaseOtherPucch,
    /// A release or activation changes a slot whose SPS receptions a report has settled.
    SpsSettled,
    /// An activation's repetitions outlast its period (TS 38.214 5.1.2.1).
    RepetitionsPastPeriod,
}

impl Fault {
    /// Whether it leaves the input acceptable.
    pub fn is_warning(self) -> bool {
        self == Self::StrayVerdict
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::StrayVerdict => "the verdict matches no pending PDSCH",
            Self::VerdictShape => {
                "results do not fit the PDSCH: give one per enabled transport block, with \
                 code_blocks where it is CBG-based"
            }
            Self::OutOfOrder => "its slot and symbol are before an earlier event's; events go in time order",
            Self::SlotPassed => "the feedback slot has passed, or has had its report",
            Self::AllInUplink => "every PDSCH of its row overlaps uplink symbols",
            Self::NoOccasion => {
                "a DCI or an SPS reception has no Type-1 occasion: k1 is not in the cell's set, or the \
                 row is pruned in that slot"
            }
            Self::OccasionTaken => "two DCIs share a Type-1 occasion",
            Self::ReleaseAfterReception => "the SPS release ends after that slot's reception (TS 38.213 9.1)",
            Self::ReleaseInRepetition => {
                "the SPS release or activation comes in the middle of a repetition (TS 38.213 9.1)"
            }
            Self::ReleaseOtherPucch => {
                "the SPS release and that slot's reception have feedback in different PUCCHs \
                 (TS 38.213 9.1)"
            }
            Self::SpsSettled => {
                "the SPS release or activation changes a slot that a report has settled; list it before \
                 that report"
            }
            Self::RepetitionsPastPeriod => "the activation's repetitions outlast the SPS period (TS 38.214 5.1.2.1)",
        })
    }
}

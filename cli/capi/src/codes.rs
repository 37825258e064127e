//! The constants of the header. No number here may ever change.

use harqack_types::{Channel, EnabledTbs, Fault, Format, Purpose};

pub const NONE: i32 = -1;
pub const OK: i32 = 0;
pub const FAULT: i32 = 1;
pub const ERROR: i32 = -1;

/// A set of values, each with its number and the end of its name in the header.
pub type Codes<T> = &'static [(i32, &'static str, T)];

macro_rules! fields {
    ($($number:literal $field:ident $key:literal,)+) => {
        /// What `harqack_ue_set` can set.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Field {
            $($field,)+
        }

        /// Named by their paths in a scenario's event.
        pub const FIELDS: Codes<Field> = &[$(($number, $key, Field::$field),)+];
    };
}

fields! {
    1 Sfn "sfn",
    2 Priority "priority",
    3 Symbol "symbol",
    4 Duration "duration",
    5 Purpose "purpose",
    6 Common "common",
    7 EnabledTbs "enabled_tbs",
    8 Ndi "ndi",
    9 Results "results",
    10 Sps "sps",
    11 Rnti "rnti",
    12 Feedback "feedback",
    13 OneShot "one_shot",
    14 OneShotIndex "one_shot_index",
    15 Subslot "subslot",
    16 Channel "channel",
    17 UlDai "ul_dai",
    18 UlDaiMulticast "ul_dai_multicast",
    19 GrantSfn "grant.sfn",
    20 GrantSlot "grant.slot",
    21 GrantSymbol "grant.symbol",
    22 SrBits "sr_bits",
    23 CsiBits "csi_bits",
}

impl Field {
    pub fn key(self) -> &'static str {
        FIELDS[self as usize].1
    }
}

pub const FORMATS: Codes<Format> = &[
    (10, "FORMAT_1_0", Format::F1_0),
    (11, "FORMAT_1_1", Format::F1_1),
    (12, "FORMAT_1_2", Format::F1_2),
    (13, "FORMAT_1_3", Format::F1_3),
    (41, "FORMAT_4_1", Format::F4_1),
    (42, "FORMAT_4_2", Format::F4_2),
];

pub const PURPOSES: Codes<Purpose> = &[
    (0, "PURPOSE_PDSCH", Purpose::Pdsch),
    (1, "PURPOSE_SPS_ACTIVATION", Purpose::SpsActivation),
    (2, "PURPOSE_SPS_RELEASE", Purpose::SpsRelease),
    (3, "PURPOSE_TCI_UPDATE", Purpose::TciUpdate),
    (4, "PURPOSE_SCELL_DORMANCY", Purpose::ScellDormancy),
    (5, "PURPOSE_ONE_SHOT", Purpose::OneShot),
];

pub const ENABLED_TBS: Codes<EnabledTbs> = &[
    (1, "ENABLED_TBS_FIRST", EnabledTbs::First),
    (2, "ENABLED_TBS_SECOND", EnabledTbs::Second),
    (3, "ENABLED_TBS_BOTH", EnabledTbs::Both),
];

pub const CHANNELS: Codes<Channel> = &[(0, "CHANNEL_PUCCH", Channel::Pucch), (1, "CHANNEL_PUSCH", Channel::Pusch)];

pub const FAULTS: Codes<Fault> = &[
    (1 << 1, "FAULT_STRAY_VERDICT", Fault::StrayVerdict),
    (1 << 2, "FAULT_VERDICT_SHAPE", Fault::VerdictShape),
    (1 << 3, "FAULT_OUT_OF_ORDER", Fault::OutOfOrder),
    (1 << 4, "FAULT_SLOT_PASSED", Fault::SlotPassed),
    (1 << 5, "FAULT_ALL_IN_UPLINK", Fault::AllInUplink),
    (1 << 6, "FAULT_NO_OCCASION", Fault::NoOccasion),
    (1 << 7, "FAULT_OCCASION_TAKEN", Fault::OccasionTaken),
    (1 << 8, "FAULT_RELEASE_AFTER_RECEPTION", Fault::ReleaseAfterReception),
    (1 << 9, "FAULT_RELEASE_IN_REPETITION", Fault::ReleaseInRepetition),
    (1 << 10, "FAULT_RELEASE_OTHER_PUCCH", Fault::ReleaseOtherPucch),
    (1 << 11, "FAULT_SPS_SETTLED", Fault::SpsSettled),
    (1 << 12, "FAULT_REPETITIONS_PAST_PERIOD", Fault::RepetitionsPastPeriod),
];

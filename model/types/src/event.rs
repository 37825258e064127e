//! What a UE sees: DCIs, verdicts, requests for a report, and ticks.

use crate::{Decode, TbResult, is_default};
use alloc::{string::String, vec::Vec};
use serde::{Deserialize, Serialize};

/// One thing that happens to a UE.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Event {
    /// A detected downlink DCI.
    Dci(Dci),
    /// The decoder's verdict on one PDSCH.
    Decode(Decode),
    /// A request for the codebook of one uplink slot.
    Report(Report),
    /// The start of an uplink slot.
    Tick(Tick),
}

/// The start of an uplink slot, as a slot timer gives it. It lets a core work ahead of the report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Tick {
    /// The slot, in the PUCCH's numerology.
    pub slot: u64,
}

impl Tick {
    /// The tick of `slot`.
    pub const fn new(slot: u64) -> Self {
        Self { slot }
    }
}

/// A downlink DCI format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// Fallback unicast.
    #[serde(rename = "1_0")]
    F1_0,
    /// Unicast.
    #[default]
    #[serde(rename = "1_1")]
    F1_1,
    /// Compact unicast.
    #[serde(rename = "1_2")]
    F1_2,
    /// Multi-cell; supported for SCell dormancy and Type-3 requests only.
    #[serde(rename = "1_3")]
    F1_3,
    /// Fallback multicast.
    #[serde(rename = "4_1")]
    F4_1,
    /// Multicast.
    #[serde(rename = "4_2")]
    F4_2,
}

impl Format {
    /// DCI 4_1 or 4_2.
    pub const fn is_multicast(self) -> bool {
        matches!(self, Self::F4_1 | Self::F4_2)
    }

    /// DCI 1_0 or 4_1.
    pub const fn is_fallback(self) -> bool {
        matches!(self, Self::F1_0 | Self::F4_1)
    }
}

/// What a DCI does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Purpose {
    /// Schedules one or more PDSCHs.
    #[default]
    Pdsch,
    /// Activates an SPS configuration.
    SpsActivation,
    /// Releases SPS configurations.
    SpsRelease,
    /// Updates the TCI state, with no PDSCH.
    TciUpdate,
    /// Indicates SCell dormancy, with no PDSCH.
    ScellDormancy,
    /// Requests a Type-3 codebook, with no PDSCH.
    OneShot,
}

/// The transport blocks that a DCI enables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum EnabledTbs {
    /// The first alone.
    First,
    /// The second alone.
    Second,
    /// Both.
    Both,
}

impl EnabledTbs {
    /// How many they are.
    pub const fn count(self) -> usize {
        match self {
            Self::Both => 2,
            _ => 1,
        }
    }
}

/// A detected downlink DCI.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Dci {
    /// Slot of the monitoring occasion, in the cell's numerology.
    pub slot: u64,
    /// First symbol of the monitoring occasion.
    #[serde(default, skip_serializing_if = "is_default")]
    pub symbol: u8,
    /// Symbols of the PDCCH, 1 to 3; `None` means 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub duration: Option<u8>,
    /// The scheduled cell.
    pub cell: u8,
    /// Its format.
    pub format: Format,
    /// What it does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub purpose: Purpose,
    /// The time domain row, from 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub row: Option<u8>,
    /// The row is in the common table.
    #[serde(default, skip_serializing_if = "is_default")]
    pub common: bool,
    /// Slots or sub-slots to the feedback, or [`INAPPLICABLE_K1`](crate::INAPPLICABLE_K1).
    pub k1: i16,
    /// The raw counter DAI field.
    #[serde(default, skip_serializing_if = "is_default")]
    pub counter_dai: Option<u8>,
    /// The raw total DAI field.
    #[serde(default, skip_serializing_if = "is_default")]
    pub total_dai: Option<u8>,
    /// Process of the first PDSCH that does not overlap uplink.
    #[serde(default, skip_serializing_if = "is_default")]
    pub harq: Option<u8>,
    /// See [`Dci::tbs`] for the default.
    #[serde(default, skip_serializing_if = "is_default")]
    pub enabled_tbs: Option<EnabledTbs>,
    /// One NDI per enabled transport block; empty means toggled.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ndi: Vec<u8>,
    /// The verdict on its one PDSCH, as if a [`Decode`] followed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub results: Vec<TbResult>,
    /// The SPS configuration activated, or those released.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sps: Vec<u8>,
    /// Priority index. An activation takes its configuration's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: u8,
    /// The G-RNTI or G-CS-RNTI of a multicast DCI.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rnti: Option<u16>,
    /// The feedback enabling field of DCI 4_2; `None` means enabled.
    #[serde(default, skip_serializing_if = "is_default")]
    pub feedback: Option<bool>,
    /// It also requests a Type-3 codebook.
    #[serde(default, skip_serializing_if = "is_default")]
    pub one_shot: bool,
    /// The entry of `enhanced_one_shot` that it requests.
    #[serde(default, skip_serializing_if = "is_default")]
    pub one_shot_index: Option<u8>,
}

impl Dci {
    /// The enabled transport blocks: by default the first, or both where there are two results.
    pub fn tbs(&self) -> EnabledTbs {
        let both = self.results.len() == 2;
        self.enabled_tbs.unwrap_or(if both { EnabledTbs::Both } else { EnabledTbs::First })
    }

    /// Whether it requests a Type-3 codebook, with or without a PDSCH.
    pub fn requests_type3(&self) -> bool {
        self.one_shot || self.purpose == Purpose::OneShot
    }

    /// The last symbol of its PDCCH.
    pub fn last_symbol(&self) -> u8 {
        self.symbol + self.duration.unwrap_or(1) - 1
    }
}

/// The uplink channel that carries a codebook.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Channel {
    /// PUCCH.
    #[default]
    Pucch,
    /// PUSCH.
    Pusch,
}

/// A request for the codebook of one uplink slot or sub-slot.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Report {
    /// The slot, in the PUCCH's numerology.
    pub slot: u64,
    /// The sub-slot within it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub subslot: u8,
    /// Priority index.
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: u8,
    /// The channel.
    #[serde(default, skip_serializing_if = "is_default")]
    pub channel: Channel,
    /// Raw DAI fields of the uplink grant, one per sub-codebook; empty where it has none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ul_dai: Vec<u8>,
    /// The grant's multicast DAI field.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ul_dai_multicast: Option<u8>,
    /// The uplink grant's monitoring occasion.
    #[serde(default, skip_serializing_if = "is_default")]
    pub grant: Option<Grant>,
    /// SR bits in the same PUCCH.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sr_bits: u16,
    /// CSI bits in the same PUCCH.
    #[serde(default, skip_serializing_if = "is_default")]
    pub csi_bits: u16,
    /// What a scenario expects. Neither the model nor the core reads it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub expect: Option<Expect>,
}

/// A monitoring occasion in the primary cell's downlink numerology.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Grant {
    /// Its slot.
    pub slot: u64,
    /// Its first symbol.
    #[serde(default)]
    pub symbol: u8,
}

/// The expected result of a report. A `None` is not compared.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Expect {
    /// The codebook, bit 0 first.
    #[serde(skip_serializing_if = "is_default")]
    pub bits: Option<String>,
    /// n_HARQ-ACK; `Some(None)` expects that there is none.
    #[serde(deserialize_with = "present", skip_serializing_if = "is_default")]
    pub n_harq: Option<Option<u16>>,
}

/// Tells a `null` from an absent key.
fn present<'de, D: serde::Deserializer<'de>>(value: D) -> Result<Option<Option<u16>>, D::Error> {
    Option::deserialize(value).map(Some)
}

//! The configuration of one PUCCH group.

use crate::{Cell, Multicast, Scs, is_default, one};
use alloc::{string::String, vec::Vec};
use serde::{Deserialize, Serialize};

/// The inapplicable value of `dl-DataToUL-ACK` (TS 38.213 9.1.3).
pub const INAPPLICABLE_K1: i16 = -1;

/// `pdsch-HARQ-ACK-Codebook`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CodebookType {
    /// Type-1 (9.1.2).
    SemiStatic,
    /// Type-2 (9.1.3).
    #[default]
    Dynamic,
}

/// The wording of TS 38.213 to follow where releases differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Spec {
    /// Release 17.
    V17,
    /// V18.7.0.
    #[default]
    V18,
}

/// One UE's configuration for one PUCCH group. [`Config::validate`] makes it usable.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Config {
    /// The unicast codebook of priority 0.
    pub codebook: CodebookType,
    /// Spacing of the primary cell's PUCCH.
    pub pucch_scs_khz: Scs,
    /// The union of the `dl-DataToUL-ACK` lists of priority 0.
    pub k1: Vec<i16>,
    /// `subslotLengthForPUCCH` of priority 0: 2 or 7.
    #[serde(default, skip_serializing_if = "is_default")]
    pub subslot_symbols: Option<u8>,
    /// `harq-ACK-SpatialBundlingPUCCH`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spatial_bundling_pucch: bool,
    /// `harq-ACK-SpatialBundlingPUSCH`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spatial_bundling_pusch: bool,
    /// Width of the unicast counter DAI: 2, or 1 with DCI 1_2 only.
    #[serde(default = "two")]
    pub counter_dai_bits: u8,
    /// UE capability: PDSCHs in a slot.
    #[serde(default = "one")]
    pub pdsch_per_slot: u8,
    /// The release to follow.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spec: Spec,
    /// `harq-FeedbackEnablingforSPSactive`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sps_first_feedback: bool,
    /// The second entry of `pdsch-HARQ-ACK-CodebookList`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub high_priority: Option<HighPriority>,
    /// `pdsch-HARQ-ACK-OneShotFeedback`: Type-3 over all processes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub one_shot: Option<OneShot>,
    /// `pdsch-HARQ-ACK-EnhType3ToAddModList`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub enhanced_one_shot: Vec<OneShot>,
    /// Multicast feedback.
    #[serde(default, skip_serializing_if = "is_default")]
    pub multicast: Option<Multicast>,
    /// `pucch-sSCellPattern`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pucch_sscell: Option<PucchSscell>,
    /// The serving cells, the primary cell first.
    pub cells: Vec<Cell>,
}

const fn two() -> u8 {
    2
}

impl Default for Config {
    fn default() -> Self {
        Self {
            codebook: CodebookType::default(),
            pucch_scs_khz: Scs::default(),
            k1: Vec::new(),
            subslot_symbols: None,
            spatial_bundling_pucch: false,
            spatial_bundling_pusch: false,
            counter_dai_bits: 2,
            pdsch_per_slot: 1,
            spec: Spec::default(),
            sps_first_feedback: false,
            high_priority: None,
            one_shot: None,
            enhanced_one_shot: Vec::new(),
            multicast: None,
            pucch_sscell: None,
            cells: Vec::new(),
        }
    }
}

impl Config {
    /// The cell with this `servCellIndex`.
    pub fn cell(&self, index: u8) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.index == index)
    }

    /// How many priority indexes have a codebook.
    pub fn priorities(&self) -> u8 {
        1 + u8::from(self.high_priority.is_some())
    }

    fn high(&self, priority: u8) -> Option<&HighPriority> {
        self.high_priority.as_ref().filter(|_| priority == 1)
    }

    /// The unicast codebook type of a priority.
    pub fn codebook_of(&self, priority: u8) -> CodebookType {
        self.high(priority).map_or(self.codebook, |h| h.codebook)
    }

    /// The multicast codebook type of a priority, if it carries multicast feedback.
    pub fn multicast_codebook_of(&self, priority: u8) -> Option<CodebookType> {
        let multicast = self.multicast.as_ref()?;
        match priority {
            0 => Some(multicast.codebook),
            _ => multicast.high_priority_codebook,
        }
    }

    /// The unicast K1 values of a priority, as configured.
    pub fn k1_of(&self, priority: u8) -> &[i16] {
        self.high(priority).map_or(&self.k1, |h| &h.k1)
    }

    /// The sub-slot length of a priority.
    pub fn subslot_symbols_of(&self, priority: u8) -> Option<u8> {
        self.high(priority).map_or(self.subslot_symbols, |h| h.subslot_symbols)
    }

    /// Whether a DCI can request a Type-3 codebook.
    pub fn has_type3(&self) -> bool {
        self.one_shot.is_some() || !self.enhanced_one_shot.is_empty()
    }
}

/// The codebook of priority index 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct HighPriority {
    /// Its type.
    pub codebook: CodebookType,
    /// Its K1 set.
    pub k1: Vec<i16>,
    /// Its `subslotLengthForPUCCH`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub subslot_symbols: Option<u8>,
}

/// The contents of a Type-3 codebook (9.1.4).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct OneShot {
    /// Each transport block is followed by its NDI.
    pub ndi: bool,
    /// Cells with CBGs report them.
    pub cbg: bool,
    /// The cells of an enhanced Type-3 entry; empty means all.
    #[serde(skip_serializing_if = "is_default")]
    pub cells: Vec<OneShotCell>,
}

/// One cell of an enhanced Type-3 entry.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OneShotCell {
    /// Its `servCellIndex`.
    pub cell: u8,
    /// Its HARQ processes; `None` means all.
    #[serde(default, skip_serializing_if = "is_default")]
    pub processes: Option<Vec<u8>>,
}

/// Periodic PUCCH cell switching. Feedback timing stays in the primary cell's slots (9.1.2), so the
/// codebook does not depend on it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PucchSscell {
    /// Spacing of the PUCCH-sSCell's uplink.
    pub scs_khz: Scs,
    /// One character per primary cell slot: `1` where the PUCCH-sSCell transmits.
    pub pattern: String,
}

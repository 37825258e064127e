//! Multicast configuration (TS 38.213 clause 18).

use crate::{CodebookType, Row, is_default, one};
use alloc::vec::Vec;
use core::fmt;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The multicast part of a PUCCH group's configuration.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Multicast {
    /// The multicast codebook of priority 0.
    pub codebook: CodebookType,
    /// The multicast codebook of priority 1; without it, multicast has priority 0 only.
    #[serde(default, skip_serializing_if = "is_default")]
    pub high_priority_codebook: Option<CodebookType>,
    /// K1,M; empty means the unicast set of the same priority.
    #[serde(default, skip_serializing_if = "is_default")]
    pub k1: Vec<i16>,
    /// `fdmed-ReceptionMulticast`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fdm: bool,
    /// `type1CodebookGenerationMode` is `mode1`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mode1: bool,
    /// The G-RNTIs and G-CS-RNTIs.
    pub groups: Vec<Group>,
}

impl Multicast {
    /// The group with this RNTI.
    pub fn group(&self, rnti: u16) -> Option<&Group> {
        self.groups.iter().find(|group| group.rnti == rnti)
    }
}

/// `MBS-RNTI-SpecificConfig`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Group {
    /// The RNTI.
    pub rnti: u16,
    /// It is a G-CS-RNTI.
    #[serde(default, skip_serializing_if = "is_default")]
    pub cs: bool,
    /// `harq-FeedbackEnablerMulticast`.
    #[serde(default)]
    pub feedback: GroupFeedback,
    /// `pdsch-AggregationFactor`.
    #[serde(default = "one")]
    pub aggregation: u8,
}

impl Default for Group {
    fn default() -> Self {
        Self { rnti: 1, cs: false, feedback: GroupFeedback::Enabled, aggregation: 1 }
    }
}

/// Whether a group's PDSCHs get feedback. In a file: `true`, `false` or `"dci"`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupFeedback {
    /// Always.
    #[default]
    Enabled,
    /// Never.
    Disabled,
    /// As each DCI 4_2 says, and always for DCI 4_1.
    Dci,
}

impl Serialize for GroupFeedback {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Dci => serializer.serialize_str("dci"),
            _ => serializer.serialize_bool(*self == Self::Enabled),
        }
    }
}

impl<'de> Deserialize<'de> for GroupFeedback {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl de::Visitor<'_> for Visitor {
            type Value = GroupFeedback;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("true, false or \"dci\"")
            }

            fn visit_bool<E>(self, enabled: bool) -> Result<GroupFeedback, E> {
                Ok(if enabled { GroupFeedback::Enabled } else { GroupFeedback::Disabled })
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<GroupFeedback, E> {
                match text {
                    "dci" => Ok(GroupFeedback::Dci),
                    "nack-only" => Err(E::custom("NACK-only multicast feedback is not supported")),
                    _ => Err(E::invalid_value(de::Unexpected::Str(text), &self)),
                }
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

/// A cell's `PDSCH-ConfigMulticast`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CellMulticast {
    /// The table of DCI 4_1 and 4_2.
    pub tdra: Vec<Row>,
    /// `maxNrofCodeWordsScheduledByDCI`.
    #[serde(default = "one")]
    pub codewords: u8,
}

impl Default for CellMulticast {
    fn default() -> Self {
        Self { tdra: Vec::new(), codewords: 1 }
    }
}

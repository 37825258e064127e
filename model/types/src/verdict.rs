//! The decoder's verdicts.

use crate::is_default;
use alloc::{format, string::String, vec::Vec};
use core::fmt;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The verdict on the latest PDSCH of a process, or on one SPS reception.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Decode {
    /// The cell.
    pub cell: u8,
    /// The process of a scheduled PDSCH.
    #[serde(default, skip_serializing_if = "is_default")]
    pub harq: Option<u8>,
    /// The configuration of an SPS reception.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sps: Option<u8>,
    /// The slot that an SPS reception ends in.
    #[serde(default, skip_serializing_if = "is_default")]
    pub slot: Option<u64>,
    /// One element per enabled transport block.
    pub results: Vec<TbResult>,
}

/// The CRC of one code block. In a file: `1`, `0` or `-`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeBlock {
    /// It passed.
    Passed,
    /// It failed.
    Failed,
    /// It was not in this transmission.
    Absent,
}

/// The verdict on one transport block. In a file: a boolean, or `{crc, code_blocks}`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TbResult {
    /// The transport block's CRC.
    pub crc: bool,
    /// Every code block of the transport block; needed for a CBG-based PDSCH only.
    pub code_blocks: Vec<CodeBlock>,
}

impl TbResult {
    /// A verdict with the CRC of each code block.
    pub const fn with_code_blocks(crc: bool, code_blocks: Vec<CodeBlock>) -> Self {
        Self { crc, code_blocks }
    }
}

impl From<bool> for TbResult {
    fn from(crc: bool) -> Self {
        Self::with_code_blocks(crc, Vec::new())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Detailed {
    crc: bool,
    code_blocks: String,
}

impl Serialize for TbResult {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.code_blocks.is_empty() {
            return serializer.serialize_bool(self.crc);
        }
        let letter = |block: &CodeBlock| match block {
            CodeBlock::Passed => '1',
            CodeBlock::Failed => '0',
            CodeBlock::Absent => '-',
        };
        let code_blocks = self.code_blocks.iter().map(letter).collect();
        Detailed { crc: self.crc, code_blocks }.serialize(serializer)
    }
}

fn parse_code_blocks(text: &str) -> Result<Vec<CodeBlock>, String> {
    if text.is_empty() {
        return Err("code_blocks is empty; a transport block has at least one".into());
    }
    let block = |letter| match letter {
        '1' => Ok(CodeBlock::Passed),
        '0' => Ok(CodeBlock::Failed),
        '-' => Ok(CodeBlock::Absent),
        _ => Err(format!("code_blocks holds {letter:?}; use 1, 0 or -")),
    };
    text.chars().map(block).collect()
}

impl<'de> Deserialize<'de> for TbResult {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = TbResult;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("true, false or {crc, code_blocks}")
            }

            fn visit_bool<E>(self, crc: bool) -> Result<TbResult, E> {
                Ok(crc.into())
            }

            fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<TbResult, A::Error> {
                let detailed = Detailed::deserialize(de::value::MapAccessDeserializer::new(map))?;
                let blocks = parse_code_blocks(&detailed.code_blocks).map_err(de::Error::custom)?;
                Ok(TbResult::with_code_blocks(detailed.crc, blocks))
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

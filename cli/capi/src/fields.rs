//! The fields that are set ahead of an event, and C's integers as the types of the model.

use crate::codes::{self, Codes, Field, NONE};
use harqack_types::{Channel, CodeBlock, EnabledTbs, Format, Invalid, Purpose, TbResult};

/// A type that C gives as an integer.
pub trait Value: Sized {
    fn of(key: &str, value: i64) -> Result<Self, Invalid>;

    fn optional(key: &str, value: i32) -> Result<Option<Self>, Invalid> {
        (value != NONE).then(|| Self::of(key, value.into())).transpose()
    }
}

macro_rules! integers {
    ($($type:ty),+) => {$(
        impl Value for $type {
            fn of(key: &str, value: i64) -> Result<Self, Invalid> {
                let size = if value < 0 { "small" } else { "large" };
                value.try_into().map_err(|_| Invalid::new(key, format_args!("{value} is out of range: too {size}")))
            }
        }
    )+};
}

integers!(u8, u16, i16, u64);

macro_rules! coded {
    ($($type:ty: $codes:ident),+) => {$(
        impl Value for $type {
            fn of(key: &str, value: i64) -> Result<Self, Invalid> {
                decode(codes::$codes, key, value)
            }
        }
    )+};
}

coded!(Format: FORMATS, Purpose: PURPOSES, EnabledTbs: ENABLED_TBS, Channel: CHANNELS);

fn decode<T: Copy>(codes: Codes<T>, key: &str, value: i64) -> Result<T, Invalid> {
    codes.iter().find(|code| i64::from(code.0) == value).map(|code| code.2).ok_or_else(|| {
        let names: Vec<_> = codes.iter().map(|(_, name, _)| format!("HARQACK_UE_{name}")).collect();
        Invalid::new(key, format_args!("{value} is not one of {}", names.join(", ")))
    })
}

impl Value for bool {
    fn of(key: &str, value: i64) -> Result<Self, Invalid> {
        match value {
            0 | 1 => Ok(value == 1),
            _ => Err(Invalid::new(key, format_args!("{value} is not 0 or 1"))),
        }
    }
}

/// What has been set since the last event. The next one takes what it knows, and anything left is an error.
#[derive(Default)]
pub struct Fields {
    values: Vec<(Field, i64)>,
    code_blocks: [Option<Vec<CodeBlock>>; 2],
    /// A field could not be set, and the event must not go ahead without it.
    refused: Option<Invalid>,
}

impl Fields {
    pub fn set(&mut self, field: i32, value: i64) -> Result<(), Invalid> {
        let Some(&(.., field)) = codes::FIELDS.iter().find(|code| code.0 == field) else {
            return self.refuse(Invalid::new("field", format_args!("{field} is no field of this version")));
        };
        self.values.extend((value != i64::from(NONE)).then_some((field, value)));
        Ok(())
    }

    pub fn set_code_blocks(&mut self, result: i32, text: Option<&[u8]>) -> Result<(), Invalid> {
        let blocks = bool::of("result", result.into()).and_then(|second| {
            let (place, key) = (&mut self.code_blocks[usize::from(second)], format!("results[{result}].code_blocks"));
            let block = |letter: &u8| match letter {
                b'1' => Ok(CodeBlock::Passed),
                b'0' => Ok(CodeBlock::Failed),
                b'-' => Ok(CodeBlock::Absent),
                _ => Err(Invalid::new(&key, format_args!("holds '{}'; use 1, 0 or -", letter.escape_ascii()))),
            };
            *place = match text {
                _ if place.is_some() => return Err(Invalid::new(&key, "is set twice")),
                None => return Err(Invalid::new(&key, "is NULL")),
                Some([]) => return Err(Invalid::new(&key, "is empty; a transport block has at least one")),
                Some(text) => Some(text.iter().map(block).collect::<Result<_, _>>()?),
            };
            Ok(())
        });
        blocks.or_else(|invalid| self.refuse(invalid))
    }

    fn refuse(&mut self, invalid: Invalid) -> Result<(), Invalid> {
        self.refused.get_or_insert_with(|| invalid.clone());
        Err(invalid)
    }

    pub fn list<T: Value>(&mut self, field: Field) -> Result<Vec<T>, Invalid> {
        let taken: Vec<_> = self.values.extract_if(.., |set| set.0 == field).collect();
        taken.into_iter().map(|(_, value)| T::of(field.key(), value)).collect()
    }

    pub fn optional<T: Value>(&mut self, field: Field) -> Result<Option<T>, Invalid> {
        let mut values = self.list(field)?;
        if values.len() > 1 { Err(Invalid::new(field.key(), "is set twice")) } else { Ok(values.pop()) }
    }

    pub fn or_default<T: Value + Default>(&mut self, field: Field) -> Result<T, Invalid> {
        self.optional(field).map(Option::unwrap_or_default)
    }

    /// Joins each CRC with its code blocks.
    pub fn results(&mut self, crcs: impl IntoIterator<Item = bool>) -> Vec<TbResult> {
        let mut blocks = self.code_blocks.iter_mut();
        let result = |crc| TbResult::with_code_blocks(crc, blocks.next().and_then(Option::take).unwrap_or_default());
        crcs.into_iter().map(result).collect()
    }

    /// The event has taken all its fields.
    pub fn finish(self) -> Result<(), Invalid> {
        if let Some(invalid) = self.refused {
            Err(invalid)
        } else if let Some((field, _)) = self.values.first() {
            Err(Invalid::new(field.key(), "was set, but is no field of this event"))
        } else if let Some(result) = self.code_blocks.iter().position(Option::is_some) {
            Err(Invalid::new(&format!("results[{result}]"), "has code blocks, but no CRC"))
        } else {
            Ok(())
        }
    }
}

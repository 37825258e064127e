//! Makes typed values of nodes. Every error gets its line and path, and speaks of the file, not of Rust.

use super::hint;
use super::node::{Node, Value};
use super::problem::{Problem, excerpt};
use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};
use std::fmt::Display;

pub const DUPLICATE: &str = "the key is given twice";

impl de::Error for Problem {
    fn custom<T: Display>(cause: T) -> Self {
        Self::new(cause)
    }

    fn invalid_type(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::new(format_args!("expected {expected}, found {}", excerpt(&found.to_string())))
    }

    fn invalid_value(found: de::Unexpected<'_>, expected: &dyn de::Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn unknown_variant(value: &str, known: &'static [&'static str]) -> Self {
        hint::unknown_value(value, known)
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        hint::unknown_key(key, known)
    }

    fn missing_field(key: &'static str) -> Self {
        Self::new("is missing").under(key)
    }
}

impl Node {
    /// The value as a `T`.
    pub fn parse<T: de::DeserializeOwned>(&self) -> Result<T, Problem> {
        self.parse_seed(std::marker::PhantomData)
    }

    fn parse_seed<'de, S: DeserializeSeed<'de>>(&self, seed: S) -> Result<S::Value, Problem> {
        seed.deserialize(self)
            .map_err(|problem| self.text().and_then(hint::unsupported).unwrap_or(problem).at(self.line))
    }

    fn integer<T: TryFrom<i128>>(&self) -> Result<T, Problem> {
        let value = match self.value {
            Value::Integer(value) => value,
            // Data frames write 4 as 4.0.
            Value::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => value as i128,
            _ => return Err(self.mistyped("a whole number")),
        };
        let sign = if value < 0 { "small" } else { "large" };
        T::try_from(value).map_err(|_| Problem::new(format_args!("{value} is out of range: too {sign}")))
    }
}

macro_rules! integers {
    ($($deserialize:ident => $visit:ident),*) => {$(
        fn $deserialize<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
            visitor.$visit(self.integer()?)
        }
    )*};
}

macro_rules! kinds {
    ($($deserialize:ident => $kind:pat, $expected:literal;)*) => {$(
        fn $deserialize<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
            if matches!(self.value, $kind) { self.deserialize_any(visitor) } else { Err(self.mistyped($expected)) }
        }
    )*};
}

impl<'de> Deserializer<'de> for &Node {
    type Error = Problem;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        match &self.value {
            Value::Null => visitor.visit_unit(),
            Value::Bool(value) => visitor.visit_bool(*value),
            Value::Integer(_) => visitor.visit_i64(self.integer()?),
            Value::Float(value) => visitor.visit_f64(*value),
            Value::Text(text) => visitor.visit_str(text),
            Value::List(items) => visitor.visit_seq(Items(items.iter().enumerate())),
            Value::Table(entries) => visitor.visit_map(Entries { entries, known: &[], next: 0 }),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Problem> {
        if matches!(self.value, Value::Null) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Problem> {
        let Value::Table(entries) = &self.value else { return Err(self.mistyped("a table of keys")) };
        visitor.visit_map(Entries { entries, known, next: 0 })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Problem> {
        // In TOML, a bare 1_1 is the number 11.
        let mistyped = || self.mistyped(format_args!("one of {} (with the quotes)", hint::quoted(known)));
        visitor.visit_enum(self.text().ok_or_else(mistyped)?.into_deserializer())
    }

    integers! {
        deserialize_u8 => visit_u8, deserialize_u16 => visit_u16, deserialize_u32 => visit_u32,
        deserialize_u64 => visit_u64, deserialize_i8 => visit_i8, deserialize_i16 => visit_i16,
        deserialize_i32 => visit_i32, deserialize_i64 => visit_i64
    }

    kinds! {
        deserialize_bool => Value::Bool(_), "true or false";
        deserialize_f64 => Value::Integer(_) | Value::Float(_), "a number";
        deserialize_string => Value::Text(_), "a string in quotes";
        deserialize_seq => Value::List(_), "a list in brackets";
    }

    serde::forward_to_deserialize_any! {
        f32 char str bytes byte_buf unit unit_struct newtype_struct tuple tuple_struct map identifier ignored_any
    }
}

struct Items<'a>(std::iter::Enumerate<std::slice::Iter<'a, Node>>);

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Problem;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Problem> {
        let Some((index, node)) = self.0.next() else { return Ok(None) };
        node.parse_seed(seed).map(Some).map_err(|problem| problem.under(format_args!("[{index}]")))
    }
}

struct Entries<'a> {
    entries: &'a [(String, Node)],
    known: &'static [&'static str],
    next: usize,
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Problem;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Problem> {
        while let Some((key, node)) = self.entries.get(self.next) {
            let place = |problem: Problem| problem.at(node.line).under(excerpt(key));
            // The first unknown key ends the table, so this search is short.
            if self.entries[..self.next].iter().any(|(earlier, _)| earlier == key) {
                return Err(place(Problem::new(DUPLICATE)));
            }
            self.next += 1;
            // A null is a key left out, except where it expects that there is no n_HARQ-ACK.
            let absent = matches!(node.value, Value::Null) && key != "n_harq" && self.known.contains(&key.as_str());
            if !absent {
                // The value of an unknown key may name a feature too, unless it is prose.
                let word = node.text().filter(|text| !text.contains(' '));
                let named = |problem| place(word.and_then(hint::unsupported).unwrap_or(problem));
                return seed.deserialize(key.as_str().into_deserializer()).map(Some).map_err(named);
            }
        }
        Ok(None)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Problem> {
        let (key, node) = &self.entries[self.next - 1];
        node.parse_seed(seed).map_err(|problem| problem.under(key))
    }
}

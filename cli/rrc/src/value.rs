//! What the UE has stored: values that `schema` has checked, each with the place that set it.

use crate::remark::Place;
use crate::schema::Type;
use harqack_scenario::Located;
use std::fmt::Display;

#[derive(Clone, Debug)]
pub struct Value {
    /// Its field's name; a list's entries have the list's.
    pub name: &'static str,
    pub of: &'static Type,
    pub place: Place,
    pub data: Data,
}

#[derive(Clone, Debug)]
pub enum Data {
    /// Also a BOOLEAN, as 0 or 1.
    Integer(i64),
    Identifier(&'static str),
    Bits(Vec<bool>),
    /// Fields, one alternative, or entries.
    Parts(Vec<Value>),
}

impl Value {
    pub fn error(&self, cause: impl Display) -> Box<Located> {
        self.place.error_in(self.name, cause)
    }

    pub fn into_parts(self) -> Vec<Value> {
        if let Data::Parts(parts) = self.data { parts } else { Vec::new() }
    }

    pub fn parts(&self) -> &[Value] {
        if let Data::Parts(parts) = &self.data { parts } else { &[] }
    }

    pub fn identifier(&self) -> &'static str {
        if let Data::Identifier(identifier) = self.data { identifier } else { "" }
    }

    /// The positions of a BIT STRING's ones, from the left.
    pub fn ones(&self) -> impl Iterator<Item = u8> {
        let bits = if let Data::Bits(bits) = &self.data { &bits[..] } else { &[] };
        (0..).zip(bits).filter_map(|(position, &bit)| bit.then_some(position))
    }

    /// An INTEGER, or the number in an identifier such as `n16` or `kHz30`.
    pub fn number<T: TryFrom<i64>>(&self) -> T {
        let number = match self.data {
            Data::Integer(number) => Some(number),
            _ => self.identifier().trim_start_matches(char::is_alphabetic).parse().ok(),
        };
        number.and_then(|number| number.try_into().ok()).expect("the schema bounds it")
    }

    fn field(&self, name: &str) -> Option<&Value> {
        let known = matches!(self.of, Type::Sequence(all) | Type::Choice(all) if all.iter().any(|f| f.name == name));
        debug_assert!(known, "the schema of {} has no {name}", self.name);
        self.parts().iter().find(|part| part.name == name)
    }
}

/// Looks down a path of field names, such as `pdsch-Config.pdsch-AggregationFactor`. Any of them may be absent.
pub trait Lookup<'a>: Copy {
    fn get(self, path: &str) -> Option<&'a Value>;

    fn has(self, path: &str) -> bool {
        self.get(path).is_some()
    }

    /// The first of several versions of a field that is present.
    fn first_of(self, paths: &[&str]) -> Option<&'a Value> {
        paths.iter().find_map(|path| self.get(path))
    }

    fn entries(self, path: &str) -> &'a [Value] {
        self.get(path).map_or(&[], Value::parts)
    }

    fn number_at<T: TryFrom<i64>>(self, path: &str) -> Option<T> {
        self.get(path).map(Value::number)
    }

    fn identifier_at(self, path: &str) -> Option<&'static str> {
        self.get(path).map(Value::identifier)
    }

    fn mandatory(self, path: &str) -> &'a Value {
        self.get(path).expect("the schema requires it")
    }
}

impl<'a> Lookup<'a> for &'a Value {
    fn get(self, path: &str) -> Option<&'a Value> {
        path.split('.').try_fold(self, Value::field)
    }
}

impl<'a> Lookup<'a> for Option<&'a Value> {
    fn get(self, path: &str) -> Option<&'a Value> {
        self?.get(path)
    }
}

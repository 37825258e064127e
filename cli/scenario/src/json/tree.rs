//! One JSON value as a tree of nodes.

use super::source::Source;
use crate::node::{Node, Value};
use crate::problem::excerpt;
use crate::{Problem, limits};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use std::cell::Cell;
use std::fmt::{self, Display};

/// The path of a syntax error, gathered as the parser unwinds: its own error has no room for one.
#[derive(Default)]
pub struct Trail(pub Cell<Problem>);

impl Trail {
    pub fn under(&self, parent: impl Display) {
        self.0.set(self.0.take().under(parent));
    }
}

#[derive(Clone, Copy)]
pub struct Tree<'a, 'b> {
    pub source: &'a Source<'b>,
    pub trail: &'a Trail,
    depth: usize,
}

impl<'a, 'b> Tree<'a, 'b> {
    pub fn new(source: &'a Source<'b>, trail: &'a Trail) -> Self {
        Self { source, trail, depth: 0 }
    }

    /// A node on the line that the parser is at.
    pub fn node<E: Error>(self, value: Value) -> Result<Node, E> {
        if self.depth > limits::DEPTH {
            return Err(E::custom(format_args!("is nested over the limit of {} levels", limits::DEPTH)));
        }
        if !self.source.count_value() {
            let limit = limits::VALUES;
            return Err(E::custom(format_args!("is over the limit of {limit} values in one configuration or event")));
        }
        Ok(Node { line: self.source.position().0, value })
    }

    fn child(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

impl<'de> DeserializeSeed<'de> for Tree<'_, '_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Node, D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Tree<'_, '_> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E: Error>(self) -> Result<Node, E> {
        self.node(Value::Null)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Node, E> {
        self.node(Value::Bool(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Node, E> {
        self.node(Value::Integer(value.into()))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Node, E> {
        self.node(Value::Integer(value.into()))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Node, E> {
        self.node(Value::Float(value))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Node, E> {
        self.node(Value::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Node, A::Error> {
        let (start, mut items) = (self.node(Value::Null)?, Vec::new());
        while let Some(item) =
            list.next_element_seed(self.child()).inspect_err(|_| self.trail.under(format_args!("[{}]", items.len())))?
        {
            items.push(item);
        }
        Ok(Node { value: Value::List(items), ..start })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Node, A::Error> {
        let (start, mut entries) = (self.node(Value::Null)?, Vec::new());
        while let Some(key) = table.next_key::<String>()? {
            let node = table.next_value_seed(self.child()).inspect_err(|_| self.trail.under(excerpt(&key)))?;
            entries.push((key, node));
        }
        Ok(Node { value: Value::Table(entries), ..start })
    }
}

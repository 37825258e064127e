//! A parsed value that knows its line, whatever its syntax was.

use super::problem::{Problem, excerpt};
use harqack_types::Invalid;
use std::fmt;

#[derive(Clone, Debug)]
pub struct Node {
    pub line: u32,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    List(Vec<Node>),
    /// In the file's order, with any duplicate keys.
    Table(Vec<(String, Node)>),
}

impl Node {
    pub fn get(&self, key: &str) -> Option<&Node> {
        let Value::Table(entries) = &self.value else { return None };
        entries.iter().find(|(name, _)| name == key).map(|(_, node)| node)
    }

    pub fn get_mut(&mut self, key: &str) -> Option<&mut Node> {
        let Value::Table(entries) = &mut self.value else { return None };
        entries.iter_mut().find(|(name, _)| name == key).map(|(_, node)| node)
    }

    /// Takes the first entry with this key out of a table.
    pub fn remove(&mut self, key: &str) -> Option<Node> {
        let Value::Table(entries) = &mut self.value else { return None };
        Some(entries.remove(entries.iter().position(|(name, _)| name == key)?).1)
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    /// This value is not of the `expected` kind.
    pub fn mistyped(&self, expected: impl fmt::Display) -> Problem {
        Problem::new(format_args!("expected {expected}, found {}", self.value)).at(self.line)
    }

    /// Gives an error of validation the line of its field, or of the nearest parent that the file has.
    pub fn locate(&self, invalid: Invalid) -> Problem {
        let mut node = self;
        for step in invalid.field.split(['.', '[', ']']).filter(|step| !step.is_empty()) {
            let child = match &node.value {
                Value::List(items) => step.parse().ok().and_then(|index: usize| items.get(index)),
                _ => node.get(step),
            };
            let Some(child) = child else { break };
            node = child;
        }
        Problem::from(invalid).at(node.line)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Integer(value) => write!(f, "the number {value}"),
            Self::Float(value) => write!(f, "the number {value:?}"),
            Self::Text(text) => write!(f, "the string {:?}", excerpt(text)),
            Self::List(_) => f.write_str("a list"),
            Self::Table(_) => f.write_str("a table of keys"),
        }
    }
}

//! A JSON file: a sequence of values, streamed so that only one configuration or event is in memory at a time.
//!
//! A scenario's keys come in any order, so its `events` list is taped, and read once the rest is known.

mod source;
mod tree;

use super::Problem;
use super::assemble::Assembler;
use super::node::{Node, Value};
use super::problem::excerpt;
use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::error::Category;
use source::Source;
use std::fmt;
use std::io::BufRead;
use std::marker::PhantomData;
use tree::{Trail, Tree};

pub fn read(input: impl BufRead, assembler: &mut Assembler<'_>) -> Result<(), Problem> {
    let (source, trail) = (Source::new(input, (1, 1)), Trail::default());
    let tree = Tree::new(&source, &trail);
    let mut more = || {
        source.refill();
        if assembler.stopped() || source.peek_value().map_err(serde_json::Error::io)?.is_none() {
            return Ok(false);
        }
        let top = Top { tree, assembler, in_list: false };
        top.deserialize(&mut serde_json::Deserializer::from_reader(&source)).map(|()| true)
    };
    while more().map_err(|error| syntax_error(&error, tree))? {}
    Ok(())
}

fn syntax_error(error: &serde_json::Error, tree: Tree<'_, '_>) -> Problem {
    let text = error.to_string();
    let text = text.rsplit_once(" at line ").map_or(text.as_str(), |(text, _)| text);
    let cause = match error.classify() {
        Category::Eof => "invalid JSON: the file ends inside a value".into(),
        Category::Syntax if text.contains("unicode code point") || !tree.source.looks_like_utf8() => {
            "is not UTF-8 or UTF-16 text; save it as UTF-8".into()
        }
        Category::Syntax => match tree.source.last_byte() {
            b'/' | b'#' => format!("invalid JSON: {text}; JSON has no comments, but TOML does"),
            byte @ b'!'..=b'~' => format!("invalid JSON: {text}, at {:?}", char::from(byte)),
            0x80.. => format!("invalid JSON: {text}, at a non-ASCII character such as a curly quote or no-break space"),
            _ => format!("invalid JSON: {text}"),
        },
        Category::Io | Category::Data => text.into(),
    };
    let ((line, column), trail) = (tree.source.position(), tree.trail.0.take());
    match trail.line {
        Some(_) => trail,
        None => Problem { line: Some(line), column: Some(column), cause, ..trail },
    }
}

/// A top-level value: a scenario, an event, or a list of those.
struct Top<'a, 'b, 'c> {
    tree: Tree<'a, 'b>,
    assembler: &'a mut Assembler<'c>,
    in_list: bool,
}

impl<'de> DeserializeSeed<'de> for Top<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        self.tree.source.refill();
        if self.in_list { parser.deserialize_map(self) } else { parser.deserialize_any(self) }
    }
}

impl<'de> Visitor<'de> for Top<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a scenario or an event, in braces")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        Err(E::invalid_type(serde::de::Unexpected::Str(&excerpt(text)), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while !self.assembler.stopped()
            && list.next_element_seed(Top { tree: self.tree, assembler: self.assembler, in_list: true })?.is_some()
        {
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<(), A::Error> {
        let (start, mut entries) = (self.tree.node(Value::Null)?, Vec::new());
        let result = read_entries(self.tree, table, &mut entries);
        let node = Node { value: Value::Table(entries), ..start };
        let events = result.inspect_err(|_| {
            self.assembler.announce(&node);
            if let Some(index) = self.assembler.next_event().filter(|_| node.get("type").is_some()) {
                self.tree.trail.under(format_args!("events[{index}]"));
            }
        })?;
        self.assembler.value(node);
        let Some(events) = events else { return Ok(()) };
        let tree = Tree::new(&events, self.tree.trail);
        let each = Events { tree, element: tree, take: |event| self.assembler.event(event) };
        serde_json::Deserializer::from_reader(&events).deserialize_any(each).map(drop).map_err(|error| {
            // The place is on the tape, not where the file has got to.
            tree.trail.0.set(syntax_error(&error, tree).under("events"));
            A::Error::custom(error)
        })
    }
}

/// Reads a top-level table, but for the elements of its `events`, which it returns as a tape.
fn read_entries<'de, A: MapAccess<'de>>(
    tree: Tree<'_, '_>,
    mut table: A,
    entries: &mut Vec<(String, Node)>,
) -> Result<Option<Source<'static>>, A::Error> {
    let mut events = None;
    while let Some(key) = table.next_key::<String>()? {
        let result = if key == "events" && events.is_none() {
            table.next_value_seed(Taped(tree)).map(|(node, tape)| {
                events = tape;
                node
            })
        } else {
            table.next_value_seed(tree)
        };
        match result {
            Ok(node) => entries.push((key, node)),
            Err(error) => {
                tree.trail.under(excerpt(&key));
                // Its key tells whether the broken value is a new scenario.
                entries.push((key, Node { line: 0, value: Value::Null }));
                return Err(error);
            }
        }
    }
    Ok(events)
}

/// Skips an `events` list and tapes it.
struct Taped<'a, 'b>(Tree<'a, 'b>);

impl<'de> DeserializeSeed<'de> for Taped<'_, '_> {
    type Value = (Node, Option<Source<'static>>);

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Self::Value, D::Error> {
        let Self(tree) = self;
        if tree.source.peek_value().map_err(D::Error::custom)? != Some(b'[') {
            return Ok((tree.deserialize(parser)?, None));
        }
        tree.source.start_tape();
        let node = parser.deserialize_any(Events { tree, element: PhantomData::<IgnoredAny>, take: drop })?;
        Ok((node, tree.source.stop_tape().map_err(D::Error::custom)?))
    }
}

/// Hands on a list's elements one by one, each under limits of its own, and leaves an empty list.
struct Events<'a, 'b, S, F> {
    tree: Tree<'a, 'b>,
    element: S,
    take: F,
}

impl<'de, S: DeserializeSeed<'de> + Copy, F: FnMut(S::Value)> Visitor<'de> for Events<'_, '_, S, F> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of events")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Node, A::Error> {
        let node = self.tree.node(Value::List(Vec::new()))?;
        for index in 0u64.. {
            self.tree.source.refill();
            match list
                .next_element_seed(self.element)
                .inspect_err(|_| self.tree.trail.under(format_args!("[{index}]")))?
            {
                Some(element) => (self.take)(element),
                None => break,
            }
        }
        Ok(node)
    }
}

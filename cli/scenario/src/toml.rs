//! A TOML file: one scenario, read whole.

use super::assemble::Assembler;
use super::node::{Node, Value};
use super::problem::excerpt;
use super::{Problem, limits};
use std::io::Read;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub fn read(input: impl Read, assembler: &mut Assembler<'_>) -> Result<(), Problem> {
    let text = load(input)?;
    let lines = Lines::of(&text);
    let document = DeTable::parse(&text).map_err(|error| lines.syntax_error(&error))?.into_inner();
    if document.is_empty() {
        return Ok(());
    }
    let mut scenario = Node { line: 1, value: lines.table(document, 0)? };
    let events = match scenario.get_mut("events") {
        Some(Node { value: Value::List(events), .. }) => std::mem::take(events),
        _ => Vec::new(),
    };
    assembler.value(scenario);
    events.into_iter().for_each(|event| assembler.event(event));
    Ok(())
}

fn load(input: impl Read) -> Result<String, Problem> {
    let mut bytes = Vec::new();
    input.take(limits::TOML_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::TOML_BYTES {
        let limit = limits::TOML_BYTES >> 20;
        return Err(Problem::new(format_args!("is over the limit of {limit} MiB for TOML; use JSON Lines")));
    }
    let text = std::str::from_utf8(&bytes).map_err(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        Problem::new("is not UTF-8 or UTF-16 text; save it as UTF-8").at(line as u32)
    })?;
    Ok(text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n"))
}

struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a str) -> Self {
        Self { text, starts: std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect() }
    }

    fn line(&self, offset: usize) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Problem {
        let mut problem = Problem::new(format_args!("invalid TOML: {}", error.message()));
        if let Some(span) = error.span() {
            let line = self.line(span.start);
            let before = self.text.get(self.starts[line as usize - 1]..span.start).unwrap_or_default();
            (problem.line, problem.column) = (Some(line), Some(before.chars().count() as u32 + 1));
            if let Some(found) = self.text.get(span).filter(|found| !found.is_empty()) {
                problem.cause += &format!(", at {:?}", excerpt(found));
            }
            // These come with text that is pasted from a web page or a word processor, and are hard to see.
            let text = self.text.lines().nth(line as usize - 1).unwrap_or_default();
            if text.contains('\u{a0}') {
                problem.cause += "; the line has a no-break space";
            } else if text.contains(['“', '”', '‘', '’']) {
                problem.cause += "; the line has a curly quote";
            }
        }
        problem
    }

    fn table(&self, table: DeTable<'_>, depth: usize) -> Result<Value, Problem> {
        let entries = table.into_iter().map(|(key, value)| {
            let key = key.into_inner().into_owned();
            let node = self.node(value, depth + 1).map_err(|problem| problem.under(excerpt(&key)))?;
            Ok((key, node))
        });
        entries.collect::<Result<_, _>>().map(Value::Table)
    }

    fn node(&self, value: Spanned<DeValue<'_>>, depth: usize) -> Result<Node, Problem> {
        let line = self.line(value.span().start);
        let bad = |cause: &str| Problem::new(cause).at(line);
        if depth > limits::DEPTH {
            return Err(bad(&format!("is nested over the limit of {} levels", limits::DEPTH)));
        }
        let value = match value.into_inner() {
            DeValue::Boolean(value) => Value::Bool(value),
            DeValue::String(text) => Value::Text(text.into_owned()),
            DeValue::Integer(number) => Value::Integer(
                i128::from_str_radix(number.as_str(), number.radix()).map_err(|_| bad("is out of range"))?,
            ),
            DeValue::Float(number) => Value::Float(number.as_str().parse().map_err(|_| bad("is not a number"))?),
            DeValue::Datetime(_) => return Err(bad("no key takes a date or a time; put text in quotes")),
            DeValue::Table(table) => self.table(table, depth)?,
            DeValue::Array(items) => {
                let item = |(index, item)| self.node(item, depth + 1).map_err(|p| p.under(format_args!("[{index}]")));
                Value::List(items.into_iter().enumerate().map(item).collect::<Result<_, _>>()?)
            }
        };
        Ok(Node { line, value })
    }
}

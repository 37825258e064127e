//! What is wrong with the input, and where.

use std::borrow::Cow;
use std::fmt::{self, Display};

/// A cause, with as much of its place as is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    /// The line, from 1.
    pub line: Option<u32>,
    /// The column of a syntax error, from 1.
    pub column: Option<u32>,
    /// Such as `events[3].k1`; empty for the file or scenario as a whole.
    pub path: String,
    /// What is wrong.
    pub cause: String,
}

impl Problem {
    /// A problem with no place yet.
    pub fn new(cause: impl Display) -> Self {
        Self { cause: cause.to_string(), ..Self::default() }
    }

    /// Gives it a line, unless it has one from further in.
    pub fn at(self, line: u32) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    /// Puts `parent` in front of its path.
    pub fn under(self, parent: impl Display) -> Self {
        let dot = if self.path.is_empty() || self.path.starts_with('[') { "" } else { "." };
        Self { path: format!("{parent}{dot}{}", self.path), ..self }
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(f, "{}: ", printable(&self.path))?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Problem {}

impl From<std::io::Error> for Problem {
    fn from(error: std::io::Error) -> Self {
        Self::new(format_args!("cannot be read: {error}"))
    }
}

impl From<harqack_types::Invalid> for Problem {
    fn from(invalid: harqack_types::Invalid) -> Self {
        Self { path: invalid.field, cause: invalid.cause, ..Self::default() }
    }
}

/// A problem in a file. It displays as `file:line: scenario "name": path: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Located {
    /// The file.
    pub file: String,
    /// The scenario, if the problem is within one.
    pub scenario: Option<String>,
    /// The rest.
    pub problem: Problem,
}

impl Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.file))?;
        for number in self.problem.line.iter().chain(&self.problem.column) {
            write!(f, ":{number}")?;
        }
        if let Some(name) = &self.scenario {
            write!(f, ": scenario {name:?}")?;
        }
        write!(f, ": {}", self.problem)
    }
}

impl std::error::Error for Located {}

/// Escapes control characters, so that a user's text stays text on a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() }).collect()
}

/// The start of a user's text, short enough to quote.
pub fn excerpt(text: &str) -> Cow<'_, str> {
    text.char_indices().nth(60).map_or(text.into(), |(end, _)| format!("{}...", &text[..end]).into())
}

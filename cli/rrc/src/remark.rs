//! Places in the dumps, and what there is to say besides errors.

use harqack_scenario::{Located, Problem, printable};
use std::collections::HashSet;
use std::fmt::{self, Display};
use std::rc::Rc;

/// Something that the user should know about a configuration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// The dumps lack something, so the configuration may not be the UE's. Otherwise it is a note.
    pub warning: bool,
    /// One line.
    pub text: String,
}

/// Remarks in order, each once.
#[derive(Debug, Default)]
pub struct Remarks {
    list: Vec<Remark>,
    seen: HashSet<String>,
}

impl Remarks {
    pub fn note(&mut self, text: impl Display) {
        self.add(false, text.to_string());
    }

    pub fn warn(&mut self, text: impl Display) {
        self.add(true, text.to_string());
    }

    fn add(&mut self, warning: bool, text: String) {
        if self.seen.insert(text.clone()) {
            self.list.push(Remark { warning, text: printable(&text).into() });
        }
    }

    pub fn into_list(self) -> Vec<Remark> {
        self.list
    }
}

/// A file, or a frame of a capture, and perhaps a line.
#[derive(Clone, Debug)]
pub struct Place {
    file: Rc<str>,
    line: Option<u32>,
    /// The tree is tshark's work, so its lines are not the file's.
    pinned: bool,
}

impl Place {
    pub fn file(name: &str) -> Self {
        Self { file: name.into(), line: None, pinned: false }
    }

    /// A line of the same file.
    pub fn at(&self, line: u32) -> Self {
        Self { line: if self.pinned { self.line } else { Some(line) }, ..self.clone() }
    }

    /// The place of all that is decoded from here.
    pub fn pinned(&self) -> Self {
        Self { pinned: true, ..self.clone() }
    }

    pub fn frame(&self, number: &str) -> Self {
        Self::file(&format!("{}: frame {number}", self.file)).pinned()
    }

    pub fn error(&self, cause: impl Display) -> Box<Located> {
        self.error_in("", cause)
    }

    pub fn error_in(&self, field: &str, cause: impl Display) -> Box<Located> {
        self.locate(Problem { path: field.into(), ..Problem::new(printable(&cause.to_string())) })
    }

    pub fn locate(&self, problem: Problem) -> Box<Located> {
        Box::new(Located {
            file: self.file.to_string(),
            scenario: None,
            problem: Problem { line: self.line, ..problem },
        })
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.map_or(Ok(()), |line| write!(f, ":{line}"))
    }
}

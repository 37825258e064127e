//! Scenario files, as `docs/scenario.md` describes them. **Internal, with no promise of compatibility.**
//!
//! Bytes become UTF-8 in `text`; `json` or `toml` turns each configuration and event into a `node` tree that
//! knows its lines; `assemble` makes typed, validated items of those, through `de` and `slot`.

mod assemble;
mod de;
mod hint;
mod json;
mod node;
mod problem;
mod slot;
mod text;
mod toml;
mod write;

use assemble::Assembler;
use harqack_types::{Event, ValidConfig};
pub use problem::{Located, Problem, excerpt, printable};
pub use slot::{OutOfRange, nearest};
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;
pub use text::{Syntax, to_utf8};
pub use write::{save, write};

/// The version of the format.
const VERSION: u8 = 1;

/// What a file may hold. Each is far above real use.
pub mod limits {
    /// Bytes of one JSON configuration or event.
    pub const BYTES: usize = 8 << 20;
    /// Bytes of a TOML file, whose parser can take 300 times that in memory.
    pub const TOML_BYTES: usize = 2 << 20;
    /// Values within one JSON configuration or event.
    pub const VALUES: usize = 500_000;
    /// Levels of lists and tables within one configuration or event.
    pub const DEPTH: usize = 32;
    /// Characters of a scenario's name.
    pub const NAME: usize = 1000;
    /// Events of one scenario.
    pub const EVENTS: u32 = 2_000_000_000;
}

/// Bytes of waiting events that stay in memory; more go to a temporary file.
pub const SPOOL_BYTES: usize = 4 << 20;

/// The start of a scenario.
#[derive(Clone, Debug)]
pub struct Header {
    /// Its name, given or made from the file's.
    pub name: String,
    /// The line of its configuration.
    pub line: u32,
    /// Its configuration.
    pub config: ValidConfig,
}

/// Where an event is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// The line that it starts on, from 1.
    pub line: u32,
    /// Its number within the scenario, from 0.
    pub index: u32,
}

/// What the reader finds. A scenario is `Start`, its `Event`s, and then `End` or `Error`.
#[derive(Debug)]
pub enum Item {
    /// A scenario starts.
    Start(Box<Header>),
    /// An event that is valid under the configuration.
    Event(Event, Place),
    /// The scenario is complete.
    End,
    /// Bad input, inside or outside a scenario. Reading goes on at the next scenario, unless the syntax is broken.
    Error(Box<Located>),
}

/// How messages name a file.
pub fn label(path: &Path) -> String {
    if path == Path::new("-") { "stdin".into() } else { path.display().to_string() }
}

/// Reads the file at `path`, or standard input for `-`, as [`read`] does.
pub fn read_file(path: &Path, sink: &mut dyn FnMut(Item) -> ControlFlow<()>) {
    if path == Path::new("-") {
        return read(std::io::stdin().lock(), path, sink);
    }
    match std::fs::File::open(path) {
        Ok(file) => read(file, path, sink),
        Err(error) => Assembler::new(path, sink).finish(Err(error.into())),
    }
}

/// Streams the scenarios of `input` to `sink`, until either ends. `path` names the input, and is not opened.
pub fn read(input: impl Read, path: &Path, sink: &mut dyn FnMut(Item) -> ControlFlow<()>) {
    let mut assembler = Assembler::new(path, sink);
    let result = text::decode(input, path).and_then(|(text, syntax)| match syntax {
        Syntax::Json => json::read(text, &mut assembler),
        Syntax::Toml => toml::read(text, &mut assembler),
    });
    assembler.finish(result);
}

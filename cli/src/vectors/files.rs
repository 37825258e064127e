//! The `$readmemh` files. Each line is one entry and perhaps a comment, so that a line number is an index.

use harqack_regs::{Build, Packed};
use std::fmt::Arguments;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;
use tempfile::SpooledTempFile;

/// The first entry of `counts.hex`. It rises if an entry ever changes its meaning.
const FORMAT: u32 = 1;

/// Entries of each file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub scenarios: u32,
    pub writes: u32,
    pub inputs: u32,
    pub outputs: u32,
}

/// A file that waits until all input has proved good.
struct Spool {
    text: BufWriter<SpooledTempFile>,
    lines: u32,
}

impl Spool {
    fn new() -> Self {
        Self { text: BufWriter::new(SpooledTempFile::new(crate::scenario::SPOOL_BYTES)), lines: 0 }
    }

    fn line(&mut self, entry: Arguments<'_>, comment: &str) -> io::Result<()> {
        self.lines = self.lines.checked_add(1).ok_or_else(|| io::Error::other("a file has over 2^32 entries"))?;
        self.text.write_fmt(entry)?;
        // Not every simulator reads more than ASCII.
        let comment = comment.replace(|letter: char| !matches!(letter, ' '..='~'), "?");
        writeln!(self.text, "{}{comment}", if comment.is_empty() { "" } else { " // " })
    }

    fn save(&mut self, path: &Path) -> io::Result<()> {
        self.text.flush()?;
        self.text.get_mut().rewind()?;
        io::copy(self.text.get_mut(), &mut File::create(path)?).map(drop)
    }
}

/// The vectors of any number of scenarios, one after another.
pub struct Files {
    build: Build,
    scenarios: Spool,
    writes: Spool,
    inputs: Spool,
    outputs: Spool,
    /// Those of the scenarios that have ended.
    before: Counts,
}

impl Files {
    pub fn new(build: Build) -> Self {
        let [scenarios, writes, inputs, outputs] = std::array::from_fn(|_| Spool::new());
        Self { build, scenarios, writes, inputs, outputs, before: Counts::default() }
    }

    pub fn write(&mut self, offset: u32, value: u32, comment: &str) -> io::Result<()> {
        self.writes.line(format_args!("{offset:02x}_{value:08x}"), comment)
    }

    pub fn input(&mut self, word: u32, comment: &str) -> io::Result<()> {
        self.inputs.line(format_args!("{word:08x}"), comment)
    }

    /// Only the bits of `mask` are to be compared.
    pub fn output(&mut self, last: bool, mask: u32, word: u32, comment: &str) -> io::Result<()> {
        self.outputs.line(format_args!("{}_{mask:08x}_{word:08x}", u8::from(last)), comment)
    }

    /// Ends a scenario that leaves `errors` in the `Errors` register.
    pub fn end_scenario(&mut self, errors: u32, comment: &str) -> io::Result<()> {
        let now = self.counts();
        let before = std::mem::replace(&mut self.before, now);
        let (writes, inputs) = (now.writes - before.writes, now.inputs - before.inputs);
        let outputs = now.outputs - before.outputs;
        self.scenarios.line(format_args!("{writes:08x}_{inputs:08x}_{outputs:08x}_{errors:08x}"), comment)
    }

    fn counts(&self) -> Counts {
        let (scenarios, writes) = (self.scenarios.lines, self.writes.lines);
        Counts { scenarios, writes, inputs: self.inputs.lines, outputs: self.outputs.lines }
    }

    pub fn save(&mut self, folder: &Path) -> Result<Counts, String> {
        let failed = |path: &Path, error| format!("{}: {error}", crate::scenario::printable(&path.to_string_lossy()));
        let (counts, (sizes, options), mut summary) = (self.counts(), self.build.registers(), Spool::new());
        let entries = [
            (FORMAT, "format"),
            (sizes.pack() as u32, "the core's Sizes register"),
            (options.pack() as u32, "the core's Options register"),
            (counts.scenarios, "entries of scenarios.hex"),
            (counts.writes, "entries of writes.hex"),
            (counts.inputs, "entries of input.hex"),
            (counts.outputs, "entries of output.hex"),
        ];
        (entries.into_iter().try_for_each(|(value, comment)| summary.line(format_args!("{value:08x}"), comment)))
            .and_then(|()| fs::create_dir_all(folder))
            .map_err(|error| failed(folder, error))?;
        for (name, spool) in [
            ("scenarios.hex", &mut self.scenarios),
            ("writes.hex", &mut self.writes),
            ("input.hex", &mut self.inputs),
            ("output.hex", &mut self.outputs),
            ("counts.hex", &mut summary),
        ] {
            let path = folder.join(name);
            spool.save(&path).map_err(|error| failed(&path, error))?;
        }
        Ok(counts)
    }
}

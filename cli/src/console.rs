//! The standard streams. Colour reaches only a terminal, and a closed pipe is the reader's choice.

use crate::Status;
use anstyle::{AnsiColor, Style};
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use tabwriter::TabWriter;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();

/// Writes a command's results to standard output.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Status {
    let mut out = BufWriter::new(anstream::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(failure) if failure.kind() != io::ErrorKind::BrokenPipe => {
            error(format_args!("cannot write the results: {failure}"))
        }
        _ => Status::Success,
    }
}

/// Prints an error, and returns its exit status.
pub fn error(message: impl Display) -> Status {
    tell(&mut anstream::stderr(), "error", AnsiColor::Red, message);
    Status::Error
}

pub fn warning(message: impl Display) {
    tell(&mut anstream::stderr(), "warning", AnsiColor::Yellow, message);
}

pub fn note(message: impl Display) {
    tell(&mut anstream::stderr(), "note", AnsiColor::Cyan, message);
}

/// Writes `kind: message`. If that fails, the exit status is all that is left to tell.
pub fn tell(err: &mut dyn Write, kind: &str, colour: AnsiColor, message: impl Display) {
    let style = BOLD.fg_color(Some(colour.into()));
    let _ = err.write_all(format!("{style}{kind}:{style:#} {message}\n").as_bytes());
}

/// A bit string with its ACKs and NACKs in colour.
pub fn bits(bits: &str) -> String {
    if bits.is_empty() {
        return format!("{DIM}nothing sent{DIM:#}");
    }
    let run = |run: &[u8]| {
        let style = if run[0] == b'1' { GOOD } else { BAD };
        format!("{style}{}{style:#}", String::from_utf8_lossy(run))
    };
    bits.as_bytes().chunk_by(|a, b| a == b).map(run).collect()
}

/// Writes an indented table whose columns are as wide as their contents.
pub fn table<const N: usize>(
    out: &mut dyn Write,
    titles: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<()> {
    let mut table = TabWriter::new(out).ansi(true).minwidth(0);
    writeln!(table, "  {DIM}{}{DIM:#}", titles.join("\t"))?;
    rows.into_iter().try_for_each(|row| writeln!(table, "  {}", row.join("\t")))?;
    table.flush()
}

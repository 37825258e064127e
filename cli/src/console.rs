//! The standard streams. Colour reaches only a terminal, and a closed pipe is the reader's choice.

use crate::Status;
use anstyle::{AnsiColor, Style};
use harqack_types::Scs;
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

/// Such as "1 bit" or "2 bits".
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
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

/// A slot count as `SFN.slot`.
pub fn sfn_slot(scs: Scs, slot: i64) -> String {
    let per_frame = 10 << scs.mu();
    format!("{}.{}", slot.div_euclid(per_frame).rem_euclid(1024), slot.rem_euclid(per_frame))
}

/// A value, or a dash.
pub fn or_dash(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).filter(|text| !text.is_empty()).unwrap_or_else(|| "-".into())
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

//! `harqack explain`: where each bit of a codebook comes from.

mod json;
mod svg;
mod text;

use crate::replay::Choice;
use crate::run::Format;
use crate::scenario::printable;
use crate::{Status, console, words};
use harqack_model::explain::Explanation;
use harqack_types::Config;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// The arguments of `harqack explain`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  \
    harqack explain trace.jsonl --slot 12.14 --svg slot.svg\n  \
    harqack import rrc.txt | harqack explain - --slot 14\n\n\
    For Type-1, a configuration and --slot are enough to show the occasions.\n\n\
    Exit status: 0, whether an `expect` is met or not; 2 for bad input.")]
pub struct Args {
    #[command(flatten)]
    choice: Choice,
    /// How to print it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also draw the slots, the PDSCHs and their bits in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    if let Some(path) = &args.svg
        && (path == Path::new("-")
            || path.canonicalize().is_ok_and(|path| args.choice.file.canonicalize().ok() == Some(path)))
    {
        return console::error("--svg takes the name of a file to write, and not that of the scenario or -");
    }
    let (mut picture, mut status, mut first) = (svg::Picture::default(), Status::Success, true);
    let printed = console::print(|out| {
        let mut written = Ok(());
        status = args.choice.replay(&mut |step| {
            let Some(explanation) = &step.explanation else { return ControlFlow::Continue(()) };
            if args.svg.is_some() {
                picture.add(step.header, explanation);
            }
            if written.is_ok() {
                written = match args.format {
                    Format::Json => json::write(out, step.header, explanation),
                    Format::Table => text::write(out, step.header, explanation, std::mem::take(&mut first)),
                }
                // Keeps the order where messages go to the same place.
                .and_then(|()| out.flush());
            }
            if written.is_ok() || args.svg.is_some() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        written
    });
    let Some(path) = args.svg.as_ref().filter(|_| picture.reports() > 0) else { return status.max(printed) };
    let name = printable(&path.display().to_string()).into_owned();
    if picture.left_out() > 0 {
        let reports = words::count(picture.left_out(), "report");
        console::note(format_args!("{name} leaves out {reports}, as too many or too large to draw; see --slot"));
    }
    match std::fs::write(path, picture.finish()) {
        Ok(()) => status.max(printed),
        Err(error) => console::error(format_args!("{name}: cannot be written: {error}")),
    }
}

/// Such as "slot 14 (SFN.slot 0.14), PUCCH: 3 bits, n_HARQ-ACK 2".
fn headline(config: &Config, explanation: &Explanation) -> String {
    let codebook = &explanation.codebook;
    let mut length = words::count(codebook.bits.len(), "bit");
    if let Some(layout) = explanation.type1.as_ref().filter(|layout| !layout.sent) {
        let sent = if codebook.bits.is_empty() { "nothing is sent".into() } else { length };
        length = format!("{sent}; the whole Type-1 codebook has {}", words::count(layout.length, "bit"));
    }
    let n_harq = codebook.n_harq.map_or(String::new(), |n_harq| format!("; n_HARQ-ACK is {n_harq}"));
    format!("{}: {length}{n_harq}", words::title(config, &explanation.report))
}

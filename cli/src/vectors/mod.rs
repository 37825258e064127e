//! `harqack vectors`: scenarios as `$readmemh` files, which `docs/testbenches.md` describes.
//!
//! The host driver runs against a `stand_in` for the core, which answers with the golden model's codebooks and keeps
//! every write and word in `files`.

mod files;
mod recorder;
mod stand_in;

use crate::run::{self, Format, Output};
use crate::words::count;
use crate::{Status, build_flags, console, scenario};
use files::Counts;
use recorder::Recorder;
use std::io;
use std::path::PathBuf;

/// The arguments of `harqack vectors`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Give it the build flags that `harqack export` had: the tables depend on them.\n\n\
                        Exit status: 0 if the files are written; 1 if an `expect` is not met; 2 for bad input. \
                        With 1 or 2 it writes nothing.")]
pub struct Args {
    /// Scenario files in JSON, JSON Lines or TOML; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "harqack-vectors")]
    out: PathBuf,
    /// Keep events that the core must drop, and expect their bits in its Errors register
    #[arg(long)]
    allow_faults: bool,
    #[command(flatten)]
    build: build_flags::Args,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    vectors(args).unwrap_or_else(console::error)
}

fn vectors(args: &Args) -> Result<Status, String> {
    let mut recorder = Recorder::new(args.build.build()?, args.allow_faults).map_err(|failure| failure.to_string())?;
    let (mut rows, mut err) = (io::sink(), anstream::stderr());
    let mut output = Output::new(Format::Json, &mut rows, &mut err);
    for path in &args.files {
        recorder.start_file(scenario::label(path));
        run::file(path, &mut recorder, &mut output);
    }
    let status = output.finish();
    if status != Status::Success {
        let hint =
            if recorder.refused_a_fault() { "; --allow-faults keeps events that the core must drop" } else { "" };
        console::note(format_args!("no vectors were written{hint}"));
        return Ok(status);
    }
    let Counts { scenarios, writes, inputs, outputs } = recorder.files().save(&args.out)?;
    if let Some(cause) = recorder.unchecked() {
        console::note(format_args!(
            "harqack has not checked the traffic against the build's open slots and queues, and a core that runs out \
             of them sets a bit in Errors: {cause}"
        ));
    }
    let folder = args.out.display().to_string();
    Ok(console::print(|out| {
        let (scenarios, writes) = (count(scenarios, "scenario"), count(writes, "register write"));
        let (inputs, outputs) = (count(inputs, "input word"), count(outputs, "output word"));
        writeln!(out, "{}: {scenarios}, {writes}, {inputs}, {outputs}", scenario::printable(&folder))
    }))
}

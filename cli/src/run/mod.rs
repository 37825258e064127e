//! `harqack run`: scenario files through a backend.

mod output;
mod session;
mod table;

use crate::Status;
use crate::backend::{self, Backend};
use crate::scenario::{self, Item};
pub(crate) use output::JsonRow;
pub use output::{Format, Output};
use session::Session;
use std::io::BufWriter;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// The arguments of `harqack run`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Example: harqack example type2-lost-dci | harqack run -\n\n\
    Exit status: 0 if all is well; 1 if an `expect` is not met or the core and the model differ; \
    2 for bad input, or a device that fails.")]
pub struct Args {
    /// Scenario files in JSON, JSON Lines or TOML; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to print the codebooks
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    backend: backend::Args,
}

/// Runs the command on this process's standard streams.
pub fn command(args: &Args) -> Status {
    let (mut out, mut err) = (BufWriter::new(anstream::stdout().lock()), anstream::stderr());
    let mut output = Output::new(args.format, &mut out, &mut err);
    let mut interrupts = None;
    match args.backend.open() {
        Ok(mut backend) => {
            args.files.iter().for_each(|path| file(path, backend.as_mut(), &mut output));
            interrupts = backend.interrupts();
        }
        Err(failure) => output.error(Status::Error, failure),
    }
    let status = output.finish();
    backend::device::print_interrupts(interrupts);
    status
}

/// Runs every scenario of one file.
pub fn file(path: &Path, backend: &mut dyn Backend, output: &mut Output<'_>) {
    if output.closed() {
        return;
    }
    let mut session = None;
    scenario::read_file(path, &mut |item| {
        // A session that has failed is gone, and the rest of its events go nowhere.
        match (item, &mut session) {
            (Item::Start(header), _) => session = Session::start(scenario::label(path), *header, backend, output),
            (Item::Event(event, place), Some(running)) => {
                if running.event(&event, place, backend, output).is_break() {
                    session = None;
                }
            }
            (Item::Event(..), None) => {}
            (Item::End, _) => session.take().into_iter().for_each(|session| session.end(backend, output)),
            (Item::Error(error), _) => {
                session.take().into_iter().for_each(|session| session.abandon(backend, output));
                output.error(Status::Error, error);
            }
        }
        if output.closed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
}

//! `--for`: the smallest build for some scenario files.

use crate::Status;
use crate::backend::{Backend, Failure, Model, Reply, Tag};
use crate::run::{self, Format, Output};
use harqack_host::{Build, Fit};
use harqack_types::{Event, Faults, ValidConfig};
use std::io;
use std::path::PathBuf;

/// Shows the scenarios to a [`Fit`]; the golden model gives it their lengths. Faults and `expect`s do not matter here.
#[derive(Default)]
struct Measure {
    model: Model,
    fit: Fit,
}

impl Backend for Measure {
    fn configure(&mut self, config: &ValidConfig) -> Result<(), Failure> {
        self.fit.configuration(config).map_err(|error| Failure::Fatal(format!("no build holds it: {error}")))?;
        self.model.configure(config)
    }

    fn apply(&mut self, event: &Event, tag: Tag) -> Result<Reply, Failure> {
        let bits = self.model.apply(event, tag)?.codebook.map_or(0, |codebook| codebook.bits.len());
        let most = Build::DEFAULT.codebook_bits;
        if bits > most {
            return Err(Failure::Fatal(format!(
                "no build holds it: the codebook has {bits} bits, and the limit is {most}"
            )));
        }
        self.fit.event(event)?;
        self.fit.codebook(bits);
        Ok(Reply::default())
    }

    fn finish(&mut self) -> Result<Vec<(Tag, Faults)>, Failure> {
        self.model.finish()
    }
}

/// Prints what is wrong with a file, as `run` does.
pub fn smallest(files: &[PathBuf]) -> Result<Build, &'static str> {
    let (mut measure, mut rows, mut err) = (Measure::default(), io::sink(), anstream::stderr());
    let mut output = Output::new(Format::Json, &mut rows, &mut err);
    files.iter().for_each(|path| run::file(path, &mut measure, &mut output));
    if output.finish() != Status::Success {
        return Err("cannot choose a build for the files of --for");
    }
    measure.fit.build().ok_or("the files of --for have no scenario")
}

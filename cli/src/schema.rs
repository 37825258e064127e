//! `harqack schema`: the JSON Schema of scenario files.

use crate::{Status, console};

/// The arguments of `harqack schema`.
#[derive(Debug, clap::Args)]
#[command(after_help = r#"Save it beside your scenarios with `harqack schema > scenario.schema.json`, then name it:
  in TOML, on the first line:  #:schema ./scenario.schema.json
  in JSON, as a key:           "$schema": "./scenario.schema.json""#)]
pub struct Args {}

/// Runs the command.
pub fn command(_: &Args) -> Status {
    console::print(|out| out.write_all(include_bytes!("../../docs/scenario.schema.json")))
}

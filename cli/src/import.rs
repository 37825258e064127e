//! `harqack import`.

use crate::Status;

/// The arguments.
#[derive(Debug, clap::Args)]
pub struct Args {}

/// Runs the command.
pub fn command(_: &Args) -> Status {
    Status::Error
}

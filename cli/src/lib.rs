//! The inside of the `harqack` command. It is a library only so that tests and fuzz targets can reach it:
//! **internal, with no promise of compatibility**.
#![doc(hidden)]

pub mod backend;
mod console;
mod export;
mod probe;
mod regress;
pub mod run;
mod status;

use clap::{Parser, Subcommand};
pub use harqack_scenario as scenario;
pub use status::Status;

/// Builds 5G NR HARQ-ACK codebooks (TS 38.213 clause 9.1).
#[derive(Debug, Parser)]
#[command(name = "harqack", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run scenario files and print the codebook of each report
    Run(run::Args),
    /// Compare the core with the golden model on random traffic
    Regress(regress::Args),
    /// Show a device's identity, build, counters and errors, and test its scratch register
    Probe(probe::Args),
    /// Write the core as IP: Verilog, a C header, SystemRDL, constraints and a FuseSoC file
    Export(export::Args),
}

/// Runs the command line of this process.
pub fn main() -> Status {
    match Cli::parse().command {
        Command::Run(args) => run::command(&args),
        Command::Regress(args) => regress::command(&args),
        Command::Probe(args) => probe::command(&args),
        Command::Export(args) => export::command(&args),
    }
}

//! The inside of the `harqack` command. It is a library only so that tests and fuzz targets can reach it:
//! **internal, with no promise of compatibility**.
#![doc(hidden)]

pub mod backend;
mod build_flags;
mod completions;
mod console;
mod decode;
mod example;
mod explain;
mod export;
mod import;
mod origin;
mod probe;
mod regress;
mod replay;
mod reports;
pub mod run;
mod schema;
mod status;
mod vectors;
mod words;

use clap::{Parser, Subcommand};
pub use harqack_scenario as scenario;
pub use status::Status;

/// Builds 5G NR HARQ-ACK codebooks (TS 38.213 clause 9.1).
#[derive(Debug, Parser)]
#[command(name = "harqack", version, after_help = "To start: harqack example type2-lost-dci | harqack run -")]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run scenario files and print the codebook of each report
    Run(run::Args),
    /// Turn RRC dumps into a scenario's configuration
    Import(import::Args),
    /// Show where each bit of a codebook comes from, and why it has its value
    Explain(explain::Args),
    /// Read received bits as the base station does, or find why their number is wrong
    Decode(decode::Args),
    /// Compare the core with the golden model on random traffic
    Regress(regress::Args),
    /// Show a device's identity, build, counters and errors, and test its scratch register
    Probe(probe::Args),
    /// Write the core as IP: Verilog, a C header, SystemRDL, constraints and a FuseSoC file
    Export(export::Args),
    /// Write a scenario's register writes and stream words as $readmemh files
    Vectors(vectors::Args),
    /// Print a built-in scenario, or list them
    Example(example::Args),
    /// Print the JSON Schema of scenario files
    Schema(schema::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
}

/// Runs the command line of this process.
pub fn main() -> Status {
    match Cli::parse().command {
        Command::Run(args) => run::command(&args),
        Command::Import(args) => import::command(&args),
        Command::Explain(args) => explain::command(&args),
        Command::Decode(args) => decode::command(&args),
        Command::Regress(args) => regress::command(&args),
        Command::Probe(args) => probe::command(&args),
        Command::Export(args) => export::command(&args),
        Command::Vectors(args) => vectors::command(&args),
        Command::Example(args) => example::command(&args),
        Command::Schema(args) => schema::command(&args),
        Command::Completions(args) => completions::command(&args),
    }
}

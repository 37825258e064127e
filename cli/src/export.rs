//! `harqack export`: the core as files for an FPGA project.

use crate::Status;
use crate::backend::BuildName;
use harqack_sim::Variant;
use std::path::PathBuf;

/// The arguments of `harqack export`.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "harqack-export")]
    out: PathBuf,
    /// The build
    #[arg(long, value_enum, default_value_t)]
    build: BuildName,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    let verilog = harqack_hdl::verilog(&Variant::from(args.build).build(), "harqack");
    let path = args.out.join("harqack.v");
    match std::fs::create_dir_all(&args.out).and_then(|()| std::fs::write(&path, verilog)) {
        Ok(()) => Status::Success,
        Err(error) => {
            anstream::eprintln!("error: {}: {error}", path.display());
            Status::Error
        }
    }
}

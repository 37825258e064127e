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
    let build = Variant::from(args.build).build();
    let files =
        [("harqack.v", harqack_hdl::verilog(&build, "harqack")), ("registers.md", harqack_hdl::markdown(&build))];
    for (name, text) in files {
        let path = args.out.join(name);
        if let Err(error) = std::fs::create_dir_all(&args.out).and_then(|()| std::fs::write(&path, text)) {
            anstream::eprintln!("error: {}: {error}", path.display());
            return Status::Error;
        }
    }
    Status::Success
}

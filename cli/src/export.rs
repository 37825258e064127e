//! `harqack export`: the core as files for an FPGA project.

use crate::{Status, build_flags, console};
use std::fs;
use std::path::{Path, PathBuf};

/// The arguments of `harqack export`.
#[derive(Debug, clap::Args)]
#[command(after_help = "Exit status: 0 if the files are written; 2 if not.")]
pub struct Args {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "harqack-export")]
    out: PathBuf,
    /// The name of the top module, and the prefix of all other names
    #[arg(long, value_name = "NAME", default_value = "harqack")]
    top: String,
    #[command(flatten)]
    build: build_flags::Args,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    export(args).map_or_else(console::error, |()| Status::Success)
}

fn export(args: &Args) -> Result<(), String> {
    let files = harqack_hdl::files(&args.build.build()?, &args.top)?;
    let failed = |path: &Path, error| format!("{}: {error}", path.display());
    fs::create_dir_all(&args.out).map_err(|error| failed(&args.out, error))?;
    for (name, text) in files {
        let path = args.out.join(name);
        fs::write(&path, text).map_err(|error| failed(&path, error))?;
    }
    Ok(())
}

//! `harqack export`: the core as files for an FPGA project.

use crate::backend::BuildName;
use crate::{Status, console};
use harqack_sim::Variant;
use std::fs;
use std::path::{Path, PathBuf};

const OVERRIDES: &str = "Sizes and options, in place of those of --build";

/// The arguments of `harqack export`.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "harqack-export")]
    out: PathBuf,
    /// The name of the top module, and the prefix of all other names
    #[arg(long, value_name = "NAME", default_value = "harqack")]
    top: String,
    /// The build to start from
    #[arg(long, value_enum, default_value_t)]
    build: BuildName,
    /// Serving cells: 1 to 16
    #[arg(long, value_name = "N", help_heading = OVERRIDES)]
    cells: Option<usize>,
    /// HARQ processes per cell: 8, 16 or 32
    #[arg(long, value_name = "N", help_heading = OVERRIDES)]
    processes: Option<usize>,
    /// SPS configurations per cell: 0 to 8
    #[arg(long, value_name = "N", help_heading = OVERRIDES)]
    sps: Option<usize>,
    /// PDSCHs per DCI: 1 to 8
    #[arg(long, value_name = "N", help_heading = OVERRIDES)]
    pdschs: Option<usize>,
    /// Feedback slots open at once: 1 to 62
    #[arg(long, value_name = "N", help_heading = OVERRIDES)]
    open_slots: Option<usize>,
    /// The longest codebook: a power of two from 128 to 2048
    #[arg(long, value_name = "N", help_heading = OVERRIDES)]
    codebook_bits: Option<usize>,
    /// Multicast
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", help_heading = OVERRIDES)]
    multicast: Option<bool>,
    /// The second priority
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", help_heading = OVERRIDES)]
    two_priorities: Option<bool>,
    /// Type-3 codebooks
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", help_heading = OVERRIDES)]
    type3: Option<bool>,
}

/// Runs the command.
pub fn command(args: &Args) -> Status {
    export(args).map_or_else(console::error, |()| Status::Success)
}

fn export(args: &Args) -> Result<(), String> {
    let mut build = Variant::from(args.build).build();
    build.cells = args.cells.unwrap_or(build.cells);
    build.processes = args.processes.unwrap_or(build.processes);
    build.sps = args.sps.unwrap_or(build.sps);
    build.pdschs = args.pdschs.unwrap_or(build.pdschs);
    build.open_slots = args.open_slots.unwrap_or(build.open_slots);
    build.codebook_bits = args.codebook_bits.unwrap_or(build.codebook_bits);
    build.multicast = args.multicast.unwrap_or(build.multicast);
    build.two_priorities = args.two_priorities.unwrap_or(build.two_priorities);
    build.type3 = args.type3.unwrap_or(build.type3);

    let files = harqack_hdl::files(&build, &args.top)?;
    let failed = |path: &Path, error| format!("{}: {error}", path.display());
    fs::create_dir_all(&args.out).map_err(|error| failed(&args.out, error))?;
    for (name, text) in files {
        let path = args.out.join(name);
        fs::write(&path, text).map_err(|error| failed(&path, error))?;
    }
    Ok(())
}

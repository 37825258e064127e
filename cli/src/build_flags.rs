//! The flags that describe a build of the core.

use crate::backend::BuildName;
use harqack_regs::Build;
use harqack_sim::Variant;

const OVERRIDES: &str = "Sizes and options, in place of those of --build";

/// A named build, and what differs from it.
#[derive(Debug, clap::Args)]
#[group(id = "sizes")]
pub struct Args {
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
    /// Support multicast
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", help_heading = OVERRIDES)]
    multicast: Option<bool>,
    /// Support the second priority
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", help_heading = OVERRIDES)]
    two_priorities: Option<bool>,
    /// Support Type-3 codebooks
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_missing_value = "true", help_heading = OVERRIDES)]
    type3: Option<bool>,
}

impl Args {
    /// The build, or what a size out of range may be.
    pub fn build(&self) -> Result<Build, &'static str> {
        let mut build = Variant::from(self.build).build();
        build.cells = self.cells.unwrap_or(build.cells);
        build.processes = self.processes.unwrap_or(build.processes);
        build.sps = self.sps.unwrap_or(build.sps);
        build.pdschs = self.pdschs.unwrap_or(build.pdschs);
        build.open_slots = self.open_slots.unwrap_or(build.open_slots);
        build.codebook_bits = self.codebook_bits.unwrap_or(build.codebook_bits);
        build.multicast = self.multicast.unwrap_or(build.multicast);
        build.two_priorities = self.two_priorities.unwrap_or(build.two_priorities);
        build.type3 = self.type3.unwrap_or(build.type3);
        build.check().map(|()| build)
    }
}

//! The Verilated core behind the host driver.

use super::{Failure, Measured};
use crate::console;
use harqack_host::{Build, Driver};
use harqack_sim::verilated::{Core, Design};
use std::path::Path;
use std::time::Duration;

/// In simulated time. It is enough to settle SPS on every cell through the longest wait between ticks.
const TIMEOUT: Duration = Duration::from_millis(400);

impl Measured for Core {
    fn latency(&mut self) -> Option<u64> {
        self.take_latency()
    }

    fn verdict_latency(&mut self) -> Option<u64> {
        self.take_verdict_latency()
    }

    fn pace(&mut self, pace: harqack_sim::Pace) {
        self.set_pace(pace);
    }
}

/// A build's simulation, which is compiled unless it is linked in or in the cache. `trace` is for a VCD file.
pub fn design(build: &Build, trace: bool) -> Result<Design, Failure> {
    let progress = |cache: &Path| {
        console::note(format_args!(
            "compiling this build with Verilator; {} keeps it for the next run",
            cache.display()
        ));
    };
    Design::prepare(build, trace, &progress).map_err(|error| Failure::Fatal(error.to_string()))
}

/// A core just out of reset.
pub fn open(design: Design, stalls: Option<u64>, vcd: Option<&Path>) -> Result<Driver<Core>, Failure> {
    let mut core = Core::of(design, stalls.unwrap_or(0));
    core.set_stalls(stalls);
    if let Some(path) = vcd {
        core.model().trace(path).map_err(|error| Failure::Fatal(format!("{}: {error}", path.display())))?;
    }
    let mut driver = Driver::open(core)?;
    driver.set_timeout(TIMEOUT);
    Ok(driver)
}

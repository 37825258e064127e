//! What a scenario runs on.

mod core;
pub mod device;
mod model;
#[cfg(feature = "verilator")]
mod twin;
#[cfg(feature = "verilator")]
pub mod verilated;

pub use self::core::{Core, Measured};
use crate::scenario::Problem;
use crate::{Status, build_flags};
use harqack_types::{Codebook, Event, Faults, Invalid, ValidConfig};
pub use model::Model;

/// The caller's name for an event. A backend hands it back with that event's faults, and reads nothing into it.
pub type Tag = u64;

/// A codebook engine. One backend serves many scenarios, each as `configure`, any number of `apply`, and `finish`.
///
/// A [`Failure`] ends the scenario without `finish`: the next call is `configure`.
pub trait Backend {
    /// Starts a fresh UE.
    fn configure(&mut self, config: &ValidConfig) -> Result<(), Failure>;

    /// Takes the next event, which has passed [`ValidConfig::check`].
    fn apply(&mut self, event: &Event, tag: Tag) -> Result<Reply, Failure>;

    /// Ends the scenario, and returns the faults of the events that were still held back.
    fn finish(&mut self) -> Result<Vec<(Tag, Faults)>, Failure>;

    /// The interrupts that it has taken, if it waits for them.
    fn interrupts(&mut self) -> Option<u64> {
        None
    }
}

/// What came back from one call of [`Backend::apply`].
#[derive(Clone, Debug, Default)]
pub struct Reply {
    /// The codebook, if this call's event is a report that was not dropped.
    pub codebook: Option<Codebook>,
    /// That report's latency in clocks, if it ran on the core.
    pub latency: Option<u64>,
    /// The same from the verdict before it, if there is one.
    pub verdict_latency: Option<u64>,
    /// Faults of this event, or of earlier ones that were held back.
    pub faults: Vec<(Tag, Faults)>,
}

/// Why a backend cannot go on with a scenario.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// A field of the configuration or event is refused. Exit status 2.
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// A build limit, a bus error or the like. Exit status 2.
    #[error("{0}")]
    Fatal(String),
    /// The core and the model differ. Exit status 1.
    #[error("{0}")]
    Mismatch(String),
}

impl Failure {
    /// Its exit status, and its message with no place yet.
    pub fn describe(self) -> (Status, Problem) {
        match self {
            Self::Invalid(invalid) => (Status::Error, invalid.into()),
            Self::Fatal(cause) => (Status::Error, Problem::new(cause)),
            Self::Mismatch(cause) => (Status::Mismatch, Problem::new(cause)),
        }
    }
}

/// The values of `--backend`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// The golden model
    Model,
    /// The Verilated core, through the host driver
    Rtl,
    /// Both, compared
    Cosim,
    /// The core in hardware that --device names, compared with the golden model
    Device,
}

/// The flags that choose a backend.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// What builds the codebooks [default: device with --device; else cosim, or model if built without Verilator]
    #[arg(long, value_enum)]
    backend: Option<Kind>,
    #[command(flatten)]
    hardware: device::Args,
    /// Stall every AXI channel of the Verilated core at random, from this seed
    #[arg(long, value_name = "SEED", conflicts_with = "device")]
    stalls: Option<u64>,
    /// Write the Verilated core's waveforms to this file
    #[arg(long, value_name = "FILE", conflicts_with = "device")]
    vcd: Option<std::path::PathBuf>,
    #[command(flatten)]
    build: build_flags::Args,
}

impl Args {
    /// Starts the backend.
    pub fn open(&self) -> Result<Box<dyn Backend>, Failure> {
        self.hardware.check(self.backend.map(|kind| kind == Kind::Device))?;
        if let Some(driver) = self.hardware.driver()? {
            return Ok(Box::new(Core::new(driver, true)));
        }
        #[cfg_attr(not(feature = "verilator"), expect(unused_variables, reason = "bad flags are still refused"))]
        let build = self.build.build().map_err(Failure::Fatal)?;
        match self.backend.unwrap_or(if cfg!(feature = "verilator") { Kind::Cosim } else { Kind::Model }) {
            Kind::Model if self.vcd.is_some() => Err(Failure::Fatal("--vcd needs --backend rtl or cosim".into())),
            Kind::Model => Ok(Box::new(Model::default())),
            #[cfg(feature = "verilator")]
            simulated => {
                let design = verilated::design(&build, self.vcd.is_some())?;
                let driver = verilated::open(design, self.stalls, self.vcd.as_deref())?;
                let second = verilated::open(design, self.stalls, None)?;
                Ok(Box::new(twin::Twin::new(Core::new(driver, simulated == Kind::Cosim), second)))
            }
            #[cfg(not(feature = "verilator"))]
            _ => Err(without_verilator()),
        }
    }
}

/// What a build without the Verilated core says when asked for it.
#[cfg(not(feature = "verilator"))]
pub fn without_verilator() -> Failure {
    let remedy = "use the model or a --device, or install it with Verilator";
    Failure::Fatal(format!("this harqack was built without Verilator, so it has no simulated core; {remedy}"))
}

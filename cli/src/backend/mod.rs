//! What a scenario runs on.

mod model;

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
}

/// What came back from one call of [`Backend::apply`].
#[derive(Clone, Debug, Default)]
pub struct Reply {
    /// The codebook, if this call's event is a report that was not dropped.
    pub codebook: Option<Codebook>,
    /// That report's latency in clocks, if it ran on the core.
    pub latency: Option<u64>,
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

/// The values of `--backend`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// The golden model
    #[default]
    Model,
}

impl Kind {
    /// Starts a backend of this kind.
    pub fn open(self) -> Result<Box<dyn Backend>, Failure> {
        match self {
            Self::Model => Ok(Box::new(Model::default())),
        }
    }
}

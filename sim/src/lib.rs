//! The Verilated harqack core, base station traffic and the scoreboard.

mod bound;
mod pace;
mod scoreboard;
pub mod traffic;
#[cfg(feature = "verilator")]
pub mod verilated;

pub use bound::{Bounds, LatencyBound};
use harqack_host::Build;
pub use pace::Pace;
pub use scoreboard::{Mismatch, Scoreboard, Stop};

/// A build of the core that is linked in, and so needs no tools to simulate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variant {
    /// [`Build::DEFAULT`].
    #[default]
    Default,
    /// [`Build::ONE_CELL`].
    OneCell,
}

impl Variant {
    /// Its sizes and options.
    pub const fn build(self) -> Build {
        match self {
            Self::Default => Build::DEFAULT,
            Self::OneCell => Build::ONE_CELL,
        }
    }
}

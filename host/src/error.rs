//! The driver's errors.

use harqack_regs::{Cause, Version};
use harqack_types::Invalid;

/// Why the driver could not do something. `E` is the bus's error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error<E> {
    /// An access failed.
    #[error("bus error: {0}")]
    Bus(E),
    /// The identity register does not read as a harqack core's.
    #[error(
        "no harqack core here: the identity register reads {0:#010x}; check the device, its offset and its bitstream"
    )]
    Identity(u32),
    /// The core has a register map that this driver does not know.
    #[error("the core's register map is version {}.{}; use a driver for that major version", .0.major, .0.minor)]
    Version(Version),
    /// The configuration needs more than the core's build has. The configuration before it still holds.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// The event is not valid under the configuration, and was not sent.
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// The core dropped an event for lack of room, so a codebook may lack its bits.
    #[error("the core dropped an event. {}", .cause.doc())]
    #[non_exhaustive]
    Dropped {
        /// The limit that it met.
        cause: Cause,
        /// The number of the event that was sent last, counted from 0 since the configuration.
        event: u64,
    },
    /// There is no configuration.
    #[error("the core has no configuration; call configure")]
    NotConfigured,
    /// The core did not answer in time.
    #[error("timed out waiting for {0}; configure the core again to reset it")]
    Timeout(&'static str),
    /// The codebook stream is not in step with the reports.
    #[error("the core answered another report than the one asked for; configure it again to reset it")]
    OutOfStep,
}

/// What a configuration needs that a build of the core lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// A build option.
    #[error("the configuration needs the {0} option, and this core was built without it")]
    Option(&'static str),
    /// A size.
    #[error("the configuration needs {} {}, and this core's limit is {}", .0.needed, .0.what, .0.available)]
    Limit(Limit),
}

/// A size that a configuration exceeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit {
    /// What is counted.
    pub what: &'static str,
    /// The configuration needs at least this many.
    pub needed: usize,
    /// The build has this many.
    pub available: usize,
}

pub(crate) fn within(what: &'static str, needed: usize, available: usize) -> Result<(), Unsupported> {
    if needed <= available { Ok(()) } else { Err(Unsupported::Limit(Limit { what, needed, available })) }
}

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
    /// The build's registers hold a size that no core has.
    #[error("the core reports an impossible build ({0}); check the bitstream and the bus's data lines")]
    Build(&'static str),
    /// The scratch register does not hold what is written.
    #[error("the scratch register reads {read:#010x} after {written:#010x} was written; check the bus's write path")]
    #[non_exhaustive]
    Scratch {
        /// What was written.
        written: u32,
        /// What came back.
        read: u32,
    },
    /// The core was there, and now a register reads as this.
    #[error(
        "the core has gone: it reads as {0:#010x}; check its link, power and bitstream, then recover or configure it"
    )]
    Gone(u32),
    /// Something else reset or stopped the core.
    #[error("the core was reset while in use, and its pending feedback is lost; recover or configure it")]
    Reset,
    /// An earlier call failed, and the core's state can no longer be trusted.
    #[error("the driver has halted after an earlier error; recover or configure the core")]
    Halted,
    /// The configuration needs more than the core's build has. The configuration before it still holds.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// The event is not valid under the configuration, and was not sent.
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// The core dropped an event for lack of room, so a codebook may lack its bits.
    #[error("the core dropped an event. {} Keep the traffic within the build's limits, and recover or configure the core", .cause.doc())]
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
    #[error("timed out waiting for {0}; check the core's clock, then recover or configure it")]
    Timeout(&'static str),
    /// The codebook stream is not in step with the reports.
    #[error("the core's answer does not fit the report; check that nothing else uses it, then recover or configure it")]
    OutOfStep,
}

/// What a configuration needs that a build of the core lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsupported {
    /// A build option.
    #[error("the configuration needs the {0} option, and this core was built without it; use a build that has it")]
    Option(&'static str),
    /// A subcarrier spacing.
    #[error(
        "the configuration needs a subcarrier spacing of {khz} kHz, and this core was built for {min_khz} to {max_khz} kHz; use a build that has it"
    )]
    #[non_exhaustive]
    Spacing {
        /// That of a cell or of the PUCCH.
        khz: usize,
        /// The build's smallest.
        min_khz: usize,
        /// The build's largest.
        max_khz: usize,
    },
    /// A size.
    #[error("the configuration needs {} {}, and this core's limit is {}; reduce it or use a larger build", .0.needed, .0.what, .0.available)]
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

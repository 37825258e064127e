//! The host driver of the harqack core: a configuration becomes table writes, an event becomes stream words.
//!
//! It keeps no codebook state, and shares no logic with the golden model.
#![no_std]

extern crate alloc;
#[cfg(feature = "linux")]
extern crate std;

mod bus;
mod driver;
mod error;
mod image;
#[cfg(feature = "linux")]
pub mod linux;
mod occasion;
mod port;
mod probe;
mod records;
mod session;

pub use bus::Bus;
pub use driver::Driver;
pub use error::{Error, Limit, Unsupported};
pub use harqack_regs::{Build, Cause, Register, Version};
pub use image::{Fit, Image};
pub use probe::{Counters, Probe, probe};
pub use session::PendingSlot;

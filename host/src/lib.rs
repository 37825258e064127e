//! The host driver of the harqack core: a configuration becomes table writes, an event becomes stream words.
//!
//! It keeps no codebook state, and shares no logic with the golden model.
#![no_std]

extern crate alloc;

mod bus;
mod driver;
mod error;
mod image;
mod occasion;
mod port;
mod records;

pub use bus::Bus;
pub use driver::{Counters, Driver, PendingSlot};
pub use error::{Error, Limit, Unsupported};
pub use harqack_regs::Build;
pub use image::Image;

//! The one description of the core's registers, tables and stream words.
//!
//! Each is written once, in a macro that hands it to a generator. This crate generates plain structs with
//! [`Packed::pack`], and the [`Layout`] that the documents and headers are printed from. The RTL generates its
//! signal types from the same macros.
//!
//! Its structs gain fields with the register map, so it is **internal**, but for what `harqack-host` exports.
//!
//! All times are in 960 kHz slots (1/64 ms) from SFN 0, and wrap at [`CYCLE`].
#![no_std]

mod build;
mod codes;
mod layout;
mod registers;
mod tables;
mod words;

pub use build::Build;
pub use codes::*;
pub use layout::{Code, Field, Layout, Packed};
pub use registers::*;
pub use tables::*;
pub use words::*;

/// The SFN cycle.
pub const CYCLE: u32 = 1024 * 10 * 64;
/// The value of [`Register::Id`]: "HARQ".
pub const IDENTITY: u32 = 0x4841_5251;
/// The register map that this crate describes. A later minor version only adds.
pub const VERSION: Version = Version { minor: 1, major: 1 };
/// Bytes of address space that the registers take.
pub const WINDOW_BYTES: usize = 256;

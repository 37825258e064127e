//! The harqack core in rust-hdl, and its export. **Internal, with no promise of compatibility:** use `harqack export`.
//!
//! `harqack_verilog` prints the export, and its documentation lists the Rust that a block must avoid. The tests run the
//! export, and never rust-hdl's own simulator.
#![doc(hidden)]
#![recursion_limit = "256"]
#![allow(clippy::collapsible_match, reason = "`hdl_gen` drops the guard of a match arm")]
#![allow(clippy::nonminimal_bool, reason = "a condition is a list of signals that must be high or low")]

mod base;
mod bus;
mod engine;
mod export;
mod front;
mod place;
mod report;
mod sequence;
mod sps;
mod timing;
mod top;
mod verdict;

pub use export::*;

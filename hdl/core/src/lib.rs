//! The harqack core in rust-hdl, and its export. **Internal, with no promise of compatibility:** use `harqack export`.
//!
//! rust-hdl accepts some Rust that it exports as different Verilog, so the blocks keep to these rules, and the tests
//! run the export and never rust-hdl's own simulator:
//!
//! - Parenthesise every `&`, `|` and `^` inside a comparison.
//! - A literal is 32 bits wide, and widens the sum or `!` beside it. Put a result that must wrap in a signal first.
//! - No `..=` in a loop, and no guard in a `match`.
//! - Give every `Local` a value on every path.
#![doc(hidden)]
#![recursion_limit = "256"]

mod base;
mod bus;
mod engine;
mod export;
mod front;
mod place;
mod report;
mod sps;
mod timing;
mod top;
mod verdict;

pub use export::*;

//! What an integrator gets.

mod markdown;
mod tidy;
mod verilog;

pub use markdown::markdown;
pub use verilog::verilog;

//! What an integrator gets.

mod tidy;
mod verilog;

pub use verilog::verilog;

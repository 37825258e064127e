//! Prints small blocks, lints them with Verilator, and runs them in Icarus Verilog.

mod bench;
mod memories;
mod pruning;
mod random;
mod refusals;
mod semantics;
mod tools;

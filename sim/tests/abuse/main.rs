//! Abuse of the Verilated core's ports. It never hangs, flags each loss, and gives right codebooks afterwards.
//!
//! `ABUSE_SEED=N` gives other random choices.
#![cfg(feature = "verilator")]

mod checks;
mod limits;
mod pins;
mod registers;
mod reset;
mod rig;
mod stall;
mod streams;
mod time;
mod words;
#[path = "../../../tests/bench/workloads.rs"]
mod workloads;

//! The driver on the Verilated core: each way to reach it, each fault, and reconfiguration.
#![cfg(feature = "verilator")]

mod bench;
mod faulty;
mod identity;
mod mismatch;
mod paths;
mod queues;
mod reconfigure;
mod recovery;
#[path = "../../../tests/bench/workloads.rs"]
mod workloads;

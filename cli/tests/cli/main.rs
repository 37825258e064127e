//! The `harqack` command, run as users run it.

mod backends;
mod bad_input;
mod builds;
mod builtin;
mod decode;
mod device;
mod explain;
mod export;
mod import;
mod limits;
mod manual;
mod regress;
mod run;
mod saved_files;
mod scenarios;
mod support;
mod vectors;
mod writer;

/// Every test that depends on the backend runs on each of these.
const BACKENDS: &[&str] = &["model", "rtl", "cosim"];

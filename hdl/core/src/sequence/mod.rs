//! Keeps the core's time, and decides what runs when.

mod present;
mod sequencer;
mod timeline;

pub use sequencer::{Sequencer, SpsStatus};

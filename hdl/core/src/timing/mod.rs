//! Which of a DCI's PDSCHs have feedback, and in which slot.

mod feedback_slot;
mod group;
mod k1_hold;
mod tdd;
mod uplink_overlap;

pub use group::{Finding, Timing, TimingAnswer, TimingQuery};

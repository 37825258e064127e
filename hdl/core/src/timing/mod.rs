//! Which of a DCI's PDSCHs have feedback, and in which slot.

mod feedback_slot;
mod group;
mod k1_hold;
mod tdd;
mod uplink_overlap;

pub use feedback_slot::FeedbackSlot;
pub use group::{Finding, Timing};
pub use k1_hold::Limit;
pub use tdd::TddQuery;

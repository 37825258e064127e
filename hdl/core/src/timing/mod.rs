//! When a PDSCH is received, and when its feedback goes.

mod feedback_slot;
mod k1_hold;
mod tdd_index;
mod uplink_overlap;

pub use feedback_slot::FeedbackSlot;
pub use k1_hold::K1Hold;
pub use tdd_index::TddIndex;
pub use uplink_overlap::UplinkOverlap;

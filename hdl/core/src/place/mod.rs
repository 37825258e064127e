//! Where a job's bits go: its feedback slot's context, its part, and its position there.

mod after_grant;
mod group;
mod job;
mod occasion_claim;
mod part_state;
mod slot_summary;
mod slot_table;
mod type1_cells;
mod type1_position;

pub use group::{Inspect, Inspected, Placement};
pub use job::{Job, Placed, SpsJob, Timed};
pub use part_state::PartState;
pub use slot_summary::Summary;

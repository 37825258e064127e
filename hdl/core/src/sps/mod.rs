//! Semi-persistent scheduling: from an activation to its receptions, and from those and their verdicts to their bits.
//!
//! A slot is *settled* once no DCI can change it, and its receptions then wait in one queue for each configuration.
//! When an uplink slot begins, those with feedback in it are *listed*: each gets its place in the report, so that a
//! verdict only sets a bit. Where a reception can have its feedback in its own slot, the rest of that slot is first
//! *forecast*: settled on a copy of the state, which the next activation or release throws away.

mod group;
mod records;
mod sps_check;
mod sps_list;
mod sps_lookup;
mod sps_next_slot;
mod sps_overlap;
mod sps_parking;
mod sps_plan;
mod sps_process;
mod sps_queues;
mod sps_reception;
mod sps_schedule;
mod sps_search;
mod sps_state;
mod sps_verdict;
mod sps_walk;

pub use group::SpsGroup;
pub use sps_list::{ListRead, SpsBits};

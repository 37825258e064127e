//! Semi-persistent scheduling: from an activation to its receptions, and from those to their bits.

mod present;
mod sps_active;
mod sps_check;
mod sps_due;
mod sps_order;
mod sps_overlap;
mod sps_process;
mod sps_schedule;
mod sps_seek;
mod sps_state;

pub use present::Close;
pub use sps_order::SpsOrder;
pub use sps_process::SpsProcess;
pub use sps_schedule::SpsSchedule;

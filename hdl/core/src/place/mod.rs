//! Where a job's bits go: its feedback slot's context, its part, and its position there.

mod dai_tracker;
mod occasion_claim;
mod slot_summary;
mod slot_table;
mod type1_position;

pub use dai_tracker::{DaiState, DaiTracker};
pub use occasion_claim::OccasionClaim;
pub use slot_summary::{SlotSummary, Summary};
pub use slot_table::SlotTable;
pub use type1_position::Type1Position;

use crate::base::*;

packed! {
    /// A report's read of a context's state. It is made only while the pipeline is idle.
    Inspect {
        context: 6,
        part: 5,
        active: bool,
    }
}

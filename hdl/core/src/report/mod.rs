//! From a report to its codebook.

mod after_grant;
mod packer;
mod part_size;
mod reader;
mod report_control;
mod type3_walk;

pub use after_grant::AfterGrant;
pub use packer::{Beat, Packer};
pub use part_size::PartSize;
pub use reader::Reader;
pub use report_control::ReportControl;
pub use type3_walk::Type3Walk;

use crate::base::*;

packed! {
    /// Up to 16 bits of a codebook. Those past `width` are zero.
    Field {
        bits: 16,
        width: 5,
        valid: bool,
    }

    /// A run of bits in the codebook memory.
    Segment {
        row: 8,
        /// Rows that have been written; the rest are NACK.
        rows: 8,
        length: 12,
        /// It is in the memory of SPS bits.
        sps: bool,
        /// It is the one bit at `offset` in its row.
        lone: bool,
        offset: 4,
    }

    /// What `part_size` has found.
    Size {
        length: 12,
        n_harq: 5,
        too_long: bool,
        one_shot: bool,
        type3: 4,
        /// Type-1 carries unicast, and multicast, feedback.
        unicast_sent: bool,
        multicast_sent: bool,
    }
}

states! {
    Walk {
        None,
        /// Adds up the length of a Type-3 codebook.
        Count,
        Send,
        /// Marks the verdicts that a Type-1 or Type-2 codebook has carried.
        Mark,
    }
}

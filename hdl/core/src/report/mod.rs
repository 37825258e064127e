//! From a report to its codebook.

mod group;
mod lengths;
mod packer;
mod part_size;
mod reader;
mod records;
mod report_check;
mod type3_entry;
mod type3_walk;

pub use group::Reports;
pub use records::Beat;
pub use report_check::ReportStatus;

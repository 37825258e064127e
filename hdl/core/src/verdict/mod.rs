//! The short way from a verdict to its bits in the codebook memory.

mod cbg_sort;
mod group;
mod harq_state;
mod process_table;
mod tbg_bundle;
mod tbg_split;
mod update;

pub use group::Verdicts;
pub use harq_state::{Harq, Owner, Walked, Walker};
pub use update::{Update, UpdateKind};

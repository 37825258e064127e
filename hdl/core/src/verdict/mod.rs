//! From PDSCHs and their verdicts to bits in the codebook memory.

mod bit_store;
mod cbg_expand;
mod cbg_split;
mod harq_memory;
mod part_fill;
mod pdsch_table;
mod tbg_bundle;
mod tbg_split;

pub use bit_store::BitStore;
pub use cbg_expand::CbgExpand;
pub use cbg_split::CbgSplit;
pub use harq_memory::{Harq, HarqMemory};
pub use part_fill::{Fill, PartFill};
pub use pdsch_table::PdschTable;
pub use tbg_bundle::TbgBundle;

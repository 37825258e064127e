//! What a UE is configured with, what it sees and what it reports: the vocabulary that the golden
//! model and the host driver share. It holds ranges and forbidden combinations, and no codebook logic.
//!
//! Field names are the keys of the scenario format. Structs grow, so build them from
//! [`Default`] or with `serde`.
#![no_std]

extern crate alloc;

mod cell;
mod check_config;
mod check_event;
mod codebook;
mod config;
mod event;
mod fault;
mod invalid;
mod multicast;
mod numerology;
mod verdict;

pub use cell::{Cell, DedicatedSlot, Row, Sps, Tdd, TddPattern};
pub use check_config::ValidConfig;
pub use codebook::Codebook;
pub use config::{CodebookType, Config, HighPriority, INAPPLICABLE_K1, OneShot, OneShotCell, PucchSscell, Spec};
pub use event::{Channel, Dci, EnabledTbs, Event, Expect, Format, Grant, Purpose, Report, Tick};
pub use fault::{Fault, Faults};
pub use invalid::Invalid;
pub use multicast::{CellMulticast, Group, GroupFeedback, Multicast};
pub use numerology::{SYMBOLS_PER_SLOT, Scs};
pub use verdict::{CodeBlock, Decode, TbResult};

/// Lets `serde` leave out a field that has its default value.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

const fn one() -> u8 {
    1
}

//! Periods, and the core's phase of a slot within one.

use alloc::vec::Vec;
use harqack_types::{Cell, TddPattern};

/// A period that divides 20 ms: 2^a, or 5 * 2^a, slots of 960 kHz.
#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub five: bool,
    log2: u32,
}

impl Period {
    pub fn slot(shift: u32) -> Self {
        Self { five: false, log2: shift }
    }

    /// That of a cell's TDD pattern, or its slot.
    pub fn of(cell: &Cell) -> Self {
        let Some(tdd) = &cell.tdd else { return Self::slot(super::shift(cell.scs_khz)) };
        let length: u64 = tdd.patterns().map(TddPattern::period).sum();
        Self { five: length.is_multiple_of(5), log2: length.trailing_zeros() }
    }

    /// The least common multiple.
    pub fn with(self, other: Self) -> Self {
        Self { five: self.five || other.five, log2: self.log2.max(other.log2) }
    }

    pub fn slots(self, shift: u32) -> i64 {
        (if self.five { 5 } else { 1 }) << (self.log2 - shift)
    }

    pub fn mask(self, shift: u32) -> u32 {
        (1 << (self.log2 - shift)) - 1
    }

    pub fn phase(self, shift: u32, slot: i64) -> usize {
        let binary = slot & i64::from(self.mask(shift));
        (if self.five { binary + ((slot << shift).rem_euclid(5) << (self.log2 - shift)) } else { binary }) as usize
    }

    /// The period's slots, in order of phase.
    pub fn by_phase(self, shift: u32) -> Vec<i64> {
        let mut slots: Vec<i64> = (0..self.slots(shift)).collect();
        slots.sort_by_key(|&slot| self.phase(shift, slot));
        slots
    }
}

//! Uplink symbols of a TDD pattern (11.1).

use harqack_types::{Cell, Row, SYMBOLS_PER_SLOT, Tdd};

const SYMBOLS: usize = SYMBOLS_PER_SLOT as usize;

/// The symbols of a row, as a mask.
pub fn symbols(row: &Row) -> u16 {
    ((1 << row.length) - 1) << row.start
}

/// A mask of uplink symbols for each of a cell's slots in the TDD period.
#[derive(Clone, Debug)]
pub struct UplinkSymbols(Vec<u16>);

impl UplinkSymbols {
    pub fn new(cell: &Cell) -> Self {
        let Some(tdd) = &cell.tdd else { return Self(Vec::new()) };
        // One reference symbol covers 2^(μ − μ_ref) of the cell's.
        let ratio = 1 << (cell.scs_khz.mu() - tdd.ref_scs_khz.mu());
        let uplink: Vec<bool> =
            reference_symbols(tdd).into_iter().flat_map(|ul| std::iter::repeat_n(ul, ratio)).collect();
        let mask = |slot: &[bool]| slot.iter().rev().fold(0, |mask, &ul| mask << 1 | u16::from(ul));
        Self(uplink.chunks(SYMBOLS).map(mask).collect())
    }

    /// Whether `row`, placed in `slot`, has an uplink symbol.
    pub fn overlap(&self, slot: i64, row: &Row) -> bool {
        !self.0.is_empty() && self.0[slot.rem_euclid(self.0.len() as i64) as usize] & symbols(row) != 0
    }

    /// Whether it has one in each of `slots`.
    pub fn overlap_all(&self, mut slots: std::ops::Range<i64>, row: &Row) -> bool {
        !self.0.is_empty() && slots.all(|slot| self.overlap(slot, row))
    }
}

/// Whether each symbol of the period is uplink, at the reference spacing.
fn reference_symbols(tdd: &Tdd) -> Vec<bool> {
    let mut uplink = Vec::new();
    for pattern in tdd.patterns() {
        let all = tdd.ref_scs_khz.slot_at(pattern.period()) as usize * SYMBOLS;
        let last = usize::from(pattern.ul_slots) * SYMBOLS + usize::from(pattern.ul_symbols);
        uplink.extend((0..all).map(|symbol| symbol >= all - last));
    }
    for dedicated in &tdd.dedicated {
        let end = (usize::from(dedicated.slot) + 1) * SYMBOLS;
        uplink[end - usize::from(dedicated.ul_symbols)..end].fill(true);
    }
    uplink
}

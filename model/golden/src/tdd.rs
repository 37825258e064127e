//! The symbols of a TDD pattern (11.1).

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
        let mask =
            |slot: &[Direction]| slot.iter().rev().fold(0, |mask, &d| mask << 1 | u16::from(d == Direction::Uplink));
        Self(directions(cell).chunks(SYMBOLS).map(mask).collect())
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

/// What a symbol is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Downlink.
    Downlink,
    /// Either.
    Flexible,
    /// Uplink.
    Uplink,
}

/// The direction of each of a cell's symbols in the TDD period; none under FDD.
pub fn directions(cell: &Cell) -> Vec<Direction> {
    let Some(tdd) = &cell.tdd else { return Vec::new() };
    // One reference symbol covers 2^(μ − μ_ref) of the cell's.
    let ratio = 1 << (cell.scs_khz.mu() - tdd.ref_scs_khz.mu());
    reference_symbols(tdd).into_iter().flat_map(|direction| std::iter::repeat_n(direction, ratio)).collect()
}

fn reference_symbols(tdd: &Tdd) -> Vec<Direction> {
    let mut symbols = Vec::new();
    let count = |slots: u16, symbols: u8| usize::from(slots) * SYMBOLS + usize::from(symbols);
    for pattern in tdd.patterns() {
        let (start, length) = (symbols.len(), tdd.ref_scs_khz.slot_at(pattern.period()) as usize * SYMBOLS);
        symbols.resize(start + length, Direction::Flexible);
        direct(
            &mut symbols[start..],
            count(pattern.dl_slots, pattern.dl_symbols),
            count(pattern.ul_slots, pattern.ul_symbols),
        );
    }
    for slot in &tdd.dedicated {
        direct(&mut symbols[count(slot.slot, 0)..][..SYMBOLS], slot.dl_symbols.into(), slot.ul_symbols.into());
    }
    symbols
}

/// Makes the first `downlink` symbols downlink, and the last `uplink` uplink.
fn direct(symbols: &mut [Direction], downlink: usize, uplink: usize) {
    let length = symbols.len();
    symbols[..downlink].fill(Direction::Downlink);
    symbols[length - uplink..].fill(Direction::Uplink);
}

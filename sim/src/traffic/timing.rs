//! The base station's clock, its feedback timing and its TDD patterns.

use harqack_types::{Cell, Config, Row, SYMBOLS_PER_SLOT, Scs};

/// A time in 960 kHz symbols.
pub type Time = u64;

const SYMBOLS: u64 = SYMBOLS_PER_SLOT as u64;
pub const MILLISECOND: Time = 64 * SYMBOLS;

/// When a slot starts, which is also how long that many slots last.
pub fn start_of(scs: Scs, slot: u64) -> Time {
    scs.symbol_start(slot, 0)
}

/// The slot and symbol that hold `time`.
pub fn symbol_at(scs: Scs, time: Time) -> (u64, u8) {
    let symbols = scs.slot_at(time);
    (symbols / SYMBOLS, (symbols % SYMBOLS) as u8)
}

/// The uplink slots or sub-slots of one priority.
#[derive(Clone, Copy)]
pub struct Uplink {
    pub length: Time,
    pub per_slot: u64,
}

impl Uplink {
    pub fn new(config: &Config, priority: u8) -> Self {
        let symbols = config.subslot_symbols_of(priority).unwrap_or(SYMBOLS_PER_SLOT);
        Self { length: config.pucch_scs_khz.symbol_start(0, symbols), per_slot: SYMBOLS / u64::from(symbols) }
    }

    /// The slot that K1 counts from, for something that ends with `last_symbol` of a downlink slot (9.2.3).
    pub fn reference(self, scs: Scs, slot: u64, last_symbol: u8) -> u64 {
        let symbols = if self.per_slot == 1 { SYMBOLS_PER_SLOT } else { last_symbol + 1 };
        (scs.symbol_start(slot, symbols) - 1) / self.length
    }
}

/// The K1 values of DCI 1_0 (9.2.3).
pub fn fallback_k1(pucch: Scs) -> &'static [i16] {
    match pucch.khz() {
        480 => &[7, 8, 12, 16, 20, 24, 28, 32],
        960 => &[13, 16, 24, 32, 40, 48, 56, 64],
        _ => &[1, 2, 3, 4, 5, 6, 7, 8],
    }
}

/// For each of a cell's slots in the TDD period, its first uplink symbol, or 14. Uplink always ends a slot (11.1).
pub struct Directions(Vec<u8>);

impl Directions {
    pub fn new(cell: &Cell) -> Self {
        let Some(tdd) = &cell.tdd else { return Self(vec![SYMBOLS_PER_SLOT]) };
        let mut reference = Vec::new();
        for pattern in tdd.patterns() {
            let slots = tdd.ref_scs_khz.slot_at(pattern.period());
            let first = (slots - u64::from(pattern.ul_slots)) * SYMBOLS - u64::from(pattern.ul_symbols);
            reference.extend(split(first, slots));
        }
        for dedicated in &tdd.dedicated {
            let first = &mut reference[usize::from(dedicated.slot)];
            *first = (SYMBOLS_PER_SLOT - dedicated.ul_symbols).min(*first);
        }
        let ratio = 1 << (cell.scs_khz.mu() - tdd.ref_scs_khz.mu());
        Self(reference.into_iter().flat_map(|first| split(u64::from(first) * ratio, ratio)).collect())
    }

    /// Whether `row` is clear of uplink symbols in `slot`.
    pub fn allow(&self, slot: u64, row: &Row) -> bool {
        row.last_symbol() < self.0[(slot % self.0.len() as u64) as usize]
    }
}

/// Each slot's first uplink symbol, in a run of slots that is uplink from its symbol `first` on.
fn split(first: u64, slots: u64) -> impl Iterator<Item = u8> {
    (0..slots).map(move |slot| first.saturating_sub(slot * SYMBOLS).min(SYMBOLS) as u8)
}

//! The time axis: the slots that matter, with long gaps between them cut short.

use harqack_types::{SYMBOLS_PER_SLOT, Scs};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const SLOT_WIDTH: f64 = 70.0;
const GAP_WIDTH: f64 = 18.0;
/// A gap of more columns than this is cut.
const LONGEST_GAP: i64 = 3;

pub struct Axis {
    /// The slowest numerology. Each of its slots is a column.
    scs: Scs,
    width: f64,
    /// The left edge of each column.
    columns: BTreeMap<i64, f64>,
    pub x: Range<f64>,
}

impl Axis {
    pub fn new(left: f64, numerologies: &[Scs], slots: impl Iterator<Item = (Scs, i64)>) -> Self {
        let scs = numerologies.iter().copied().min().unwrap_or_default();
        let steps = numerologies.iter().map(|other| other.mu() - scs.mu()).max().unwrap_or(0);
        let width = SLOT_WIDTH * f64::from(1 << steps.min(3));
        let needed: BTreeSet<_> = slots.map(|(of, slot)| slot >> (of.mu() - scs.mu())).collect();
        let (mut columns, mut x, mut next) = (BTreeMap::new(), left, needed.first().copied().unwrap_or(0));
        for column in needed {
            if column - next > LONGEST_GAP {
                (next, x) = (column, x + GAP_WIDTH);
            }
            for column in next..=column {
                columns.insert(column, x);
                x += width;
            }
            next = column + 1;
        }
        Self { scs, width, columns, x: left..x }
    }

    /// The slots of a numerology that are drawn.
    pub fn slots(&self, scs: Scs) -> impl Iterator<Item = i64> {
        let steps = scs.mu() - self.scs.mu();
        self.columns.keys().flat_map(move |column| column << steps..(column + 1) << steps)
    }

    /// Where some symbols are, of a slot that is drawn.
    pub fn symbols(&self, scs: Scs, slot: i64, symbols: Range<u8>) -> Range<f64> {
        let steps = scs.mu() - self.scs.mu();
        let (column, width) = (slot >> steps, self.width / f64::from(1 << steps));
        let left = self.columns[&column] + (slot - (column << steps)) as f64 * width;
        let x = |symbol: u8| left + width * f64::from(symbol) / f64::from(SYMBOLS_PER_SLOT);
        x(symbols.start)..x(symbols.end)
    }

    pub fn slot(&self, scs: Scs, slot: i64) -> Range<f64> {
        self.symbols(scs, slot, 0..SYMBOLS_PER_SLOT)
    }
}

//! Where uplink starts in each slot of a TDD pattern (TS 38.213 11.1).

use super::period::Period;
use super::tables::Tables;
use super::{Source, shift};
use crate::error::Unsupported;
use crate::records::mask;
use alloc::vec::Vec;
use harqack_regs::{Disabled, TddPeriod, TddSlot};
use harqack_types::{Cell, Row};

/// The symbols before the first uplink one in each slot of a cell's period. Uplink symbols always end a slot.
pub struct FreeSymbols(Vec<u8>);

impl FreeSymbols {
    pub fn new(cell: &Cell) -> Self {
        let Some(tdd) = &cell.tdd else { return Self(alloc::vec![14]) };
        let mut reference = Vec::new();
        for pattern in tdd.patterns() {
            let slots = tdd.ref_scs_khz.slot_at(pattern.period()) as i32;
            let uplink_start = 14 * (slots - i32::from(pattern.ul_slots)) - i32::from(pattern.ul_symbols);
            reference.extend((0..slots).map(|slot| (uplink_start - 14 * slot).clamp(0, 14)));
        }
        for dedicated in &tdd.dedicated {
            let free = &mut reference[usize::from(dedicated.slot)];
            *free = (14 - i32::from(dedicated.ul_symbols)).min(*free);
        }
        let ratio = 1 << (cell.scs_khz.mu() - tdd.ref_scs_khz.mu());
        let own =
            reference.iter().flat_map(|free| (0..ratio).map(move |slot| (free * ratio - 14 * slot).clamp(0, 14) as u8));
        Self(own.collect())
    }

    /// The most in any of `count` slots from `first`.
    fn best(&self, first: i64, count: i64) -> u8 {
        (first..first + count).map(|slot| self.0[slot.rem_euclid(self.0.len() as i64) as usize]).max().unwrap_or(0)
    }

    /// Whether a row is clear of uplink in one of the `count` slots up to `last`.
    pub fn fits(&self, row: &Row, last: i64, count: i64) -> bool {
        row.last_symbol() < self.best(last - count + 1, count)
    }
}

pub fn write(source: &Source<'_>, tables: &mut Tables) -> Result<(), Unsupported> {
    for (number, cell) in source.cells.iter().enumerate() {
        let (free, period, shift) = (FreeSymbols::new(cell), Period::of(cell), shift(cell.scs_khz));
        let entry = |slot| TddSlot {
            free_symbols: (0..8).fold(0, |all, more| all | u32::from(free.best(slot, more + 1)) << (4 * more)),
            free_symbols_16: free.best(slot, 16).into(),
        };
        let base = tables.share("slots of TDD patterns", period.by_phase(shift).into_iter().map(entry))?;
        tables.set(number, TddPeriod { base, shift, five: period.five, mask: period.mask(shift) });
        tables.set(number, Disabled { processes: mask(cell.feedback_disabled.iter().copied()) });
    }
    Ok(())
}

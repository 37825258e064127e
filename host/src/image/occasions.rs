//! The Type-1 occasions of one cell (9.1.2.1).
//!
//! The clause walks a widened K1 set and prunes rows. This comes to the same from the other end: a PDSCH is a
//! candidate in a slot if a configured K1 leads from the end of its row to the feedback slot.

use super::shift;
use super::tdd::FreeSymbols;
use alloc::{collections::BTreeMap, vec::Vec};
use harqack_types::{Cell, Config, Row, Spec};

/// A cell's distinct (first symbol, last symbol) pairs, in order. The core numbers them from 1.
pub fn slivs(cell: &Cell) -> Vec<(u8, u8)> {
    let multicast = cell.multicast.iter().flat_map(|multicast| &multicast.tdra);
    let unicast = [&cell.tdra, &cell.tdra_common, &cell.tdra_1_2].into_iter().chain(&cell.tdra_multi).flatten();
    let mut slivs: Vec<_> = unicast.chain(multicast).map(|row| (row.start, row.last_symbol())).collect();
    slivs.sort_unstable();
    slivs.dedup();
    slivs
}

/// Which of unicast and multicast something is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Casts {
    pub unicast: bool,
    pub multicast: bool,
}

/// One downlink slot's occasions.
pub struct SlotOccasions {
    pub slot: i64,
    pub count: u32,
    /// By SLIV number.
    pub of_sliv: Vec<Option<u32>>,
}

/// A PDSCH that can make an occasion.
struct Candidate<'a> {
    row: &'a Row,
    /// Slots to the end of its row.
    to_row_end: i64,
    /// Under time bundling it stands for these, and stays if one is clear of uplink.
    bundle: &'a [Row],
    /// It stays if one of its repetitions is.
    repeats: bool,
}

/// One cell in one run of the pseudo-code.
pub struct Run<'a> {
    config: &'a Config,
    cell: &'a Cell,
    subslot_symbols: Option<u8>,
    k1: Vec<i64>,
    candidates: Vec<Candidate<'a>>,
    repetitions: i64,
    free: FreeSymbols,
    slivs: Vec<(u8, u8)>,
}

impl<'a> Run<'a> {
    /// `casts` picks the tables, and `repetition_casts` the aggregation factors.
    pub fn new(
        config: &'a Config,
        cell: &'a Cell,
        priority: u8,
        k1: Vec<i64>,
        casts: Casts,
        repetition_casts: Casts,
    ) -> Self {
        let single = |row: &'a Row, of_dci_1_2| Candidate {
            row,
            to_row_end: 0,
            bundle: core::slice::from_ref(row),
            repeats: !cell.time_bundling || of_dci_1_2,
        };
        let mut candidates = Vec::new();
        if casts.unicast {
            candidates.extend(cell.tdra.iter().chain(&cell.tdra_common).map(|row| single(row, false)));
            candidates.extend(cell.tdra_1_2.iter().map(|row| single(row, true)));
            for (bundle, last) in cell.tdra_multi.iter().filter_map(|row| Some((row, row.last()?))) {
                if cell.time_bundling {
                    candidates.push(Candidate { bundle, ..single(last, false) });
                } else {
                    candidates.extend(
                        bundle
                            .iter()
                            .map(|row| Candidate { to_row_end: (last.k0 - row.k0).into(), ..single(row, false) }),
                    );
                }
            }
        }
        let multicast = cell.multicast.iter().filter(|_| casts.multicast);
        candidates.extend(multicast.flat_map(|multicast| &multicast.tdra).map(|row| single(row, false)));
        Self {
            config,
            cell,
            subslot_symbols: config.subslot_symbols_of(priority),
            k1,
            candidates,
            repetitions: most_repetitions(config, cell, repetition_casts).into(),
            free: FreeSymbols::new(cell),
            slivs: slivs(cell),
        }
    }

    /// The slots with occasions for the `n`th uplink slot or sub-slot, in order.
    pub fn occasions(&self, n: i64) -> Vec<SlotOccasions> {
        // In 960 kHz symbols.
        let symbol = 1 << shift(self.cell.scs_khz);
        let (downlink, uplink) =
            (14 * symbol, i64::from(self.subslot_symbols.unwrap_or(14)) << shift(self.config.pucch_scs_khz));
        let mut slots: BTreeMap<i64, u128> = BTreeMap::new();
        for candidate in &self.candidates {
            let row = candidate.row;
            let end = if self.subslot_symbols.is_some() { i64::from(row.last_symbol() + 1) * symbol } else { downlink };
            let sliv = self.slivs.binary_search(&(row.start, row.last_symbol())).unwrap_or(0);
            for k1 in &self.k1 {
                // The slots in which the row's end falls inside uplink slot n - K1.
                let [before, last] =
                    [n - k1, n - k1 + 1].map(|n| (n * uplink - end).div_euclid(downlink) - candidate.to_row_end);
                for slot in (before + 1..=last).filter(|&slot| self.is_clear(candidate, slot)) {
                    *slots.entry(slot).or_default() |= 1 << sliv;
                }
            }
        }
        slots.into_iter().map(|(slot, present)| self.group(slot, present)).collect()
    }

    fn is_clear(&self, candidate: &Candidate<'_>, slot: i64) -> bool {
        candidate.bundle.iter().any(|row| self.free.fits(row, slot - i64::from(candidate.row.k0 - row.k0), 1))
            || candidate.repeats && self.free.fits(candidate.row, slot, self.repetitions)
    }

    /// Taken in order of first symbol, a SLIV opens a new occasion if it starts after one of the last occasion's ends.
    fn group(&self, slot: i64, present: u128) -> SlotOccasions {
        if self.config.pdsch_per_slot == 1 {
            return SlotOccasions { slot, count: 1, of_sliv: alloc::vec![Some(0); self.slivs.len() + 1] };
        }
        let (mut count, mut earliest_end) = (0, 0);
        let mut of_sliv = alloc::vec![None; self.slivs.len() + 1];
        for (index, &(start, end)) in self.slivs.iter().enumerate().filter(|(index, _)| present >> index & 1 == 1) {
            if count == 0 || start > earliest_end {
                (count, earliest_end) = (count + 1, end);
            }
            earliest_end = earliest_end.min(end);
            of_sliv[index + 1] = Some(count - 1);
        }
        SlotOccasions { slot, count, of_sliv }
    }
}

/// N_PDSCH^repeat,max (9.1.2).
fn most_repetitions(config: &Config, cell: &Cell, casts: Casts) -> u8 {
    let v17 = config.spec == Spec::V17;
    let numbered = |table: &[Row]| table.iter().any(|row| row.repetitions.is_some());
    let multicast = cell.multicast.as_ref().filter(|_| casts.multicast);
    if casts.unicast && (numbered(&cell.tdra) || numbered(&cell.tdra_1_2))
        || (v17 || !casts.unicast) && multicast.is_some_and(|multicast| numbered(&multicast.tdra))
    {
        return 1;
    }
    let mut most = if casts.unicast { cell.aggregation } else { 1 };
    for sps in cell.sps.iter().filter(|sps| if sps.multicast { casts.multicast && !v17 } else { casts.unicast }) {
        most = most.max(sps.aggregation.unwrap_or(1));
    }
    for group in config.multicast.iter().filter(|_| v17 && multicast.is_some()).flat_map(|multicast| &multicast.groups)
    {
        most = most.max(group.aggregation);
    }
    most
}

//! The tables from which the core finds a Type-1 position, and a Type-1 codebook's length.

use super::occasions::{Casts, Run, SlotOccasions};
use super::period::Period;
use super::tables::Tables;
use super::{Source, fallback_k1, shift};
use crate::error::{Unsupported, within};
use alloc::{collections::BTreeMap, vec::Vec};
use harqack_regs::{Length, Priority, Type1Cell, Type1Distance, Type1Offset, Type1Sliv, Type1Slot};
use harqack_types::{Cell, CodebookType, Config, Spec};

#[derive(Default)]
pub struct Type1Layout {
    /// The fields of `Priority` that are about Type-1.
    pub priority: Priority,
    pub fdm: bool,
    /// The most bits of each part, on PUCCH and on PUSCH.
    pub longest: [[usize; 2]; 2],
}

/// One cell's occasions in one run, for each feedback slot of the cell's period.
struct Column {
    cell: usize,
    casts: Casts,
    run: u32,
    part: usize,
    /// Bits per occasion, and the CBGs among them.
    width: u32,
    cbg: u32,
    occasions: Vec<Vec<SlotOccasions>>,
    /// Its first bit on each channel, by the index of `Length`.
    offsets: Vec<Type1Offset>,
}

struct Builder<'a> {
    source: &'a Source<'a>,
    priority: u8,
    uplink_shift: u32,
    subslots: i64,
    subslot_bits: u32,
    mode1: bool,
}

pub fn write(source: &Source<'_>, priority: u8, tables: &mut Tables) -> Result<Type1Layout, Unsupported> {
    let config = source.config;
    let whole = Casts {
        unicast: config.codebook_of(priority) == CodebookType::SemiStatic,
        multicast: config.multicast_codebook_of(priority) == Some(CodebookType::SemiStatic),
    };
    if !whole.unicast && !whole.multicast {
        return Ok(Type1Layout::default());
    }
    let joint = config.multicast.as_ref().filter(|_| whole.unicast && whole.multicast);
    let (fdm, mode1) = (joint.is_some_and(|joint| joint.fdm), joint.is_some_and(|joint| joint.mode1));
    let subslots = 14 / u32::from(config.subslot_symbols_of(priority).unwrap_or(14));
    let (uplink_shift, subslot_bits) = (shift(config.pucch_scs_khz), subslots.next_power_of_two().ilog2());
    let builder = Builder { source, priority, uplink_shift, subslots: subslots.into(), subslot_bits, mode1 };

    let (unicast, multicast) = (Casts { multicast: false, ..whole }, Casts { unicast: false, ..whole });
    let runs: &[(Casts, u32, usize)] = match (fdm, mode1) {
        (true, _) => &[(unicast, 0, 0), (multicast, 0, 1)],
        (_, true) => &[(whole, 0, 0), (unicast, 1, 0), (multicast, 2, 0)],
        _ => &[(whole, 0, 0)],
    };
    let period = source.cells.iter().fold(Period::slot(uplink_shift), |period, cell| period.with(Period::of(cell)));
    within(
        "Type-1 feedback phases",
        (period.slots(uplink_shift) as usize) << subslot_bits,
        harqack_regs::Table::Length.depth(source.build),
    )?;
    let mut columns = Vec::new();
    for &(casts, run, part) in runs {
        let scope = if fdm { casts } else { whole };
        let repetition_casts = if config.spec == Spec::V17 { scope } else { whole };
        for cell in 0..source.cells.len() {
            columns.push(Column { run, part, ..builder.column(cell, casts, scope, repetition_casts)? });
        }
    }

    let (lengths, longest) = builder.lengths(period, &mut columns)?;
    for (number, cell) in source.cells.iter().enumerate() {
        for multicast in [false, true] {
            let takes = |column: &&Column| {
                if multicast { column.casts.multicast && cell.multicast.is_some() } else { column.casts.unicast }
            };
            let own: Vec<&Column> = columns.iter().filter(|column| column.cell == number).filter(takes).collect();
            if !own.is_empty() {
                let entry = builder.cell_tables(cell, &own, tables)?;
                tables.set(4 * number + 2 * usize::from(priority) + usize::from(multicast), entry);
            }
        }
    }
    let priority = Priority {
        type1: true,
        type1_unicast: whole.unicast,
        type1_multicast: fdm || !whole.unicast,
        mode1,
        five: period.five,
        mask: period.mask(uplink_shift),
        lengths: tables.share("Type-1 feedback phases", lengths)?,
        ..Priority::default()
    };
    Ok(Type1Layout { priority, fdm, longest })
}

/// Whether `k1` is in the cell's unicast set, and in its multicast set.
fn k1_sets(config: &Config, cell: &Cell, priority: u8, k1: i16) -> Casts {
    let configured = config.k1_of(priority).contains(&k1);
    let fallback = fallback_k1(config).contains(&k1);
    let multicast = config.multicast.as_ref().filter(|_| cell.multicast.is_some());
    Casts {
        unicast: if cell.fallback_only { fallback } else { configured },
        multicast: multicast.is_some_and(|own| if own.k1.is_empty() { configured } else { own.k1.contains(&k1) }),
    }
}

impl Builder<'_> {
    fn period(&self, cell: &Cell) -> Period {
        Period::of(cell).with(Period::slot(self.uplink_shift))
    }

    fn column(
        &self,
        number: usize,
        casts: Casts,
        scope: Casts,
        repetition_casts: Casts,
    ) -> Result<Column, Unsupported> {
        let (config, cell) = (self.source.config, self.source.cells[number]);
        let belongs = |&k1: &i16| match k1_sets(config, cell, self.priority, k1) {
            sets if self.mode1 => sets == casts,
            sets => sets.unicast && casts.unicast || sets.multicast && casts.multicast,
        };
        let run = Run::new(
            config,
            cell,
            self.priority,
            (0..128).filter(belongs).map(i64::from).collect(),
            casts,
            repetition_casts,
        );
        let two_tbs = scope.unicast && cell.codewords == 2
            || scope.multicast && cell.multicast.as_ref().is_some_and(|m| m.codewords == 2);
        let cbg = cell.cbg_of(self.priority).filter(|_| casts.unicast).map_or(0, u32::from);
        let mut occasions = Vec::new();
        for n in 0..self.period(cell).slots(self.uplink_shift) * self.subslots {
            let slots = run.occasions(n);
            within("bits of a Type-1 codebook", slots.len(), self.source.build.codebook_bits)?;
            occasions.push(slots);
        }
        let width = cbg.max(1) << u32::from(two_tbs);
        Ok(Column { cell: number, casts, run: 0, part: 0, width, cbg, occasions, offsets: Vec::new() })
    }

    /// The entries of `Length`, and the most bits of each part. Fills in each column's offsets.
    fn lengths(&self, period: Period, columns: &mut [Column]) -> Result<(Vec<Length>, [[usize; 2]; 2]), Unsupported> {
        let config = self.source.config;
        let (mut lengths, mut longest) = (Vec::new(), [[0; 2]; 2]);
        for slot in period.by_phase(self.uplink_shift) {
            for subslot in (0..1 << self.subslot_bits).map(|subslot: i64| subslot.min(self.subslots - 1)) {
                let (mut bits, mut occasions, mut with_cbg) = ([[0; 2]; 2], 0, false);
                for column in columns.iter_mut() {
                    let slots = &column.occasions[(slot * self.subslots + subslot) as usize % column.occasions.len()];
                    let count: u32 = slots.iter().map(|slot| slot.count).sum();
                    let [pucch, pusch] = &mut bits[column.part];
                    column.offsets.push(if count > 0 {
                        Type1Offset { pucch: *pucch, pusch: *pusch }
                    } else {
                        Type1Offset::default()
                    });
                    *pucch += if config.spatial_bundling_pucch { count } else { count * column.width };
                    *pusch += if config.spatial_bundling_pusch { count } else { count * column.width };
                    occasions += if column.part == 0 { count } else { 0 };
                    with_cbg |= count > 0 && column.cbg > 0;
                }
                for channel in 0..2 {
                    let total = (bits[0][channel] + bits[1][channel]) as usize;
                    within("bits of a Type-1 codebook", total, self.source.build.codebook_bits)?;
                    (0..2).for_each(|part| {
                        longest[part][channel] = longest[part][channel].max(bits[part][channel] as usize)
                    });
                }
                let [[pucch, pusch], [fdm_pucch, fdm_pusch]] = bits;
                let alone = config.cells.len() == 1 && occasions == 1 && with_cbg;
                lengths.push(Length { pucch, pusch, alone, fdm_pucch, fdm_pusch });
            }
        }
        Ok((lengths, longest))
    }

    /// The tables for one kind of DCI on a cell, which has `columns` to go to.
    fn cell_tables(&self, cell: &Cell, columns: &[&Column], tables: &mut Tables) -> Result<Type1Cell, Unsupported> {
        let (period, own_shift) = (self.period(cell), shift(cell.scs_khz));
        let (short_shift, long_shift) = (own_shift.min(self.uplink_shift), own_shift.max(self.uplink_shift));
        let faster_uplink = self.uplink_shift < own_shift;
        let mut slivs = |occasions: &[Option<u32>]| {
            tables.share(
                "Type-1 row entries",
                occasions.iter().map(|o| Type1Sliv { occasion: o.unwrap_or(0), valid: o.is_some() }),
            )
        };
        let none =
            Type1Slot { slivs: slivs(&alloc::vec![None; super::occasions::slivs(cell).len() + 1])?, first: 0, run: 0 };
        let mut by_distance: BTreeMap<usize, Vec<Type1Slot>> = BTreeMap::new();
        for column in columns {
            for (n, slots) in (0..).zip(&column.occasions) {
                let (feedback, subslot, mut first) = (n / self.subslots, n % self.subslots, 0);
                for occasions in slots {
                    let distance =
                        (feedback << self.uplink_shift >> long_shift) - (occasions.slot << own_shift >> long_shift);
                    let phase = period.phase(short_shift, if faster_uplink { feedback } else { occasions.slot });
                    let phases = by_distance.entry((distance << self.subslot_bits | subslot) as usize);
                    let phases = phases.or_insert_with(|| alloc::vec![none; period.slots(short_shift) as usize]);
                    phases[phase] = Type1Slot { slivs: slivs(&occasions.of_sliv)?, first, run: column.run };
                    first += occasions.count;
                }
            }
        }
        let last_distance = by_distance.last_key_value().map_or(0, |(index, _)| index >> self.subslot_bits);
        let mut distances = alloc::vec![Type1Distance::default(); (last_distance + 1) << self.subslot_bits];
        for (index, phases) in by_distance {
            distances[index] = Type1Distance { slots: tables.share("Type-1 slot entries", phases)?, valid: true };
        }
        let runs = if self.mode1 { 2 } else { 1 };
        let offset = |index: usize| {
            let column = columns.iter().find(|column| column.run.min(1) as usize == index % runs);
            column.map_or_else(Type1Offset::default, |column| column.offsets[index / runs])
        };
        Ok(Type1Cell {
            distances: tables.share("Type-1 distance entries", distances)?,
            last_distance: last_distance as u32,
            long_shift,
            short_shift,
            faster_uplink,
            five: period.five,
            mask: period.mask(short_shift),
            offsets: tables.share("Type-1 offset entries", (0..columns[0].offsets.len() * runs).map(offset))?,
            width: columns[0].width,
            third_width: columns.iter().find(|column| column.run == 2).map_or(0, |column| column.width),
            cbg: columns[0].cbg,
        })
    }
}

//! A configuration as the contents of the core's tables.

mod cells;
mod demand;
mod fit;
mod needs;
mod occasions;
mod parts;
mod period;
mod sps;
mod tables;
mod tdd;
mod type1;
mod type3;

use crate::error::Unsupported;
use alloc::vec::Vec;
pub use fit::Fit;
use harqack_regs::{self as regs, Build, Register};
use harqack_types::{Cell, CodebookType, Config, INAPPLICABLE_K1, Scs, Spec, ValidConfig};
use tables::Tables;

/// Everything that the host works out from a configuration, as register writes.
pub struct Image(Tables);

/// What every table is worked out from.
struct Source<'a> {
    config: &'a Config,
    build: &'a Build,
    /// In the core's order, which is that of `servCellIndex`.
    cells: Vec<&'a Cell>,
}

/// log2 of a slot's length.
fn shift(scs: Scs) -> u32 {
    scs.slot_start(1).ilog2()
}

/// What DCI 1_0 can signal (9.2.3).
fn fallback_k1(config: &Config) -> [i16; 8] {
    match config.pucch_scs_khz.khz() {
        480 => [7, 8, 12, 16, 20, 24, 28, 32],
        960 => [13, 16, 24, 32, 40, 48, 56, 64],
        _ => [1, 2, 3, 4, 5, 6, 7, 8],
    }
}

impl Image {
    /// The tables of a configuration for one build.
    ///
    /// # Errors
    ///
    /// The build lacks an option that it needs, or is too small for it.
    pub fn new(config: &ValidConfig, build: &Build) -> Result<Self, Unsupported> {
        needs::check(config, build)?;
        let mut cells: Vec<&Cell> = config.cells.iter().collect();
        cells.sort_by_key(|cell| cell.index);
        let source = Source { config, build, cells };
        let mut tables = Tables::new(*build);

        let mut layouts = Vec::new();
        for priority in 0..config.priorities() {
            let type1 = type1::write(&source, priority, &mut tables)?;
            let parts = parts::write(&source, priority, &type1, &mut tables)?;
            let symbols = u32::from(config.subslot_symbols_of(priority).unwrap_or(14));
            let entry = regs::Priority {
                symbols,
                duration: symbols << shift(config.pucch_scs_khz),
                subslot_bits: (14 / symbols).next_power_of_two().ilog2(),
                last_subslot: 14 / symbols - 1,
                last_part: parts.count - 1,
                timed_only: !config.k1_of(priority).contains(&INAPPLICABLE_K1),
                ..type1.priority
            };
            tables.set(priority.into(), entry);
            layouts.push(parts);
        }
        cells::write(&source, &layouts, &mut tables)?;
        tdd::write(&source, &mut tables)?;
        type3::write(&source, &mut tables)?;
        sps::write(&source, &mut tables)?;
        tables.set(0, settings(config));
        Ok(Self(tables))
    }

    /// The writes that load it into a stopped core.
    pub fn writes(&self) -> impl Iterator<Item = (Register, u32)> {
        self.0.writes()
    }

    /// The parts of a priority's reports, in order.
    #[doc(hidden)]
    pub fn parts(&self, priority: u8) -> impl Iterator<Item = regs::Part> {
        self.0.entries().filter(move |(index, _)| index / 32 == usize::from(priority)).map(|(_, part)| part)
    }

    /// Whether each SPS configuration has room for its receptions while they wait for a K1 of up to `k1`.
    #[doc(hidden)]
    pub fn holds_receptions(&self, config: &Config, k1: impl Fn(u8) -> u64) -> bool {
        let queues: Vec<regs::SpsQueue> = self.0.entries().map(|(_, queue)| queue).collect();
        self.0.entries().all(|(_, entry): (_, regs::Sps)| {
            let wait = demand::wait(config, entry.priority.into(), k1(entry.priority.into()));
            u64::from(sps::span(queues[entry.queue as usize].mask + 1, entry.period)) >= wait
        })
    }
}

fn settings(config: &Config) -> regs::Settings {
    let holds = |priority| {
        config.codebook_of(priority) == CodebookType::Dynamic && config.k1_of(priority).contains(&INAPPLICABLE_K1)
    };
    let uses_processes =
        |cell: &Cell| !cell.feedback_disabled.is_empty() || cell.cbg.or(cell.cbg_high_priority).is_some();
    regs::Settings {
        uplink_shift: shift(config.pucch_scs_khz),
        primary_shift: shift(config.cells[0].scs_khz),
        bundle_pucch: config.spatial_bundling_pucch,
        bundle_pusch: config.spatial_bundling_pusch,
        v17: config.spec == Spec::V17,
        sps_first_feedback: config.sps_first_feedback,
        pdsch_per_slot: config.pdsch_per_slot.into(),
        cells: config.cells.len() as u32,
        groups: config.multicast.as_ref().map_or(0, |multicast| multicast.groups.len() as u32),
        sps_queues: config.cells.iter().map(|cell| cell.sps.len() as u32).sum(),
        two_priorities: config.priorities() == 2,
        type3: type3::entries(config).fold(0, |mask, (index, _)| mask | 1 << index),
        mark_reported: type3::entries(config).any(|(_, entry)| !entry.ndi),
        sps_processes: config.has_type3()
            || (0..config.priorities()).any(holds)
            || config.cells.iter().any(uses_processes),
    }
}

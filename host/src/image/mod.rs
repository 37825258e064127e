//! A configuration as the contents of the core's tables.

mod cells;
mod occasions;
mod parts;
mod period;
mod sps;
mod tables;
mod tdd;
mod type1;
mod type3;

use crate::error::{Unsupported, within};
use alloc::vec::Vec;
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

impl Image {
    /// The tables of a configuration for one build.
    ///
    /// # Errors
    ///
    /// The build lacks an option that it needs, or is too small for it.
    pub fn new(config: &ValidConfig, build: &Build) -> Result<Self, Unsupported> {
        check_build(config, build)?;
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
}

fn check_build(config: &Config, build: &Build) -> Result<(), Unsupported> {
    let options = [
        ("multicast", config.multicast.is_some(), build.multicast),
        ("second priority", config.high_priority.is_some(), build.two_priorities),
        ("Type-3", config.has_type3(), build.type3),
    ];
    if let Some((option, ..)) = options.into_iter().find(|&(_, needed, built)| needed && !built) {
        return Err(Unsupported::Option(option));
    }
    within("cells", config.cells.len(), build.cells)?;
    config.cells.iter().try_for_each(|cell| {
        within("HARQ processes per cell", cell.harq_processes.into(), build.processes)?;
        within("SPS configurations per cell", cell.sps.len(), build.sps)?;
        within("PDSCHs per DCI", cell.max_pdschs(), build.pdschs)
    })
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

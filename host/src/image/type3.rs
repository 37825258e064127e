//! The processes and bits of each Type-3 entry (9.1.4).

use super::Source;
use super::tables::Tables;
use crate::error::{Unsupported, within};
use crate::records::{PLAIN_TYPE3, mask};
use harqack_regs::{Type3Processes, Type3Shape};
use harqack_types::{Config, OneShot};

/// The configured entries, with their numbers in the core.
pub fn entries(config: &Config) -> impl Iterator<Item = (usize, &OneShot)> {
    config.enhanced_one_shot.iter().enumerate().chain(config.one_shot.as_ref().map(|plain| (PLAIN_TYPE3, plain)))
}

pub fn write(source: &Source<'_>, tables: &mut Tables) -> Result<(), Unsupported> {
    let config = source.config;
    for (index, entry) in entries(config) {
        let mut bits = 0;
        for (number, cell) in source.cells.iter().enumerate() {
            let all = mask(0..cell.harq_processes);
            let listed = match entry.cells.iter().find(|listed| listed.cell == cell.index) {
                Some(listed) => listed.processes.as_ref().map_or(all, |processes| mask(processes.iter().copied())),
                None if entry.cells.is_empty() => all,
                None => 0,
            };
            let disabled = mask(cell.feedback_disabled.iter().copied());
            let first_sps = if config.sps_first_feedback { listed & disabled } else { 0 };
            let processes = Type3Processes { enabled: listed & !disabled, first_sps };
            let shape = Type3Shape {
                cbg: cell.cbg.or(cell.cbg_high_priority).filter(|_| entry.cbg).unwrap_or(0).into(),
                ndi: entry.ndi,
                two_tbs: cell.codewords == 2
                    || cell.multicast.as_ref().is_some_and(|multicast| multicast.codewords == 2),
            };
            let always_bundled = !entry.ndi && config.spatial_bundling_pucch && config.spatial_bundling_pusch;
            let per_process = (shape.cbg.max(1) + u32::from(shape.ndi)) << u32::from(shape.two_tbs && !always_bundled);
            bits += (processes.enabled | first_sps).count_ones() * per_process;
            tables.set(16 * index + number, processes);
            tables.set(16 * index + number, shape);
        }
        within("bits of a Type-3 codebook", bits as usize, source.build.codebook_bits)?;
    }
    Ok(())
}

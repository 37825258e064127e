//! The SPS configurations, and each one's share of the memory for pending receptions.

use super::Source;
use super::tables::Tables;
use crate::error::{Unsupported, within};
use alloc::vec::Vec;
use harqack_regs::{self as regs, SpsQueue};
use harqack_types::Spec;

const SMALLEST_QUEUE: u32 = 4;
const LARGEST_QUEUE: u32 = 512;

pub fn write(source: &Source<'_>, tables: &mut Tables) -> Result<(), Unsupported> {
    let mut periods = Vec::new();
    for (number, cell) in source.cells.iter().enumerate() {
        for sps in (0..8).filter_map(|index| cell.sps_config(index)) {
            let period = cell.scs_khz.slot_start(sps.period_slots.into()) as u32;
            // Multicast SPS takes its G-CS-RNTI's factor in Release 17, and never does in Release 18 (9.1.2).
            let aggregation = match (sps.multicast, source.config.spec) {
                (true, Spec::V17) => 0,
                (true, _) => sps.aggregation.unwrap_or(1),
                (false, _) => sps.aggregation.unwrap_or(0),
            };
            let entry = regs::Sps {
                period,
                aggregation: aggregation.into(),
                priority: sps.priority == 1,
                multicast: sps.multicast,
                processes: sps.harq_processes.into(),
                first_process: sps.harq_offset.into(),
                queue: periods.len() as u32,
            };
            tables.set(8 * number + usize::from(sps.index), entry);
            periods.push(period);
        }
    }
    within("places for SPS receptions", SMALLEST_QUEUE as usize * periods.len(), source.build.sps_receptions())?;
    let sizes = queue_sizes(&periods, source.build.sps_receptions() as u32);
    for (queue, &size) in sizes.iter().enumerate() {
        // Larger queues come first, so each starts at a multiple of its size.
        let before =
            sizes.iter().enumerate().filter(|&(other, &theirs)| theirs > size || theirs == size && other < queue);
        tables.set(queue, SpsQueue { base: before.map(|(_, size)| size).sum(), mask: size - 1 });
    }
    Ok(())
}

/// The time that a queue covers. Three of its places are for receptions that are on their way in or out.
pub fn span(size: u32, period: u32) -> u32 {
    (size - 3) * period
}

/// Doubles the queue that covers the least time, while there is room.
fn queue_sizes(periods: &[u32], places: u32) -> Vec<u32> {
    let mut sizes = alloc::vec![SMALLEST_QUEUE; periods.len()];
    let mut free = places - sizes.iter().sum::<u32>();
    while let Some((size, _)) = (sizes.iter_mut().zip(periods))
        .filter(|(size, _)| **size <= free && **size < LARGEST_QUEUE)
        .min_by_key(|(size, period)| span(**size, **period))
    {
        free -= *size;
        *size *= 2;
    }
    sizes
}

//! The smallest build for a set of configurations.

use super::demand::{Demand, Seen};
use super::{Image, needs};
use crate::error::Unsupported;
use alloc::vec::Vec;
use harqack_regs::{Build, Length, PartKind, Priority, Table};
use harqack_types::{Event, Invalid, ValidConfig};

/// The positions that a total or an uplink DAI can add after the last DCI.
const SLACK: usize = 3;

/// Finds the smallest build that holds some configurations, one at a time.
///
/// Its open slots, codebook bits and SPS receptions are what a base station can need that takes K1 from the configured
/// sets or from that of DCI 1_0, and does not schedule a HARQ process again before its feedback. Lost DCIs are allowed
/// for. Each stops at its largest size. Events that go further raise them.
///
/// ```
/// use harqack_host::Fit;
/// use harqack_types::{Cell, Config, Row};
///
/// let (mut config, mut cell) = (Config::default(), Cell::default());
/// cell.tdra = vec![Row::new(0, 2, 12)];
/// (config.k1, config.cells) = (vec![4], vec![cell]);
///
/// let mut fit = Fit::default();
/// fit.configuration(&config.validate()?)?;
/// let build = fit.build().expect("it has a configuration");
/// assert_eq!((build.cells, build.open_slots, build.codebook_bits, build.type1), (1, 9, 32, false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Fit {
    scenarios: Vec<(ValidConfig, Seen)>,
}

impl Fit {
    /// Adds a configuration.
    ///
    /// # Errors
    ///
    /// The largest build does not hold it.
    pub fn configuration(&mut self, config: &ValidConfig) -> Result<(), Unsupported> {
        Image::new(config, &Build::DEFAULT)?;
        self.scenarios.push((config.clone(), Seen::default()));
        Ok(())
    }

    /// Adds the next event under the latest configuration, if there is one.
    ///
    /// # Errors
    ///
    /// The event is not valid under it.
    pub fn event(&mut self, event: &Event) -> Result<(), Invalid> {
        let Some((config, seen)) = self.scenarios.last_mut() else { return Ok(()) };
        config.check(event).map(|()| seen.add(config, event))
    }

    /// Adds the length of a codebook under the latest configuration. The driver cannot tell it from the events.
    pub fn codebook(&mut self, bits: usize) {
        self.scenarios.last_mut().into_iter().for_each(|(_, seen)| seen.bits = seen.bits.max(bits));
    }

    /// The build; `None` before any configuration. A table that it does not have keeps its usual depth.
    pub fn build(&self) -> Option<Build> {
        self.scenarios.first()?;
        let mut build = Build::DEFAULT;
        (build.cells, build.processes, build.sps, build.pdschs, build.open_slots) = (1, 2, 0, 1, 1);
        (build.codebook_bits, build.min_scs_khz, build.max_scs_khz) = (32, usize::MAX, 0);
        needs::options(&self.scenarios[0].0).into_iter().for_each(|(.., built)| *built(&mut build) = false);
        let (mut used, mut receptions) = (alloc::vec![1; Table::ALL.len()], 4);
        for (config, seen) in &self.scenarios {
            let demand = Demand { config, seen };
            raise(&mut build, &demand);
            let image = Image::new(config, &Build::DEFAULT).ok()?;
            Table::ALL.iter().zip(&mut used).for_each(|(&table, used)| *used = image.0.used(table).max(*used));

            // Both sizes are shared out afresh for each configuration, and more of either never gives a part less.
            let bits = |build: &mut Build, bits| build.codebook_bits = bits;
            build.codebook_bits =
                least(config, build.codebook_bits, bits, |image, bits| holds_bits(image, &demand, bits));
            let places = |build: &mut Build, places| build.sps_receptions = Some(places);
            if config.cells.iter().any(|cell| !cell.sps.is_empty()) {
                let holds = |image: &Image, _| image.holds_receptions(config, |priority| demand.sps_k1(priority));
                receptions = least(config, receptions, places, holds);
            }
        }
        let depth = |table: Table, built: bool| built.then(|| used[table as usize].next_power_of_two());
        build.tdra_depth = depth(Table::Tdra, true);
        build.tdd_slot_depth = depth(Table::TddSlot, build.tdd);
        build.type1_distance_depth = depth(Table::Type1Distance, build.type1);
        build.type1_slot_depth = depth(Table::Type1Slot, build.type1);
        build.type1_sliv_depth = depth(Table::Type1Sliv, build.type1);
        build.type1_offset_depth = depth(Table::Type1Offset, build.type1);
        build.length_depth = depth(Table::Length, build.type1);
        build.sps_receptions = (build.sps > 0).then_some(receptions);
        Some(build)
    }
}

/// Gives a build the options, spacings and plain sizes of a configuration.
fn raise(build: &mut Build, demand: &Demand<'_>) {
    let config = demand.config;
    needs::options(config).into_iter().for_each(|(_, needed, built)| *built(build) |= needed);
    for khz in needs::spacings(config) {
        (build.min_scs_khz, build.max_scs_khz) = (build.min_scs_khz.min(khz), build.max_scs_khz.max(khz));
    }
    build.cells = build.cells.max(config.cells.len());
    for cell in &config.cells {
        build.processes = build.processes.max(usize::from(cell.harq_processes).next_power_of_two());
        build.sps = build.sps.max(cell.sps.len());
        build.pdschs = build.pdschs.max(cell.max_pdschs());
    }
    build.open_slots = build.open_slots.max(demand.open_slots()).min(Build::DEFAULT.open_slots);
}

/// The least power of two from `size` that is enough when `set` puts it in the largest build, or else 2048.
fn least(
    config: &ValidConfig,
    mut size: usize,
    set: fn(&mut Build, usize),
    enough: impl Fn(&Image, usize) -> bool,
) -> usize {
    let mut build = Build::DEFAULT;
    while size < 2048 {
        set(&mut build, size);
        if Image::new(config, &build).is_ok_and(|image| enough(&image, size)) {
            break;
        }
        size *= 2;
    }
    size
}

/// Whether each sub-codebook has room for all of a report's DCIs, and the whole report is within `bits`.
fn holds_bits(image: &Image, demand: &Demand<'_>, bits: usize) -> bool {
    let holds = |(priority, entry): (usize, Priority)| {
        let priority = priority as u8;
        let (dcis, mut widest, mut total) = (demand.dcis(priority), 0, 0);
        for part in image.parts(priority).filter(|part| part.kind == PartKind::Dai) {
            let width = part.pucch_width.max(part.pusch_width) as usize;
            if (part.capacity as usize) < (dcis + SLACK).max(demand.seen.bits / width) {
                return false;
            }
            (widest, total) = (widest.max(width), total + SLACK * width);
        }
        let phases = ((entry.mask as usize + 1) * if entry.five { 5 } else { 1 }) << entry.subslot_bits;
        let lengths = image.0.entries().skip(entry.lengths as usize).take(if entry.type1 { phases } else { 0 });
        let type1 = lengths.map(|(_, it): (_, Length)| (it.pucch + it.fdm_pucch).max(it.pusch + it.fdm_pusch)).max();
        let (type1, sps) = (type1.unwrap_or(0) as usize, demand.sps_bits(priority));
        // Under Type-1 alone, SPS bits are sent in place of the occasions.
        bits >= if widest == 0 { type1.max(sps) } else { type1 + sps + total + dcis * widest }
    };
    demand.seen.bits <= bits && image.0.entries().all(holds)
}

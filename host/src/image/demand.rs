//! The most that traffic under a configuration keeps pending: by what a base station may do, and by what one has done.
//!
//! A base station takes K1 from the configured sets or from that of DCI 1_0, and does not schedule a HARQ process again
//! before its feedback. DCIs with no PDSCH take no process, so they get an allowance: a release for each SPS
//! configuration, and one more DCI for each cell.

use super::{fallback_k1, needs, shift};
use alloc::collections::{BTreeMap, BTreeSet};
use harqack_types::{Cell, Config, Dci, Event, Format, INAPPLICABLE_K1, Purpose, ValidConfig};

/// What a scenario's events have needed so far.
#[derive(Clone, Debug, Default)]
pub struct Seen {
    /// By priority: the largest K1 of any DCI, and of an SPS activation.
    k1: [u64; 2],
    sps_k1: [u64; 2],
    /// The DCIs of each open slot or sub-slot, by its start in 960 kHz symbols and its priority.
    open: BTreeMap<(u64, u8), usize>,
    /// DCIs with the inapplicable K1, by priority.
    held: [usize; 2],
    most_open: usize,
    most_dcis: usize,
    /// The longest codebook.
    pub bits: usize,
}

impl Seen {
    /// Takes an event that is valid under the configuration.
    pub fn add(&mut self, config: &ValidConfig, event: &Event) {
        // A verdict can be early, and closes nothing.
        if let Some(time) = config.time_of(event).filter(|_| !matches!(event, Event::Decode(_))) {
            let uplink = config.pucch_scs_khz;
            let present = uplink.symbol_start(uplink.slot_at(time), 0);
            self.open.retain(|&(start, _), _| start >= present);
        }
        match event {
            Event::Dci(dci) => config.cell(dci.cell).into_iter().for_each(|cell| self.add_dci(config, cell, dci)),
            Event::Report(report) => {
                let slot = config.pucch_scs_khz.symbol_start(report.slot, 0);
                self.open.remove(&(slot + u64::from(report.subslot) * unit(config, report.priority), report.priority));
            }
            _ => {}
        }
    }

    fn add_dci(&mut self, config: &Config, cell: &Cell, dci: &Dci) {
        let activated = dci.sps.first().and_then(|&index| cell.sps_config(index));
        let activated = activated.filter(|_| dci.purpose == Purpose::SpsActivation);
        let priority = usize::from(activated.map_or(dci.priority, |sps| sps.priority));
        let Ok(k1) = u64::try_from(dci.k1) else {
            self.held[priority] += 1;
            return;
        };
        self.k1[priority] = self.k1[priority].max(k1);
        if activated.is_some() {
            self.sps_k1[priority] = self.sps_k1[priority].max(k1);
        }
        let dcis = self.open.entry((feedback_start(config, cell, dci, k1), dci.priority)).or_default();
        *dcis += 1 + core::mem::take(&mut self.held[priority]);
        self.most_dcis = self.most_dcis.max(*dcis);
        self.most_open = self.most_open.max(self.open.len());
    }
}

/// An uplink slot or sub-slot, in 960 kHz symbols.
fn unit(config: &Config, priority: u8) -> u64 {
    u64::from(config.subslot_symbols_of(priority).unwrap_or(14)) << shift(config.pucch_scs_khz)
}

/// When the feedback slot of a DCI starts, in 960 kHz symbols (9.2.3).
fn feedback_start(config: &Config, cell: &Cell, dci: &Dci, k1: u64) -> u64 {
    let row = dci.row.filter(|_| dci.purpose == Purpose::Pdsch);
    let last = row.and_then(|row| cell.row(dci.format, dci.common, row.into())?.last());
    let group = config.multicast.as_ref().zip(dci.rnti).and_then(|(multicast, rnti)| multicast.group(rnti));
    let aggregates = dci.format == Format::F1_2 || dci.format == Format::F1_1 && cell.max_pdschs() == 1;
    let factor = group.map_or(if aggregates { cell.aggregation } else { 1 }, |group| group.aggregation);
    let (slot, symbol) = last.map_or((dci.slot, dci.last_symbol()), |row| {
        (dci.slot + u64::from(row.k0) + u64::from(row.repetitions.unwrap_or(factor)) - 1, row.last_symbol())
    });
    let symbols = if config.subslot_symbols_of(dci.priority).is_some() { symbol + 1 } else { 14 };
    let unit = unit(config, dci.priority);
    ((cell.scs_khz.symbol_start(slot, symbols) - 1) / unit + k1) * unit
}

/// How long a reception awaits its report after its own slot, in 960 kHz slots: to the end of the whole uplink slot.
pub fn wait(config: &Config, priority: u8, k1: u64) -> u64 {
    (k1 * unit(config, priority)).div_ceil(14) + config.pucch_scs_khz.slot_start(1)
}

/// The limits of one scenario.
pub struct Demand<'a> {
    pub config: &'a Config,
    pub seen: &'a Seen,
}

impl Demand<'_> {
    fn k1_set(&self, priority: u8) -> BTreeSet<i16> {
        let multicast = self.config.multicast.iter().flat_map(|multicast| &multicast.k1);
        self.config.k1_of(priority).iter().chain(multicast).copied().chain(fallback_k1(self.config)).collect()
    }

    fn largest_k1(&self, priority: u8) -> u64 {
        self.k1_set(priority).last().map_or(0, |&k1| k1 as u64)
    }

    /// The largest K1 that an SPS configuration can be given.
    pub fn sps_k1(&self, priority: u8) -> u64 {
        self.largest_k1(priority).max(self.seen.sps_k1[usize::from(priority)])
    }

    /// The DCIs of a cell that can await their feedback at once.
    fn pending(cell: &Cell) -> usize {
        usize::from(cell.harq_processes) + cell.sps.len() + 1
    }

    /// Feedback slots open at once: those that a DCI can reach, or one for each thing that is pending.
    pub fn open_slots(&self) -> usize {
        let (config, priorities) = (self.config, 0..self.config.priorities());
        let reach: u64 = priorities.clone().map(|priority| self.reach(priority)).sum();
        let dcis = config.cells.iter().map(Self::pending).sum::<usize>().max(self.seen.most_open);
        let receptions: u64 = priorities.map(|p| self.receptions(p, wait(config, p, self.sps_k1(p)))).sum();
        // A report for a slot with nothing pending may take one too.
        reach.min(dcis as u64 + receptions + 1) as usize
    }

    /// The slots or sub-slots from the start of a DCI's uplink slot to its furthest feedback.
    fn reach(&self, priority: u8) -> u64 {
        let config = self.config;
        let groups = config.multicast.iter().flat_map(|multicast| &multicast.groups).map(|group| group.aggregation);
        let end = |cell: &Cell| {
            let factors = cell.sps.iter().filter_map(|sps| sps.aggregation).chain(groups.clone());
            let factor = factors.fold(cell.aggregation, u8::max);
            let slots = needs::rows(cell).map(|row| u64::from(row.k0) + u64::from(row.repetitions.unwrap_or(factor)));
            // A faster cell's DCI can come in the last of its slots within an uplink slot.
            let late = config.pucch_scs_khz.slot_start(1).saturating_sub(cell.scs_khz.slot_start(1));
            14 * (late + cell.scs_khz.slot_start(slots.max().unwrap_or(1)))
        };
        // A slower cell's DCI shows only that its own slot has begun.
        let end = config.cells.iter().map(end).max().unwrap_or(0);
        end.div_ceil(unit(config, priority)) + self.largest_k1(priority).max(self.seen.k1[usize::from(priority)])
    }

    /// The SPS receptions of a priority that can end within a time, in 960 kHz slots.
    fn receptions(&self, priority: u8, time: u64) -> u64 {
        let of_cell = |cell: &Cell| -> u64 {
            let own = cell.sps.iter().filter(|sps| sps.priority == priority);
            own.map(|sps| time.div_ceil(cell.scs_khz.slot_start(sps.period_slots.into()))).sum()
        };
        self.config.cells.iter().map(of_cell).sum()
    }

    /// The SPS bits of a report. Those from before an activation can have another K1, and so share it.
    pub fn sps_bits(&self, priority: u8) -> usize {
        2 * self.receptions(priority, self.config.pucch_scs_khz.slot_start(1)) as usize
    }

    /// The Type-2 DCIs of a report, lost ones included: those whose PDSCH a K1 can lead there, or all that are pending.
    pub fn dcis(&self, priority: u8) -> usize {
        let (config, k1) = (self.config, self.k1_set(priority));
        let of_cell = |cell: &Cell| {
            let slots = k1.len() * cell.scs_khz.slot_at(config.pucch_scs_khz.slot_start(1)).max(1) as usize;
            // With FDM, a multicast PDSCH can lie beside a unicast one.
            let pdschs = slots * (usize::from(config.pdsch_per_slot) + usize::from(cell.multicast.is_some()));
            let placed = if k1.contains(&INAPPLICABLE_K1) { usize::MAX } else { pdschs + cell.sps.len() + 1 };
            placed.min(Self::pending(cell))
        };
        config.cells.iter().map(of_cell).sum::<usize>().max(self.seen.most_dcis)
    }
}

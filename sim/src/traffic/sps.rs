//! Semi-persistent scheduling. The base station follows the UE's view: a lost activation or release changes nothing.

use super::compose::entries;
use super::station::{Action, Carrier, OLDEST, Station};
use super::timing::{Time, start_of};
use harqack_types::{Dci, Decode, Event, Format, Purpose, Row, Sps};

/// How many periods early a verdict can come without moving the UE's clock.
const MOST_PERIODS_EARLY: u64 = 14;

#[derive(Clone, Copy)]
pub struct Activation {
    sps: Sps,
    row: Row,
    repetitions: u64,
    k1: i16,
    /// The first slot of its first reception.
    start: u64,
    /// The most feedback slots that its receptions keep open at once.
    pub open_slots: usize,
}

impl Activation {
    fn period(&self) -> u64 {
        self.sps.period_slots.into()
    }

    fn is_in(&self, slot: u64) -> bool {
        slot >= self.start && (slot - self.start) % self.period() < self.repetitions
    }
}

#[derive(Default)]
pub struct CellSps {
    /// In order of configuration index.
    active: Vec<Activation>,
    /// The slot from which `active` has held.
    since: u64,
    /// The latest slot with a verdict. An activation or release up to it could take that verdict's reception away.
    decided: Option<u64>,
}

impl CellSps {
    fn find(&self, index: u8) -> Option<Activation> {
        self.active.iter().find(|active| active.sps.index == index).copied()
    }

    /// The K1 of the first of these configurations that is active.
    pub fn k1_of(&self, indexes: &[u8]) -> Option<i16> {
        indexes.iter().find_map(|&index| self.find(index)).map(|active| active.k1)
    }

    pub fn open_slots(&self) -> usize {
        self.active.iter().map(|active| active.open_slots).sum()
    }
}

impl Carrier<'_> {
    /// Whether the UE is known to receive some repetition of the reception that starts in `start` (TS 38.214 5.1).
    fn receives(&self, own: &Activation, start: u64, pdsch_per_slot: u8) -> bool {
        let in_slot = |slot: u64| {
            let (mut used, mut count) = (0u16, 0);
            for active in self.sps.active.iter().filter(|a| a.is_in(slot) && self.directions.allow(slot, &a.row)) {
                let symbols = ((1 << active.row.length) - 1) << active.row.start;
                if used & symbols == 0 && count < pdsch_per_slot {
                    if active.sps.index == own.sps.index {
                        return true;
                    }
                    (used, count) = (used | symbols, count + 1);
                }
            }
            false
        };
        (start.max(self.sps.since)..start + own.repetitions).any(in_slot)
    }
}

impl Station<'_> {
    /// Makes `dci` an activation or a release. Returns whether it is multicast.
    pub fn choose_sps_control(&mut self, place: usize, dci: &mut Dci) -> Option<bool> {
        (self.carriers[place].sps.decided < Some(dci.slot) || self.misbehave(50)).then_some(())?;
        let Carrier { cell, sps: state, .. } = &self.carriers[place];
        let sps = self.dice.pick(&cell.sps);
        let release = self.dice.percent(if state.find(sps.index).is_some() { 60 } else { 5 });
        (dci.sps, dci.priority) = (vec![sps.index], sps.priority);
        dci.purpose = if release { Purpose::SpsRelease } else { Purpose::SpsActivation };
        // Clause 18: a unicast DCI may release multicast SPS.
        let multicast = sps.multicast && (!release || self.dice.percent(70));
        if release && self.dice.percent(25) {
            let others = cell.sps.iter().filter(|other| other.index != sps.index && (other.multicast || !multicast));
            dci.sps.extend(others.filter(|_| self.dice.percent(50)).map(|other| other.index));
        }
        Some(multicast)
    }

    /// `None` where one of its receptions might have no Type-1 occasion.
    pub fn activation(&self, place: usize, dci: &Dci, repetitions: u64) -> Option<Activation> {
        let cell = self.carriers[place].cell;
        let (sps, row) = (*cell.sps_config(dci.sps[0])?, *entries(cell, dci).first()?);
        // Pruning then looks at the last slot only, which may be uplink while an earlier one is received.
        let tables = [&cell.tdra, &cell.tdra_common, &cell.tdra_1_2].into_iter();
        let mut rows = tables.chain(cell.multicast.as_ref().map(|multicast| &multicast.tdra)).flatten();
        let last_slot_only = cell.time_bundling || rows.any(|row| row.repetitions.is_some());
        if !self.is_type2(dci) && cell.tdd.is_some() && repetitions > 1 && last_slot_only {
            return None;
        }
        // A feedback slot is open from the start of a reception's last slot to the end of the whole uplink slot.
        let uplink = self.priorities[usize::from(sps.priority)].uplink;
        let open = start_of(cell.scs_khz, 1) + (dci.k1 as u64 + uplink.per_slot) * uplink.length;
        let apart = start_of(cell.scs_khz, sps.period_slots.into()).max(uplink.length);
        let open_slots = open.div_ceil(apart) as usize;
        Some(Activation { sps, row, repetitions, k1: dci.k1, start: dci.slot + u64::from(row.k0), open_slots })
    }

    pub fn activate(&mut self, place: usize, mut dci: Dci, activation: Activation) -> Option<usize> {
        let (index, slot) = (activation.sps.index, dci.slot);
        let carrier = &mut self.carriers[place];
        let mut active = carrier.sps.active.clone();
        active.retain(|other| other.sps.index != index);
        active.insert(active.partition_point(|other| other.sps.index < index), activation);

        std::mem::swap(&mut carrier.sps.active, &mut active);
        let inline =
            carrier.receives(&activation, activation.start, self.config.pdsch_per_slot) && self.dice.percent(40);
        std::mem::swap(&mut carrier.sps.active, &mut active);
        if inline {
            dci.results = vec![(!self.dice.percent(self.style.crc_failure)).into()];
        }
        if !dci.one_shot && self.dice.percent(30) {
            // The configuration's priority counts, not the DCI's.
            dci.priority = 0;
        }
        let event = self.offer(Event::Dci(dci))?;
        self.change(place, slot, &[index]);
        let state = &mut self.carriers[place].sps;
        state.active = active;
        state.decided = inline.then_some(activation.start + activation.repetitions - 1);
        self.plan_reception(place, &activation, activation.start);
        Some(event)
    }

    pub fn release(&mut self, place: usize, dci: Dci) -> Option<usize> {
        let (slot, indexes) = (dci.slot, dci.sps.clone());
        let event = self.offer(Event::Dci(dci))?;
        self.change(place, slot, &indexes);
        Some(event)
    }

    /// An impossible release: in the slot of a reception that has been reported.
    pub fn release_too_late(&mut self, place: usize, index: u8, slot: u64) {
        let cell = self.carriers[place].cell;
        let time = start_of(cell.scs_khz, slot);
        if self.dci_times.last() < Some(&time) && self.now < time + OLDEST / 2 {
            let mut dci = Dci::default();
            (dci.cell, dci.slot, dci.purpose, dci.sps) = (cell.index, slot, Purpose::SpsRelease, vec![index]);
            dci.format = if cell.fallback_only { Format::F1_0 } else { Format::F1_2 };
            (dci.k1, dci.counter_dai) = (1, Some(0));
            self.offer(Event::Dci(dci));
        }
    }

    /// Ends some configurations in `from`. Verdicts that were planned for that slot or later no longer hold.
    fn change(&mut self, cell: usize, from: u64, ended: &[u8]) {
        let state = &mut self.carriers[cell].sps;
        state.active.retain(|active| !ended.contains(&active.sps.index));
        state.since = from;
        self.agenda.retain(|(_, action)| match *action {
            Action::Reception { place, index, .. } => place != cell || !ended.contains(&index),
            Action::SpsVerdict { place, slot, .. } => place != cell || slot < from,
            _ => true,
        });
    }

    fn plan_reception(&mut self, place: usize, active: &Activation, start: u64) {
        let time = start_of(self.carriers[place].cell.scs_khz, start + active.repetitions - 1);
        self.plan(time, Action::Reception { place, index: active.sps.index, start });
    }

    /// Plans a reception's report and verdict, and the next reception.
    pub fn reception(&mut self, place: usize, index: u8, start: u64) {
        let Some(active) = self.carriers[place].sps.find(index) else { return };
        self.plan_reception(place, &active, start + active.period());
        let (scs, priority) = (self.carriers[place].cell.scs_khz, active.sps.priority);
        let uplink = self.priorities[usize::from(priority)].uplink;
        let n = uplink.reference(scs, start + active.repetitions - 1, active.row.last_symbol()) + active.k1 as u64;
        let deadline = (n + 1) * uplink.length - 1;
        if deadline < self.quiet_until || n < self.priorities[usize::from(priority)].first_open {
            return;
        }
        let at = self.open_slot(priority, n);
        self.slots[at].reception = Some((place, index, start + active.repetitions - 1));
        if self.now < self.quiet_until {
            return;
        }
        // An early and a late verdict together stay within what the core tells apart.
        let most_early = (OLDEST / 2 / start_of(scs, active.period())).min(MOST_PERIODS_EARLY);
        let early = self.dice.maybe(3, |dice| dice.between(0, most_early));
        let time = self.dice.between(self.now, deadline.clamp(self.now, self.now + OLDEST / 2));
        for (periods, time) in std::iter::once((0, time)).chain(early.map(|periods| (periods, self.now))) {
            let start = start + periods * active.period();
            let received = self.carriers[place].receives(&active, start, self.config.pdsch_per_slot);
            if (received || self.misbehave(3)) && !self.dice.percent(self.style.no_verdict) {
                self.plan(time, Action::SpsVerdict { place, index, slot: start + active.repetitions - 1 });
            }
        }
    }

    pub fn sps_verdict(&mut self, place: usize, index: u8, slot: u64) {
        let mut decode = Decode::default();
        (decode.cell, decode.sps, decode.slot) = (self.carriers[place].cell.index, Some(index), Some(slot));
        decode.results = vec![(!self.dice.percent(self.style.crc_failure)).into()];
        self.offer(Event::Decode(decode));
        let state = &mut self.carriers[place].sps;
        state.decided = state.decided.max(Some(slot));
    }

    /// The model and the core both go through each reception of a silence, so there are a few hundred at most.
    pub fn longest_silence(&self) -> Time {
        let periods = self.carriers.iter().flat_map(|carrier| {
            carrier.sps.active.iter().map(|active| start_of(carrier.cell.scs_khz, active.period()))
        });
        periods.clone().min().map_or(Time::MAX, |shortest| shortest * 400 / periods.count() as u64)
    }
}

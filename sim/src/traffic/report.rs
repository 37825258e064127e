//! Feedback slots and their reports.

use super::dai::Counted;
use super::size::Counts;
use super::station::{Action, OLDEST, Station};
use super::timing::{Time, start_of, symbol_at};
use harqack_types::{Channel, CodebookType, Event, Grant, Report};

const MOST_DCIS_AFTER_GRANT: usize = 400;

/// An uplink slot or sub-slot in which the base station expects feedback.
pub struct FeedbackSlot {
    pub priority: u8,
    pub n: u64,
    /// Its report was skipped. It takes up room in the core until an event shows that it has passed.
    pub closed: bool,
    pub type3: bool,
    /// One of its SPS receptions: the cell's place, the configuration and the last slot.
    pub reception: Option<(usize, u8, u64)>,
    pub counts: Counts,
    pub dcis: Vec<Counted>,
}

impl FeedbackSlot {
    pub fn add(&mut self, dci: Counted) {
        self.counts[dci.sub] += 1;
        self.dcis.push(dci);
    }
}

impl Station<'_> {
    pub fn find_slot(&self, priority: u8, n: u64) -> Option<usize> {
        self.slots.iter().position(|slot| (slot.priority, slot.n) == (priority, n))
    }

    /// The place of a feedback slot. A new one has its report planned, mostly for its very end.
    pub fn open_slot(&mut self, priority: u8, n: u64) -> usize {
        self.find_slot(priority, n).unwrap_or_else(|| {
            let length = self.priorities[usize::from(priority)].uplink.length;
            let offset =
                if self.dice.percent(15) || self.misbehave(40) { self.dice.between(0, length - 1) } else { length - 1 };
            self.plan(n * length + offset, Action::Report { priority, n });
            let (counts, dcis) = (Counts::default(), Vec::new());
            self.slots.push(FeedbackSlot { priority, n, closed: false, type3: false, reception: None, counts, dcis });
            self.slots.len() - 1
        })
    }

    /// How many more slots may be opened. One is kept for a report that has nothing pending, unless it is the only one.
    pub fn spare_slots(&self) -> usize {
        let sps: usize = self.carriers.iter().map(|carrier| carrier.sps.open_slots()).sum();
        self.bounds.open_slots.saturating_sub(self.slots.len() + sps + usize::from(self.bounds.open_slots > 1))
    }

    /// Now and then, a report for a slot that may have nothing pending.
    pub fn plan_idle_report(&mut self) {
        if self.dice.percent(4) && self.spare_slots() > 0 {
            let priority = self.dice.byte(0, self.config.priorities() - 1);
            let length = self.priorities[usize::from(priority)].uplink.length;
            let n = self.now / length + self.dice.between(1, 4);
            self.open_slot(priority, n);
        }
    }

    /// Forgets the skipped slots that any DCI from now on leaves behind.
    pub fn forget_skipped_slots(&mut self) {
        if self.slots.iter().any(|slot| slot.closed) {
            let slowest = self.config.cells.iter().fold(self.config.pucch_scs_khz, |scs, cell| scs.min(cell.scs_khz));
            let reached = start_of(slowest, symbol_at(slowest, self.now).0);
            for at in (0..self.slots.len()).rev() {
                let slot = &self.slots[at];
                if slot.closed && slot.n * self.priorities[usize::from(slot.priority)].uplink.length < reached {
                    let mut slot = self.slots.remove(at);
                    self.number(&mut slot.dcis);
                }
            }
        }
    }

    pub fn report(&mut self, priority: u8, n: u64) {
        let Some(at) = self.find_slot(priority, n) else { return };
        if self.dice.percent(self.style.skipped_report) {
            // It can still gain DCIs until it ends, so they are numbered when it is forgotten.
            self.slots[at].closed = true;
            return;
        }
        let mut slot = self.slots.remove(at);
        let state = &mut self.priorities[usize::from(priority)];
        state.first_open = n + 1;
        let mut report = Report::default();
        (report.slot, report.subslot) = (n / state.uplink.per_slot, (n % state.uplink.per_slot) as u8);
        report.priority = priority;
        if self.dice.percent(self.style.pusch) {
            self.move_to_pusch(&mut report, &slot);
        } else if self.dice.percent(25) {
            (report.sr_bits, report.csi_bits) = (self.dice.byte(0, 4).into(), self.dice.pick(&[0, 0, 2, 5, 11, 300]));
        }
        let bundling = match report.channel {
            Channel::Pucch => self.config.spatial_bundling_pucch,
            Channel::Pusch => self.config.spatial_bundling_pusch,
        };
        self.number(&mut slot.dcis);
        let repeat = self.misbehave(1).then(|| report.clone());
        if let Some(event) = self.offer(Event::Report(report)) {
            self.reports += 1;
            self.expect(event, &slot, bundling);
            if let Some((place, index, last_slot)) = slot.reception.filter(|_| self.misbehave(3)) {
                self.release_too_late(place, index, last_slot);
            }
        }
        repeat.and_then(|report| self.offer(Event::Report(report)));
    }

    fn move_to_pusch(&mut self, report: &mut Report, slot: &FeedbackSlot) {
        report.channel = Channel::Pusch;
        report.grant = self.grant().filter(|_| self.dice.percent(75));
        if self.dice.percent(30) {
            return;
        }
        let scs = self.config.cells[0].scs_khz;
        let granted = report.grant.map_or(Time::MAX, |grant| scs.symbol_start(grant.slot, grant.symbol));
        // The DAI counts what had been sent by the grant; 3 stands for none too (table 9.1.3-2).
        let total = |sub: usize| {
            (slot.dcis.iter().filter(|dci| dci.sub == sub && dci.occasion <= granted).count() + 3) as u8 % 4
        };
        let unicast = self.config.codebook_of(report.priority);
        let second = self.priorities[usize::from(report.priority)].sizes.widths[1][0] > 0;
        report.ul_dai = match unicast {
            CodebookType::Dynamic => (0..=usize::from(second)).map(total).collect(),
            _ => vec![self.dice.percent(60).into()],
        };
        let fdm = self.config.multicast.as_ref().is_some_and(|multicast| multicast.fdm);
        report.ul_dai_multicast = match self.config.multicast_codebook_of(report.priority) {
            // One field serves all groups, so it follows the fullest.
            Some(CodebookType::Dynamic) => {
                (2..slot.counts.len()).max_by_key(|&sub| slot.counts[sub]).map(total).filter(|_| self.dice.percent(75))
            }
            Some(_) if fdm || unicast == CodebookType::Dynamic => Some(self.dice.percent(60).into()),
            _ => None,
        };
    }

    /// The occasion of an uplink grant: now, or around that of a recent DCI.
    fn grant(&mut self) -> Option<Grant> {
        let recent = self.dci_times.iter().rev().nth(self.dice.count(0, 5)).copied();
        let time = recent.filter(|&time| time + OLDEST > self.now && self.dice.percent(60)).unwrap_or(self.now);
        let scs = self.config.cells[0].scs_khz;
        let mut grant = Grant::default();
        (grant.slot, grant.symbol) = symbol_at(scs, time);
        let granted = scs.symbol_start(grant.slot, grant.symbol);
        self.dci_times.iter().rev().nth(MOST_DCIS_AFTER_GRANT).is_none_or(|&time| time <= granted).then_some(grant)
    }
}

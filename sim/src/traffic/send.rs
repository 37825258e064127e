//! Sends one DCI: gives it processes and a feedback slot, keeps it within the build, and perhaps loses it.

use super::compose::{entries, pdsch_start};
use super::dai::Counted;
use super::size::Counts;
use super::station::Station;
use super::timing::fallback_k1;
use harqack_types::{Cell, CodebookType, Dci, Event, Format, Group, GroupFeedback, INAPPLICABLE_K1, Purpose, Spec};

const MOST_HELD_PDSCHS: usize = 48;

impl<'a> Station<'a> {
    /// `None` where the DCI turns out not to be possible now.
    pub fn send(&mut self, place: usize, mut dci: Dci) -> Option<()> {
        let cell = self.carriers[place].cell;
        let priority = usize::from(dci.priority);
        let repetitions = self.repetitions(cell, &dci);
        let last = entries(cell, &dci).last().filter(|_| dci.purpose != Purpose::TciUpdate);
        let (end_slot, end_symbol) = match last {
            Some(row) => (dci.slot + u64::from(row.k0) + repetitions - 1, row.last_symbol()),
            None => (dci.slot, dci.last_symbol()),
        };
        let reference = self.priorities[priority].uplink.reference(cell.scs_khz, end_slot, end_symbol);
        if dci.k1 != INAPPLICABLE_K1 {
            dci.k1 = self.choose_k1(place, &dci, reference)?;
        }
        let n = u64::try_from(dci.k1).ok().map(|k1| reference + k1);
        if !matches!(dci.purpose, Purpose::SpsActivation | Purpose::OneShot) {
            // Type-2 values are filled in once the slot is complete. Under Type-1 the counter only decides fallback.
            let counts = dci.format.is_fallback() || self.is_type2(&dci);
            dci.counter_dai =
                counts.then(|| self.dice.pick(&[0, 0, 0, 0, 1, 2, 3]) % (1 << self.config.counter_dai_bits));
        }

        let pdschs = if dci.purpose == Purpose::Pdsch { self.received_pdschs(place, &dci, repetitions) } else { 0 };
        if dci.purpose == Purpose::Pdsch {
            if pdschs == 0 {
                dci.harq = Some(0);
                return self.misbehave(1).then(|| _ = self.offer(Event::Dci(dci)));
            }
            dci.harq = Some(self.free_processes(place, pdschs)?);
        }
        let acknowledged = self.is_acknowledged(cell, &dci, pdschs);
        let wants_slot = acknowledged || dci.requests_type3() || dci.purpose == Purpose::SpsActivation;
        let slot = n.filter(|_| wants_slot);
        if slot.is_some_and(|n| n < self.priorities[priority].first_open) {
            return self.misbehave(20).then(|| _ = self.offer(Event::Dci(dci)));
        }
        let mut counted = (acknowledged && self.is_type2(&dci)).then(|| self.counted(cell, &dci));
        let takes_held = slot.is_some() && dci.rnti.is_none() && self.held_before(dci.priority) > 0;
        let activation = match dci.purpose {
            Purpose::SpsActivation => Some(self.activation(place, &dci, repetitions)?),
            _ => None,
        };
        let reserve = activation.map_or(0, |activation| activation.open_slots);
        self.has_room(&dci, slot, counted.as_ref(), takes_held, reserve).then_some(())?;

        // Were the DCI that ends a hold lost, the UE would put the held bits in a slot that has no room for them.
        let chance = if self.lost_last { self.style.loss.max(self.style.loss_burst) } else { self.style.loss };
        self.lost_last = !takes_held && self.dice.percent(chance);
        let (priority_index, type3) = (dci.priority, dci.requests_type3());
        let deadline = n.map(|n| (n + 1) * self.priorities[priority].uplink.length - 1);
        let event = match activation {
            _ if self.lost_last => None,
            Some(activation) => Some(self.activate(place, dci, activation)?),
            None if dci.purpose == Purpose::SpsRelease => Some(self.release(place, dci)?),
            None if dci.purpose == Purpose::Pdsch => Some(self.transmit(place, dci, pdschs, deadline)?),
            None => Some(self.offer(Event::Dci(dci))?),
        };
        counted.iter_mut().for_each(|counted| counted.event = event);
        let Some(n) = slot else {
            self.priorities[priority].held.extend(counted);
            return Some(());
        };
        let at = self.open_slot(priority_index, n);
        let (earlier, slot) = (self.held_before(priority_index), &mut self.slots[at]);
        if takes_held {
            self.priorities[priority].held.drain(..earlier).for_each(|held| slot.add(held));
        }
        counted.into_iter().for_each(|counted| slot.add(counted));
        slot.type3 |= type3;
        Some(())
    }

    /// How many of a priority's held DCIs are from earlier monitoring occasions. Only those take a DCI's slot (9.1.3).
    fn held_before(&self, priority: u8) -> usize {
        self.priorities[usize::from(priority)].held.partition_point(|held| held.occasion < self.now)
    }

    fn group(&self, dci: &Dci) -> Option<&'a Group> {
        self.config.multicast.as_ref()?.group(dci.rnti?)
    }

    pub fn is_type2(&self, dci: &Dci) -> bool {
        let multicast = dci.rnti.and_then(|_| self.config.multicast_codebook_of(dci.priority));
        multicast.unwrap_or(self.config.codebook_of(dci.priority)) == CodebookType::Dynamic
    }

    /// The slots that each of its PDSCHs spans (TS 38.214 5.1.2.1).
    fn repetitions(&self, cell: &Cell, dci: &Dci) -> u64 {
        let sps = dci.sps.first().and_then(|&index| cell.sps_config(index));
        let own = sps.and_then(|sps| sps.aggregation);
        let factor = match (self.group(dci), dci.format) {
            (Some(group), _) if sps.is_none() || self.config.spec == Spec::V17 => group.aggregation,
            (Some(_), _) => own.unwrap_or(1),
            (None, Format::F1_0) => 1,
            (None, Format::F1_1) if cell.max_pdschs() > 1 => own.unwrap_or(1),
            (None, _) => own.unwrap_or(cell.aggregation),
        };
        entries(cell, dci).first().and_then(|row| row.repetitions).unwrap_or(factor).into()
    }

    /// How many of its PDSCHs are clear of uplink in some slot.
    fn received_pdschs(&self, place: usize, dci: &Dci, repetitions: u64) -> u8 {
        let carrier = &self.carriers[place];
        let received = entries(carrier.cell, dci).iter().filter(|row| {
            (0..repetitions).any(|repetition| carrier.directions.allow(dci.slot + u64::from(row.k0) + repetition, row))
        });
        received.count() as u8
    }

    /// Whether it has bits of its own in a Type-1 or Type-2 codebook.
    fn is_acknowledged(&self, cell: &Cell, dci: &Dci, pdschs: u8) -> bool {
        let first = dci.harq.unwrap_or(0);
        let mut processes = (first..first + pdschs).map(|process| process % cell.harq_processes);
        match dci.purpose {
            Purpose::SpsActivation | Purpose::OneShot => false,
            _ if self.group(dci).is_some_and(|group| group.feedback == GroupFeedback::Disabled) => false,
            Purpose::Pdsch => dci.feedback != Some(false) && processes.any(|h| !cell.feedback_disabled.contains(&h)),
            _ => true,
        }
    }

    fn choose_k1(&mut self, place: usize, dci: &Dci, reference: u64) -> Option<i16> {
        let (config, cell) = (self.config, self.carriers[place].cell);
        let configured = config.k1_of(dci.priority);
        let signalled = match &config.multicast {
            Some(multicast) if dci.rnti.is_some() && !multicast.k1.is_empty() => &multicast.k1,
            _ if dci.format == Format::F1_0 => fallback_k1(config.pucch_scs_khz),
            _ => configured,
        };
        // A Type-1 codebook has occasions for the configured values only.
        let any = dci.format != Format::F1_0 || cell.fallback_only || self.is_type2(dci);
        let values = signalled.iter().copied().filter(|k1| *k1 >= 0 && (any || configured.contains(k1)));

        // A release in the slot of a reception must share its PUCCH (9.1).
        let released = self.carriers[place].sps.k1_of(&dci.sps).filter(|_| dci.purpose == Purpose::SpsRelease);
        if let Some(k1) = released.filter(|&k1| values.clone().any(|value| value == k1) && self.dice.percent(70)) {
            return Some(k1);
        }
        if !self.dice.percent(self.style.gather) {
            return self.dice.among(values);
        }
        let open = self.slots.iter().filter(|slot| slot.priority == dci.priority && !slot.closed);
        let mut distances = open.filter_map(|slot| i16::try_from(slot.n.checked_sub(reference)?).ok());
        let joining = distances.find(|&k1| values.clone().any(|value| value == k1));
        joining.or_else(|| values.max())
    }

    fn counted(&self, cell: &Cell, dci: &Dci) -> Counted {
        let pdschs = entries(cell, dci).len().max(1);
        let cbg_based = dci.format == Format::F1_1 && cell.cbg_of(dci.priority).is_some();
        let second = dci.purpose == Purpose::Pdsch && (cbg_based || pdschs > 1 && cell.bundling_groups != Some(1));
        let mut groups = self.config.multicast.iter().flat_map(|multicast| &multicast.groups);
        let group = dci.rnti.and_then(|rnti| groups.position(|group| group.rnti == rnti));
        Counted {
            sub: group.map_or(second.into(), |group| 2 + group),
            occasion: self.now,
            cell: dci.cell,
            start: pdsch_start(cell, dci),
            harq: dci.harq,
            pdschs,
            held: dci.k1 == INAPPLICABLE_K1,
            event: None,
        }
    }

    /// Whether the build can take the DCI into slot `n`, and keep `reserve` more slots for SPS.
    fn has_room(&self, dci: &Dci, n: Option<u64>, own: Option<&Counted>, takes_held: bool, reserve: usize) -> bool {
        let priority = &self.priorities[usize::from(dci.priority)];
        let slot = n.and_then(|n| self.find_slot(dci.priority, n)).map(|at| &self.slots[at]);
        let new_slots = usize::from(n.is_some() && slot.is_none()) + reserve;
        let mut counts = slot.map_or(Counts::default(), |slot| slot.counts);
        if own.is_some_and(|own| own.held) {
            let held = self.priorities.iter().flat_map(|priority| &priority.held).chain(own);
            if held.map(|held| held.pdschs).sum::<usize>() > MOST_HELD_PDSCHS {
                return false;
            }
            // Leave a position for the DCI that ends the hold.
            counts[..2].fill(1);
        }
        let held = priority.held.iter().filter(|held| takes_held && held.occasion < self.now || n.is_none());
        held.chain(own).for_each(|counted| counts[counted.sub] += 1);
        (new_slots == 0 || new_slots <= self.spare_slots()) && priority.sizes.hold(&counts)
    }
}

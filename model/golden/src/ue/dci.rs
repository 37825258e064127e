//! A detected DCI: its PDSCHs, their processes, and their place in a feedback slot.

use super::Ue;
use crate::feedback::Feedback;
use crate::process::{Pending, Target};
use crate::timing::{FeedbackSlot, symbol_end};
use harqack_types::{Cell, Config, Dci, Fault, Format, Group, GroupFeedback, INAPPLICABLE_K1, Purpose, Row, Scs};

/// The HARQ process of each entry of a row; `None` where it overlaps uplink.
pub type Processes = [Option<u8>; 8];

pub fn group<'a>(config: &'a Config, dci: &Dci) -> Option<&'a Group> {
    config.multicast.as_ref()?.group(dci.rnti?)
}

/// `harq-FeedbackEnablerMulticast` (clause 18); true for unicast.
pub fn group_has_feedback(config: &Config, dci: &Dci) -> bool {
    group(config, dci).is_none_or(|group| group.feedback != GroupFeedback::Disabled) && dci.feedback != Some(false)
}

/// Whether a unicast DCI takes an aggregation factor (TS 38.214 5.1.2.1).
pub fn aggregates(cell: &Cell, format: Format) -> bool {
    format == Format::F1_2 || format == Format::F1_1 && cell.max_pdschs() == 1
}

/// The entries of the DCI's row.
pub fn entries<'a>(cell: &'a Cell, dci: &Dci) -> &'a [Row] {
    dci.row.and_then(|row| cell.row(dci.format, dci.common, row.into())).unwrap_or_default()
}

/// The slots that a dynamically scheduled PDSCH spans.
pub fn repetitions(config: &Config, cell: &Cell, dci: &Dci, row: &Row) -> i64 {
    let factor = match group(config, dci) {
        Some(group) => group.aggregation,
        None if aggregates(cell, dci.format) => cell.aggregation,
        None => 1,
    };
    row.repetitions.unwrap_or(factor).into()
}

/// N_CBG/TB,max, if the DCI's PDSCH is CBG-based (9.1.1).
pub fn cbg_of(cell: &Cell, dci: &Dci) -> Option<u8> {
    cell.cbg_of(dci.priority).filter(|_| dci.format == Format::F1_1)
}

impl Ue {
    #[inline(always)]
    pub(super) fn dci(&mut self, dci: &Dci) -> Result<(), Fault> {
        self.schedule_plain(dci).unwrap_or_else(|| self.follow(dci))
    }

    /// Moves time on to a DCI's monitoring occasion.
    #[inline(always)]
    pub(super) fn monitor(&mut self, scs: Scs, dci: &Dci) -> Result<(), Fault> {
        let (occasion, time) = (scs.symbol_start(dci.slot, dci.symbol), scs.slot_start(dci.slot));
        if occasion < self.occasion {
            return Err(Fault::OutOfOrder);
        }
        self.occasion = occasion;
        self.latest = self.latest.max(time);
        self.reach(time);
        Ok(())
    }

    /// Does what any DCI says.
    #[inline(never)]
    fn follow(&mut self, dci: &Dci) -> Result<(), Fault> {
        let place = self.place(dci.cell);
        let scs = self.config.cells[place].scs_khz;
        self.monitor(scs, dci)?;
        self.settle_sps(scs.slot_start(dci.slot), None);
        match dci.purpose {
            Purpose::Pdsch => self.schedule(place, dci),
            Purpose::SpsActivation => self.activate(place, dci),
            Purpose::SpsRelease => self.release(place, dci),
            Purpose::OneShot => {
                let slot = self.slot_of(dci, place, dci.slot as i64, dci.last_symbol())?;
                self.give_slot(dci, slot);
                self.request_type3(dci, slot);
                Ok(())
            }
            // A TCI update sits where its row would (9.1.2.1).
            _ => {
                let row = entries(&self.config.cells[place], dci).first().copied();
                self.acknowledge(place, dci, row.filter(|_| dci.purpose == Purpose::TciUpdate), false)
            }
        }
    }

    /// The feedback slot of a DCI, counted from a reception's end; `None` for the inapplicable K1.
    pub(super) fn slot_of(
        &self,
        dci: &Dci,
        place: usize,
        n_d: i64,
        last_symbol: u8,
    ) -> Result<Option<FeedbackSlot>, Fault> {
        if dci.k1 == INAPPLICABLE_K1 {
            return Ok(None);
        }
        let slot = self.feedback_slot(dci.priority, place, n_d, last_symbol, dci.k1.into());
        if self.open.has_passed(slot) { Err(Fault::SlotPassed) } else { Ok(Some(slot)) }
    }

    /// A DCI with no PDSCH is one ACK (9.1). `row` gives its Type-1 occasion, in the DCI's slot; a release of
    /// `multicast_sps` takes a multicast occasion where the codebook has both kinds.
    pub(super) fn acknowledge(
        &mut self,
        place: usize,
        dci: &Dci,
        row: Option<Row>,
        multicast_sps: bool,
    ) -> Result<(), Fault> {
        if group(&self.config, dci).is_some_and(|group| group.feedback == GroupFeedback::Disabled) {
            return Ok(());
        }
        let mut feedback = Feedback { acks: [1, 0], ..Feedback::new(dci, self.occasion) };
        let Some(slot) = self.slot_of(dci, place, dci.slot as i64, dci.last_symbol())? else {
            self.hold(dci.priority, feedback, [None; 8], u64::MAX);
            return Ok(());
        };
        self.give_slot(dci, Some(slot));
        let open = self.open_slot(slot);
        feedback.position = self.free_occasion(open, place, dci, multicast_sps, dci.slot as i64, row.as_ref())?;
        hit!(ReleaseAck if dci.purpose == Purpose::SpsRelease);
        hit!(TciUpdateAck if dci.purpose == Purpose::TciUpdate);
        hit!(DormancyBy1_1 if dci.purpose == Purpose::ScellDormancy && dci.format == Format::F1_1);
        hit!(DormancyBy1_3 if dci.format == Format::F1_3);
        self.open[open].dcis.push(feedback);
        self.request_type3(dci, Some(slot));
        Ok(())
    }

    fn schedule(&mut self, place: usize, dci: &Dci) -> Result<(), Fault> {
        let cell = &self.config.cells[place];
        let rows = entries(cell, dci);
        let (Some(first), Some(&last)) = (rows.first(), rows.last()) else { return Ok(()) };
        let repetitions = repetitions(&self.config, cell, dci, first);
        let processes = self.processes_of(place, dci, rows, repetitions)?;
        let enabled = |process: &Option<u8>| process.is_some_and(|h| !cell.feedback_disabled.contains(&h));
        let received = processes[..rows.len()].iter().rev().fold(0, |mask, h| mask << 1 | u8::from(enabled(h)));
        let feedback = Feedback {
            start: Feedback::start_of(first),
            cbg: cbg_of(cell, dci),
            pdschs: rows.len() as u8,
            received: if group_has_feedback(&self.config, dci) { received } else { 0 },
            ..Feedback::new(dci, self.occasion)
        };
        let n_d = dci.slot as i64 + i64::from(last.k0) + repetitions - 1;
        let end = symbol_end(cell.scs_khz, n_d, last.last_symbol());
        let wanted = feedback.received != 0 || dci.one_shot;
        let slot = self.slot_of(dci, place, n_d, last.last_symbol());
        let slot = if wanted { slot? } else { slot.unwrap_or(None) };
        self.give_slot(dci, slot);

        hit!(Aggregation if slot.is_some() && repetitions > 1 && last.repetitions.is_none());
        hit!(RepetitionNumber if slot.is_some() && last.repetitions.is_some());
        hit!(DisabledProcess if received == 0);
        hit!(DisabledGroup if received != 0 && feedback.received == 0);
        hit!(UplinkTakesNoProcess if processes[..feedback.pdschs.into()].contains(&None));
        let mut targets = [None; 8];
        match slot {
            _ if feedback.received == 0 => {}
            Some(slot) => targets = self.place_pdschs(place, dci, feedback, slot, repetitions)?,
            None => self.hold(dci.priority, feedback, processes, end),
        }
        self.request_type3(dci, slot);
        for (h, target) in processes[..feedback.pdschs.into()].iter().zip(targets) {
            let Some(h) = *h else { continue };
            let (target, entry) = target.map_or((None, 0), |(target, entry)| (Some(target), entry));
            let pending = Pending { target, occasion: self.occasion, entry, tbs: dci.tbs(), cbg: feedback.cbg };
            let process = &mut self.processes[place][usize::from(h)];
            process.schedule(dci, pending);
            let earlier = process.latest.acks;
            if feedback.cbg.is_some() {
                self.record(pending, earlier, 0);
            }
            // Only a row of one PDSCH comes with its verdict.
            if !dci.results.is_empty() {
                self.decode_pending(place, h, pending, &dci.results)?;
            }
        }
        Ok(())
    }

    /// Consecutive processes go to the PDSCHs that do not overlap uplink (TS 38.214 5.1).
    pub(super) fn processes_of(
        &self,
        place: usize,
        dci: &Dci,
        rows: &[Row],
        repetitions: i64,
    ) -> Result<Processes, Fault> {
        let (mut processes, mut next) = ([None; 8], dci.harq.unwrap_or(0));
        let mut any = false;
        for (row, process) in rows.iter().zip(&mut processes) {
            let start = dci.slot as i64 + i64::from(row.k0);
            if !self.uplink_symbols[place].overlap_all(start..start + repetitions, row) {
                (*process, any) = (Some(next), true);
                next = if next + 1 == self.config.cells[place].harq_processes { 0 } else { next + 1 };
            }
        }
        if any { Ok(processes) } else { Err(Fault::AllInUplink) }
    }

    /// Adds a DCI's feedback to a slot. Returns, for each entry with feedback, its place in the slot's list and its
    /// entry there.
    fn place_pdschs(
        &mut self,
        place: usize,
        dci: &Dci,
        feedback: Feedback,
        slot: FeedbackSlot,
        repetitions: i64,
    ) -> Result<[Option<(Target, u8)>; 8], Fault> {
        let open = self.open_slot(slot);
        let cell = &self.config.cells[place];
        let rows = entries(cell, dci);
        let n_d = |row: &Row| dci.slot as i64 + i64::from(row.k0) + repetitions - 1;
        let occasion = |row: &Row| self.free_occasion(open, place, dci, false, n_d(row), Some(row));
        let target = |dci: u32| Target { slot, open: open as u32, dci };
        let received = (0..rows.len() as u8).filter(|entry| feedback.received >> entry & 1 == 1);
        let type1 = self.codebooks[usize::from(slot.priority)].type1_for(dci.format.is_multicast()).is_some();
        let (mut targets, next) = ([None; 8], self.open[open].dcis.len() as u32);
        if type1 && rows.len() > 1 && !cell.time_bundling {
            // Each PDSCH has an occasion of its own.
            let mut positions = [0; 8];
            for entry in received.clone().map(usize::from) {
                positions[entry] = occasion(&rows[entry])?;
            }
            for (at, entry) in (next..).zip(received.map(usize::from)) {
                self.open[open].dcis.push(Feedback { pdschs: 1, received: 1, position: positions[entry], ..feedback });
                targets[entry] = Some((target(at), 0));
            }
        } else {
            let position = if type1 { occasion(&rows[rows.len() - 1])? } else { next };
            self.open[open].dcis.push(Feedback { position, ..feedback });
            received.for_each(|entry| targets[usize::from(entry)] = Some((target(next), entry)));
        }
        Ok(targets)
    }

    /// The Type-1 occasion of a row that ends in slot `n_d`, which no other DCI may have. Under Type-2, the
    /// order of arrival.
    fn free_occasion(
        &self,
        open: usize,
        place: usize,
        dci: &Dci,
        multicast_sps: bool,
        n_d: i64,
        row: Option<&Row>,
    ) -> Result<u32, Fault> {
        let multicast = dci.format.is_multicast();
        let open = &self.open[open];
        let Some(type1) = self.codebooks[usize::from(dci.priority)].type1_for(multicast) else {
            return Ok(open.dcis.len() as u32);
        };
        let multicast = multicast || multicast_sps && type1.cast.covers(true);
        let position = type1.position(&open.occasions, place, multicast, n_d, row).ok_or(Fault::NoOccasion)?;
        let taken =
            open.dcis.iter().any(|other| other.position == position && type1.cast.covers(other.format.is_multicast()));
        if taken { Err(Fault::OccasionTaken) } else { Ok(position) }
    }

    pub(super) fn request_type3(&mut self, dci: &Dci, slot: Option<FeedbackSlot>) {
        if let Some(slot) = slot.filter(|_| dci.requests_type3()) {
            let open = self.open_slot(slot);
            hit!(Type3WithPdsch if dci.purpose == Purpose::Pdsch);
            hit!(Type3WithoutPdsch if dci.purpose == Purpose::OneShot);
            self.open[open].one_shot = Some(dci.one_shot_index);
        }
    }
}

//! Events and codebooks under one configuration.

use crate::occasion::Occasion;
use crate::port::Port;
use crate::{Bus, Error, records};
use alloc::vec::Vec;
use bitvec::vec::BitVec;
use harqack_regs::{Build, CYCLE, Cause, CodebookHeader, OpenSlot, Packed, RecordKind, Register};
use harqack_types::{Codebook, Dci, Event, Fault, Faults, Invalid, Report, ValidConfig};

/// The core accepts an event up to 128 ms before the latest.
const ERA: u64 = 128 * 64;
/// A silence longer than this gets ticks, so that the core can tell the SFN cycle and no wait is long.
const TICK_PERIOD: u64 = 2 * ERA;

const FAULTS: [(Cause, Fault); 12] = [
    (Cause::StrayVerdict, Fault::StrayVerdict),
    (Cause::VerdictShape, Fault::VerdictShape),
    (Cause::OutOfOrder, Fault::OutOfOrder),
    (Cause::SlotPassed, Fault::SlotPassed),
    (Cause::AllInUplink, Fault::AllInUplink),
    (Cause::NoOccasion, Fault::NoOccasion),
    (Cause::OccasionTaken, Fault::OccasionTaken),
    (Cause::ReleaseAfterReception, Fault::ReleaseAfterReception),
    (Cause::ReleaseInRepetition, Fault::ReleaseInRepetition),
    (Cause::ReleaseOtherPucch, Fault::ReleaseOtherPucch),
    (Cause::SpsSettled, Fault::SpsSettled),
    (Cause::RepetitionsPastPeriod, Fault::RepetitionsPastPeriod),
];

/// An uplink slot that has feedback pending.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct PendingSlot {
    /// The slot, in the PUCCH's numerology.
    pub slot: u64,
    /// The sub-slot within it.
    pub subslot: u8,
    /// Its priority index.
    pub priority: u8,
}

/// What lasts from one configuration to the next.
pub struct Session {
    pub config: ValidConfig,
    pub check_each_event: bool,
    pub faults: Vec<(u64, Faults)>,
    /// The answer to the latest report.
    pub codebook: Codebook,
    build: Build,
    occasion: Occasion,
    /// The latest time that the core has been given, in 960 kHz slots.
    time: Option<u64>,
    /// That of the latest DCI, report or tick. An SPS verdict may be ahead of it.
    present: u64,
    /// The latest monitoring occasion.
    latest_dci: u64,
    events: u64,
    tag: u8,
}

type Result<T, B> = core::result::Result<T, Error<<B as Bus>::Error>>;

impl Session {
    pub fn new(config: ValidConfig, build: Build, check_each_event: bool) -> Self {
        let (faults, codebook, occasion) = Default::default();
        let (time, present, latest_dci, events, tag) = Default::default();
        Self { config, check_each_event, faults, codebook, build, occasion, time, present, latest_dci, events, tag }
    }

    /// True if the event was a report, and `codebook` now answers it.
    pub fn apply<B: Bus>(&mut self, port: &mut Port<B>, event: &Event) -> Result<bool, B> {
        self.config.check(event)?;
        if let Event::Report(report) = event
            && !records::grant_in_reach(&self.config, report)
        {
            return Err(Invalid::new("grant.slot", "is over 256 ms before the report, the core's limit").into());
        }
        let time = self.config.time_of(event);
        if let Some(time) = time
            && !self.move_to(port, time)?
        {
            let fault = self.fault_of_late(event, time)?;
            let number = self.count_event();
            self.faults.extend(fault.map(|fault| (number, fault.into())));
            return Ok(false);
        }
        if !matches!(event, Event::Decode(_)) {
            self.present = self.present.max(time.unwrap_or(0));
        }
        if let Event::Dci(dci) = event {
            self.latest_dci = self.latest_dci.max(self.instant(dci));
        }
        match event {
            Event::Report(report) => self.report(port, report),
            _ => self.hold(port, event).map(|()| false),
        }
    }

    pub fn settle<B: Bus>(&mut self, port: &mut Port<B>) -> Result<(), B> {
        self.send_held(port)?;
        self.check(port, self.events.saturating_sub(1))
    }

    fn count_event(&mut self) -> u64 {
        self.events += 1;
        self.events - 1
    }

    /// Ticks through a silence before `time`. False if `time` is too far back for the core to see that it is.
    fn move_to<B: Bus>(&mut self, port: &mut Port<B>, time: u64) -> Result<bool, B> {
        let latest = self.time.unwrap_or(time);
        if time > latest + TICK_PERIOD {
            self.send_held(port)?;
            let mut gap = time - latest;
            if port.idle()?.sps {
                let cells = self.config.cells.iter();
                let mut configurations = cells.flat_map(|cell| cell.sps.iter().map(move |sps| (cell, sps)));
                configurations.try_for_each(|(cell, sps)| sps.check_gap(cell.scs_khz.slot_at(gap)))?;
            } else {
                // With no SPS to settle, one cycle of silence is as good as many.
                gap = gap.min(gap % u64::from(CYCLE) + u64::from(CYCLE));
            }
            for tick in (time - gap + ERA..time - ERA).step_by(TICK_PERIOD as usize) {
                port.push(&[records::time_record(RecordKind::Tick, tick)])?;
            }
        }
        self.time = Some(latest.max(time));
        Ok(in_reach(time, latest))
    }

    /// What is wrong with an event that is too far back for the core. One that could be right is refused instead.
    fn fault_of_late(&self, event: &Event, time: u64) -> core::result::Result<Option<Fault>, Invalid> {
        match event {
            Event::Dci(dci) if self.instant(dci) < self.latest_dci => Ok(Some(Fault::OutOfOrder)),
            Event::Report(_) if !in_reach(time, self.present) => Ok(Some(Fault::SlotPassed)),
            Event::Decode(_) if !in_reach(time, self.present) => Ok(Some(Fault::StrayVerdict)),
            Event::Tick(_) => Ok(None),
            _ => Err(Invalid::new("slot", "is over 128 ms before that of an earlier event, the core's limit")),
        }
    }

    /// The start of a DCI's monitoring occasion, in 960 kHz symbols.
    fn instant(&self, dci: &Dci) -> u64 {
        self.config.cell(dci.cell).map_or(0, |cell| cell.scs_khz.symbol_start(dci.slot, dci.symbol))
    }

    fn hold<B: Bus>(&mut self, port: &mut Port<B>, event: &Event) -> Result<(), B> {
        let ends_occasion = match event {
            Event::Dci(dci) => {
                let instant = self.instant(dci);
                core::mem::replace(&mut self.occasion.instant, instant) != instant
            }
            Event::Tick(tick) => self.occasion.instant < self.config.pucch_scs_khz.symbol_start(tick.slot, 0),
            _ => false,
        };
        if ends_occasion {
            self.send_held(port)?;
        }
        let number = self.count_event();
        let config = &self.config;
        let cell = |index| config.cell(index).ok_or_else(|| Invalid::new("cell", "is not configured"));
        let (first, occasion) = (self.occasion.words.len(), &mut self.occasion);
        match event {
            Event::Dci(dci) => {
                records::dci(config, cell(dci.cell)?, dci, &mut occasion.words);
                occasion.add_dci(number, first..occasion.words.len(), cell(dci.cell)?, dci);
            }
            Event::Decode(decode) => {
                records::decode(cell(decode.cell)?, decode, &mut occasion.words);
                occasion.add_verdict(number, first..occasion.words.len(), decode);
            }
            Event::Tick(tick) => {
                occasion.words.push(records::time_record(RecordKind::Tick, config.pucch_scs_khz.slot_start(tick.slot)));
                occasion.add_tick(number, first..occasion.words.len());
            }
            _ => return Err(Invalid::new("type", "is not supported").into()),
        }
        if occasion.waits() { Ok(()) } else { self.send_held(port) }
    }

    fn send_held<B: Bus>(&mut self, port: &mut Port<B>) -> Result<(), B> {
        let mut occasion = core::mem::take(&mut self.occasion);
        let sent = occasion.held().try_for_each(|held| {
            port.push(&occasion.words[held.words.clone()])?;
            if self.check_each_event { self.check(port, held.event) } else { Ok(()) }
        });
        occasion.clear();
        self.occasion = occasion;
        sent
    }

    fn report<B: Bus>(&mut self, port: &mut Port<B>, report: &Report) -> Result<bool, B> {
        self.send_held(port)?;
        let number = self.count_event();
        self.tag = self.tag.wrapping_add(1);
        records::report(&self.config, report, self.tag, &mut self.occasion.words);
        port.push(&self.occasion.words)?;
        self.occasion.clear();

        let header = CodebookHeader::unpack(port.pop_header()?.into());
        let length = header.length as usize;
        if header.tag != u32::from(self.tag) || length > self.build.codebook_bits {
            return port.running().and(Err(Error::OutOfStep));
        }
        let mut words = core::mem::take(&mut self.codebook.bits).into_vec();
        words.clear();
        for _ in 0..length.div_ceil(32) {
            words.push(port.pop()?);
        }
        // This vouches for the words. One that is left over means that a read never reached the core.
        if port.running()?.codebook {
            return Err(Error::OutOfStep);
        }
        self.codebook.bits = BitVec::from_vec(words);
        self.codebook.bits.truncate(length);
        self.codebook.n_harq = header.has_n_harq.then_some(header.n_harq as u16);
        if header.flagged || header.dropped || self.check_each_event {
            self.check(port, number)?;
        }
        Ok(!header.dropped)
    }

    /// Waits for the core, and takes its errors as those of `event`.
    fn check<B: Bus>(&mut self, port: &mut Port<B>, event: u64) -> Result<(), B> {
        if !port.idle()?.flagged {
            return Ok(());
        }
        let causes = port.errors()?;
        port.running()?;
        port.write(Register::Errors, records::mask(causes.iter().map(|&cause| cause as u8)))?;
        let (mut faults, mut limit) = (Faults::empty(), None);
        for cause in causes {
            match FAULTS.iter().find(|(known, _)| *known == cause) {
                Some(&(_, fault)) => faults |= fault,
                None => limit = Some(cause),
            }
        }
        self.faults.extend(Some((event, faults)).filter(|_| !faults.is_empty()));
        limit.map_or(Ok(()), |cause| Err(Error::Dropped { cause, event }))
    }

    /// The slots with feedback pending. SPS receptions are settled early, so the core must be configured next.
    pub fn pending_slots<B: Bus>(&mut self, port: &mut Port<B>) -> Result<Vec<PendingSlot>, B> {
        let Some(latest) = self.time else { return Ok(Vec::new()) };
        self.send_held(port)?;
        // A flush closes the slots before it, so it is as early as the core accepts.
        let time = self.present.max((latest / ERA).saturating_sub(1) * ERA);
        port.push(&[records::time_record(RecordKind::Flush, time)])?;
        self.settle(port)?;
        // The scan that lists the slots also frees those that have passed. Seeing one context twice takes a whole scan.
        (0..2).try_for_each(|_| open_slot(port, 0).map(drop))?;
        let mut slots = Vec::new();
        for context in 0..=self.build.open_slots as u32 {
            let open = open_slot(port, context)?;
            // The core gives the time modulo 2^17; it is near the latest.
            let ahead = (open.time.wrapping_sub(latest as u32) << 15) as i32 >> 15;
            slots.extend(open.open.then_some(PendingSlot {
                slot: self.config.pucch_scs_khz.slot_at(latest.saturating_add_signed(ahead.into())),
                subslot: open.subslot as u8,
                priority: open.priority.into(),
            }));
        }
        port.running()?;
        slots.sort_unstable();
        Ok(slots)
    }
}

/// The core takes an event of the latest era, or of the one before.
fn in_reach(time: u64, latest: u64) -> bool {
    time / ERA + 1 >= latest / ERA
}

fn open_slot<B: Bus>(port: &mut Port<B>, context: u32) -> Result<OpenSlot, B> {
    port.write(Register::OpenSlot, context)?;
    port.while_running("the list of open slots", |port| match port.read(Register::OpenSlot)? {
        u32::MAX => Err(Error::Gone(u32::MAX)),
        word => Ok(Some(OpenSlot::unpack(word.into())).filter(|open| open.valid)),
    })
}

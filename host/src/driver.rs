//! The driver: identity, configuration, events and codebooks.

use crate::occasion::Occasion;
use crate::port::Port;
use crate::{Bus, Error, Image, records};
use alloc::vec::Vec;
use bitvec::vec::BitVec;
use core::time::Duration;
use harqack_regs::{
    Build, CYCLE, Cause, CodebookHeader, Control, IDENTITY, OpenSlot, Packed, RecordKind, Register, VERSION, Version,
};
use harqack_types::{Codebook, Event, Fault, Faults, Invalid, Report, ValidConfig};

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

/// The core's counters since its reset. They wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Records taken.
    pub events: u32,
    /// Reports answered.
    pub reports: u32,
    /// Things dropped, stray verdicts apart.
    pub drops: u32,
    /// Verdicts that matched no pending PDSCH.
    pub strays: u32,
}

/// What lasts from one configuration to the next.
struct Session {
    config: ValidConfig,
    /// The latest time that the core has been given, in 960 kHz slots.
    time: Option<u64>,
    events: u64,
    tag: u8,
}

/// One core behind a [`Bus`].
pub struct Driver<B> {
    port: Port<B>,
    build: Build,
    session: Option<Session>,
    occasion: Occasion,
    check_each_event: bool,
    faults: Vec<(u64, Faults)>,
    codebook: Codebook,
}

type Result<T, B> = core::result::Result<T, Error<<B as Bus>::Error>>;

impl<B: Bus> Driver<B> {
    /// Checks the core's identity and reads its build. It writes nothing.
    pub fn open(bus: B) -> Result<Self, B> {
        let mut port = Port { bus, timeout: Duration::from_secs(1), room: 0 };
        let identity = port.read(Register::Id)?;
        if identity != IDENTITY {
            return Err(Error::Identity(identity));
        }
        let version: Version = port.get(Register::Version)?;
        if version.major != VERSION.major {
            return Err(Error::Version(version));
        }
        let build = Build::from_registers(port.get(Register::Sizes)?, port.get(Register::Options)?);
        build.check().map_err(|_| Error::Version(version))?;
        let (occasion, codebook) = Default::default();
        Ok(Self { port, build, session: None, occasion, check_each_event: false, faults: Vec::new(), codebook })
    }

    /// The core's sizes and options.
    pub fn build(&self) -> &Build {
        &self.build
    }

    /// The bus.
    pub fn bus(&mut self) -> &mut B {
        &mut self.port.bus
    }

    /// How long any one wait may last; 1 s at first.
    pub fn set_timeout(&mut self, timeout: Duration) {
        self.port.timeout = timeout;
    }

    /// Waits for the core after each event, so that [`Driver::faults`] names the event itself and not the next report.
    pub fn set_check_each_event(&mut self, check: bool) {
        self.check_each_event = check;
    }

    /// The core's counters.
    pub fn counters(&mut self) -> Result<Counters, B> {
        Ok(Counters {
            events: self.port.read(Register::EventCount)?,
            reports: self.port.read(Register::ReportCount)?,
            drops: self.port.read(Register::DropCount)?,
            strays: self.port.read(Register::StrayCount)?,
        })
    }

    /// Loads a configuration, whole or not at all. All pending feedback is dropped.
    ///
    /// # Errors
    ///
    /// After [`Error::Unsupported`], the configuration before it still holds. After any other error there is none.
    pub fn configure(&mut self, config: &ValidConfig) -> Result<(), B> {
        let image = Image::new(config, &self.build)?;
        self.session = None;
        self.occasion.clear();
        self.faults.clear();
        self.port.room = 0;
        let window = !self.port.bus.has_streams();
        self.port.set(Register::Control, Control { run: false, window })?;
        self.port.status_where("the core to stop", |status| !status.ready)?;
        while !window && self.port.bus.pop().map_err(Error::Bus)?.is_some() {}
        image.writes().try_for_each(|(register, value)| self.port.write(register, value))?;
        self.port.write(Register::Errors, u32::MAX)?;
        self.port.set(Register::Control, Control { run: true, window })?;
        self.port.status_where("the core to start", |status| status.ready)?;
        self.session = Some(Session { config: config.clone(), time: None, events: 0, tag: 0 });
        Ok(())
    }

    /// Like [`Driver::configure`] on a running core, but returns the slots whose feedback it drops, in order.
    pub fn reconfigure(&mut self, config: &ValidConfig) -> Result<Vec<PendingSlot>, B> {
        Image::new(config, &self.build)?;
        let dropped = self.pending_slots()?;
        self.configure(config)?;
        Ok(dropped)
    }

    /// Gives the core the next event. For a report it returns the codebook, unless the core dropped the report.
    ///
    /// The DCIs of one monitoring occasion may come in any order: they are held, with the verdicts among them, until
    /// another occasion, a report or [`Driver::settle`].
    pub fn apply(&mut self, event: &Event) -> Result<Option<&Codebook>, B> {
        let session = self.session.as_mut().ok_or(Error::NotConfigured)?;
        session.config.check(event)?;
        let time = session.config.time_of(event);
        if let Event::Report(report) = event
            && !records::grant_in_reach(&session.config, report)
        {
            return Err(Invalid::new("grant.slot", "is over 256 ms before the report, the core's limit").into());
        }
        if let Some(time) = time
            && !self.move_to(time)?
        {
            let fault = match event {
                Event::Dci(_) => Fault::OutOfOrder,
                Event::Report(_) => Fault::SlotPassed,
                _ => Fault::StrayVerdict,
            };
            let number = self.count_event()?;
            self.faults.push((number, fault.into()));
            return Ok(None);
        }
        match event {
            Event::Report(report) => self.report(report),
            _ => self.hold(event).map(|()| None),
        }
    }

    /// Sends what is held, and waits until the core has finished with it.
    pub fn settle(&mut self) -> Result<(), B> {
        let events = self.session.as_ref().ok_or(Error::NotConfigured)?.events;
        self.send_held()?;
        self.check(events.saturating_sub(1))
    }

    /// Takes the faults that the core has flagged, each with the number of its event since the configuration, from 0.
    pub fn faults(&mut self) -> impl Iterator<Item = (u64, Faults)> {
        self.faults.drain(..)
    }

    fn count_event(&mut self) -> Result<u64, B> {
        let session = self.session.as_mut().ok_or(Error::NotConfigured)?;
        session.events += 1;
        Ok(session.events - 1)
    }

    /// Ticks through a silence before `time`. False if `time` is too far back for the core to see that it is.
    fn move_to(&mut self, time: u64) -> Result<bool, B> {
        let session = self.session.as_mut().ok_or(Error::NotConfigured)?;
        let latest = session.time.unwrap_or(time);
        if time > latest + TICK_PERIOD {
            self.send_held()?;
            let sps = self.port.status_where("the core to finish", |status| status.idle)?.sps;
            let mut gap = time - latest;
            if sps {
                let cells = self.session.iter().flat_map(|session| &session.config.cells);
                let mut configurations = cells.flat_map(|cell| cell.sps.iter().map(move |sps| (cell, sps)));
                configurations.try_for_each(|(cell, sps)| sps.check_gap(cell.scs_khz.slot_at(gap)))?;
            } else {
                // With no SPS to settle, one cycle of silence is as good as many.
                gap = gap.min(gap % u64::from(CYCLE) + u64::from(CYCLE));
            }
            for tick in (time - gap + ERA..time - ERA).step_by(TICK_PERIOD as usize) {
                self.port.push(&[records::time_record(RecordKind::Tick, tick)])?;
            }
        }
        self.session.iter_mut().for_each(|session| session.time = Some(latest.max(time)));
        Ok(time / ERA + 1 >= latest / ERA)
    }

    fn hold(&mut self, event: &Event) -> Result<(), B> {
        let session = self.session.as_ref().ok_or(Error::NotConfigured)?;
        if let Event::Dci(dci) = event {
            let instant =
                session.config.cell(dci.cell).map_or(0, |cell| cell.scs_khz.symbol_start(dci.slot, dci.symbol));
            if core::mem::replace(&mut self.occasion.instant, instant) != instant {
                self.send_held()?;
            }
        }
        let number = self.count_event()?;
        let config = &self.session.as_ref().ok_or(Error::NotConfigured)?.config;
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
            _ => return Err(Invalid::new("type", "is not supported").into()),
        }
        if occasion.waits() { Ok(()) } else { self.send_held() }
    }

    fn send_held(&mut self) -> Result<(), B> {
        let mut occasion = core::mem::take(&mut self.occasion);
        let sent = occasion.held().try_for_each(|held| {
            self.port.push(&occasion.words[held.words.clone()])?;
            if self.check_each_event { self.check(held.event) } else { Ok(()) }
        });
        occasion.clear();
        self.occasion = occasion;
        sent
    }

    fn report(&mut self, report: &Report) -> Result<Option<&Codebook>, B> {
        self.send_held()?;
        let number = self.count_event()?;
        let session = self.session.as_mut().ok_or(Error::NotConfigured)?;
        session.tag = session.tag.wrapping_add(1);
        let tag = session.tag;
        records::report(&session.config, report, tag, &mut self.occasion.words);
        let sent = self.port.push(&self.occasion.words);
        self.occasion.clear();
        sent?;

        let header = CodebookHeader::unpack(self.port.pop()?.into());
        let length = header.length as usize;
        if header.tag != tag.into() || length > self.build.codebook_bits {
            return Err(Error::OutOfStep);
        }
        let mut words = core::mem::take(&mut self.codebook.bits).into_vec();
        words.clear();
        for _ in 0..length.div_ceil(32) {
            words.push(self.port.pop()?);
        }
        self.codebook.bits = BitVec::from_vec(words);
        self.codebook.bits.truncate(length);
        self.codebook.n_harq = header.has_n_harq.then_some(header.n_harq as u16);
        if header.flagged || self.check_each_event {
            self.check(number)?;
        }
        Ok(Some(&self.codebook).filter(|_| !header.dropped))
    }

    /// Waits for the core, and takes its errors as those of `event`.
    fn check(&mut self, event: u64) -> Result<(), B> {
        if !self.port.status_where("the core to finish", |status| status.idle)?.flagged {
            return Ok(());
        }
        let errors = self.port.read(Register::Errors)?;
        self.port.write(Register::Errors, errors)?;
        let (mut faults, mut limit) = (Faults::empty(), None);
        for &cause in Cause::ALL.iter().filter(|&&cause| errors >> cause as u32 & 1 == 1) {
            match FAULTS.iter().find(|(known, _)| *known == cause) {
                Some(&(_, fault)) => faults |= fault,
                None => limit = Some(cause),
            }
        }
        self.faults.extend(Some((event, faults)).filter(|_| !faults.is_empty()));
        limit.map_or(Ok(()), |cause| Err(Error::Dropped { cause, event }))
    }

    /// The slots with feedback pending. SPS receptions are settled early, so the core must be configured next.
    fn pending_slots(&mut self) -> Result<Vec<PendingSlot>, B> {
        let Some((latest, scs)) = self.session.as_ref().and_then(|s| Some((s.time?, s.config.pucch_scs_khz))) else {
            return Ok(Vec::new());
        };
        self.send_held()?;
        self.port.push(&[records::time_record(RecordKind::Flush, latest)])?;
        self.settle()?;
        let mut slots = Vec::new();
        for context in 0..=self.build.open_slots {
            self.port.write(Register::OpenSlot, context as u32)?;
            let open = self.port.until("the list of open slots", |port| {
                Ok(Some(port.get::<OpenSlot>(Register::OpenSlot)?).filter(|open| open.valid))
            })?;
            // The core gives the time modulo 2^17; it is near the latest.
            let ahead = (open.time.wrapping_sub(latest as u32) << 15) as i32 >> 15;
            let slot = scs.slot_at(latest.saturating_add_signed(ahead.into()));
            slots.extend(open.open.then_some(PendingSlot {
                slot,
                subslot: open.subslot as u8,
                priority: open.priority.into(),
            }));
        }
        slots.sort_unstable();
        Ok(slots)
    }
}

//! The driver: starting a core, changing its configuration, and bringing it back after a fault.

use crate::port::Port;
use crate::session::Session;
use crate::{Bus, Counters, Error, Image, PendingSlot};
use alloc::vec::Vec;
use core::time::Duration;
use harqack_regs::{Build, Control, InterruptEnable, Register};
use harqack_types::{Codebook, Event, Faults, ValidConfig};

/// Kept in `Scratch` while the tables load. A reset clears it, and would leave no other trace on a stopped core.
const LOADING: u32 = u32::from_be_bytes(*b"LOAD");

/// One core behind a [`Bus`].
///
/// [`Error::Invalid`] and [`Error::Unsupported`] refuse one call and change nothing. Any other error halts the driver:
/// it gives no codebook until [`Driver::recover`] or [`Driver::configure`] has succeeded.
pub struct Driver<B> {
    port: Port<B>,
    build: Build,
    /// That of the last configuration that took effect.
    session: Option<Session>,
    halted: bool,
    check_each_event: bool,
}

type Result<T, B> = core::result::Result<T, Error<<B as Bus>::Error>>;

impl<B: Bus> Driver<B> {
    /// Checks the core's identity and reads its build. It writes nothing.
    pub fn open(bus: B) -> Result<Self, B> {
        let mut port = Port::new(bus);
        let (_, build) = port.identify()?;
        Ok(Self { port, build, session: None, halted: false, check_each_event: false })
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
        self.session.iter_mut().for_each(|session| session.check_each_event = check);
    }

    /// The core's counters. A halted driver can read them too.
    pub fn counters(&mut self) -> Result<Counters, B> {
        let counters = self.port.counters();
        self.halt_on(counters)
    }

    /// Resets the core, whatever state it is in, and loads a configuration whole or not at all. All pending feedback
    /// is dropped; [`Driver::reconfigure`] says which.
    ///
    /// # Errors
    ///
    /// After [`Error::Unsupported`], the configuration before it still holds, with its feedback. After any other error
    /// the driver is halted, and [`Driver::recover`] goes back to the configuration before.
    pub fn configure(&mut self, config: &ValidConfig) -> Result<(), B> {
        let loaded = self.load(config);
        self.halt_on(loaded)?;
        self.session = Some(Session::new(config.clone(), self.build, self.check_each_event));
        self.halted = false;
        Ok(())
    }

    /// Like [`Driver::configure`] on a running core, but returns the slots whose feedback it drops, in order.
    ///
    /// They include those of held DCIs, and of each SPS reception that is its activation's first, has its verdict, or
    /// ended before the latest DCI, report or tick. Feedback that waits for an applicable K1 has no slot, and is
    /// dropped too.
    ///
    /// # Errors
    ///
    /// Also [`Error::Halted`], since a halted driver cannot know the slots.
    pub fn reconfigure(&mut self, config: &ValidConfig) -> Result<Vec<PendingSlot>, B> {
        Image::new(config, &self.build)?;
        let dropped = if self.session.is_some() { self.in_session(Session::pending_slots)? } else { Vec::new() };
        // Listing the slots has settled SPS early, so there is no way back.
        self.halted = true;
        self.configure(config).map(|()| dropped)
    }

    /// Resets the core, and loads the last configuration that took effect. All pending feedback, SPS activations and
    /// HARQ process state are lost. If the fault is still there it fails, and can be called again.
    pub fn recover(&mut self) -> Result<(), B> {
        let config = self.session.as_ref().ok_or(Error::NotConfigured)?.config.clone();
        self.configure(&config)
    }

    /// Gives the core the next event. For a report it returns the codebook, unless the core dropped the report.
    ///
    /// The DCIs of one monitoring occasion may come in any order: they are held, with the verdicts among them, until
    /// another occasion, a tick that is later than theirs, a report or [`Driver::settle`].
    pub fn apply(&mut self, event: &Event) -> Result<Option<&Codebook>, B> {
        let answered = self.in_session(|session, port| session.apply(port, event))?;
        Ok(self.session.as_ref().filter(|_| answered).map(|session| &session.codebook))
    }

    /// Sends what is held, and waits until the core has finished with it.
    pub fn settle(&mut self) -> Result<(), B> {
        self.in_session(Session::settle)
    }

    /// Takes the faults that the core has flagged, each with the number of its event since the configuration, from 0.
    pub fn faults(&mut self) -> impl Iterator<Item = (u64, Faults)> {
        self.session.iter_mut().flat_map(|session| session.faults.drain(..))
    }

    fn in_session<T>(&mut self, work: impl FnOnce(&mut Session, &mut Port<B>) -> Result<T, B>) -> Result<T, B> {
        let session = self.session.as_mut().ok_or(Error::NotConfigured)?;
        if self.halted {
            return Err(Error::Halted);
        }
        let result = work(session, &mut self.port);
        self.halt_on(result)
    }

    fn halt_on<T>(&mut self, result: Result<T, B>) -> Result<T, B> {
        self.halted |= !matches!(result, Ok(_) | Err(Error::Invalid(_) | Error::Unsupported(_)));
        result
    }

    fn load(&mut self, config: &ValidConfig) -> Result<(), B> {
        let port = &mut self.port;
        // The device may have gone, or been given another bitstream, since it was opened.
        (_, self.build) = port.identify()?;
        let image = Image::new(config, &self.build)?;
        let window = !port.bus.has_streams();
        port.write(Register::Scratch, LOADING)?;
        port.set(Register::Control, Control { run: false, window })?;
        port.until("the core to stop", |port| {
            let stopped = !port.status()?.ready;
            Ok((stopped && (window || port.bus.pop().map_err(Error::Bus)?.is_none())).then_some(()))
        })?;
        image.writes().try_for_each(|(register, value)| port.write(register, value))?;
        port.write(Register::Errors, u32::MAX)?;
        port.set(Register::InterruptEnable, InterruptEnable { codebook: port.interrupts(), flagged: false })?;
        port.set(Register::Control, Control { run: true, window })?;
        port.until("the core to start", |port| {
            let ready = port.status()?.ready;
            match port.read(Register::Scratch)? {
                LOADING => Ok(ready.then_some(())),
                0 => port.present().and(Err(Error::Reset)),
                read => port.present().and(Err(Error::Scratch { written: LOADING, read })),
            }
        })
    }
}

//! Registers and streams over a [`Bus`], with a timeout on every wait.
//!
//! A device that has gone reads as all ones or all zeros, and either is a possible codebook word. Neither is a running
//! core's `Status`, so a value counts only once a later read of `Status` or `Id` has vouched for it.

use crate::{Bus, Error};
use core::time::Duration;
use harqack_regs::{IDENTITY, Packed, Register, Status};

pub struct Port<B> {
    pub bus: B,
    pub timeout: Duration,
    /// Words that the `Event` register is known to have room for.
    room: usize,
}

impl<B: Bus> Port<B> {
    pub fn new(bus: B) -> Self {
        Self { bus, timeout: Duration::from_secs(1), room: 0 }
    }

    pub fn read(&mut self, register: Register) -> Result<u32, Error<B::Error>> {
        self.bus.read(register.offset()).map_err(Error::Bus)
    }

    pub fn write(&mut self, register: Register, value: u32) -> Result<(), Error<B::Error>> {
        self.bus.write(register.offset(), value).map_err(Error::Bus)
    }

    pub fn get<T: Packed>(&mut self, register: Register) -> Result<T, Error<B::Error>> {
        Ok(T::unpack(self.read(register)?.into()))
    }

    pub fn set<T: Packed>(&mut self, register: Register, value: T) -> Result<(), Error<B::Error>> {
        self.write(register, value.pack() as u32)
    }

    /// Checks that the core is still there.
    pub fn present(&mut self) -> Result<(), Error<B::Error>> {
        let identity = self.read(Register::Id)?;
        if identity == IDENTITY { Ok(()) } else { Err(Error::Gone(identity)) }
    }

    /// The status of a core that is still there.
    pub fn status(&mut self) -> Result<Status, Error<B::Error>> {
        let word = self.read(Register::Status)?;
        if word == u32::MAX {
            return Err(Error::Gone(word));
        }
        let status = Status::unpack(word.into());
        if !status.ready {
            self.present()?;
        }
        self.room = status.room as usize;
        Ok(status)
    }

    /// The status of a core that has run since it was configured: a reset leaves it stopped.
    pub fn running(&mut self) -> Result<Status, Error<B::Error>> {
        Some(self.status()?).filter(|status| status.ready).ok_or(Error::Reset)
    }

    /// Repeats `attempt` until it gives a value. It gets one more try after the deadline, in case the host was slow.
    pub fn until<T>(
        &mut self,
        what: &'static str,
        mut attempt: impl FnMut(&mut Self) -> Result<Option<T>, Error<B::Error>>,
    ) -> Result<T, Error<B::Error>> {
        let mut start = None;
        loop {
            let late = start.is_some_and(|start| self.bus.now().saturating_sub(start) > self.timeout);
            match attempt(self)? {
                Some(value) => return Ok(value),
                None if late => return Err(Error::Timeout(what)),
                None => start = start.or_else(|| Some(self.bus.now())),
            }
        }
    }

    /// [`Port::until`] on a running core, which gives up as soon as the core has been reset or has gone.
    pub fn while_running<T>(
        &mut self,
        what: &'static str,
        mut attempt: impl FnMut(&mut Self) -> Result<Option<T>, Error<B::Error>>,
    ) -> Result<T, Error<B::Error>> {
        self.until(what, |port| match attempt(port)? {
            None => port.running().map(|_| None),
            value => Ok(value),
        })
    }

    /// Waits until the core has finished with every event.
    pub fn idle(&mut self) -> Result<Status, Error<B::Error>> {
        self.until("the core to finish", |port| Ok(Some(port.running()?).filter(|status| status.idle)))
    }

    pub fn push(&mut self, mut words: &[u32]) -> Result<(), Error<B::Error>> {
        while !words.is_empty() {
            let offer = |port: &mut Self| Ok(Some(port.offer(words)?).filter(|&taken| taken > 0));
            words = &words[self.while_running("room for an event", offer)?.min(words.len())..];
        }
        Ok(())
    }

    fn offer(&mut self, words: &[u32]) -> Result<usize, Error<B::Error>> {
        if self.bus.has_streams() {
            return self.bus.push(words).map_err(Error::Bus);
        }
        let taken = words.len().min(self.room);
        self.room -= taken;
        words[..taken].iter().try_for_each(|&word| self.write(Register::Event, word))?;
        Ok(taken)
    }

    /// Whether `irq` tells of a codebook. It does so only for the `Codebook` register.
    pub fn interrupts(&self) -> bool {
        self.bus.has_interrupt() && !self.bus.has_streams()
    }

    /// The first word of a codebook. The others follow within clocks, and are not worth a sleep.
    pub fn pop_header(&mut self) -> Result<u32, Error<B::Error>> {
        if !self.interrupts() {
            return self.pop();
        }
        let start = self.bus.now();
        loop {
            let left = self.timeout.saturating_sub(self.bus.now().saturating_sub(start));
            if !left.is_zero() {
                self.bus.wait_for_interrupt(left).map_err(Error::Bus)?;
            }
            if self.running()?.codebook {
                return self.read(Register::Codebook);
            } else if left.is_zero() {
                return Err(Error::Timeout("a codebook"));
            }
        }
    }

    pub fn pop(&mut self) -> Result<u32, Error<B::Error>> {
        if self.bus.has_streams() {
            return self.while_running("a codebook", |port| port.bus.pop().map_err(Error::Bus));
        }
        self.until("a codebook", |port| Ok(port.running()?.codebook.then_some(())))?;
        self.read(Register::Codebook)
    }
}

//! Registers and streams over a [`Bus`], with a timeout on every wait.

use crate::{Bus, Error};
use core::time::Duration;
use harqack_regs::{Packed, Register, Status};

pub struct Port<B> {
    pub bus: B,
    pub timeout: Duration,
    /// Words that the `Event` register is known to have room for.
    pub room: usize,
}

impl<B: Bus> Port<B> {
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

    pub fn status_where(
        &mut self,
        what: &'static str,
        holds: impl Fn(&Status) -> bool,
    ) -> Result<Status, Error<B::Error>> {
        self.until(what, |port| Ok(Some(port.get(Register::Status)?).filter(&holds)))
    }

    pub fn push(&mut self, mut words: &[u32]) -> Result<(), Error<B::Error>> {
        while !words.is_empty() {
            let taken =
                self.until("room for an event", |port| Ok(Some(port.offer(words)?).filter(|&taken| taken > 0)))?;
            words = &words[taken..];
        }
        Ok(())
    }

    fn offer(&mut self, words: &[u32]) -> Result<usize, Error<B::Error>> {
        if self.bus.has_streams() {
            return self.bus.push(words).map_err(Error::Bus);
        }
        if self.room == 0 {
            self.room = self.get::<Status>(Register::Status)?.room as usize;
        }
        let taken = words.len().min(self.room);
        self.room -= taken;
        words[..taken].iter().try_for_each(|&word| self.write(Register::Event, word))?;
        Ok(taken)
    }

    pub fn pop(&mut self) -> Result<u32, Error<B::Error>> {
        if self.bus.has_streams() {
            return self.until("a codebook", |port| port.bus.pop().map_err(Error::Bus));
        }
        self.status_where("a codebook", |status| status.codebook)?;
        self.read(Register::Codebook)
    }
}

//! A bus that goes wrong at a chosen access.

use harqack_host::Bus;
use harqack_regs::{Packed, Register, Status};
use harqack_sim::verilated::Core;
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// One access fails, and does not reach the core.
    Refused,
    /// One access reaches the core, and its answer is an error.
    Unanswered,
    /// `aresetn` is pulsed before one access.
    Reset,
    /// From then on every read gives this, and writes vanish.
    Gone(u32),
    /// From then on the core is busy, with no room and no codebook.
    Stuck,
}

#[derive(Debug, thiserror::Error)]
#[error("planted")]
pub struct Planted;

pub struct Faulty {
    pub core: Core,
    /// Calls of every kind since [`Faulty::plant`].
    pub accesses: usize,
    pub writes: Vec<u32>,
    pub sleeps: usize,
    /// The least `Status.room` that has been read.
    pub least_room: u32,
    /// A register that always reads as this.
    pub forged: Option<(Register, u32)>,
    planted: Option<(usize, Fault)>,
    /// Time that has passed with no clocks.
    waited: Duration,
}

impl Faulty {
    pub fn new(core: Core) -> Self {
        let (accesses, writes, sleeps, forged, planted, waited) = Default::default();
        Self { core, accesses, writes, sleeps, least_room: u32::MAX, forged, planted, waited }
    }

    /// The fault comes after `accesses` good ones. `None` heals the bus.
    pub fn plant(&mut self, fault: Option<(usize, Fault)>) {
        (self.accesses, self.planted) = (0, fault);
    }

    /// `lasting` answers in place of a core that has gone or is stuck.
    fn access<T>(
        &mut self,
        real: impl FnOnce(&mut Core) -> T,
        lasting: impl FnOnce(Fault) -> Option<T>,
    ) -> Result<T, Planted> {
        let access = self.accesses;
        self.accesses += 1;
        match self.planted {
            Some((at, Fault::Refused)) if at == access => return Err(Planted),
            Some((at, Fault::Unanswered)) if at == access => {
                real(&mut self.core);
                return Err(Planted);
            }
            Some((at, Fault::Reset)) if at == access => self.core.reset(),
            Some((at, fault @ (Fault::Gone(_) | Fault::Stuck))) if at <= access => {
                self.waited += Duration::from_micros(10);
                if let Some(answer) = lasting(fault) {
                    return Ok(answer);
                }
            }
            _ => {}
        }
        Ok(real(&mut self.core))
    }
}

impl Bus for Faulty {
    type Error = Planted;

    fn read(&mut self, offset: u32) -> Result<u32, Planted> {
        let is_status = offset == Register::Status.offset();
        let lasting = |fault| match fault {
            Fault::Gone(word) => Some(word),
            _ => is_status.then_some(Status { ready: true, ..Status::unpack(0) }.pack() as u32),
        };
        let word = self.access(|core| core.read(offset).unwrap(), lasting)?;
        if is_status {
            self.least_room = self.least_room.min(Status::unpack(word.into()).room);
        }
        Ok(self.forged.filter(|(register, _)| register.offset() == offset).map_or(word, |(_, word)| word))
    }

    fn write(&mut self, offset: u32, value: u32) -> Result<(), Planted> {
        self.writes.push(offset);
        self.access(|core| core.write(offset, value).unwrap(), |fault| (fault != Fault::Stuck).then_some(()))
    }

    fn now(&mut self) -> Duration {
        self.core.now() + self.waited
    }

    fn has_streams(&self) -> bool {
        self.core.has_streams()
    }

    fn push(&mut self, words: &[u32]) -> Result<usize, Planted> {
        self.access(|core| core.push(words).unwrap(), |fault| Some(if fault == Fault::Stuck { 0 } else { words.len() }))
    }

    fn pop(&mut self) -> Result<Option<u32>, Planted> {
        let lasting = |fault| Some(if let Fault::Gone(word) = fault { Some(word) } else { None });
        self.access(|core| core.pop().unwrap(), lasting)
    }

    fn has_interrupt(&self) -> bool {
        self.core.has_interrupt()
    }

    fn wait_for_interrupt(&mut self, timeout: Duration) -> Result<(), Planted> {
        self.sleeps += 1;
        self.access(|core| core.wait_for_interrupt(timeout).unwrap(), |_| Some(()))
    }
}

//! A core behind the host driver as a backend, alone or beside the golden model.

use super::{Backend, Failure, Reply, Tag};
use harqack_host::{Bus, Driver, Error};
use harqack_sim::{Pace, Scoreboard, Stop};
use harqack_types::{Event, Faults, ValidConfig};
use std::collections::VecDeque;
use std::fmt::Display;

/// More events than the driver ever holds back.
const TAGS_KEPT: usize = 8192;

/// A bus that may know what its reports cost.
pub trait Measured: Bus<Error: Display> {
    /// Clocks that the latest report took.
    fn latency(&mut self) -> Option<u64> {
        None
    }

    /// The same from the verdict that it was right behind.
    fn verdict_latency(&mut self) -> Option<u64> {
        None
    }

    /// When to offer reports, if the bus has a say.
    fn pace(&mut self, _pace: Pace) {}

    /// The interrupts that it has taken, if it waits for them.
    fn interrupts(&self) -> Option<u64> {
        None
    }
}

/// A core.
pub struct Core<B> {
    driver: Driver<B>,
    compared: bool,
    scoreboard: Option<Scoreboard>,
    /// The tags of the latest events, and the driver's number for the first of them.
    tags: VecDeque<Tag>,
    first_tagged: u64,
}

impl<E: Display> From<Error<E>> for Failure {
    fn from(error: Error<E>) -> Self {
        match error {
            Error::Invalid(invalid) => Self::Invalid(invalid),
            other => Self::Fatal(other.to_string()),
        }
    }
}

impl<E: Display> From<Stop<E>> for Failure {
    fn from(stop: Stop<E>) -> Self {
        match stop {
            Stop::Driver(error) => error.into(),
            other => Self::Mismatch(other.to_string()),
        }
    }
}

impl<B: Measured> Core<B> {
    /// With `compared`, the golden model checks everything that the core does.
    pub fn new(mut driver: Driver<B>, compared: bool) -> Self {
        driver.set_check_each_event(true);
        Self { driver, compared, scoreboard: None, tags: VecDeque::new(), first_tagged: 0 }
    }

    fn faults(&mut self) -> Vec<(Tag, Faults)> {
        let numbered = self.scoreboard.iter_mut().flat_map(Scoreboard::faults).chain(self.driver.faults());
        let tag = |number: u64| self.tags.get(number.saturating_sub(self.first_tagged) as usize).copied();
        numbered.filter_map(|(number, faults)| Some((tag(number)?, faults))).collect()
    }
}

impl<B: Measured> Backend for Core<B> {
    fn configure(&mut self, config: &ValidConfig) -> Result<(), Failure> {
        self.tags.clear();
        self.first_tagged = 0;
        if self.compared {
            self.scoreboard = Some(Scoreboard::new(&mut self.driver, config)?);
            return Ok(());
        }
        Ok(self.driver.configure(config)?)
    }

    fn apply(&mut self, event: &Event, tag: Tag) -> Result<Reply, Failure> {
        self.tags.push_back(tag);
        if self.tags.len() > TAGS_KEPT {
            self.tags.pop_front();
            self.first_tagged += 1;
        }
        let codebook = match &mut self.scoreboard {
            Some(scoreboard) => scoreboard.apply(&mut self.driver, event)?,
            None => self.driver.apply(event)?.cloned(),
        };
        Ok(Reply { codebook, latency: self.driver.bus().latency(), verdict_latency: None, faults: self.faults() })
    }

    fn finish(&mut self) -> Result<Vec<(Tag, Faults)>, Failure> {
        match &mut self.scoreboard {
            Some(scoreboard) => scoreboard.finish(&mut self.driver)?,
            None => self.driver.settle()?,
        }
        Ok(self.faults())
    }

    fn interrupts(&mut self) -> Option<u64> {
        self.driver.bus().interrupts()
    }
}

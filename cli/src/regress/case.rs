//! One random scenario, and its run.

use super::summary::Summary;
use crate::backend::{Failure, Measured};
use harqack_host::{Build, Driver, Error};
use harqack_sim::traffic::{self, Traffic};
use harqack_sim::{Scoreboard, Stop};
use harqack_types::Event;

/// One scenario in this many has impossible events, which both must drop alike.
const FAULTY_EVERY: u64 = 7;

pub struct Case {
    pub number: u64,
    pub seed: u64,
    pub traffic: Traffic,
}

/// A case that ends with the event at which it failed.
pub struct Failed {
    pub case: Case,
    pub failure: Failure,
}

impl Case {
    pub fn new(run_seed: u64, number: u64, build: &Build) -> Self {
        // Consecutive seeds take turns at the generator's rare combinations.
        let seed = (run_seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) & !0xffff_ffff).wrapping_add(number);
        let generate =
            if number % FAULTY_EVERY == FAULTY_EVERY - 1 { traffic::generate_with_faults } else { traffic::generate };
        Self { number, seed, traffic: generate(seed, build) }
    }

    pub fn reports(&self) -> u64 {
        self.traffic.events.iter().filter(|event| matches!(event, Event::Report(_))).count() as u64
    }

    pub fn run<B: Measured>(mut self, driver: &mut Driver<B>, summary: &mut Summary) -> Result<(), Box<Failed>> {
        let mut applied = 0;
        self.compare(driver, summary, &mut applied).map_err(|failure| {
            self.traffic.events.truncate(applied);
            Box::new(Failed { case: self, failure })
        })
    }

    fn compare<B: Measured>(
        &self,
        driver: &mut Driver<B>,
        summary: &mut Summary,
        applied: &mut usize,
    ) -> Result<(), Failure> {
        let mut scoreboard = match Scoreboard::new(driver, &self.traffic.config) {
            Err(Stop::Driver(Error::Unsupported(_))) => {
                summary.refused += 1;
                return Ok(());
            }
            other => other?,
        };
        summary.scenarios += 1;
        for event in &self.traffic.events {
            *applied += 1;
            let codebook = scoreboard.apply(driver, event)?;
            if matches!(event, Event::Report(_)) {
                summary.add(codebook.as_ref(), driver.bus().latency());
            }
        }
        Ok(scoreboard.finish(driver)?)
    }
}

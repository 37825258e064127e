//! One random scenario, and its run.

use super::summary::Summary;
use crate::backend::{Failure, Measured};
use harqack_host::{Build, Driver, Error, Image};
use harqack_sim::traffic::{self, Traffic};
use harqack_sim::{LatencyBound, Scoreboard, Stop};
use harqack_types::Event;

/// One scenario in this many has impossible events, which both must drop alike.
const FAULTY_EVERY: u64 = 7;

pub struct Case {
    pub number: u64,
    pub seed: u64,
    pub traffic: Traffic,
    /// The codebooks that it will compare: none if the build refuses its configuration.
    pub reports: u64,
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
        let traffic = generate(seed, build);
        let reports = traffic.events.iter().filter(|event| matches!(event, Event::Report(_))).count() as u64;
        let reports = if Image::new(&traffic.config, build).is_ok() { reports } else { 0 };
        Self { number, seed, traffic, reports }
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
        let mut bounds = LatencyBound::new(&self.traffic.config, driver.build());
        for event in &self.traffic.events {
            *applied += 1;
            let codebook = scoreboard.apply(driver, event)?;
            let bits = codebook.as_ref().map_or(0, |codebook| codebook.bits.len());
            let Some(bound) = bounds.apply(event, bits) else { continue };
            let latency = driver.bus().latency();
            if let Some(latency) = latency.filter(|&latency| latency > bound) {
                return Err(Failure::Mismatch(format!("the report took {latency} clocks, over its bound of {bound}")));
            }
            summary.add(codebook.as_ref(), latency);
        }
        Ok(scoreboard.finish(driver)?)
    }
}

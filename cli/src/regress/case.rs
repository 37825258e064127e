//! One random scenario, and its run.

use super::summary::Summary;
use crate::backend::{Failure, Measured};
use harqack_host::{Build, Cause, Driver, Error, Image};
use harqack_sim::traffic::{self, Traffic};
use harqack_sim::{LatencyBound, Mismatch, Pace, Scoreboard, Stop};
use harqack_types::{Codebook, Event, Faults};
use std::fmt::Display;

/// One scenario in this many has impossible events, which both must drop alike.
const FAULTY_EVERY: u64 = 7;

const PACES: [Pace; 3] = [Pace::IdleReport, Pace::BehindVerdict, Pace::FlatOut];

#[derive(Clone)]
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
    pub symptom: Symptom,
    /// The number of that event in the scenario as generated, from 1.
    pub found_at: usize,
}

/// What two failures share if they fail in the same way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symptom {
    /// Only one of the model and the core dropped a report.
    ReportDropped {
        by_core: bool,
    },
    Length,
    Bits,
    NHarq,
    /// Those that only one of them raised.
    Faults(Faults),
    Latency,
    Limit(Cause),
    Timeout,
    Other(String),
}

impl Symptom {
    fn of<E: Display>(stop: &Stop<E>) -> Self {
        match stop {
            Stop::Mismatch(Mismatch::Codebook { model: Some(model), core: Some(core), .. }) => {
                Self::between(model, core)
            }
            Stop::Mismatch(Mismatch::Codebook { core, .. }) => Self::ReportDropped { by_core: core.is_none() },
            Stop::Mismatch(Mismatch::Faults { model, core, .. }) => Self::Faults(*model ^ *core),
            Stop::Driver(Error::Dropped { cause, .. }) => Self::Limit(*cause),
            Stop::Driver(Error::Timeout(_)) => Self::Timeout,
            other => Self::Other(other.to_string()),
        }
    }

    fn between(model: &Codebook, core: &Codebook) -> Self {
        if model.bits.len() != core.bits.len() {
            Self::Length
        } else if model.bits != core.bits {
            Self::Bits
        } else {
            Self::NHarq
        }
    }
}

fn stopped<E: Display>(stop: Stop<E>) -> (Symptom, Failure) {
    (Symptom::of(&stop), stop.into())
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
        self.compare(driver, summary, &mut applied).map_err(|(symptom, failure)| {
            self.traffic.events.truncate(applied);
            Box::new(Failed { case: self, failure, symptom, found_at: applied })
        })
    }

    fn compare<B: Measured>(
        &self,
        driver: &mut Driver<B>,
        summary: &mut Summary,
        applied: &mut usize,
    ) -> Result<(), (Symptom, Failure)> {
        // Hashed, so that it keeps step with nothing else that goes by the seed.
        let pace = PACES[(self.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize % PACES.len()];
        driver.bus().pace(pace);
        let mut scoreboard = match Scoreboard::new(driver, &self.traffic.config) {
            Err(Stop::Driver(Error::Unsupported(_))) => {
                summary.refused += 1;
                return Ok(());
            }
            other => other.map_err(stopped)?,
        };
        summary.scenarios += 1;
        let mut bounds = LatencyBound::new(&self.traffic.config, driver.build());
        for event in &self.traffic.events {
            *applied += 1;
            let codebook = scoreboard.apply(driver, event).map_err(stopped)?;
            let bits = codebook.as_ref().map_or(0, |codebook| codebook.bits.len());
            let Some(bounds) = bounds.bounds(event, bits) else { continue };
            let latencies = [driver.bus().latency(), driver.bus().verdict_latency()];
            let limits = [(bounds.idle, ""), (bounds.behind_verdict, " from its verdict")];
            for (latency, (bound, from)) in latencies.into_iter().zip(limits) {
                if let Some(latency) = latency.filter(|&latency| latency > bound) {
                    let message = format!("the report took {latency} clocks{from}, over its bound of {bound}");
                    return Err((Symptom::Latency, Failure::Mismatch(message)));
                }
            }
            summary.add(bits as u64, latencies, bounds.prompt);
        }
        scoreboard.finish(driver).map_err(stopped)
    }
}

//! Properties of the codebooks, on the golden model. `PROPTEST_RNG_SEED` gives other cases.

mod ticks;
mod type1;
mod type2;
mod verdicts;

use harqack_model::Ue;
use harqack_types::{Codebook, Event, Report, ValidConfig};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestCaseResult, TestRunner};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// How often the cases reached each situation that a property is about.
#[derive(Default)]
struct Tally(RefCell<BTreeMap<&'static str, usize>>);

impl Tally {
    fn note(&self, what: &'static str, holds: bool) {
        *self.0.borrow_mut().entry(what).or_default() += usize::from(holds);
    }
}

/// Checks a property, and that it is not vacuous: all that it notes must hold in one case of 50.
fn check<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value, &Tally) -> TestCaseResult) {
    let mut config = ProptestConfig { cases, failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(38_213);
    }
    let tally = Tally::default();
    TestRunner::new(config).run(&strategy, |case| property(case, &tally)).unwrap_or_else(|error| panic!("{error}"));
    let counts = tally.0.into_inner();
    println!("{cases} cases: {counts:?}");
    assert!(!counts.is_empty() && counts.values().all(|&count| count >= cases as usize / 50), "{counts:?}");
}

/// The codebooks of traffic in which nothing is dropped.
fn codebooks(config: &ValidConfig, events: &[Event]) -> Vec<Codebook> {
    let mut ue = Ue::new(config.clone());
    let apply = |event| {
        let outcome = ue.apply(event).unwrap();
        assert!(outcome.faults.is_empty(), "{:?} in {event:?}", outcome.faults);
        outcome.codebook.cloned()
    };
    events.iter().filter_map(apply).collect()
}

fn report(slot: u64) -> Report {
    let mut report = Report::default();
    report.slot = slot;
    report
}

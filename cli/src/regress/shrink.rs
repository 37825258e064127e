//! Cuts a failed case down to the events that its failure needs.

use super::case::{Case, Failed, Symptom};
use super::summary::Summary;
use crate::backend::Measured;
use harqack_host::Driver;
use harqack_model::Ue;
use harqack_types::{Event, Faults, ValidConfig};
use std::time::{Duration, Instant};

/// No attempt starts after this long.
pub const BUDGET: Duration = Duration::from_secs(30);
/// An attempt that hangs a simulated core must not take minutes. One that times out counts as not failing.
const TIMEOUT: Duration = Duration::from_millis(20);

/// Removes ever smaller runs of events while the symptom stays, until no single event can go or the time is up.
///
/// `prepare` gives the bus the case's seed before each attempt. The driver is left with a short timeout.
pub fn shrink<B: Measured>(
    mut best: Failed,
    driver: &mut Driver<B>,
    prepare: impl Fn(&mut B, u64),
    budget: Duration,
) -> Failed {
    if best.symptom == Symptom::Timeout {
        return best;
    }
    driver.set_timeout(TIMEOUT);
    let (deadline, found_at) = (Instant::now() + budget, best.found_at);
    let mut run = best.case.traffic.events.len().div_ceil(2);
    while run > 0 {
        let before = best.case.traffic.events.len();
        let mut start = 0;
        while start < best.case.traffic.events.len() {
            if Instant::now() >= deadline {
                return best;
            }
            let failed = without(&best.case, start, run).and_then(|case| {
                prepare(driver.bus(), case.seed);
                case.run(driver, &mut Summary::default()).err()
            });
            match failed.filter(|failed| failed.symptom == best.symptom && failed.found_at > 0) {
                Some(failed) => best = Failed { found_at, ..*failed },
                None => start += run,
            }
        }
        let left = best.case.traffic.events.len();
        run = if run == 1 { usize::from(left < before) } else { run.min(left).div_ceil(2) };
    }
    best
}

/// The case less a run of events, and less those that need them, such as the verdict of a DCI. `None` unless the
/// model then takes every event, and drops nothing that it did not drop before.
fn without(case: &Case, start: usize, run: usize) -> Option<Case> {
    let (config, events) = (&case.traffic.config, &case.traffic.events);
    let all = events.iter().zip(faults(config, events)?);
    let mut kept: Vec<_> = all.enumerate().filter(|(at, _)| !(start..start + run).contains(at)).map(|x| x.1).collect();
    loop {
        let (before, mut now) = (kept.len(), faults(config, kept.iter().map(|&(event, _)| event))?.into_iter());
        kept.retain(|&(_, allowed)| now.next().is_some_and(|faults| faults.is_subset(allowed)));
        if kept.len() == before {
            let mut smaller = case.clone();
            smaller.traffic.events = kept.into_iter().map(|(event, _)| event.clone()).collect();
            return Some(smaller);
        }
    }
}

/// The model's faults for each event; `None` if it refuses one.
fn faults<'a>(config: &ValidConfig, events: impl IntoIterator<Item = &'a Event>) -> Option<Vec<Faults>> {
    let mut ue = Ue::new(config.clone());
    events.into_iter().map(|event| ue.apply(event).ok().map(|outcome| outcome.faults)).collect()
}

#[cfg(all(test, feature = "verilator"))]
mod tests {
    use super::*;
    use crate::Status;
    use crate::regress::{Args, Plan, save};
    use clap::{Args as _, FromArgMatches};
    use harqack_host::Bus;
    use harqack_regs::{CodebookHeader, Packed};
    use harqack_sim::Variant;
    use harqack_sim::verilated::{BusError, Core};

    /// A core whose codebooks have these bits of their first word stuck at NACK.
    struct Stuck {
        core: Core,
        bits: u32,
        /// Of the codebook in progress.
        words: u32,
        words_left: u32,
    }

    impl Measured for Stuck {}

    impl Bus for Stuck {
        type Error = BusError;

        fn read(&mut self, offset: u32) -> Result<u32, BusError> {
            self.core.read(offset)
        }

        fn write(&mut self, offset: u32, value: u32) -> Result<(), BusError> {
            self.core.write(offset, value)
        }

        fn now(&mut self) -> Duration {
            self.core.now()
        }

        fn has_streams(&self) -> bool {
            true
        }

        fn push(&mut self, words: &[u32]) -> Result<usize, BusError> {
            self.core.push(words)
        }

        fn pop(&mut self) -> Result<Option<u32>, BusError> {
            let Some(word) = self.core.pop()? else { return Ok(None) };
            if self.words_left == 0 {
                self.words = CodebookHeader::unpack(word.into()).length.div_ceil(32);
                self.words_left = self.words;
                return Ok(Some(word));
            }
            self.words_left -= 1;
            Ok(Some(if self.words_left + 1 == self.words { word & !self.bits } else { word }))
        }
    }

    fn open(bits: u32) -> Driver<Stuck> {
        Driver::open(Stuck { core: Core::new(Variant::OneCell, 1), bits, words: 0, words_left: 0 }).unwrap()
    }

    fn run(case: &Case, driver: &mut Driver<Stuck>) -> Option<Failed> {
        case.clone().run(driver, &mut Summary::default()).err().map(|failed| *failed)
    }

    /// Those of the first scenarios that take over 40 events to fail.
    fn long_failures(driver: &mut Driver<Stuck>) -> impl Iterator<Item = Failed> {
        let failures = (0..60).filter_map(|number| run(&Case::new(1, number, &Variant::OneCell.build()), driver));
        failures.filter(|failed| failed.found_at > 40)
    }

    #[test]
    fn a_failure_shrinks_to_a_few_valid_events_that_fail_alike() {
        let mut driver = open(1 << 6);
        let failures: Vec<_> = long_failures(&mut driver).take(2).collect();
        assert_eq!(failures.len(), 2);
        for failed in failures {
            let (symptom, found_at, traffic) = (failed.symptom.clone(), failed.found_at, failed.case.traffic.clone());
            let shrunk = shrink(failed, &mut driver, |_, _| (), Duration::from_secs(600));
            let events = &shrunk.case.traffic.events;
            println!("{found_at} events to {}", events.len());
            assert!(events.len() <= 8 && shrunk.found_at == found_at, "{events:?}");
            let [before, after] = [&traffic.events, events].map(|events| faults(&traffic.config, events).unwrap());
            assert!(after.iter().all(|faults| faults.is_empty() || before.contains(faults)));
            assert_eq!(run(&shrunk.case, &mut open(1 << 6)).unwrap().symptom, symptom);
            assert!(run(&shrunk.case, &mut open(0)).is_none());
        }
    }

    #[test]
    fn a_case_stays_whole_without_time_or_if_it_never_fails_alike() {
        let mut case = Case::new(1, 0, &Variant::OneCell.build());
        case.traffic.events.truncate(30);
        let second = Duration::from_secs(1);
        for (bits, budget, symptom) in
            [(u32::MAX, Duration::ZERO, Symptom::Bits), (0, second, Symptom::Bits), (u32::MAX, second, Symptom::Length)]
        {
            let failed = Failed { symptom, ..run(&case, &mut open(u32::MAX)).unwrap() };
            let events = failed.case.traffic.events.clone();
            assert!(events.len() > 3);
            assert_eq!(shrink(failed, &mut open(bits), |_, _| (), budget).case.traffic.events, events);
        }
    }

    #[test]
    fn a_regression_saves_the_shrunk_case() {
        let folder = tempfile::tempdir().unwrap();
        let line = ["regress", "--out", folder.path().to_str().unwrap()];
        let matches = Args::augment_args(clap::Command::new("regress")).get_matches_from(line);
        let args = Args::from_arg_matches(&matches).unwrap();
        let (next, issued, failed) = Default::default();
        let plan = Plan { args: &args, next, issued, failed, progress: indicatif::ProgressBar::hidden() };
        plan.work(&mut open(1 << 2), |_, _| ());
        let failed = plan.failed.into_inner().unwrap().unwrap();
        assert_eq!(save(&args, &Variant::OneCell.build(), &failed), Status::Mismatch);
        let path = folder.path().join(format!("mismatch-1-{}.jsonl", failed.case.number));
        let saved = std::fs::read_to_string(path).unwrap().lines().count() - 1;
        assert!(saved <= 4 && saved < failed.found_at, "{saved} of {}", failed.found_at);
    }
}

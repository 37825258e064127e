//! One scenario on its way through a backend.

use super::output::{Output, Row};
use crate::Status;
use crate::backend::{Backend, Failure, Reply, Tag};
use crate::origin::Origin;
use crate::reports::Waiting;
use crate::scenario::{Header, Located, Place, Problem};
use harqack_types::{Codebook, Event, Expect, Faults};
use std::ops::ControlFlow;

pub struct Session {
    file: String,
    header: Header,
    /// The events so far, until one is a report.
    waiting: Option<Waiting>,
    /// Of the event in progress.
    origin: Origin,
}

impl Session {
    pub fn start(file: String, header: Header, backend: &mut dyn Backend, output: &mut Output<'_>) -> Option<Self> {
        output.scenario(&file, &header);
        let session = Self { file, header, waiting: Some(Waiting::new()), origin: Origin::default() };
        let Err(failure) = backend.configure(&session.header.config) else { return Some(session) };
        let (status, problem) = failure.describe();
        output.error(status, session.located(problem.under("config")));
        None
    }

    /// Takes the next event. A break means that the scenario has failed, and the failure is printed.
    pub fn event(
        &mut self,
        event: &Event,
        place: Place,
        backend: &mut dyn Backend,
        output: &mut Output<'_>,
    ) -> ControlFlow<()> {
        self.origin = Origin::listed(place);
        let result = match &mut self.waiting {
            Some(waiting) if !matches!(event, Event::Report(_)) => waiting.push(event, place),
            _ => self
                .release(false, backend, output)
                .and_then(|()| self.apply(event, Origin::listed(place), backend, output)),
        };
        self.settle(result, output)
    }

    /// The scenario is complete.
    pub fn end(mut self, backend: &mut dyn Backend, output: &mut Output<'_>) {
        let result = self.release(true, backend, output);
        if self.settle(result, output).is_continue() {
            self.abandon(backend, output);
        }
    }

    /// Nothing more is to run: collects the faults that the backend still owes.
    pub fn abandon(self, backend: &mut dyn Backend, output: &mut Output<'_>) {
        let result = backend.finish().map(|faults| self.print_faults(&faults, output));
        let _ = self.settle(result, output);
    }

    /// Runs the events that waited: as they are if the scenario has a report of its own, or else with `generated` ones.
    fn release(&mut self, generated: bool, backend: &mut dyn Backend, output: &mut Output<'_>) -> Result<(), Failure> {
        let Some(waiting) = self.waiting.take() else { return Ok(()) };
        for (origin, event) in waiting.drain(generated.then(|| self.header.config.clone()))? {
            if output.closed() {
                break;
            }
            self.origin = origin;
            self.apply(&event?, origin, backend, output)?;
        }
        Ok(())
    }

    fn apply(
        &mut self,
        event: &Event,
        origin: Origin,
        backend: &mut dyn Backend,
        output: &mut Output<'_>,
    ) -> Result<(), Failure> {
        self.origin = origin;
        let reply = backend.apply(event, origin.tag())?;
        self.print_faults(&reply.faults, output);
        let (Event::Report(report), Some(codebook)) = (event, &reply.codebook) else { return Ok(()) };
        if origin.generated && codebook.bits.is_empty() {
            return Ok(());
        }
        let expect = report.expect.as_ref().filter(|expect| expect.bits.is_some() || expect.n_harq.is_some());
        let unmet = expect.map(|expect| differences(expect, codebook));
        let met = unmet.as_ref().map(Vec::is_empty);
        let Reply { latency, verdict_latency, .. } = reply;
        output.row(&Row { header: &self.header, report, codebook, latency, verdict_latency, met });
        for problem in unmet.into_iter().flatten() {
            let problem = Problem { cause: format!("slot {}: {}", report.slot, problem.cause), ..problem };
            output.error(Status::Mismatch, self.located(origin.locate(problem.under("expect"))));
        }
        Ok(())
    }

    fn print_faults(&self, faults: &[(Tag, Faults)], output: &mut Output<'_>) {
        for &(tag, faults) in faults {
            for fault in faults {
                let message = self.located(Origin::of(tag).locate(Problem::new(fault)));
                if fault.is_warning() { output.warning(message) } else { output.error(Status::Error, message) }
            }
        }
    }

    fn settle(&self, result: Result<(), Failure>, output: &mut Output<'_>) -> ControlFlow<()> {
        let Err(failure) = result else { return ControlFlow::Continue(()) };
        let (status, problem) = failure.describe();
        output.error(status, self.located(self.origin.locate(problem)));
        ControlFlow::Break(())
    }

    fn located(&self, problem: Problem) -> Located {
        Located {
            file: self.file.clone(),
            scenario: Some(self.header.name.clone()),
            problem: problem.at(self.header.line),
        }
    }
}

/// How a codebook falls short of an `expect`.
fn differences(expect: &Expect, codebook: &Codebook) -> Vec<Problem> {
    let mut problems = Vec::new();
    let got = codebook.to_string();
    if let Some(bits) = expect.bits.as_ref().filter(|bits| **bits != got) {
        let detail = match bits.bytes().zip(got.bytes()).position(|(a, b)| a != b) {
            Some(first) if bits.len() == got.len() => format!("bit {first} is the first to differ"),
            _ => format!("length {}, not {}", got.len(), bits.len()),
        };
        problems.push(Problem::new(format_args!("expected \"{bits}\", got \"{got}\" ({detail})")).under("bits"));
    }
    if let Some(n_harq) = expect.n_harq.filter(|n_harq| *n_harq != codebook.n_harq) {
        let [expected, got] = [n_harq, codebook.n_harq].map(|n| n.map_or("none".into(), |n| n.to_string()));
        problems.push(Problem::new(format_args!("expected {expected}, got {got}")).under("n_harq"));
    }
    problems
}

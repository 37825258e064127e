//! One scenario on its way through a backend.

use super::output::{Output, Row};
use super::reports::{Planner, Waiting};
use crate::Status;
use crate::backend::{Backend, Failure, Tag};
use crate::scenario::{Header, Located, Place, Problem};
use harqack_types::{Codebook, Event, Expect, Faults};
use std::ops::ControlFlow;

/// Where an event came from. It all fits in a [`Tag`], so nothing is kept for the events that a backend holds back.
#[derive(Clone, Copy, Default)]
struct Origin {
    place: Place,
    /// It is a report that the file does not have, made after the event at `place`.
    generated: bool,
}

impl Origin {
    fn listed(place: Place) -> Self {
        Self { place, generated: false }
    }

    fn tag(self) -> Tag {
        Tag::from(self.place.line) << 32 | Tag::from(self.place.index) << 1 | Tag::from(self.generated)
    }

    fn of(tag: Tag) -> Self {
        Self { place: Place { line: (tag >> 32) as u32, index: tag as u32 >> 1 }, generated: tag & 1 == 1 }
    }

    fn locate(self, problem: Problem) -> Problem {
        let (problem, index) = (problem.at(self.place.line), self.place.index);
        if self.generated {
            let cause = format!("in a report generated after it: {problem}");
            return Problem { path: format!("events[{index}]"), cause, ..problem };
        }
        problem.under(format_args!("events[{index}]"))
    }
}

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
        let (status, problem) = describe(failure);
        output.error(status, session.located(problem.at(session.header.line).under("config")));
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
            Some(waiting) if !matches!(event, Event::Report(_)) => waiting.push(event, place).map_err(spool_failure),
            _ => self.release(backend, output).and_then(|()| self.apply(event, Origin::listed(place), backend, output)),
        };
        self.settle(result, output)
    }

    /// The scenario is complete.
    pub fn end(mut self, backend: &mut dyn Backend, output: &mut Output<'_>) {
        let result = self.waiting.take().map_or(Ok(()), |waiting| self.run_with_reports(waiting, backend, output));
        if self.settle(result, output).is_continue() {
            self.abandon(backend, output);
        }
    }

    /// Nothing more is to run: collects the faults that the backend still owes.
    pub fn abandon(self, backend: &mut dyn Backend, output: &mut Output<'_>) {
        let result = backend.finish().map(|faults| self.print_faults(&faults, output));
        let _ = self.settle(result, output);
    }

    /// The scenario has a report of its own: the events that waited run as they are.
    fn release(&mut self, backend: &mut dyn Backend, output: &mut Output<'_>) -> Result<(), Failure> {
        let Some(waiting) = self.waiting.take() else { return Ok(()) };
        waiting.drain().map_err(spool_failure)?.try_for_each(|item| {
            let (event, place) = item.map_err(spool_failure)?;
            self.apply(&event, Origin::listed(place), backend, output)
        })
    }

    fn run_with_reports(
        &mut self,
        waiting: Waiting,
        backend: &mut dyn Backend,
        output: &mut Output<'_>,
    ) -> Result<(), Failure> {
        let mut planner = Planner::new(self.header.config.clone());
        let mut events = waiting.drain().map_err(spool_failure)?;
        while !output.closed() {
            let next = events.next().transpose().map_err(spool_failure)?;
            let generated = Origin { generated: true, ..self.origin };
            if let Some((event, place)) = &next {
                self.origin = Origin::listed(*place);
                planner.check_leap(event)?;
            }
            while let Some(report) = planner.report_before(next.as_ref().map(|(event, _)| event))? {
                self.apply(&report, generated, backend, output)?;
            }
            let Some((event, place)) = next else { break };
            self.apply(&event, Origin::listed(place), backend, output)?;
            planner.follow(&event)?;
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
        output.row(&Row { header: &self.header, report, codebook, latency: reply.latency, met });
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
        let (status, problem) = describe(failure);
        let no_event = self.origin.place.line == 0;
        let problem = if no_event { problem.at(self.header.line) } else { self.origin.locate(problem) };
        output.error(status, self.located(problem));
        ControlFlow::Break(())
    }

    fn located(&self, problem: Problem) -> Located {
        Located { file: self.file.clone(), scenario: Some(self.header.name.clone()), problem }
    }
}

fn describe(failure: Failure) -> (Status, Problem) {
    match failure {
        Failure::Invalid(invalid) => (Status::Error, invalid.into()),
        Failure::Fatal(cause) => (Status::Error, Problem::new(cause)),
        Failure::Mismatch(cause) => (Status::Mismatch, Problem::new(cause)),
    }
}

fn spool_failure(error: std::io::Error) -> Failure {
    Failure::Fatal(format!("cannot keep the events before the first report in a temporary file: {error}"))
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

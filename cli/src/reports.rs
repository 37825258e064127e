//! Gives a scenario that has no report one for each slot with feedback.
//!
//! Whether it has none is known only at its end, so its events wait until then, or until the first report.

use crate::backend::Failure;
use crate::origin::Origin;
use crate::scenario::{Place, SPOOL_BYTES};
use harqack_model::Ue;
use harqack_types::{Event, Invalid, ValidConfig};
use std::io::{self, BufRead, BufReader, BufWriter, Lines, Seek, Write};
use tempfile::SpooledTempFile;

/// Events that wait: in memory while they are few, then in a temporary file.
pub struct Waiting(BufWriter<SpooledTempFile>);

fn spool_failure(error: impl Into<io::Error>) -> Failure {
    Failure::Fatal(format!("cannot keep the events that wait in a temporary file: {}", error.into()))
}

impl Waiting {
    pub fn new() -> Self {
        Self(BufWriter::new(SpooledTempFile::new(SPOOL_BYTES)))
    }

    pub fn push(&mut self, event: &Event, place: Place) -> Result<(), Failure> {
        serde_json::to_writer(&mut self.0, &(event, place.line, place.index)).map_err(spool_failure)?;
        self.0.write_all(b"\n").map_err(spool_failure)
    }

    /// The events in order. With a configuration, reports are generated among them.
    pub fn drain(self, config: Option<ValidConfig>) -> Result<Events, Failure> {
        let mut spool = self.0.into_inner().map_err(spool_failure)?;
        spool.rewind().map_err(spool_failure)?;
        let planner = config.map(|config| Planner { ue: Ue::new(config), now: 0 });
        Ok(Events { lines: BufReader::new(spool).lines(), planner, ahead: None, latest: Origin::default() })
    }
}

/// Each event with its origin. Nothing is meant to follow a failure.
pub struct Events {
    lines: Lines<BufReader<SpooledTempFile>>,
    planner: Option<Planner>,
    /// The next listed event, while the reports before it go out.
    ahead: Option<(Event, Place)>,
    /// The latest listed event to go out.
    latest: Origin,
}

impl Events {
    /// Generates no more reports.
    pub fn without_reports(self) -> Self {
        Self { planner: None, ..self }
    }

    fn step(&mut self) -> Result<Option<(Origin, Event)>, Failure> {
        if self.ahead.is_none()
            && let Some(text) = self.lines.next()
        {
            let (event, line, index) = serde_json::from_str(&text.map_err(spool_failure)?).map_err(spool_failure)?;
            let (event, _) = self.ahead.insert((event, Place { line, index }));
            self.planner.iter_mut().try_for_each(|planner| planner.check_leap(event))?;
        }
        if let Some(planner) = &mut self.planner
            && let Some(report) = planner.step(self.ahead.as_ref().map(|(event, _)| event))?
        {
            return Ok(Some((Origin { generated: true, ..self.latest }, report)));
        }
        let Some((event, place)) = self.ahead.take() else { return Ok(None) };
        self.latest = Origin::listed(place);
        Ok(Some((self.latest, event)))
    }
}

impl Iterator for Events {
    type Item = (Origin, Result<Event, Failure>);

    fn next(&mut self) -> Option<Self::Item> {
        match self.step() {
            Ok(next) => next.map(|(origin, event)| (origin, Ok(event))),
            Err(failure) => {
                Some((self.ahead.as_ref().map_or(self.latest, |(_, place)| Origin::listed(*place)), Err(failure)))
            }
        }
    }
}

/// A model that follows the scenario to tell which slots have feedback, whatever backend builds their codebooks.
struct Planner {
    ue: Ue,
    /// The time of the latest event that has one, in 960 kHz slots.
    now: u64,
}

impl Planner {
    /// Refuses a leap in time that the model would refuse. Reports cross it in small steps, so they would hide it,
    /// and could be endless.
    fn check_leap(&mut self, event: &Event) -> Result<(), Invalid> {
        const SECOND: u64 = 64_000;
        let Some(time) = self.ue.config().time_of(event) else { return Ok(()) };
        if time > std::mem::replace(&mut self.now, time) + SECOND {
            self.ue.clone().apply(event)?;
        }
        Ok(())
    }

    /// Takes and returns the next report that is due before `next`, or at the scenario's end. With none, takes `next`.
    fn step(&mut self, next: Option<&Event>) -> Result<Option<Event>, Invalid> {
        let report = self.ue.next_report(next).map(Event::Report);
        report.as_ref().or(next).map(|event| self.ue.apply(event)).transpose()?;
        Ok(report)
    }
}

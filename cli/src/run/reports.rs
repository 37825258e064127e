//! Gives a scenario that has no report one for each slot with feedback.
//!
//! Whether it has none is known only at its end, so its events wait until then, or until the first report.

use crate::scenario::{Place, SPOOL_BYTES};
use harqack_model::Ue;
use harqack_types::{Event, Invalid, ValidConfig};
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use tempfile::SpooledTempFile;

/// Events that wait: in memory while they are few, then in a temporary file.
pub struct Waiting(BufWriter<SpooledTempFile>);

impl Waiting {
    pub fn new() -> Self {
        Self(BufWriter::new(SpooledTempFile::new(SPOOL_BYTES)))
    }

    pub fn push(&mut self, event: &Event, place: Place) -> io::Result<()> {
        serde_json::to_writer(&mut self.0, &(event, place.line, place.index))?;
        self.0.write_all(b"\n")
    }

    pub fn drain(self) -> io::Result<impl Iterator<Item = io::Result<(Event, Place)>>> {
        let mut spool = self.0.into_inner()?;
        spool.rewind()?;
        Ok(BufReader::new(spool).lines().map(|text| {
            let (event, line, index) = serde_json::from_str(&text?)?;
            Ok((event, Place { line, index }))
        }))
    }
}

/// A model that follows the scenario to tell which slots have feedback, whatever backend builds their codebooks.
pub struct Planner {
    ue: Ue,
    /// The time of the latest event that has one, in 960 kHz slots.
    now: u64,
}

impl Planner {
    pub fn new(config: ValidConfig) -> Self {
        Self { ue: Ue::new(config), now: 0 }
    }

    /// Refuses a leap in time that the model would refuse. Reports cross it in small steps, so they would hide it,
    /// and could be endless.
    pub fn check_leap(&mut self, event: &Event) -> Result<(), Invalid> {
        const SECOND: u64 = 64_000;
        let Some(time) = self.ue.config().time_of(event) else { return Ok(()) };
        if time > std::mem::replace(&mut self.now, time) + SECOND {
            self.ue.clone().apply(event)?;
        }
        Ok(())
    }

    /// The next report that is due before `next`, or at the end of the scenario.
    pub fn report_before(&mut self, next: Option<&Event>) -> Result<Option<Event>, Invalid> {
        let Some(report) = self.ue.next_report(next).map(Event::Report) else { return Ok(None) };
        self.ue.apply(&report)?;
        Ok(Some(report))
    }

    /// Takes an event of the scenario.
    pub fn follow(&mut self, event: &Event) -> Result<(), Invalid> {
        self.ue.apply(event).map(drop)
    }
}

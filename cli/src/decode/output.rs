//! What `decode` prints.

use super::causes::Cause;
use super::notes::notes;
use super::verdicts::{Answer, Reading, Verdict};
use crate::console::{self, BAD, BOLD, DIM, GOOD};
use crate::run::JsonRow;
use crate::scenario::{Header, printable};
use crate::words::{self, count, or_dash};
use harqack_model::explain::Explanation;
use harqack_types::{Config, Purpose};
use serde::Serialize;
use std::io::{self, Write};

pub struct Findings<'a> {
    pub header: &'a Header,
    pub scheduled: &'a Explanation,
    /// The length received.
    pub length: Option<usize>,
    /// `None` if that is not the expected one.
    pub reading: Option<Reading>,
    pub causes: Vec<Cause>,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    report: JsonRow<'a>,
    expected_length: usize,
    received_length: Option<usize>,
    #[serde(flatten)]
    reading: JsonReading<'a>,
    notes: Vec<String>,
    causes: Vec<JsonCause<'a>>,
}

#[derive(Serialize)]
struct JsonCause<'a> {
    kind: &'a str,
    text: &'a str,
    clause: &'a str,
    events: &'a [u64],
    #[serde(flatten)]
    reading: JsonReading<'a>,
}

#[derive(Default, Serialize)]
struct JsonReading<'a> {
    verdicts: &'a [Verdict],
    stray_acks: &'a [usize],
}

impl<'a> From<&'a Option<Reading>> for JsonReading<'a> {
    fn from(reading: &'a Option<Reading>) -> Self {
        let whole = |reading: &'a Reading| Self { verdicts: &reading.verdicts, stray_acks: &reading.stray_acks };
        reading.as_ref().map(whole).unwrap_or_default()
    }
}

impl Findings<'_> {
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let causes = self.causes.iter();
        let line = Line {
            report: JsonRow::new(self.header, &self.scheduled.report, None),
            expected_length: self.scheduled.bits.len(),
            received_length: self.length,
            reading: (&self.reading).into(),
            notes: self.reading.iter().flat_map(|reading| notes(self.scheduled, reading)).collect(),
            causes: causes
                .map(|Cause { kind, text, clause, events, reading }| JsonCause {
                    kind,
                    text,
                    clause,
                    events,
                    reading: reading.into(),
                })
                .collect(),
        };
        writeln!(out, "{}", serde_json::to_string(&line)?)
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (name, title) = (printable(&self.header.name), words::title(&self.header.config, &self.scheduled.report));
        let received = self.length.map_or(String::new(), |length| format!(", received {length}"));
        writeln!(out, "{BOLD}{name}, {title}: expected {}{received}{BOLD:#}", count(self.scheduled.bits.len(), "bit"))?;
        if let Some(reading) = &self.reading {
            write_verdicts(out, &self.header.config, &reading.verdicts)?;
            return notes(self.scheduled, reading).iter().try_for_each(|note| writeln!(out, "  {note}"));
        }
        if self.causes.is_empty() {
            return writeln!(
                out,
                "\n  No single cause that was tried gives that length. `harqack explain` shows each expected bit."
            );
        }
        writeln!(out, "\n  {BOLD}Each of these gives that length:{BOLD:#}")?;
        for (number, Cause { text, clause, reading, .. }) in (1..).zip(&self.causes) {
            let stray = reading.as_ref().and_then(|reading| reading.stray_acks.first());
            let doubt = stray.map_or(String::new(), |index| format!(" Unlikely: bit {index} would be NACK."));
            writeln!(out, "  {number}. {text} {DIM}({clause}){DIM:#}{doubt}")?;
        }
        let reading = self.causes[0].reading.as_ref();
        if let Some(reading) = reading.filter(|reading| reading.verdicts.iter().all(|one| one.verdict.is_some())) {
            write!(out, "\n  {BOLD}If it is the first:{BOLD:#}")?;
            write_verdicts(out, &self.header.config, &reading.verdicts)?;
        }
        Ok(())
    }
}

fn write_verdicts(out: &mut dyn Write, config: &Config, verdicts: &[Verdict]) -> io::Result<()> {
    writeln!(out)?;
    if verdicts.is_empty() {
        return writeln!(out, "  Nothing that was scheduled has its feedback in this slot.");
    }
    console::table(
        out,
        ["cell", "slot", "SFN.slot", "process", "for", "bits", "verdict"],
        verdicts.iter().map(|verdict| row(config, verdict)),
    )
}

fn row(config: &Config, verdict: &Verdict) -> [String; 7] {
    let subject = match (verdict.purpose, verdict.sps) {
        (Purpose::SpsRelease, _) => "SPS release".into(),
        (Purpose::TciUpdate, _) => "TCI update".into(),
        (Purpose::ScellDormancy, _) => "SCell dormancy".into(),
        (_, Some(index)) => format!("SPS {index}"),
        (_, None) => format!("TB {}", or_dash(verdict.transport_block)),
    };
    let mut answer = match verdict.verdict {
        Some(Answer::Ack) => format!("{GOOD}ACK{GOOD:#}"),
        Some(Answer::Nack) => format!("{BAD}NACK{BAD:#}"),
        Some(Answer::Dtx) => format!("{BAD}DTX{BAD:#}"),
        Some(Answer::None) => "none in this report".into(),
        None => "-".into(),
    };
    answer.extend(verdict.cbgs.as_ref().map(|cbgs| format!(", CBGs {cbgs}")));
    answer.extend(verdict.bundled.then_some(", bundled"));
    let bits = verdict.bits.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
    let time = words::cell_sfn_slot(config, verdict.cell, verdict.slot);
    [
        verdict.cell.to_string(),
        verdict.slot.to_string(),
        time,
        or_dash(verdict.process),
        subject,
        or_dash(Some(bits)),
        answer,
    ]
}

//! Results on standard output, messages on standard error, and the exit status that they add up to.

use super::table::Table;
use crate::scenario::Header;
use crate::{Status, console};
use anstyle::AnsiColor;
use harqack_types::{Channel, Codebook, Report};
use serde::Serialize;
use std::fmt::Display;
use std::io::{self, Write};

/// The values of `--format`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Tables, for people
    #[default]
    Table,
    /// One line of JSON for each report
    Json,
}

/// A report and its result.
pub(super) struct Row<'a> {
    pub header: &'a Header,
    pub report: &'a Report,
    pub codebook: &'a Codebook,
    pub latency: Option<u64>,
    pub verdict_latency: Option<u64>,
    /// Whether its `expect` is met, if it has one.
    pub met: Option<bool>,
}

impl Row<'_> {
    /// Its sub-slot, where its priority has them.
    pub fn subslot(&self) -> Option<u8> {
        self.header.config.subslot_symbols_of(self.report.priority).map(|_| self.report.subslot)
    }
}

/// The JSON keys of a report and its result.
#[derive(Serialize)]
pub struct JsonRow<'a> {
    scenario: &'a str,
    slot: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    subslot: Option<u8>,
    priority: u8,
    channel: Channel,
    #[serde(skip_serializing_if = "Option::is_none")]
    bits: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    n_harq: Option<Option<u16>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    latency_cycles: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict_latency_cycles: Option<u64>,
}

impl<'a> JsonRow<'a> {
    pub fn new(header: &'a Header, report: &Report, codebook: Option<&Codebook>) -> Self {
        Self {
            scenario: &header.name,
            slot: report.slot,
            subslot: header.config.subslot_symbols_of(report.priority).map(|_| report.subslot),
            priority: report.priority,
            channel: report.channel,
            bits: codebook.map(Codebook::to_string),
            n_harq: codebook.map(|codebook| codebook.n_harq),
            latency_cycles: None,
            verdict_latency_cycles: None,
        }
    }
}

fn write_json(out: &mut dyn Write, row: &Row<'_>) -> io::Result<()> {
    let json = JsonRow {
        latency_cycles: row.latency,
        verdict_latency_cycles: row.verdict_latency,
        ..JsonRow::new(row.header, row.report, Some(row.codebook))
    };
    writeln!(out, "{}", serde_json::to_string(&json)?)
}

/// Where a run prints. It writes colour codes, which the streams of `anstream` keep only for a terminal.
pub struct Output<'a> {
    out: &'a mut dyn Write,
    err: &'a mut dyn Write,
    /// `None` for JSON.
    table: Option<Table>,
    status: Status,
    errors: u64,
    closed: bool,
}

impl<'a> Output<'a> {
    /// Results go to `out`, and messages to `err`.
    pub fn new(format: Format, out: &'a mut dyn Write, err: &'a mut dyn Write) -> Self {
        let table = (format == Format::Table).then(Table::default);
        Self { out, err, table, status: Status::Success, errors: 0, closed: false }
    }

    /// Ends the output, and returns the exit status.
    pub fn finish(mut self) -> Status {
        let errors = self.errors;
        self.print(|out, table| table.map_or(Ok(()), |table| table.summary(out, errors)));
        self.print(|out, _| out.flush());
        self.status
    }

    /// Whether the results have nowhere to go any more.
    pub(super) fn closed(&self) -> bool {
        self.closed
    }

    pub(super) fn scenario(&mut self, file: &str, header: &Header) {
        self.print(|out, table| table.map_or(Ok(()), |table| table.scenario(out, file, header)));
    }

    pub(super) fn row(&mut self, row: &Row<'_>) {
        self.print(|out, table| match table {
            Some(table) => table.row(out, row),
            None => write_json(out, row),
        });
    }

    pub(super) fn warning(&mut self, message: impl Display) {
        self.message("warning", AnsiColor::Yellow, message);
    }

    pub(super) fn error(&mut self, status: Status, message: impl Display) {
        self.status = self.status.max(status);
        self.errors += u64::from(status == Status::Error);
        self.message(if status == Status::Mismatch { "mismatch" } else { "error" }, AnsiColor::Red, message);
    }

    fn message(&mut self, kind: &str, colour: AnsiColor, message: impl Display) {
        // Keeps the order where both streams go to one place.
        self.print(|out, _| out.flush());
        console::tell(self.err, kind, colour, message);
    }

    fn print(&mut self, write: impl FnOnce(&mut dyn Write, Option<&mut Table>) -> io::Result<()>) {
        if self.closed {
            return;
        }
        if let Err(error) = write(self.out, self.table.as_mut()) {
            self.closed = true;
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.error(Status::Error, format_args!("cannot write the results: {error}"));
            }
        }
    }
}

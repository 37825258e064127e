//! Results as a table. Rows stream, so the columns have fixed widths and the bits come last.

use super::output::Row;
use crate::console::{self, BAD, BOLD, DIM, GOOD};
use crate::scenario::{Header, printable};
use crate::words::{count, or_dash, sfn_slot};
use harqack_types::Channel;
use std::io::{self, Write};

#[derive(Default)]
pub struct Table {
    /// The current scenario has its column titles.
    titled: bool,
    scenarios: u64,
    reports: u64,
    expected: u64,
    met: u64,
}

impl Table {
    pub fn scenario(&mut self, out: &mut dyn Write, file: &str, header: &Header) -> io::Result<()> {
        let gap = if self.scenarios == 0 { "" } else { "\n" };
        (self.titled, self.scenarios) = (false, self.scenarios + 1);
        writeln!(out, "{gap}{BOLD}{}{BOLD:#}  {DIM}({}){DIM:#}", printable(&header.name), printable(file))
    }

    pub fn row(&mut self, out: &mut dyn Write, row: &Row<'_>) -> io::Result<()> {
        let columns = columns(row);
        if !std::mem::replace(&mut self.titled, true) {
            let titles: String = columns.iter().map(|(title, _)| format!("  {title:>7}")).collect();
            writeln!(out, "{DIM}{titles}  expect  bits{DIM:#}")?;
        }
        self.reports += 1;
        self.expected += u64::from(row.met.is_some());
        self.met += u64::from(row.met == Some(true));
        for (title, value) in &columns {
            write!(out, "  {value:>width$}", width = title.len().max(7))?;
        }
        let (style, verdict) = match row.met {
            Some(true) => (GOOD, "met"),
            Some(false) => (BAD.bold(), "UNMET"),
            None => (DIM, "-"),
        };
        write!(out, "  {style}{verdict:6}{style:#}  ")?;
        writeln!(out, "{}", console::bits(&row.codebook.to_string()))
    }

    pub fn summary(&self, out: &mut dyn Write, errors: u64) -> io::Result<()> {
        if self.scenarios == 0 {
            return Ok(());
        }
        write!(out, "\n{}, {}", count(self.scenarios, "scenario"), count(self.reports, "report"))?;
        if self.expected > 0 {
            let style = if self.met == self.expected { GOOD } else { BAD };
            write!(out, ", {style}{} of {} met{style:#}", self.met, count(self.expected, "expectation"))?;
        }
        if errors > 0 {
            write!(out, ", {BAD}{}{BAD:#}", count(errors, "error"))?;
        }
        writeln!(out)
    }
}

/// The titles and values of the columns that the scenario has a use for.
fn columns(row: &Row<'_>) -> Vec<(&'static str, String)> {
    let (config, report) = (&row.header.config, row.report);
    let has_subslots = (0..config.priorities()).any(|priority| config.subslot_symbols_of(priority).is_some());
    let columns = [
        Some(("slot", report.slot.to_string())),
        Some(("SFN.slot", sfn_slot(config.pucch_scs_khz, report.slot as i64))),
        has_subslots.then(|| ("subslot", or_dash(row.subslot()))),
        (config.priorities() > 1).then(|| ("priority", report.priority.to_string())),
        Some(("channel", if report.channel == Channel::Pucch { "PUCCH" } else { "PUSCH" }.into())),
        Some(("length", row.codebook.bits.len().to_string())),
        Some(("n_harq", or_dash(row.codebook.n_harq))),
        row.latency.map(|latency| ("clocks", latency.to_string())),
        row.latency.map(|_| ("from verdict", or_dash(row.verdict_latency))),
    ];
    columns.into_iter().flatten().collect()
}

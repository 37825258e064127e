//! An explanation as tables.

use crate::console::{self, BOLD};
use crate::scenario::{Header, printable};
use crate::words::{self, count, or_dash};
use harqack_model::explain::{Bit, CandidateSlot, Detected, Dropped, Explanation, Part, TableRow, Type1Layout};
use harqack_types::{Config, GroupFeedback};
use std::io::{self, Write};
use std::ops::Range;

pub fn write(out: &mut dyn Write, header: &Header, explanation: &Explanation, first: bool) -> io::Result<()> {
    let (gap, headline) = (if first { "" } else { "\n" }, super::headline(&header.config, explanation));
    writeln!(out, "{gap}{BOLD}{}, {headline}{BOLD:#}", printable(&header.name))?;
    if !explanation.bits.is_empty() {
        writeln!(out, "  {}", console::bits(&explanation.codebook.to_string()))?;
    }
    remarks(&header.config, explanation).try_for_each(|remark| writeln!(out, "  {remark}"))?;
    let mut start = 0;
    for bits in explanation.bits.chunk_by(|a, b| a.part == b.part) {
        write_part(out, &header.config, explanation, start, bits)?;
        start += bits.len();
    }
    explanation.type1.iter().try_for_each(|layout| write_occasions(out, &header.config, layout))
}

/// What the bits themselves do not show.
fn remarks(config: &Config, explanation: &Explanation) -> impl Iterator<Item = String> {
    let Explanation { report, bits, dcis, pdschs, .. } = explanation;
    let nothing = (bits.is_empty() && dcis.is_empty()).then(|| {
        let left_out = !pdschs.is_empty() || report.ul_dai.contains(&0) || report.ul_dai_multicast == Some(0);
        format!("No DCI{} has its feedback in this slot.", if left_out { "" } else { " or SPS reception" })
    });
    let mut has_bit = vec![false; dcis.len()];
    bits.iter().filter_map(|bit| bit.dci).for_each(|dci| has_bit[dci] = true);
    let of_dcis = dcis.iter().zip(has_bit).filter_map(move |(Detected { event, dci, due }, has_bit)| {
        let own: Vec<_> =
            pdschs.iter().filter(|pdsch| pdsch.event == Some(*event) && pdsch.process.is_some()).collect();
        let group = dci.rnti.and_then(|rnti| config.multicast.as_ref()?.group(rnti));
        let disabled = group.is_some_and(|group| group.feedback == GroupFeedback::Disabled)
            || !own.is_empty() && own.iter().all(|pdsch| pdsch.disabled);
        let remark = match bits.first().map(|bit| bit.part) {
            _ if *due && dci.requests_type3() => "requests Type-3 (9.1.4)",
            _ if has_bit => return None,
            _ if disabled => "has its feedback disabled",
            Some(Part::Type3) => "has no bit: Type-3 replaces the slot's codebook (9.1.4)",
            _ => "has no bit: the uplink DAI is 0 (9.1.2.2)",
        };
        Some(format!("The DCI ({}) {remark}.", words::place(config, dci.cell, dci.slot as i64)))
    });
    let expected = report.expect.as_ref().and_then(|expect| expect.bits.as_ref());
    let unmet = expected.filter(|expected| **expected != explanation.codebook.to_string());
    nothing.into_iter().chain(of_dcis).chain(unmet.map(|expected| format!("The file expects \"{expected}\".")))
}

fn write_part(
    out: &mut dyn Write,
    config: &Config,
    explanation: &Explanation,
    start: usize,
    bits: &[Bit],
) -> io::Result<()> {
    writeln!(out, "\n  {BOLD}{}{BOLD:#}", bits[0].part)?;
    let position = if bits[0].part == Part::Type1 { "occasion" } else { "position" };
    let row = |(index, bit): (usize, &Bit)| {
        [
            index.to_string(),
            console::bits(if bit.value { "1" } else { "0" }),
            or_dash(bit.position),
            or_dash(bit.cell),
            or_dash(bit.slot),
            sfn_slot(config, bit.cell, bit.slot),
            or_dash(Some(explanation.content(bit))),
            explanation.clause(bit).into(),
            explanation.why(bit),
        ]
    };
    console::table(
        out,
        ["bit", "value", position, "cell", "slot", "SFN.slot", "for", "clause", "why"],
        (start..).zip(bits).map(row),
    )
}

fn write_occasions(out: &mut dyn Write, config: &Config, layout: &Type1Layout) -> io::Result<()> {
    let occasions = layout.slots.iter().map(|slot| slot.occasions.len()).sum::<usize>();
    writeln!(out, "\n  {BOLD}{} (9.1.2.1){BOLD:#}", count(occasions, "Type-1 occasion"))?;
    console::table(
        out,
        ["cell", "K1", "slot", "SFN.slot", "occasion", "bits", "rows", "pruned"],
        layout.slots.iter().flat_map(|slot| lines(config, slot)),
    )
}

/// A line for each of a slot's occasions, or one if it has none.
fn lines(config: &Config, slot: &CandidateSlot) -> Vec<[String; 8]> {
    let mut pruned = Some(pruned(slot));
    let mut line = |occasion: [String; 3]| {
        let [number, bits, rows] = occasion;
        let (cell, time) = (slot.cell.to_string(), sfn_slot(config, Some(slot.cell), slot.slot));
        [cell, slot.k1.to_string(), or_dash(slot.slot), time, number, bits, rows, or_dash(pruned.take())]
    };
    if slot.occasions.is_empty() {
        return vec![line(["-", "-", "-"].map(String::from))];
    }
    let all = slot.occasions.len() == 1 && slot.dropped.is_empty();
    let rows = |rows: &[TableRow]| if all { "all".into() } else { row_list(rows.iter()) };
    slot.occasions.iter().map(|o| line([o.number.to_string(), or_dash(span(&o.bits)), rows(&o.rows)])).collect()
}

fn pruned(slot: &CandidateSlot) -> String {
    if slot.slot.is_none() {
        return "skipped: this uplink slot ends no downlink slot".into();
    }
    let for_cause = |(cause, words): (Dropped, &str)| {
        let rows: Vec<_> = slot.dropped.iter().filter(|(_, why)| *why == cause).map(|(row, _)| row).collect();
        let all = slot.occasions.is_empty() && rows.len() == slot.dropped.len();
        (!rows.is_empty()).then(|| format!("{words}: {}", if all { "all".into() } else { row_list(rows.into_iter()) }))
    };
    let causes = [(Dropped::Uplink, "in uplink"), (Dropped::NoK1, "no K1 leads here")];
    causes.into_iter().filter_map(for_cause).collect::<Vec<_>>().join(". ")
}

/// Such as "tdra 0-2,5; tdra_common 1". Tables that have the same rows share them.
fn row_list<'a>(rows: impl Iterator<Item = &'a TableRow>) -> String {
    let mut rows: Vec<_> = rows.map(|row| (row.table, usize::from(row.index))).collect();
    rows.dedup();
    let numbers = |rows: &[(&str, usize)]| {
        let runs = rows.chunk_by(|a, b| a.1 + 1 == b.1).filter_map(|run| span(&(run[0].1..run[0].1 + run.len())));
        runs.collect::<Vec<_>>().join(",")
    };
    let tables: Vec<_> = rows.chunk_by(|a, b| a.0 == b.0).map(|rows| (rows[0].0, numbers(rows))).collect();
    let shared = tables
        .chunk_by(|a, b| a.1 == b.1)
        .map(|same| format!("{} {}", same.iter().map(|(table, _)| *table).collect::<Vec<_>>().join("+"), same[0].1));
    shared.collect::<Vec<_>>().join("; ")
}

fn sfn_slot(config: &Config, cell: Option<u8>, slot: Option<i64>) -> String {
    or_dash(cell.zip(slot).map(|(cell, slot)| words::cell_sfn_slot(config, cell, slot)))
}

fn span(range: &Range<usize>) -> Option<String> {
    let last = range.clone().last()?;
    Some(if last == range.start { last.to_string() } else { format!("{}-{last}", range.start) })
}

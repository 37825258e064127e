//! An explanation as a line of JSON.

use crate::run::JsonRow;
use crate::scenario::Header;
use harqack_model::explain::{Bit, CandidateSlot, Dropped, Explanation, Group, Part, TableRow};
use harqack_types::EnabledTbs;
use serde::Serialize;
use serde_json::{Value, json};
use std::io::{self, Write};

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    report: JsonRow<'a>,
    explanation: Vec<JsonBit<'a>>,
    type1: Option<Value>,
}

#[derive(Serialize)]
struct JsonBit<'a> {
    bit: usize,
    value: u8,
    reason: &'static str,
    why: String,
    clause: &'static str,
    part: &'static str,
    rnti: Option<u16>,
    position: Option<u32>,
    event: Option<u64>,
    cell: Option<u8>,
    slot: Option<i64>,
    sps: Option<u8>,
    processes: &'a [u8],
    transport_blocks: &'static [u8],
    cbg: Option<u8>,
    tbg: Option<u8>,
}

pub fn write(out: &mut dyn Write, header: &Header, explanation: &Explanation) -> io::Result<()> {
    let line = Line {
        report: JsonRow::new(header, &explanation.report, Some(&explanation.codebook)),
        explanation: explanation.bits.iter().enumerate().map(|(index, one)| bit(explanation, index, one)).collect(),
        type1: explanation.type1.as_ref().map(
            |layout| json!({ "length": layout.length, "slots": layout.slots.iter().map(slot).collect::<Vec<_>>() }),
        ),
    };
    writeln!(out, "{}", serde_json::to_string(&line)?)
}

fn bit<'a>(explanation: &Explanation, index: usize, bit: &'a Bit) -> JsonBit<'a> {
    let (part, rnti) = match bit.part {
        Part::Type1 => ("type1", None),
        Part::Fallback => ("type1-fallback", None),
        Part::SpsOnly => ("type1-sps-only", None),
        Part::First => ("type2-first", None),
        Part::Second => ("type2-second", None),
        Part::Multicast(rnti) => ("type2-multicast", Some(rnti)),
        Part::Sps => ("type2-sps", None),
        Part::Type3 => ("type3", None),
    };
    JsonBit {
        bit: index,
        value: bit.value.into(),
        reason: bit.reason.words().0,
        why: explanation.why(bit),
        clause: explanation.clause(bit),
        part,
        rnti,
        position: bit.position,
        event: bit.dci.map(|dci| explanation.dcis[dci].event),
        cell: bit.cell,
        slot: bit.slot,
        sps: bit.sps,
        processes: &bit.processes,
        transport_blocks: match bit.tbs {
            None => &[],
            Some(EnabledTbs::First) => &[1],
            Some(EnabledTbs::Second) => &[2],
            Some(EnabledTbs::Both) => &[1, 2],
        },
        cbg: if let Some(Group::Cbg(number)) = bit.group { Some(number) } else { None },
        tbg: if let Some(Group::Tbg(number)) = bit.group { Some(number) } else { None },
    }
}

fn slot(slot: &CandidateSlot) -> Value {
    let row = |row: &TableRow| json!({ "table": row.table, "row": row.index });
    let occasions = slot.occasions.iter().map(|occasion| {
        let rows: Vec<_> = occasion.rows.iter().map(row).collect();
        json!({ "position": occasion.number, "bits": occasion.bits.clone().collect::<Vec<_>>(), "rows": rows })
    });
    let pruned = slot.dropped.iter().map(|(pruned, why)| {
        let mut pruned = row(pruned);
        pruned["reason"] = if *why == Dropped::Uplink { "uplink-overlap" } else { "no-k1" }.into();
        pruned
    });
    let (occasions, pruned): (Vec<_>, Vec<_>) = (occasions.collect(), pruned.collect());
    json!({ "cell": slot.cell, "k1": slot.k1, "slot": slot.slot, "occasions": occasions, "pruned": pruned })
}

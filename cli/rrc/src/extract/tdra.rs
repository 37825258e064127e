//! Time domain allocation tables (TS 38.214 5.1.2.1).

use super::serving::{Serving, ue_specific_formats};
use crate::Result;
use crate::remark::Remarks;
use crate::value::{Lookup, Value};
use harqack_types::{Cell, Row, SYMBOLS_PER_SLOT};

const COMMON: &str = "pdsch-ConfigCommon.pdsch-TimeDomainAllocationList";
const COMMON_1_0: &str = "searchSpaceType.common.dci-Format0-0-AndFormat1-0";
const DEDICATED: [&str; 2] = ["pdsch-TimeDomainAllocationList-r16", "pdsch-TimeDomainAllocationList"];

/// Start and length in Table 5.1.2.1.1-2: first the rows that depend on `dmrs-TypeA-Position`.
const DEFAULT_A_POS2: [(u8, u8); 7] = [(2, 12), (2, 10), (2, 9), (2, 7), (2, 5), (9, 4), (4, 4)];
const DEFAULT_A_POS3: [(u8, u8); 7] = [(3, 11), (3, 9), (3, 8), (3, 6), (3, 4), (10, 4), (6, 4)];
const DEFAULT_A_REST: [(u8, u8); 9] = [(5, 7), (5, 2), (9, 2), (12, 2), (1, 13), (1, 6), (2, 4), (4, 7), (8, 4)];

pub fn add(serving: &Serving, cell: &mut Cell, remarks: &mut Remarks) -> Result<()> {
    let pdsch = serving.pdsch();
    cell.tdra = table(serving, pdsch, remarks)?;
    if serving.downlink.common.has(COMMON) || pdsch.first_of(&DEDICATED).is_some() && monitors_coreset_zero(serving) {
        cell.tdra_common = table(serving, None, remarks)?;
    }
    // Type-1 counts the rows of every table listed, so those of a format that is not monitored stay out.
    if serving.formats.f1_2 {
        cell.tdra_1_2 = rows(pdsch.entries("pdsch-TimeDomainAllocationListDCI-1-2-r16"))?;
    }
    if serving.formats.f1_1 {
        let multi = pdsch.entries("pdsch-TimeDomainAllocationListForMultiPDSCH-r17").iter();
        cell.tdra_multi = multi.map(|row| rows(row.entries("pdsch-TDRA-List-r17"))).collect::<Result<_>>()?;
    }
    Ok(())
}

/// The table of a `PDSCH-Config`, else the common one, else default A (Table 5.1.2.1.1-1).
pub fn table(serving: &Serving, pdsch: Option<&Value>, remarks: &mut Remarks) -> Result<Vec<Row>> {
    if let Some(list) = pdsch.first_of(&DEDICATED).or(serving.downlink.common.get(COMMON)) {
        return rows(list.parts());
    }
    let index = serving.index;
    let position =
        serving.common.identifier_at("dmrs-TypeA-Position").or(serving.mib.identifier_at("dmrs-TypeA-Position"));
    if serving.downlink.common.is_none() {
        remarks.warn(format_args!(
            "no message has a time domain allocation table or pdsch-ConfigCommon of cell {index}: assumed default \
             table A with dmrs-TypeA-Position {}",
            position.unwrap_or("pos2")
        ));
    } else if position.is_none() {
        remarks.warn(format_args!(
            "cell {index} uses default table A, and no message has dmrs-TypeA-Position: assumed pos2. \
             Give the MIB first"
        ));
    }
    let first = if position == Some("pos3") { DEFAULT_A_POS3 } else { DEFAULT_A_POS2 };
    Ok(first.into_iter().chain(DEFAULT_A_REST).map(|(start, length)| Row::new(0, start, length)).collect())
}

/// Type-1 counts every table listed, but the standard only those of the formats monitored (TS 38.213 9.1.2.1).
pub fn keep_monitored(serving: &Serving, cell: &mut Cell, remarks: &mut Remarks) {
    let (index, formats) = (cell.index, serving.formats);
    let same_symbols = |a: &Row, b: &Row| (a.start, a.length) == (b.start, b.length);
    let adds_rows = cell.tdra_common.iter().any(|row| !cell.tdra.iter().any(|own| same_symbols(own, row)));
    if cell.fallback_only || monitors_1_0(serving) {
        if adds_rows && !monitors_coreset_zero(serving) {
            remarks.note(format_args!(
                "cell {index} has no search space on CORESET 0: assumed that the rows of tdra_common count all the same"
            ));
        }
        return;
    }
    let mut left_out = |key| {
        remarks.note(format_args!("left out the rows of {key} of cell {index}, which no format that it monitors uses"));
    };
    let tdra_used = formats.f1_1 && cell.tdra_multi.is_empty() || formats.f1_2 && cell.tdra_1_2.is_empty();
    if (adds_rows || !tdra_used) && !cell.tdra_common.is_empty() {
        cell.tdra_common.clear();
        left_out("tdra_common");
    }
    if !tdra_used {
        // It cannot be empty, so it repeats a row that counts anyway.
        let last_of_multi = cell.tdra_multi.first().and_then(|rows| rows.last());
        cell.tdra = cell.tdra_1_2.first().or(last_of_multi).into_iter().copied().collect();
        left_out("tdra");
    }
}

/// The BWP's common and dedicated search spaces.
fn search_spaces<'a>(serving: &Serving<'a>) -> impl Iterator<Item = &'a Value> {
    let common = serving.downlink.common.entries("pdcch-ConfigCommon.commonSearchSpaceList");
    common.iter().chain(serving.downlink.search_spaces())
}

/// As far as the dumps can rule it out.
fn monitors_1_0(serving: &Serving) -> bool {
    let has_1_0 = |space: &Value| space.has(COMMON_1_0) || ue_specific_formats(space).contains("And-1-0");
    serving.is_sp_cell || serving.downlink.search_spaces().is_empty() || search_spaces(serving).any(has_1_0)
}

/// In a common search space of CORESET 0, DCI 1_0 does not use the dedicated table.
fn monitors_coreset_zero(serving: &Serving) -> bool {
    // SIB1 leaves `searchSpaceZero` to the MIB, and only refers to it.
    let uses = ["searchSpaceSIB1", "searchSpaceOtherSystemInformation", "pagingSearchSpace", "ra-SearchSpace"];
    let common = serving.downlink.common.get("pdcch-ConfigCommon");
    common.has("searchSpaceZero")
        || uses.iter().any(|name| common.number_at(name) == Some(0u8))
        || search_spaces(serving).any(|space| {
            let coreset = space.first_of(&["controlResourceSetId-r16", "controlResourceSetId"]).map(Value::number);
            coreset == Some(0u8) && space.has(COMMON_1_0)
        })
}

fn rows(list: &[Value]) -> Result<Vec<Row>> {
    list.iter().map(row).collect()
}

fn row(value: &Value) -> Result<Row> {
    // The two versions of the type differ in their suffixes, and a later version of a field overrules an earlier one.
    let field = |stem: &str| value.parts().iter().rev().find(|field| field.name.starts_with(stem));
    let sliv = field("startSymbolAndLength").expect("the schema requires it");
    let number: u8 = sliv.number();
    let (start, length) =
        start_and_length(number).ok_or_else(|| sliv.error(format_args!("{number} is no PDSCH's SLIV")))?;
    let mut row = Row::new(field("k0").map_or(0, Value::number), start, length);
    row.repetitions = field("repetitionNumber").map(Value::number);
    Ok(row)
}

fn start_and_length(sliv: u8) -> Option<(u8, u8)> {
    const N: u8 = SYMBOLS_PER_SLOT;
    let encode =
        |start, length| if length <= 8 { N * (length - 1) + start } else { N * (N - length + 1) + (N - 1 - start) };
    let mut all = (2..=N).flat_map(|length| (0..=N - length).map(move |start| (start, length)));
    all.find(|&(start, length)| encode(start, length) == sliv)
}

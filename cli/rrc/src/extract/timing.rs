//! K1 sets and sub-slots (TS 38.213 9.1.2.1, 9.2.3).

use super::PucchGroup;
use super::serving::Formats;
use crate::Result;
use crate::remark::Remarks;
use crate::value::{Lookup, Value};
use harqack_types::{CodebookType, Scs};
use std::collections::BTreeSet;

/// The versions of each list, those that overrule first.
pub const LISTS_1_1: [&str; 5] =
    ["dl-DataToUL-ACK-r18", "dl-DataToUL-ACK-r17", "dl-DataToUL-ACK-v1700", "dl-DataToUL-ACK-r16", "dl-DataToUL-ACK"];
pub const LISTS_1_2: [&str; 3] =
    ["dl-DataToUL-ACK-DCI-1-2-r18", "dl-DataToUL-ACK-DCI-1-2-r17", "dl-DataToUL-ACK-DCI-1-2-r16"];

pub fn list(pucch: Option<&Value>, versions: &[&str]) -> Vec<i16> {
    pucch.first_of(versions).iter().flat_map(|list| list.parts()).map(Value::number).collect()
}

/// The values that give occasions.
pub fn set(k1: &[i16]) -> BTreeSet<i16> {
    k1.iter().copied().filter(|&k1| k1 >= 0).collect()
}

/// The list of DCI 1_1 as configured, and then what DCI 1_2 adds to it.
pub fn k1(
    group: &PucchGroup,
    priority: usize,
    codebook: CodebookType,
    scs: Scs,
    remarks: &mut Remarks,
) -> Result<Vec<i16>> {
    let pucch = group.cells[0].pucch(priority);
    let of = |formats: Formats| {
        let mut k1 = if formats.f1_1 { list(pucch, &LISTS_1_1) } else { Vec::new() };
        let more: Vec<_> =
            list(pucch, &LISTS_1_2).into_iter().filter(|more| formats.f1_2 && !k1.contains(more)).collect();
        k1.extend(more);
        k1
    };
    let any = |format: fn(Formats) -> bool| group.cells.iter().any(|cell| format(cell.formats));
    let all = Formats { f1_1: any(|formats| formats.f1_1), f1_2: any(|formats| formats.f1_2) };
    let fallback = all == Formats::default();
    // The engine gives a `fallback_only` cell its own set, so the configured list can stand.
    let k1 = of(if fallback { Formats { f1_1: true, f1_2: false } } else { all });
    let mut others = group.cells.iter().filter(|cell| cell.formats != Formats::default());
    if codebook == CodebookType::SemiStatic
        && let Some(cell) = others.find(|cell| set(&of(cell.formats)) != set(&k1))
    {
        return Err(cell.place.error(format_args!(
            "cell {} is monitored for fewer DCI formats than the others, so it has its own K1 set; in Type-1 that is \
             not supported",
            cell.index
        )));
    }
    if !k1.is_empty() {
        return Ok(k1);
    } else if !fallback {
        remarks.warn("no message has the dl-DataToUL-ACK of the active uplink BWP: assumed the K1 set of DCI 1_0");
    }
    Ok(match scs.khz() {
        480 => vec![7, 8, 12, 16, 20, 24, 28, 32],
        960 => vec![13, 16, 24, 32, 40, 48, 56, 64],
        _ => (1..=8).collect(),
    })
}

pub fn subslot_symbols(group: &PucchGroup, priority: usize) -> Result<Option<u8>> {
    let Some(length) = group.cells[0].pucch(priority).get("subslotLengthForPUCCH-r16") else { return Ok(None) };
    let mut schemes = group
        .cells
        .iter()
        .filter_map(|cell| cell.pdsch().get("repetitionSchemeConfig-r16.fdm-TDM-r16.repetitionScheme-r16"));
    if let Some(scheme) = schemes.find(|scheme| scheme.identifier() == "tdmSchemeA") {
        return Err(scheme.error("tdmSchemeA moves the end of a PDSCH, which with sub-slots is not supported"));
    }
    length
        .number_at("normalCP-r16")
        .map(Some)
        .ok_or_else(|| length.error("the extended cyclic prefix is not supported"))
}

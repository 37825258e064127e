//! The importer on small dumps of the project's own. Expected values are model-labelled, from TS 38.331 and TS 38.213.

mod deltas;
mod forms;
mod hex;
mod logs;
mod parameters;
mod refusals;

use harqack_rrc::{Importer, Options};
use serde_json::Value;

/// A 30 kHz cell: DDDDDDDSUU.
const COMMON: &str = "
    downlinkConfigCommon { initialDownlinkBWP {
        genericParameters { subcarrierSpacing kHz30 },
        pdsch-ConfigCommon setup : { pdsch-TimeDomainAllocationList { { startSymbolAndLength 40 } } } } },
    uplinkConfigCommon { initialUplinkBWP { genericParameters { subcarrierSpacing kHz30 } } },
    tdd-UL-DL-ConfigurationCommon { referenceSubcarrierSpacing kHz30, pattern1 {
        dl-UL-TransmissionPeriodicity ms5,
        nrofDownlinkSlots 7, nrofDownlinkSymbols 6, nrofUplinkSlots 2, nrofUplinkSymbols 4 } }";

const DCI_1_1: &str = "pdcch-Config setup : { searchSpacesToAddModList {
    { searchSpaceId 2, searchSpaceType ue-Specific : { dci-Formats formats0-1-And-1-1 } } } }";

const DCI_1_2: &str = "pdcch-Config setup : { searchSpacesToAddModList { { searchSpaceId 3, searchSpaceType
    ue-Specific : { dci-Formats formats0-0-And-1-0, dci-FormatsExt-r16 formats0-2-And-1-2 } } } }";

fn sib1(common: &str) -> String {
    format!("value SIB1 ::= {{ servingCellConfigCommon {{ {common} }} }}\n")
}

fn group(fields: &str) -> String {
    format!("value CellGroupConfig ::= {{ cellGroupId 0, {fields} }}\n")
}

fn physical(fields: &str) -> String {
    group(&format!("physicalCellGroupConfig {{ pdsch-HARQ-ACK-Codebook dynamic, {fields} }}"))
}

fn semi_static() -> String {
    group("physicalCellGroupConfig { pdsch-HARQ-ACK-Codebook semiStatic }")
}

fn serving(fields: &str) -> String {
    group(&format!("spCellConfig {{ spCellConfigDedicated {{ {fields} }} }}"))
}

fn downlink(fields: &str) -> String {
    serving(&format!("initialDownlinkBWP {{ {fields} }}"))
}

fn pdsch(fields: &str) -> String {
    downlink(&format!("pdsch-Config setup : {{ {fields} }}"))
}

fn uplink(fields: &str) -> String {
    serving(&format!("uplinkConfig {{ initialUplinkBWP {{ {fields} }} }}"))
}

fn pucch(fields: &str) -> String {
    uplink(&format!("pucch-Config setup : {{ {fields} }}"))
}

fn scell(index: u8, fields: &str) -> String {
    group(&format!(
        "sCellToAddModList {{ {{ sCellIndex {index}, sCellConfigCommon {{ {COMMON} }},
            sCellConfigDedicated {{ initialDownlinkBWP {{ {DCI_1_1} }}, {fields} }} }} }}"
    ))
}

fn message(name: &str, fields: &str) -> String {
    format!("{{ message c1 : {name} : {{ criticalExtensions {name} : {{ {fields} }} }} }}\n")
}

/// A connected UE: dynamic, DCI 1_1, K1 4 and 5.
fn base() -> String {
    [sib1(COMMON), physical(""), downlink(DCI_1_1), pucch("dl-DataToUL-ACK { 4, 5 }")].concat()
}

fn options() -> Options {
    Options { tshark: Some("tshark".into()), ..Options::default() }
}

#[derive(Debug)]
struct Outcome {
    config: Value,
    warnings: String,
    notes: String,
}

/// Imports files that are called `0`, `1` and so on.
fn try_with(options: Options, files: &[impl AsRef<[u8]>]) -> Result<Outcome, String> {
    let mut importer = Importer::new(options);
    let read = files.iter().enumerate().try_for_each(|(n, file)| importer.read(file.as_ref(), &n.to_string()));
    let imported = read.and_then(|()| importer.finish()).map_err(|error| error.to_string())?;
    let json: Value = serde_json::from_str(&imported.to_json()).unwrap();
    assert_eq!(toml::from_str::<Value>(&imported.to_toml()).unwrap(), json);
    let said =
        |warning| imported.remarks.iter().filter(|r| r.warning == warning).map(|r| r.text.clone() + "\n").collect();
    Ok(Outcome { config: json["config"].clone(), warnings: said(true), notes: said(false) })
}

#[track_caller]
fn import(files: &[impl AsRef<[u8]>]) -> Outcome {
    try_with(options(), files).unwrap()
}

/// The configuration after `base` and these messages, where nothing is missing.
#[track_caller]
fn after(deltas: &[String]) -> Value {
    let outcome = import(&[&[base()], deltas].concat());
    assert_eq!(outcome.warnings, "");
    outcome.config
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in {text:?}");
}

#[track_caller]
fn assert_refused(files: &[impl AsRef<[u8]>], cause: &str) {
    assert_has(&try_with(options(), files).unwrap_err(), cause);
}

/// Each row as `[k0, start, length]`.
fn rows(table: &Value) -> Value {
    table.as_array().unwrap().iter().map(|row| serde_json::json!([row["k0"], row["start"], row["length"]])).collect()
}

fn indexes(list: &Value) -> Vec<u64> {
    list.as_array().unwrap().iter().map(|entry| entry["index"].as_u64().unwrap()).collect()
}

/// The downlink slots in the first cell's TDD pattern.
fn dl_slots(config: &Value) -> &Value {
    &config["cells"][0]["tdd"]["pattern1"]["dl_slots"]
}

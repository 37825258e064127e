//! One configuration in each form of text.

use crate::*;
use serde_json::json;

const QCAT: &str = include_str!("../dumps/qcat.txt");
const AMARISOFT: &str = include_str!("../dumps/amarisoft.log");
const XER: &str = include_str!("../dumps/oai.log");
const SRSRAN: &str = include_str!("../dumps/srsran.log");
const TSHARK: &str = include_str!("../dumps/tshark.json");
const WIRESHARK: &str = include_str!("../dumps/wireshark.txt");
const ALL: [&str; 6] = [QCAT, AMARISOFT, XER, SRSRAN, TSHARK, WIRESHARK];

fn with_base(dump: impl AsRef<[u8]>) -> [Vec<u8>; 3] {
    let sps = downlink("sps-Config setup : { periodicity ms10, nrofHARQ-Processes 1 }");
    [base().into(), sps.into(), dump.as_ref().into()]
}

#[test]
fn every_form_gives_the_same() {
    let expected = json!({
        "codebook": "semi-static", "pucch_scs_khz": 30, "k1": [8, 3], "spatial_bundling_pucch": true,
        "cells": [{
            "index": 0, "scs_khz": 30, "harq_processes": 10, "feedback_disabled": [0, 9],
            "tdra": [{"k0": 1, "start": 2, "length": 12}], "tdra_common": [{"k0": 0, "start": 1, "length": 13}],
            "tdd": after(&[])["cells"][0]["tdd"],
        }],
    });
    for dump in ALL {
        assert_eq!(import(&with_base(dump)).config, expected, "{dump}");
    }
}

#[test]
fn as_people_save_them() {
    for dump in ALL {
        let expected = import(&with_base(dump)).config;
        let windows = format!("\u{feff}{}", dump.replace('\n', "\r\n"));
        let saved: [Vec<u8>; 7] = [
            windows.clone().into(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            dump.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            dump.replace('\n', "\r").into(),
            dump.replace(' ', "\u{a0}").into(),
            dump.replace("  ", "\t").into(),
            [b"Caf\xe9 \xb5s \xff\n", dump.as_bytes()].concat(),
        ];
        for bytes in saved {
            assert_eq!(import(&with_base(bytes)).config, expected);
        }
    }
}

#[test]
fn line_prefixes_and_colours_change_nothing() {
    let prefixes: [fn(usize) -> String; 5] = [
        |n| format!("12:00:{n:02}.{} ", n * 37),
        |n| format!("Nov  5 15:08:{n:02} host gnb[12]: "),
        |n| format!("{n:6}\t"),
        |_| "> ".into(),
        |_| "\x1b[0m\x1b[1;32mgnb-1  | \x1b[0m".into(),
    ];
    for dump in ALL {
        let expected = import(&with_base(dump)).config;
        for prefix in prefixes {
            let log: String = dump.split_inclusive('\n').enumerate().map(|(n, line)| prefix(n) + line).collect();
            assert_eq!(import(&with_base(&log)).config, expected, "{log}");
        }
    }
    // Beside a whole message, one that cannot be read must not pass for noise.
    let ragged: String = QCAT.lines().zip(["(a) ", "(b) "].iter().cycle()).map(|(l, p)| format!("{p}x{l}\n")).collect();
    assert_refused(
        &[base() + &ragged.replace("RRCRec", "").replace("rrcRec", "")],
        "cellGroupId: is outside a message",
    );
}

#[test]
fn sorted_keys_keep_a_list_in_order() {
    let items = (0..11).map(|n| {
        let row = json!({"nr-rrc.k0": n.to_string(), "nr-rrc.startSymbolAndLength": "40"});
        (format!("Item {n}"), json!({"nr-rrc.PDSCH_TimeDomainResourceAllocation_element": row}))
    });
    // A `BTreeMap` sorts as `jq -S` does.
    let items = serde_json::to_string(&items.collect::<std::collections::BTreeMap<_, _>>()).unwrap();
    let packet = format!(
        r#"{{"_source": {{"nr-rrc.cellGroupId": "0", "nr-rrc.spCellConfig_element": {{
            "nr-rrc.spCellConfigDedicated_element": {{"nr-rrc.initialDownlinkBWP_element": {{
            "nr-rrc.pdsch_Config": "1", "nr-rrc.pdsch_ConfigOther": "0", "nr-rrc.pdsch_Config_tree": {{
            "nr-rrc.setup_element": {{"nr-rrc.pdsch_TimeDomainAllocationList_tree": {{"nr-rrc.setup_tree": {items}
        }} }} }} }} }} }} }} }}"#
    );
    let expected: Value = (0..11).map(|k0| json!([k0, 1, 13])).collect();
    assert_eq!(rows(&after(&[packet])["cells"][0]["tdra"]), expected);
}

#[test]
fn a_dump_that_is_cut_short_is_an_error() {
    for dump in ALL {
        let (from, to) = (dump.find("cellGroupId").unwrap(), dump.find("tag").unwrap());
        // Wireshark's text has no sign of an end between two fields of the outermost level.
        let from = if dump == WIRESHARK { dump.find("spCellConfig").unwrap() + "spCellConfig".len() } else { from };
        for end in (from..to).filter(|&end| dump.as_bytes()[end] == b'\n') {
            let error = try_with(options(), &with_base(&dump[..end])).expect_err(&dump[..end]);
            assert!(error.starts_with("2:") && error.contains("cut short"), "{error}");
        }
    }
    let cut = &QCAT[..QCAT.find("uplinkConfig").unwrap()];
    assert_refused(&[format!("{cut}\n{QCAT}")], "cut short or damaged");
    assert_refused(&[WIRESHARK.replace(": 2 items", ": 3 items")], "dl-DataToUL-ACK is cut short");
    assert_refused(&[format!("{WIRESHARK}[Malformed Packet: NR RRC]\n")], "malformed");
    assert_refused(&[TSHARK.replace("\"frame\"", "\"_ws.malformed\"")], "malformed");
}

#[test]
fn an_undecoded_extension_is_said() {
    for dump in [TSHARK, WIRESHARK] {
        assert_has(
            &import(&with_base(dump)).warnings,
            "physicalCellGroupConfig has an extension that Wireshark did not",
        );
    }
}

#[test]
fn forms_are_not_mixed_in_one_file() {
    for pair in [[XER, QCAT], [SRSRAN, WIRESHARK]] {
        assert_refused(&[pair.concat()], "holds dumps of several forms");
    }
}

#[test]
fn a_log_of_several_ues_needs_a_choice() {
    for (dump, id, other) in [(AMARISOFT, "DL 002a", "DL 002b"), (SRSRAN, "ue=7", "ue=2b")] {
        let log = dump.to_string() + &dump.replace(id, other).replace("n10", "n12");
        assert_refused(&[&log], "holds several UEs");
        let of = |ue: &str| try_with(Options { ues: vec![ue.into()], ..options() }, &[&log]);
        assert_eq!(of("2B").unwrap().config["cells"][0]["harq_processes"], 12);
        assert_eq!(of(&id[3..]).unwrap().config["cells"][0]["harq_processes"], 10);
        assert_has(&of("99").unwrap_err(), "has no such --ue");
    }
}

//! Each kind of bad input gives status 2 and one message with its place and cause.

use crate::support::{CONFIG, dci, read, report, root, trace};

/// A good trace with one piece of text replaced.
#[track_caller]
fn refused(from: &str, to: &str, message: &str) {
    let good = trace(&[&dci(10, 0), &report(14)]);
    assert!(good.contains(from));
    read("a.jsonl", good.replacen(from, to, 1)).says(2, message);
}

#[test]
fn syntax() {
    refused("[true]", "[True]", r#"a.jsonl:2:117: scenario "s": events[0].results[0]: invalid JSON: expected value"#);
    refused("14}", "14,}", r#"a.jsonl:3:31: scenario "s": events[1]: invalid JSON: trailing comma"#);
    refused("14}", "14", "invalid JSON: the file ends inside a value");
    refused("[2, 3, 4]", "[2 3]", r#"scenario "s": config.k1[1]: invalid JSON"#);
    refused("14}", "14} // done", "JSON has no comments");
    read("a.toml", "[config]\nevents = []").says(2, "config.events: belongs at the top level");
    read("a.json", "3").says(2, "expected a scenario or an event");
    read("a.toml", "version = 1\nname = s\n").says(2, "a.toml:2:8: invalid TOML");
    read("a.toml", b"version = 1\n# caf\xe9\n").says(2, "a.toml:2: is not UTF-8");
    read("a.json", b"{\"name\": \"caf\xe9\"}").says(2, "is not UTF-8");
    read("a.json", b"\x1f\x8b\x08\x00").says(2, "is compressed");
}

#[test]
fn unknown_keys_and_values() {
    refused(
        "counter_dai",
        "counterDAI",
        r#"a.jsonl:2: scenario "s": events[0].counterDAI: unknown key; did you mean "counter_dai"?"#,
    );
    refused("length", "lenght", r#"config.cells[0].tdra[0].lenght: unknown key; did you mean "length"?"#);
    refused("config", "confg", r#"confg: unknown key; did you mean "config"?"#);
    refused("type", "tpye", r#"events[0].tpye: unknown key; did you mean "type"?"#);
    refused(
        "[true]",
        r#"[{"crc": true, "codeblocks": "1"}]"#,
        r#"results[0].codeblocks: unknown key; did you mean "code_blocks"?"#,
    );
    refused("\"row\"", "\"zzz\"", "events[0].zzz: unknown key; the keys here are slot, symbol");
    refused("\"row\"", r#""note": "a retransmission", "row""#, "events[0].note: unknown key");
    refused("dynamic", "semiStatic", r#"did you mean "semi-static"?"#);
    refused("\"dci\"", "\"DCI\"", r#"events[0].type: "DCI" is not one of "dci", "decode", "report", "tick""#);
}

#[test]
fn wrong_types_and_missing_keys() {
    refused("\"k1\": 4", "\"k1\": \"4\"", "events[0].k1: expected a whole number, found the string \"4\"");
    refused("\"k1\": 4", "\"k1\": 4.5", "events[0].k1: expected a whole number, found the number 4.5");
    refused("\"k1\": 4, ", "", "events[0].k1: is missing");
    refused("[true]", "true", "events[0].results: expected a list");
    refused("[true]", "[1]", "events[0].results[0]: expected true, false or");
    refused("\"type\": \"dci\", ", "", "events[0].type: is missing");
    refused("\"version\": 1", "\"events\": 1", "events: expected a list");
    refused("\"version\": 1", "\"events\": [[]]", "events[0]: expected an event");
    refused("\"s\"", "7", "name: expected a string");
    refused(CONFIG, "[]", "config: expected a table of keys, found a list");
}

#[test]
fn ranges_and_combinations() {
    refused("\"version\": 1", "\"version\": 2", "version: version 2 is not supported");
    refused("\"k1\": 4", "\"k1\": 128", "a.jsonl:2: scenario \"s\": events[0].k1: 128 is out of range -1 to 127");
    refused("\"harq\": 0", "\"harq\": 256", "events[0].harq: 256 is out of range");
    refused("14}", "-1}", "events[1].slot: -1 is out of range");
    refused("\"length\": 12", "\"length\": 13", "config.cells[0].tdra[0].length: 13 is out of range 2 to 12");
    refused("\"index\": 0,", "\"index\": 0, \"codewords\": 2, \"cbg\": 8,", "cells[0].cbg: is at most 4 with two");
}

#[test]
fn duplicate_keys() {
    refused("\"k1\": 4", "\"k1\": 4, \"k1\": 4", "events[0].k1: the key is given twice");
    refused("\"k1\": 4", "\"k1\": null, \"k1\": 4", "events[0].k1: the key is given twice");
    refused("\"k1\": 4", "\"k1\": 4, \"type\": \"dci\"", "events[0].type: the key is given twice");
    refused("\"version\": 1", "\"events\": [], \"events\": []", "events: the key is given twice");
    read("a.toml", "version = 1\nversion = 1\n").says(2, "a.toml:2:1: invalid TOML: duplicate key, at \"version\"");
}

#[test]
fn no_scenario() {
    for (name, text) in [("a.json", ""), ("a.toml", "# nothing\n"), ("-", " \n"), ("a.json", "[]"), ("a", "\u{feff}")] {
        read(name, text).says(2, "is empty");
    }
    read("a.jsonl", format!("\n{}\n{}", report(1), report(2))).says(2, "a.jsonl:2: an event comes before any config");
    read("a.json", r#"{"events": []}"#).says(2, "config: is missing");
}

#[test]
fn slots() {
    refused("14}", "12.10}", "events[1].slot: a number with a decimal point is ambiguous");
    refused("14}", "14.0}", "ambiguous");
    refused("14}", "\"1024.0\"}", "SFN 1024 is out of range 0 to 1023");
    refused("14}", "\"3.20\"}", "slot 20 of a frame is out of range 0 to 19 at 30 kHz");
    refused("14}", "\"soon\"}", "expected a slot count, or a string \"SFN.slot\"");
}

#[test]
fn the_line_is_that_of_the_field() {
    let toml = std::fs::read_to_string(root().join("examples/cbg.toml")).unwrap();
    let json = serde_json::to_string_pretty(&toml::from_str::<serde_json::Value>(&toml).unwrap()).unwrap();
    for (name, text, from, to, path) in [
        ("a.toml", &toml, "cbg = 4", "cbg = 5", "config.cells[0].cbg: 5 is not one of"),
        ("a.toml", &toml, "\"11\"", "\"1x\"", "events[7].results[0]: code_blocks holds 'x'"),
        ("a.toml", &toml, "\"1_1\"", "1_1", "events[0].format: expected one of \"1_0\""),
        ("a.json", &json, "\"length\": 12", "\"length\": 1", "config.cells[0].tdra[0].length"),
        ("a.json", &json, "\"harq\": 2", "\"harq\": 9", "events[9].harq: 9 is out of range"),
        ("a.json", &json, "\"n_harq\": 1", "\"nharq\": 1", "events[5].expect.nharq: unknown key"),
    ] {
        let line = 1 + text[..text.find(from).unwrap()].matches('\n').count();
        read(name, text.replacen(from, to, 1))
            .says(2, &format!("{name}:{line}: scenario \"Code block groups\": {path}"));
    }
}

#[test]
fn features_that_are_not_built_are_refused_by_name() {
    for (feature, keys) in [
        ("the enhanced Type-2 codebook", &["enhanced_dynamic", "pdsch_group", "NFI", "nfi-TotalDAI-Included"][..]),
        ("HARQ-ACK codebook retransmission", &["pdsch-HARQ-ACK-Retx", "codebook_retransmission"]),
        ("SPS HARQ-ACK deferral", &["sps-HARQ-Deferral-r17", "deferral"]),
        ("multi-cell scheduling by DCI 1_3", &["multi_cell", "mc-DCI-SetOfCellsToAddModList"]),
        ("multi-TRP joint feedback", &["multi_trp", "mTRP", "coresetPoolIndex", "ackNackFeedbackMode"]),
        ("NACK-only multicast feedback", &["nack_only"]),
        ("ca-SlotOffset", &["ca-SlotOffset", "slot_offset"]),
        ("BWP switching", &["bwp", "bwps", "bandwidthPartIndicator"]),
        ("cell DTX", &["cell_dtx", "cellDTXDRX-Config"]),
        ("extended cyclic prefix", &["cyclicPrefix", "extended_cp", "cp"]),
    ] {
        for key in keys {
            for before in ["\"version\"", "\"codebook\"", "\"index\"", "\"slot\""] {
                refused(before, &format!("\"{key}\": 1, {before}"), &format!("{key}: {feature} is not supported"));
            }
        }
    }
    for value in ["enhanced-dynamic", "enhancedDynamic", "enhanced_type2"] {
        refused("dynamic", value, "config.codebook: the enhanced Type-2 codebook is not supported");
    }
    let multicast = r#""multicast": {"codebook": "dynamic", "groups": [{"rnti": 1, "feedback": "nackOnly"}]}, "cells""#;
    refused("\"cells\"", multicast, "groups[0].feedback: NACK-only multicast feedback is not supported");
    refused("\"report\"", "\"bwp-switch\"", "events[1].type: BWP switching is not supported");
    refused("\"row\": 0", "\"purpose\": \"harq-retx\"", "purpose: HARQ-ACK codebook retransmission is not supported");
    refused("0, \"format\": \"1_1\"", "[0, 1], \"format\": \"1_3\"", "scheduling by DCI 1_3 is not supported");
}

#[test]
fn a_syntax_error_names_the_encoding_or_character_behind_it() {
    // In Shift JIS, the second half of this character is a backslash.
    read("a.json", b"{\"name\": \"\x83\x5c\x83\x74\"}").says(2, "is not UTF-8");
    read("a.json", "{\"name\": \"é€😀\\x\"}").says(2, "invalid escape");
    read("a.json", "{\u{201c}name\u{201d}: 1}").says(2, "such as a curly quote");
    read("a.json", "{\"version\":\u{a0}1}").says(2, "or no-break space");
}

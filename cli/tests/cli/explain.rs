//! `harqack explain`.

use crate::support::{CONFIG, dci, files_in, piped, report, root, run_path, trace};
use serde_json::{Value, json};

/// DDDSU at 30 kHz. In the special slot, only the second row ends before the uplink symbols.
const TYPE1: &str = r#"{"name": "s", "config": {"codebook": "semi-static", "pucch_scs_khz": 30, "k1": [4, 5, 6], "pdsch_per_slot": 2,
    "cells": [{"index": 3, "scs_khz": 30, "codewords": 2, "tdra": [{"start": 7, "length": 7}, {"start": 2, "length": 4}],
    "tdd": {"ref_scs_khz": 30, "pattern1": {"period_ms": 2.5, "dl_slots": 3, "dl_symbols": 6, "ul_slots": 1, "ul_symbols": 4}}}]}}"#;

fn column(row: &Value, key: &str) -> Value {
    row["explanation"].as_array().unwrap().iter().map(|bit| bit[key].clone()).collect()
}

fn picture(arguments: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.svg");
    piped(&format!("explain {arguments} --svg {}", path.display()), input);
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn each_bit_has_its_source_reason_and_clause() {
    let expected = "\
Type-2 with a lost DCI, slot 14 (SFN.slot 0.14), PUCCH: 4 bits; n_HARQ-ACK is 4
  1010

  Type-2
  bit  value  position  cell  slot  SFN.slot  for              clause   why
  0    1      0         0     10    0.10      process 0, TB 1  9.1.3.1  decoded
  1    0      1         -     -     -         -                9.1.3.1  DCI lost: the counter DAI skips it
  2    1      2         0     11    0.11      process 1, TB 1  9.1.3.1  decoded
  3    0      3         -     -     -         -                9.1.3.1  DCI lost: the total DAI counts it
";
    assert_eq!(piped("explain examples/type2-lost-dci.toml --slot 0.14", "").succeeds().out, expected);
}

#[test]
fn json_names_groups_and_sps_configurations() {
    let cbg = &piped("explain examples/cbg.toml --slot 34 --format json", "").succeeds().rows()[0];
    assert_eq!((&cbg["bits"], &cbg["type1"]), (&json!("1100"), &Value::Null));
    assert_eq!(column(cbg, "cbg"), json!([0, 1, 2, 3]));
    assert_eq!(column(cbg, "reason"), json!(["decoded", "decoded", "padding", "padding"]));
    assert_eq!(column(cbg, "event"), json!([6, 6, 6, 6]));

    let tbg = &piped("explain examples/tbg-uplink-overlap.toml --format json", "").succeeds().rows();
    assert_eq!((column(&tbg[0], "processes"), column(&tbg[0], "tbg")), (json!([[0, 1], [2]]), json!([0, 1])));
    assert_eq!(column(&tbg[1], "reason"), json!(["decoded", "uplink-overlap"]));

    let sps = &piped("explain examples/sps-order.toml --format json", "").succeeds().rows()[0];
    assert_eq!((column(sps, "cell"), column(sps, "sps")), (json!([1, 0, 0, 0, 1]), json!([null, 0, 0, 1, 0])));
    assert_eq!(column(sps, "slot"), json!([21, 20, 21, 20, 20]));
}

#[test]
fn a_configuration_and_a_slot_give_the_type1_occasions() {
    let expected = "\
s, slot 14 (SFN.slot 0.14), PUCCH: nothing is sent; the whole Type-1 codebook has 6 bits
  No DCI or SPS reception has its feedback in this slot.

  3 Type-1 occasions (9.1.2.1)
  cell  K1  slot  SFN.slot  occasion  bits  rows    pruned
  3     6   8     0.8       0         0-1   tdra 1  in uplink: tdra 0
  3     5   9     0.9       -         -     -       in uplink: all
  3     4   10    0.10      1         2-3   tdra 1  -
  3     4   10    0.10      2         4-5   tdra 0  -
";
    assert_eq!(piped("explain - --slot 14", TYPE1).succeeds().out, expected);
    let type1 = &piped("explain - --slot 14 --format json", TYPE1).succeeds().rows()[0]["type1"];
    let first = json!({"cell": 3, "k1": 6, "slot": 8,
        "occasions": [{"position": 0, "bits": [0, 1], "rows": [{"table": "tdra", "row": 1}]}],
        "pruned": [{"table": "tdra", "row": 0, "reason": "uplink-overlap"}]});
    assert_eq!((&type1["length"], &type1["slots"][0]), (&json!(6), &first));
}

#[test]
fn a_slot_with_no_report_gets_one_and_sfn_follows_the_wrap() {
    let events = [dci(r#""1023.18""#, 0), dci(r#""0.0""#, 0), dci(r#""0.5""#, 0), report(r#""0.9""#)];
    let input = trace(&events.each_ref().map(String::as_str));
    for (slot, expected) in [("0.2", "20482:1"), ("0.3", "20483:"), ("20484", "20484:1"), ("1023.17", "20477:")] {
        let run = piped(&format!("explain - --format json --slot {slot}"), &input);
        assert_eq!(run.says(0, &format!("note: assumed a report in slot {}", &expected[..5])).codebooks(), [expected]);
    }
    assert_eq!(piped("explain - --format json --slot 0.9", &input).succeeds().codebooks(), ["20489:1"]);
    let unreported = trace(&[&events[0], &events[1]]);
    assert_eq!(piped("explain - --format json", &unreported).succeeds().codebooks(), ["20482:1", "20484:1"]);
}

#[test]
fn what_cannot_be_shown_is_an_error() {
    piped("explain -", TYPE1).says(2, "name an uplink slot with --slot");
    piped("explain - --slot 3.20", TYPE1).says(2, "slot 20 of a frame is out of range 0 to 19 at 30 kHz");
    piped("explain - --slot 14 --priority 1", TYPE1).says(2, "--priority: needs high_priority");
    piped("explain - --slot 14 --scenario t", TYPE1).says(2, "has no scenario \"t\"");
    piped("explain - --slot 14 --svg missing/a.svg", TYPE1).says(2, "missing/a.svg: cannot be written");
    piped("explain - --slot 14 --svg -", TYPE1).says(2, "--svg takes the name of a file to write");
    let file = tempfile::NamedTempFile::new().unwrap();
    piped(&format!("explain {0} --svg {0}", file.path().display()), "").says(2, "and not that of the scenario");
    piped("explain - --slot 14", &trace(&[&dci(10, 0), &report(14), &dci(1100, 0), &dci(11, 1)]))
        .says(2, "events[3]: its slot");
    piped("explain -", &trace(&[&dci(10, 0), &dci(9, 1), &report(14)]))
        .says(2, "stdin:3: scenario \"s\": events[1]: its slot");
}

#[test]
fn every_case_is_explained_as_it_runs_and_is_drawn() {
    for file in [files_in(&root().join("examples")), files_in(&root().join("tests/cases"))].concat() {
        let name = file.strip_prefix(root()).unwrap().display().to_string();
        let explained = piped(&format!("explain {name} --format json"), "").succeeds();
        assert_eq!(explained.codebooks(), run_path("model", &file).codebooks(), "{name}");
        let bits = explained.rows().iter().take(32).map(|row| row["bits"].as_str().unwrap().len()).sum::<usize>();
        let svg = picture(&name, "");
        let document = roxmltree::Document::parse(&svg).unwrap();
        let values = document.descendants().filter(|node| node.attribute("fill") == Some("#fff"));
        assert_eq!(values.filter(|node| matches!(node.text(), Some("0" | "1"))).count(), bits, "{name}");
    }
}

#[test]
fn a_name_stays_text() {
    let input = TYPE1.replace(r#""s""#, r#""</text><script>&x;]]>\u001b[2J\uffff""#);
    let svg = picture("- --slot 14", &input);
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text() == Some("</text><script>&x;]]>\\u{1b}[2J\u{fffd}")));
    assert!(document.descendants().all(|node| !node.has_tag_name("script")));
    assert!(piped("explain - --slot 14", &input).out.starts_with("</text><script>&x;]]>\\u{1b}[2J"));
}

#[test]
fn an_assumed_report_is_of_the_priority_and_sub_slot_that_have_feedback() {
    let listed = &piped("explain examples/two-priorities.toml --format json --priority 1", "").succeeds().rows()[0];
    let (slot, subslot) = (listed["slot"].as_u64().unwrap(), &listed["subslot"]);
    let chosen =
        piped(&format!("explain examples/two-priorities.toml --format json --slot {slot} --subslot {subslot}"), "");
    assert!(chosen.succeeds().rows().contains(listed));

    let config = CONFIG
        .replace(r#""cells""#, r#""high_priority": {"codebook": "dynamic", "k1": [4], "subslot_symbols": 7}, "cells""#);
    let urgent = dci(10, 0).replace(r#""harq""#, r#""priority": 1, "harq""#);
    let input = format!("{{\"config\": {config}}} {urgent} {}", report(20));
    piped("explain - --slot 12", &input).says(0, "assumed a report in slot 12 (SFN.slot 0.12), sub-slot 1, priority 1");
}

#[test]
fn a_dci_with_no_bit_is_named() {
    let disabled = trace(&[&dci(10, 0), &report(14)]).replace(r#""sps""#, r#""feedback_disabled": [0], "sps""#);
    let type1 = trace(&[&dci(10, 0), r#"{"type": "report", "slot": 14, "channel": "pusch", "ul_dai": [0]}"#]);
    for (arguments, input, remark) in [
        ("-", disabled, "slot 10, SFN.slot 0.10) has its feedback disabled."),
        (
            "-",
            type1.replace("dynamic", "semi-static"),
            "slot 10, SFN.slot 0.10) has no bit: the uplink DAI is 0 (9.1.2.2).",
        ),
        ("examples/type3.toml", String::new(), "slot 12, SFN.slot 0.12) requests Type-3 (9.1.4)."),
    ] {
        let out = piped(&format!("explain {arguments}"), &input).succeeds().out;
        assert!(out.contains(&format!("  The DCI (cell 0, {remark}\n")), "{out}");
    }
}

#[test]
fn a_picture_stays_within_what_renderers_take() {
    let cell = |index: u8| json!({"index": index, "scs_khz": 30, "cbg": 8, "tdra": [{"start": 2, "length": 12}]});
    let config = json!({"codebook": "semi-static", "pucch_scs_khz": 30, "k1": (1..=16).collect::<Vec<_>>(),
        "cells": (0..16).map(cell).collect::<Vec<_>>()});
    let svg = picture("- --slot 20", &json!({ "config": config }).to_string());
    let height = roxmltree::Document::parse(&svg).unwrap().root_element().attribute("height").unwrap().parse::<f64>();
    assert!(height.unwrap() < 32_767.0 && svg.contains(">bit 1023<") && svg.contains("and more"));
}

#[test]
fn later_dcis_are_in_order_by_their_symbols() {
    let slow = r#"{"index": 1, "scs_khz": 15, "tdra": [{"start": 12, "length": 2}]}, {"index": 0"#;
    let late = dci(7, 0).replace(r#""cell": 0"#, r#""cell": 1, "symbol": 10"#);
    let input = trace(&[&dci(10, 0), &report(14), &dci(15, 0), &late]).replacen(r#"{"index": 0"#, slow, 1);
    assert_eq!(piped("explain - --slot 14 --format json", &input).succeeds().codebooks(), ["14:1"]);
}

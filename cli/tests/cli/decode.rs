//! `harqack decode`.

use crate::support::{dci, files_in, piped, report, root, run_path, trace};
use serde_json::{Value, json};

fn decode(arguments: &str, input: &str, status: i32) -> Value {
    let run = piped(&format!("decode {arguments} --format json"), input);
    assert_eq!((run.status, run.err.as_str()), (status, ""));
    run.rows().remove(0)
}

fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

/// One DCI in each of the slots up to 13, on processes from 0, all with their feedback in slot 14.
fn scheduled(codebook: &str, dcis: u8, first_format: &str, report: &str) -> String {
    let config = json!({"codebook": codebook, "pucch_scs_khz": 30, "k1": [1, 2, 3, 4, 5, 6],
        "cells": [{"index": 0, "scs_khz": 30, "tdra": [{"start": 2, "length": 12}]}]});
    let dci = |n: u8| {
        let format = if n == 0 { first_format } else { "1_1" };
        json!({"type": "dci", "slot": 14 - dcis + n, "cell": 0, "format": format, "row": 0, "k1": dcis - n,
            "counter_dai": n % 4, "harq": n})
    };
    format!("{}\n{report}", json!({"name": "s", "config": config, "events": (0..dcis).map(dci).collect::<Vec<_>>()}))
}

#[test]
fn the_expected_length_gives_a_verdict_for_each_process() {
    let expected = "\
s, slot 14 (SFN.slot 0.14), PUCCH: expected 3 bits, received 3

  cell  slot  SFN.slot  process  for   bits  verdict
  0     11    0.11      0        TB 1  0     ACK
  0     12    0.12      1        TB 1  1     NACK
  0     13    0.13      2        TB 1  2     ACK
";
    let input = scheduled("dynamic", 3, "1_1", "");
    assert_eq!(piped("decode - --bits 1,0,1", &input).succeeds().out, expected);
    let unknown = decode("-", &input, 0);
    assert_eq!((&unknown["expected_length"], &unknown["received_length"]), (&json!(3), &Value::Null));
    assert_eq!(column(&unknown["verdicts"], "bits"), json!([[0], [1], [2]]));
}

#[test]
fn groups_and_ndis_are_read() {
    let cbgs = &decode("examples/cbg.toml --slot 14 --bits 1011", "", 0)["verdicts"][0];
    assert_eq!((&cbgs["verdict"], &cbgs["cbgs"]), (&json!("nack"), &json!("1011")));
    // The file gives this transport block two code blocks.
    assert_eq!(decode("examples/cbg.toml --slot 34 --bits 1100", "", 0)["verdicts"][0]["verdict"], "ack");
    let tbgs = &decode("examples/tbg-uplink-overlap.toml --slot 109 --bits 01", "", 0)["verdicts"];
    assert_eq!(
        (column(tbgs, "verdict"), column(tbgs, "bundled")),
        (json!(["nack", "nack", "ack"]), json!([true, true, false]))
    );
    // Process 3 has the NDI of an earlier transport block.
    let type3 = &decode("examples/type3.toml --slot 14 --bits 00110010", "", 0)["verdicts"];
    assert_eq!((column(type3, "process"), column(type3, "verdict")), (json!([1, 3]), json!(["ack", "dtx"])));
}

#[test]
fn an_ack_where_nothing_was_scheduled_is_named() {
    let input = scheduled("semi-static", 2, "1_1", "");
    assert_eq!(decode("- --bits 010011", &input, 0)["stray_acks"], json!([1]));
    assert!(piped("decode - --bits 010011", &input).out.contains("Bit 1 is ACK, where the file gives NACK"));
}

#[test]
fn a_lost_last_dci_is_the_first_cause() {
    let expected = "\
s, slot 14 (SFN.slot 0.14), PUCCH: expected 3 bits, received 2

  Each of these gives that length:
  1. The last DCI (cell 0, slot 13, SFN.slot 0.13) was lost, and no later DAI shows it. (9.1.3.1)

  If it is the first:
  cell  slot  SFN.slot  process  for   bits  verdict
  0     11    0.11      0        TB 1  0     ACK
  0     12    0.12      1        TB 1  1     NACK
  0     13    0.13      2        TB 1  -     DTX
";
    let run = piped("decode - --bits 10", &scheduled("dynamic", 3, "1_1", ""));
    assert_eq!((run.status, run.out.as_str()), (1, expected));
}

#[test]
fn each_length_has_its_causes() {
    let pusch = r#"{"type": "report", "slot": 14, "channel": "pusch", "ul_dai": [3]}"#;
    let csi = r#"{"type": "report", "slot": 14, "sr_bits": 1, "csi_bits": 9}"#;
    for (input, length, kinds) in [
        (scheduled("dynamic", 6, "1_1", ""), 2, json!(["last-dci-lost", "dcis-lost", "dcis-lost"])),
        (scheduled("dynamic", 3, "1_1", ""), 0, json!(["all-dcis-lost"])),
        (scheduled("dynamic", 3, "1_1", ""), 4, json!(["other-uci", "unlisted-dci"])),
        (scheduled("dynamic", 3, "1_1", ""), 6, json!(["width", "codebook-type", "other-uci", "unlisted-dci"])),
        (scheduled("dynamic", 3, "1_1", csi), 13, json!(["other-uci"])),
        (scheduled("dynamic", 3, "1_1", pusch), 3, json!(["grant-lost", "uplink-dai"])),
        (scheduled("dynamic", 3, "1_1", ""), 99, json!([])),
        (scheduled("semi-static", 3, "1_0", ""), 1, json!(["fallback"])),
        (scheduled("semi-static", 3, "1_1", ""), 1, json!([])),
        (scheduled("semi-static", 3, "1_1", &pusch.replace("[3]", "[1]")), 0, json!(["uplink-dai"])),
        (scheduled("semi-static", 1, "1_0", ""), 6, json!(["no-fallback"])),
        (scheduled("semi-static", 2, "1_1", ""), 12, json!(["cells", "width"])),
        (scheduled("semi-static", 2, "1_1", ""), 8, json!(["k1", "other-uci"])),
    ] {
        assert_eq!(
            column(&decode(&format!("- --length {length}"), &input, 1)["causes"], "kind"),
            kinds,
            "{length}: {input}"
        );
    }
    let request = decode("examples/type3.toml --slot 14 --length 2", "", 1);
    assert_eq!(request["causes"][0]["kind"], "type3-request-lost");
}

#[test]
fn the_bits_rule_out_a_cause() {
    // With two codewords, bits 8 and 10 are those of the two PDSCHs. With two cells, they are on the cell with none.
    let causes = &decode("- --bits 000000001010", &scheduled("semi-static", 2, "1_1", ""), 1)["causes"];
    assert_eq!(
        (column(causes, "kind"), column(causes, "stray_acks")),
        (json!(["width", "cells"]), json!([[], [8, 10]]))
    );
}

#[test]
fn sps_control_that_was_lost_long_ago_is_found() {
    let control = |slot: u64, purpose: &str| {
        json!({"type": "dci", "slot": slot, "cell": 0, "format": "1_1", "purpose": purpose, "sps": [0], "row": 0, "k1": 4,
            "counter_dai": 0})
        .to_string()
    };
    let (activation, release, last) = (control(10, "sps-activation"), control(25, "sps-release"), dci(5000, 0));
    let active = decode("- --slot 5004 --length 1", &trace(&[&activation, &last]), 1);
    assert_eq!(column(&active["causes"], "kind"), json!(["last-dci-lost", "sps-control-lost"]));
    let ended = decode("- --slot 24 --length 0", &trace(&[&activation, &control(21, "sps-release")]), 1);
    assert_eq!(
        ended["causes"][0]["text"],
        "The SPS activation (cell 0, slot 10, SFN.slot 0.10) was lost, so the UE does not report its receptions."
    );
    let released = decode("- --length 2", &trace(&[&activation, &release, &last, &report(5004)]), 1);
    assert_eq!(
        released["causes"][0]["text"],
        "The SPS release (cell 0, slot 25, SFN.slot 1.5) was lost, so the UE still reports its receptions."
    );
}

#[test]
fn the_models_own_bits_are_never_stray() {
    for file in files_in(&root().join("examples")) {
        let name = file.strip_prefix(root()).unwrap().display();
        for row in run_path("model", &file).rows() {
            let subslot = row["subslot"].as_u64().unwrap_or(0);
            let choice = format!("--slot {} --priority {} --subslot {subslot}", row["slot"], row["priority"]);
            let read = decode(&format!("{name} {choice} --bits={}", row["bits"].as_str().unwrap()), "", 0);
            assert_eq!(read["stray_acks"], json!([]), "{name} {choice}");
        }
    }
}

#[test]
fn bad_input_is_refused() {
    piped("decode examples/cbg.toml --bits 1", "").says(2, "has more than one report");
    piped("decode - --bits 1", &trace(&[&dci(10, 0), &dci(9, 1), &report(14)])).says(2, "events[1]");
    let hex = piped("decode examples/cbg.toml --bits 0x1", "");
    assert!(hex.status == 2 && hex.err.contains("'x' is not a bit"), "{hex:?}");
}

#[test]
fn only_a_dci_that_was_lost_is_dtx() {
    // The second PDSCH has its own feedback in slot 15.
    let request = r#"{"type": "dci", "slot": 12, "cell": 0, "format": "1_1", "purpose": "one-shot", "k1": 2}"#;
    let input = trace(&[&dci(10, 0), &dci(11, 0).replace(r#""harq": 0"#, r#""harq": 1"#), request, &report(14)]);
    let cause = &decode("- --bits 1", &input.replace(r#""cells""#, r#""one_shot": {}, "cells""#), 1)["causes"][0];
    assert_eq!((&cause["kind"], &cause["events"]), (&json!("type3-request-lost"), &json!([2])));
    assert_eq!(column(&cause["verdicts"], "verdict"), json!(["ack", "none"]));

    let held = trace(&[&dci(10, 0).replace(r#""k1": 4"#, r#""k1": -1"#), &dci(12, 1)]).replace("[2, 3, 4]", "[-1, 4]");
    let cause = &decode("- --bits=", &held, 1)["causes"][0];
    assert_eq!(column(&cause["verdicts"], "verdict"), json!(["none", "dtx"]));
}

#[test]
fn what_the_file_leaves_out_is_no_firm_verdict() {
    let with =
        |setting: &str| scheduled("dynamic", 1, "1_1", "").replace(r#""index":0"#, &format!(r#""index":0,{setting}"#));
    let note = |bits: &str, input: &str| decode(&format!("- --bits {bits}"), input, 0)["notes"][0].to_string();
    assert!(note("11", &with(r#""codewords":2"#)).contains("give it enabled_tbs"));
    assert!(note("1100", &with(r#""cbg":4"#)).contains("an ACK if the block has no more code blocks than 2"));
    assert_eq!(note("1011", &with(r#""cbg":4"#)), "null");

    // With no `ndi`, either will do; and process 1 may have been used before the file begins.
    let type3 = with(r#""harq_processes":2"#).replace(r#""harq":0"#, r#""harq":0,"one_shot":true"#);
    let read = decode("- --bits 1011", &type3.replace(r#""cells""#, r#""one_shot":{"ndi":true},"cells""#), 0);
    assert_eq!((&read["verdicts"][0]["verdict"], &read["stray_acks"]), (&json!("ack"), &json!([])));
    let whole = decode("- --bits 100001", &scheduled("semi-static", 1, "1_0", ""), 1);
    assert_eq!((&whole["causes"][0]["kind"], &whole["causes"][0]["stray_acks"]), (&json!("no-fallback"), &json!([])));
}

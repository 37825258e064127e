//! Output, generated reports, faults and exit statuses.

use crate::BACKENDS;
use crate::support::{Run, dci, harqack, read, report, root, run_on, run_path, trace};
use serde_json::json;
use std::process::Stdio;

const ACTIVATION: &str = r#"{"type": "dci", "slot": 10, "cell": 0, "format": "1_1", "purpose": "sps-activation", "sps": [0], "row": 0, "k1": 2}"#;
const STRAY: &str = r#"{"type": "decode", "cell": 0, "harq": 5, "results": [true]}"#;

fn expecting(expect: &str) -> String {
    format!(r#"{{"type": "report", "slot": 14, "expect": {expect}}}"#)
}

#[test]
fn json_has_the_documented_keys() {
    for backend in BACKENDS {
        let mut rows = run_on(backend, "a.jsonl", trace(&[&dci(10, 1), &report(14), &report(15)])).succeeds().rows();
        for row in &mut rows {
            assert_eq!(row.as_object_mut().unwrap().remove("latency_cycles").is_some(), *backend != "model");
        }
        // Only the first report has a verdict before it.
        assert_eq!(rows[0].as_object_mut().unwrap().remove("verdict_latency_cycles").is_some(), *backend != "model");
        let row = |slot, bits, n| json!({"scenario": "s", "slot": slot, "priority": 0, "channel": "pucch", "bits": bits, "n_harq": n});
        assert_eq!(rows, [row(14, "01", Some(2)), row(15, "", None)]);
    }
}

#[test]
fn only_a_priority_with_subslots_prints_them() {
    let rows = run_path("model", root().join("examples/two-priorities.toml")).succeeds().rows();
    let subslots: Vec<_> = rows.iter().map(|row| row.get("subslot").cloned()).collect();
    assert_eq!(subslots, [Some(json!(0)), Some(json!(1)), None]);
}

#[test]
fn the_table_has_no_colour_off_a_terminal() {
    let run = Run::of(harqack("model", "table").current_dir(root()).arg("examples/type2-lost-dci.toml")).succeeds();
    let table = "\
Type-2 with a lost DCI  (examples/type2-lost-dci.toml)
     slot  SFN.slot  channel   length   n_harq  expect  bits
       14      0.14    PUCCH        4        4  met     1010
       24       1.4    PUSCH        2        -  met     10

1 scenario, 2 reports, 2 of 2 expectations met
";
    assert_eq!(run.out, table);
}

#[test]
fn a_scenario_without_reports_gets_them() {
    let verdict = r#"{"type": "decode", "cell": 0, "sps": 0, "slot": 20, "results": [true]}"#;
    for backend in BACKENDS {
        let run = run_on(backend, "a.jsonl", trace(&[ACTIVATION, &dci(11, 1), verdict, &dci(25, 0)])).succeeds();
        assert_eq!(run.codebooks(), ["12:0", "15:01", "22:1", "29:1"]);
    }
}

#[test]
fn one_report_at_the_end_is_enough_to_get_none() {
    for backend in BACKENDS {
        let run = run_on(backend, "a.jsonl", trace(&[&dci(10, 0), &dci(20, 1), &report(24)])).succeeds();
        assert_eq!(run.codebooks(), ["24:01"]);
    }
}

#[test]
fn generated_reports_do_not_follow_an_endless_leap() {
    for backend in BACKENDS {
        run_on(backend, "a.jsonl", trace(&[ACTIVATION, &dci(1u64 << 39, 0)]))
            .says(2, "a.jsonl:3: scenario \"s\": events[1].slot: is over 100000 periods");
    }
}

/// Each report for the short K1 settles a reception with the long one, whose report settles more.
#[test]
fn generated_reports_end_while_sps_is_active() {
    let second = ACTIVATION.replace("10,", "11,").replace("[0]", "[1]").replace("\"k1\": 2", "\"k1\": 7");
    let both = r#""period_slots": 2}, {"index": 1, "period_slots": 2, "harq_offset": 1}"#;
    let text = trace(&[ACTIVATION, &second]).replace("\"period_slots\": 10}", both);
    for backend in BACKENDS {
        let codebooks = run_on(backend, "a.jsonl", &text).succeeds().codebooks();
        // The activations' own receptions.
        assert!(["12:0", "18:0"].iter().all(|own| codebooks.iter().any(|codebook| codebook.starts_with(own))));
        assert!(codebooks.len() <= 24, "{codebooks:?}");
    }
}

#[test]
fn an_unmet_expect_is_status_1() {
    for backend in BACKENDS {
        let run = |expect| run_on(backend, "a.jsonl", trace(&[&dci(10, 1), &expecting(expect)]));
        run(r#"{"bits": "01", "n_harq": 2}"#).succeeds();
        let unmet = run(r#"{"bits": "00"}"#)
            .says(1, r#"a.jsonl:3: scenario "s": events[1].expect.bits: slot 14: expected "00", got "01" (bit 1 is"#);
        assert_eq!(unmet.codebooks(), ["14:01"]);
        run(r#"{"bits": ""}"#).says(1, "length 2, not 0");
        run(r#"{"n_harq": 1}"#).says(1, "expect.n_harq: slot 14: expected 1, got 2");
        run(r#"{"n_harq": null}"#).says(1, "expected none, got 2");
    }
}

#[test]
fn a_stray_verdict_is_a_warning() {
    for backend in BACKENDS {
        run_on(backend, "a.jsonl", trace(&[&dci(10, 0), STRAY, &report(14)]))
            .says(0, "warning: a.jsonl:3: scenario \"s\": events[1]: the verdict matches no pending PDSCH");
    }
}

#[test]
fn an_impossible_event_is_dropped_and_the_rest_stands() {
    for backend in BACKENDS {
        let run = run_on(backend, "a.jsonl", trace(&[&dci(10, 0), &dci(9, 1), &report(14)]))
            .says(2, "error: a.jsonl:3: scenario \"s\": events[1]: its slot and symbol are before");
        assert_eq!(run.codebooks(), ["14:1"]);
    }
}

#[test]
fn status_2_wins_and_later_scenarios_run() {
    let unmet = trace(&[&dci(10, 0), &expecting(r#"{"bits": "0"}"#)]);
    let bad = trace(&[&report(-1), &report(14)]);
    for backend in BACKENDS {
        for text in [format!("{bad}{unmet}"), format!("{unmet}{bad}")] {
            let run = run_on(backend, "a.jsonl", text);
            assert_eq!((run.status, run.err.lines().count(), run.codebooks()), (2, 2, vec!["14:1".into()]));
        }
    }
}

#[test]
fn a_missing_file_does_not_stop_the_next() {
    let run = Run::of(harqack("model", "json").current_dir(root()).args(["absent.json", "examples/multicast.toml"]));
    assert_eq!(run.says(2, "absent.json: cannot be read").codebooks(), ["14:0101"]);
}

#[test]
fn names_default_to_the_file() {
    let nameless = trace(&[&report(14)]).replace(r#""version": 1, "name": "s", "#, "");
    let rows = read("drive-test.jsonl", nameless.repeat(2)).succeeds().rows();
    assert_eq!([&rows[0]["scenario"], &rows[1]["scenario"]], ["drive-test", "drive-test#2"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Run::of(harqack("model", "table").arg(root().join("examples/cbg.toml")).stdout(Stdio::from(writer))).succeeds();
}

#[test]
fn an_event_too_far_back_for_the_core_is_a_fault_only_if_the_model_agrees() {
    let activation = r#"{"type": "dci", "slot": 10, "cell": 0, "format": "1_1", "purpose": "sps-activation", "row": 0, "k1": 4, "sps": [0]}"#;
    let verdict =
        |slot: u64| format!(r#"{{"type": "decode", "cell": 0, "sps": 0, "slot": {slot}, "results": [true]}}"#);
    let limit = "events[2].slot: is over 128 ms before that of an earlier event, the core's limit";
    for (ahead, late, status, message) in [
        (verdict(610), dci(11, 0), 2, limit),
        (verdict(610), report(14), 2, limit),
        (verdict(610), verdict(10), 2, limit),
        (report(614), dci(11, 0), 2, limit),
        (dci(610, 0), dci(11, 0), 2, "events[2]: its slot and symbol are before an earlier event's"),
        (dci(610, 0), report(14), 2, "events[2]: the feedback slot has passed"),
        (dci(610, 0), verdict(10), 0, "events[2]: the verdict matches no pending PDSCH"),
    ] {
        let text = trace(&[activation, &ahead, &late, &report(615)]);
        run_on("cosim", "-", text.replace("\"period_slots\": 10", "\"period_slots\": 100")).says(status, message);
    }
}

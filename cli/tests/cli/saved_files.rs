//! Files as people save them give the result of a clean one.

use crate::BACKENDS;
use crate::support::{CONFIG, dci, read, report, root, run_on, trace};

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let texts = [text.into(), format!("\u{feff}{text}"), text.replace('\n', "\r\n"), format!("\n \t\n{}", text.trim())];
    let each = |text: String| [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()];
    texts.into_iter().flat_map(each).collect()
}

#[test]
fn encodings_line_ends_and_file_names() {
    let toml = std::fs::read_to_string(root().join("examples/multicast.toml")).unwrap().replace("Multicast", "µ 試験");
    let json = trace(&[&dci(10, 1), &report(14)]).replace("\"s\"", "\"µ 試験\"");
    for (text, bits, names) in
        [(toml, "0101", ["A.TOML", "a.txt", "a", "-"]), (json, "01", ["A.JSON", "a.toml", "a", "-"])]
    {
        for (bytes, name) in encodings(&text).iter().flat_map(|bytes| names.map(|name| (bytes, name))) {
            let rows = read(name, bytes).succeeds().rows();
            assert_eq!((rows.len(), rows[0]["scenario"].as_str()), (1, Some("µ 試験")));
            assert_eq!(rows[0]["bits"], bits);
        }
    }
}

#[test]
fn shapes_of_json() {
    let (dci, report) = (dci(10, 1), report(14));
    let sorted = format!(r#"{{"config": {CONFIG}, "events": [{dci}, {report}], "name": "s", "version": 1}}"#);
    let events_first = format!(r#"{{"events" : [{dci}], "name": "s", "config": {CONFIG}}} {report}"#);
    let data_frame = trace(&[&dci.replace("\"k1\": 4", "\"k1\": 4.0, \"sps\": null, \"symbol\": null"), &report]);
    for text in [
        sorted.repeat(2),
        format!("[\n{sorted},\n{sorted}\n]"),
        events_first.repeat(2),
        data_frame.repeat(2),
        format!("\u{feff}{sorted}\n").repeat(2),
    ] {
        let run = read("-", text).succeeds();
        assert_eq!(run.codebooks(), ["14:01", "14:01"]);
        assert!(run.rows().iter().all(|row| row["scenario"] == "s"));
    }
}

#[test]
fn sfn_and_slot_wrap() {
    let sfn = |slot: u64| format!("\"{}.{}\"", slot / 20 % 1024, slot % 20);
    // Across three wraps, in steps of under half a cycle.
    let slots = [20_478, 30_000, 39_000, 40_956, 50_000, 60_000, 61_439];
    let events: Vec<_> = slots.iter().flat_map(|&slot| [dci(sfn(slot), 0), report(sfn(slot + 4))]).collect();
    let events: Vec<_> = events.iter().map(String::as_str).collect();
    for backend in BACKENDS {
        let run = run_on(backend, "a.jsonl", trace(&events)).succeeds();
        assert_eq!(run.codebooks(), slots.map(|slot| format!("{}:1", slot + 4)));
    }
}

#[test]
fn sfn_and_slot_go_back_over_a_wrap_in_each_numerology() {
    // The PUCCH is at 15 kHz. The grant and the verdict lie before the wrap, and are listed after it.
    let text = trace(&[
        r#"{"type": "dci", "slot": "1023.18", "cell": 0, "format": "1_1", "purpose": "sps-activation", "sps": [0], "row": 0, "k1": 3}"#,
        &report("\"0.1\""),
        r#"{"type": "decode", "cell": 0, "sps": 0, "slot": "1023.18", "results": [true]}"#,
        r#"{"type": "report", "slot": "0.2", "channel": "pusch", "grant": {"slot": "1023.19"}}"#,
    ]);
    let run = read("a.jsonl", text.replace("\"pucch_scs_khz\": 30", "\"pucch_scs_khz\": 15")).succeeds();
    assert_eq!(run.codebooks(), ["10241:", "10242:1"]);
}

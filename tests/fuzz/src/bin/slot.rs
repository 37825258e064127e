//! `"SFN.slot"`. The input is three bytes that give the numerology and the slot of the event before, and then the text.
#![no_main]

use harqack_types::Event;
use serde_json::json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [mu, high, low, text @ ..] = bytes else { return };
    let Ok(text) = std::str::from_utf8(text) else { return };
    let khz: u64 = [15, 30, 60, 120, 480, 960][usize::from(mu % 6)];
    let per_frame = khz / 15 * 10;
    let (cycle, before) = (1024 * per_frame, u64::from(u16::from_be_bytes([*high, *low])) * per_frame / 10);
    let cell = json!({"index": 0, "scs_khz": khz, "tdra": [{"start": 2, "length": 12}]});
    let file = json!({
        "config": {"codebook": "dynamic", "pucch_scs_khz": khz, "k1": [4], "cells": [cell]},
        "events": [{"type": "report", "slot": before}, {"type": "report", "slot": text}],
    });
    let accepted = harqack_fuzz::read(file.to_string().as_bytes(), "fuzz.json").pop();

    let numbers: Option<Vec<u64>> = text.trim().split('.').map(|number| number.parse().ok()).collect();
    let expected = match numbers.as_deref() {
        Some(&[sfn, slot]) if sfn < 1024 && slot < per_frame => {
            // The nearest instant; of two, the later.
            (0..8).rev().map(|wraps| wraps * cycle + sfn * per_frame + slot).min_by_key(|at| at.abs_diff(before))
        }
        _ => None,
    };
    let slot = accepted.map(|scenario| match &scenario.events[1] {
        Event::Report(report) => report.slot,
        other => panic!("{other:?} is not a report"),
    });
    assert_eq!(slot, expected, "{text:?} after slot {before} at {khz} kHz");
});

//! `Ue::next_report`, and how far time may leap while SPS is active.

use super::{Scenario, all_scenarios};
use harqack_model::Ue;
use harqack_types::{Config, Event, Report, SYMBOLS_PER_SLOT};
use serde_json::{Value, from_value, json};

/// The slot, priority, sub-slot and bits of a report that is sent.
type Sent = (u64, u8, u8, String);

fn send(ue: &mut Ue, report: Report) -> Option<Sent> {
    let (slot, priority, subslot) = (report.slot, report.priority, report.subslot);
    let bits = ue.apply(&Event::Report(report)).unwrap().codebook.expect("the slot has not passed").to_string();
    (!bits.is_empty()).then_some((slot, priority, subslot, bits))
}

fn send_due(ue: &mut Ue, next: Option<&Event>) -> Vec<Sent> {
    let mut sent = Vec::new();
    for _ in 0..1000 {
        let Some(report) = ue.next_report(next) else { return sent };
        sent.extend(send(ue, report));
    }
    panic!("the reports do not end");
}

fn send_all_of(ue: &mut Ue, slot: u64) -> Vec<Sent> {
    let mut sent = Vec::new();
    for priority in 0..ue.config().priorities() {
        for subslot in 0..ue.config().subslot_symbols_of(priority).map_or(1, |symbols| SYMBOLS_PER_SLOT / symbols) {
            let mut report = Report::default();
            (report.slot, report.priority, report.subslot) = (slot, priority, subslot);
            sent.extend(send(ue, report));
        }
    }
    sent
}

#[test]
fn it_finds_what_a_report_in_every_slot_does() {
    let mut compared = 0;
    for Scenario { name, config, mut events } in all_scenarios() {
        let config = config.validate().unwrap();
        events.retain(|event| matches!(event, Event::Dci(_)));
        let slot_of = |event| config.pucch_scs_khz.slot_at(config.time_of(event).unwrap());
        let slots: Vec<u64> = events.iter().map(slot_of).collect();
        if slots.is_empty() || !slots.is_sorted() || slots[slots.len() - 1] - slots[0] > 200 {
            continue;
        }
        let (mut sparse, mut dense) = (Ue::new(config.clone()), Ue::new(config.clone()));
        let mut now = slots[0];
        for (event, &slot) in events.iter().zip(&slots) {
            let expected: Vec<Sent> = (now..slot).flat_map(|slot| send_all_of(&mut dense, slot)).collect();
            assert_eq!(send_due(&mut sparse, Some(event)), expected, "{name}");
            assert_eq!(sparse.apply(event).unwrap().faults, dense.apply(event).unwrap().faults, "{name}");
            now = slot;
        }
        // SPS goes on for ever, so at the end only a part is reported.
        let last = send_due(&mut sparse, None);
        let all: Vec<Sent> = (now..now + 200).flat_map(|slot| send_all_of(&mut dense, slot)).collect();
        if config.cells.iter().all(|cell| cell.sps.is_empty()) {
            assert_eq!(last, all, "{name}");
            compared += last.len();
        }
    }
    assert!(compared > 100, "only {compared} reports were compared");
}

/// Receptions in slots 10, 20 and so on, each with its feedback four slots later.
fn with_sps() -> Ue {
    let config = json!({"codebook": "dynamic", "pucch_scs_khz": 30, "k1": [4], "cells": [{"index": 0, "scs_khz": 30,
        "tdra": [{"start": 2, "length": 12}], "sps": [{"index": 0, "period_slots": 10}]}]});
    let mut ue = Ue::new(from_value::<Config>(config).unwrap().validate().unwrap());
    let activation = json!({"type": "dci", "slot": 10, "cell": 0, "format": "1_1", "purpose": "sps-activation",
        "row": 0, "k1": 4, "sps": [0]});
    assert!(ue.apply(&event(activation)).unwrap().faults.is_empty());
    ue
}

fn event(value: Value) -> Event {
    from_value(value).unwrap()
}

fn verdict(slot: u64) -> Event {
    event(json!({"type": "decode", "cell": 0, "sps": 0, "slot": slot, "results": [true]}))
}

fn slots_and_bits(sent: Vec<Sent>) -> Vec<String> {
    sent.into_iter().map(|(slot, _, _, bits)| format!("{slot}:{bits}")).collect()
}

#[test]
fn at_the_end_it_stops_with_the_last_sps_reception_that_the_events_reach() {
    assert_eq!(slots_and_bits(send_due(&mut with_sps(), None)), ["14:0"]);
    let mut ue = with_sps();
    ue.apply(&verdict(30)).unwrap();
    assert_eq!(slots_and_bits(send_due(&mut ue, None)), ["14:0", "24:0", "34:1"]);
}

/// A verdict up to 15 periods ahead waits, and one further ahead moves time on.
#[test]
fn only_a_very_early_sps_verdict_leaves_slots_behind() {
    assert_eq!(send_due(&mut with_sps(), Some(&verdict(160))), []);
    assert_eq!(slots_and_bits(send_due(&mut with_sps(), Some(&verdict(180)))), ["14:0", "24:0"]);
}

#[test]
fn a_leap_of_over_100_000_sps_periods_is_refused_and_changes_nothing() {
    let mut ue = with_sps();
    assert_eq!(ue.apply(&event(json!({"type": "report", "slot": 1_000_100}))).unwrap_err().field, "slot");
    assert_eq!(slots_and_bits(send_due(&mut ue, None)), ["14:0"]);
}

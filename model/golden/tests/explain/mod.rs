//! An explanation must agree with the codebook, which the model builds without it, and with the events.

use super::{Scenario, all_scenarios, parse, scenarios_of};
use harqack_model::Ue;
use harqack_model::explain::{Bit, Explainer, Explanation, Group, Part, Reason};
use harqack_types::{Event, Purpose};
use std::collections::BTreeSet;

fn explanations(scenario: &Scenario) -> Vec<Explanation> {
    let mut explainer = Explainer::new(scenario.config.clone().validate().unwrap());
    let mut ue = Ue::new(explainer.config().clone());
    let mut all = Vec::new();
    for (number, event) in (0..).zip(&scenario.events) {
        let (plain, noted) = (ue.apply(event).unwrap(), explainer.apply(event, number).unwrap());
        assert_eq!((plain.codebook, plain.faults), (noted.codebook, noted.faults), "{}", scenario.name);
        let explanation = explainer.explain();
        assert_eq!(explanation.as_ref().map(|explanation| &explanation.codebook), plain.codebook);
        all.extend(explanation);
    }
    all
}

/// The value that a reason stands for; either for an NDI.
fn value_of(reason: Reason) -> Option<bool> {
    let ack = matches!(reason, Reason::Decoded | Reason::DecodedEarlier | Reason::DciDetected);
    (reason != Reason::Ndi).then_some(ack)
}

fn check_bit(scenario: &Scenario, explanation: &Explanation, bit: &Bit) -> bool {
    let dci = bit.dci.map(|dci| &explanation.dcis[dci]);
    let is_event = dci.is_none_or(|dci| scenario.events[dci.event as usize] == Event::Dci(dci.dci.clone()));
    let own = |pdsch: &usize| Some(explanation.pdschs[*pdsch].cell) == bit.cell;
    let counted = match (bit.part, dci.and_then(|dci| dci.dci.counter_dai), bit.position) {
        (Part::First | Part::Second, Some(dai), Some(at)) => {
            at % (1 << scenario.config.counter_dai_bits) == u32::from(dai)
        }
        _ => true,
    };
    value_of(bit.reason).is_none_or(|value| value == bit.value)
        && is_event
        && counted
        && bit.pdschs.iter().chain(&bit.left_out).all(own)
        && bit.cell.is_none() == matches!(bit.reason, Reason::Lost(_))
}

/// Returns the reasons that came up.
fn check(scenarios: impl Iterator<Item = Scenario>) -> BTreeSet<&'static str> {
    let mut reasons = BTreeSet::new();
    for scenario in scenarios {
        for explanation in explanations(&scenario) {
            let place = format!("{}, slot {}", scenario.name, explanation.report.slot);
            assert!(explanation.bits.iter().map(|bit| bit.value).eq(explanation.codebook.bits.iter().by_vals()));
            for (index, bit) in explanation.bits.iter().enumerate() {
                let line = explanation.line(index).unwrap();
                assert!(check_bit(&scenario, &explanation, bit), "{place}: {line}\n{bit:?}");
                reasons.insert(bit.reason.words().1);
            }
            for candidate in explanation.type1.iter().filter(|layout| layout.sent).flat_map(|layout| &layout.slots) {
                for occasion in &candidate.occasions {
                    for bit in &explanation.bits[occasion.bits.clone()] {
                        let scheduled = |dci: usize| explanation.dcis[dci].dci.purpose == Purpose::Pdsch;
                        let bundled = matches!(bit.group, Some(Group::Tbg(_)));
                        assert!(bit.slot == candidate.slot || bundled, "{place}: {bit:?}");
                        let rows = bit.pdschs.iter().filter_map(|&pdsch| explanation.pdschs[pdsch].row);
                        let mut rows = rows.filter(|_| !bundled && bit.dci.is_some_and(scheduled));
                        let taken = |row| occasion.rows.iter().any(|taken| taken.row == row);
                        assert!(scenario.config.pdsch_per_slot == 1 || rows.all(taken), "{place}: {bit:?}");
                    }
                }
            }
        }
    }
    reasons
}

/// The two reasons that no worked case has.
fn rare() -> [Scenario; 2] {
    let reused = r#"{"name": "reused", "config": {"codebook": "dynamic", "pucch_scs_khz": 15, "k1": [-1, 2],
        "cells": [{"index": 0, "scs_khz": 15, "tdra": [{"start": 2, "length": 12}]}]}, "events": [
        {"type": "dci", "slot": 1, "cell": 0, "format": "1_1", "row": 0, "k1": -1, "counter_dai": 0, "harq": 5, "results": [true]},
        {"type": "dci", "slot": 2, "cell": 0, "format": "1_1", "row": 0, "k1": -1, "counter_dai": 1, "harq": 5, "results": [true]},
        {"type": "dci", "slot": 3, "cell": 0, "format": "1_1", "row": 0, "k1": 2, "counter_dai": 2, "harq": 6},
        {"type": "report", "slot": 5}]}"#;
    let disabled = r#"{"name": "disabled", "config": {"codebook": "dynamic", "pucch_scs_khz": 15, "k1": [2],
        "cells": [{"index": 0, "scs_khz": 15, "tdra": [{"start": 2, "length": 12}], "feedback_disabled": [1],
        "tdra_multi": [[{"start": 2, "length": 12}, {"k0": 1, "start": 2, "length": 12}]]}]}, "events": [
        {"type": "dci", "slot": 1, "cell": 0, "format": "1_1", "row": 0, "k1": 2, "counter_dai": 0, "harq": 0},
        {"type": "report", "slot": 4}]}"#;
    [reused, disabled].map(|text| parse(text).unwrap())
}

#[test]
fn each_reason_arises_and_gives_its_value() {
    assert_eq!(check(all_scenarios().chain(rare())).len(), 21);
}

#[test]
fn bits_name_their_source_reason_and_clause() {
    let scenarios: Vec<_> = all_scenarios().chain(rare()).collect();
    for (name, slot, bit, source, why, clause) in [
        ("reused", 5, 0, "Type-2, cell 0, slot 1, process 5, TB 1", "the process was used again", "9.1.3"),
        ("reused", 5, 1, "Type-2, cell 0, slot 2, process 5, TB 1", "decoded", "9.1.3.1"),
        ("disabled", 4, 1, "cell 0, slot 2, TB 1, PDSCH 1", "its feedback is disabled", "9.1.3.1"),
        ("disabled-is-nack", 14, 0, "Type-1, cell 0, slot 10, process 31", "its feedback is disabled", "9.1.2"),
        ("unused-groups-are-nack", 11, 3, "process 0, TB 1, CBG 3", "padding: fewer code blocks", "9.1.1"),
        ("retransmission-keeps-acks", 13, 0, "slot 12, process 0, TB 1, CBG 0", "decoded in an earlier", "9.1.1"),
        ("failed-crc-nacks-all", 11, 0, "slot 10, process 0, TB 1, CBG 0", "failed: every CBG passed", "9.1.1"),
        ("release-is-one-ack", 17, 0, "Type-2, cell 0, slot 15, SPS release", "DCI detected", "9.1"),
        ("multicast-uplink-dai", 14, 0, "Type-2, multicast RNTI 100", "DCI lost: the uplink DAI", "9.1.3.2"),
        ("dci-after-grant-is-nack", 14, 2, "Type-1, cell 0, slot 12, TCI update", "its DCI came after", "9.1.2.2"),
        ("group-in-uplink-is-nack", 19, 1, "slot 14, TB 1, TBG 1", "not received: it overlaps uplink", "9.1.3.1"),
        ("verdict-then-ndi", 14, 1, "Type-3, cell 0, slot 9, process 0, TB 1", "the NDI", "9.1.4"),
    ] {
        let scenario = scenarios.iter().find(|scenario| scenario.name.split(' ').next() == Some(name)).unwrap();
        let explanation = explanations(scenario).into_iter().find(|e| e.report.slot == slot).unwrap();
        let line = explanation.line(bit).unwrap();
        assert!(line.contains(&format!("{source}): {why}")) && line.ends_with(&format!(" {clause})")), "{line}");
    }
}

#[test]
#[ignore = "`make coverage-model` records the traffic"]
fn recorded_traffic_is_explained() {
    let file = std::env::var_os("HARQACK_RECORDING").expect("HARQACK_RECORDING names the file");
    assert!(check(scenarios_of(file.as_ref()).into_iter()).len() > 15);
}

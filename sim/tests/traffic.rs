//! The base station's traffic, run through a fresh golden model.

use harqack_host::Build;
use harqack_model::{Ue, coverage};
use harqack_sim::traffic::{Placement, SubCodebook, Traffic, generate, generate_with_faults};
use harqack_types::{Codebook, CodebookType, Event, Faults, INAPPLICABLE_K1, Purpose};
use std::collections::BTreeSet;

const MILLISECOND: u64 = 64 * 14;

fn one_cell() -> Build {
    let mut bounds = Build::default();
    (bounds.cells, bounds.processes, bounds.sps, bounds.pdschs) = (1, 16, 2, 1);
    (bounds.codebook_bits, bounds.open_slots) = (256, 6);
    (bounds.multicast, bounds.two_priorities, bounds.type3) = (false, false, false);
    bounds
}

fn least() -> Build {
    let mut bounds = Build::default();
    (bounds.processes, bounds.sps, bounds.codebook_bits, bounds.open_slots) = (2, 0, 16, 2);
    bounds
}

/// Each event's codebook and faults.
fn replay(traffic: &Traffic) -> Vec<(Option<Codebook>, Faults)> {
    let mut ue = Ue::new(traffic.config.clone());
    let apply = |event| {
        let outcome = ue.apply(event).unwrap_or_else(|invalid| panic!("{invalid} in {event:?}"));
        (outcome.codebook.cloned(), outcome.faults)
    };
    traffic.events.iter().map(apply).collect()
}

/// A DCI's monitoring occasion, in 960 kHz symbols.
fn occasion(traffic: &Traffic, event: &Event) -> Option<u64> {
    let Event::Dci(dci) = event else { return None };
    Some(traffic.config.cell(dci.cell)?.scs_khz.symbol_start(dci.slot, dci.symbol))
}

#[test]
fn a_seed_always_gives_the_same_traffic() {
    let bounds = Build::default();
    for seed in 0..10 {
        assert_eq!(generate(seed, &bounds), generate(seed, &bounds));
        assert_eq!(generate_with_faults(seed, &bounds), generate_with_faults(seed, &bounds));
        assert_ne!(generate(seed, &bounds), generate(seed + 1, &bounds));
    }
}

#[test]
fn traffic_is_legal_and_within_the_build() {
    for (bounds, seeds) in [(Build::default(), 300), (one_cell(), 150), (least(), 30)] {
        for seed in 0..seeds {
            let traffic = generate(seed, &bounds);
            let config = &traffic.config;
            assert!(config.cells.len() <= bounds.cells);
            assert!(bounds.multicast || config.multicast.is_none());
            assert!(bounds.two_priorities || config.high_priority.is_none());
            assert!(bounds.type3 || !config.has_type3());
            for cell in &config.cells {
                assert!(usize::from(cell.harq_processes) <= bounds.processes && cell.max_pdschs() <= bounds.pdschs);
                assert!(cell.sps.iter().all(|sps| usize::from(sps.index) < bounds.sps));
            }
            for (at, (codebook, faults)) in replay(&traffic).into_iter().enumerate() {
                assert!(faults.is_empty(), "seed {seed}, event {at}: {faults:?}");
                assert!(codebook.is_none_or(|c| c.bits.len() <= bounds.codebook_bits), "seed {seed}, event {at}");
            }
        }
    }
}

#[test]
fn no_more_slots_are_open_than_the_build_holds() {
    let (mut bounds, mut most) = (one_cell(), 0);
    // With two SPS configurations, the reports that count the slots would themselves open more.
    bounds.sps = 1;
    for seed in 0..60 {
        let traffic = generate(seed, &bounds);
        let mut ue = Ue::new(traffic.config);
        // An early SPS verdict opens no slot, but `next_report` would run on to it.
        for event in traffic.events.iter().filter(|event| !matches!(event, Event::Decode(_))).take(300) {
            ue.apply(event).unwrap();
            let (mut rest, mut open) = (ue.clone(), 0);
            while let Some(report) = rest.next_report(None) {
                rest.apply(&Event::Report(report)).unwrap();
                open += 1;
                assert!(open <= bounds.open_slots, "seed {seed}");
            }
            most = most.max(open);
        }
    }
    assert!(most >= bounds.open_slots - 1, "the traffic opens only {most} slots");
}

#[test]
fn events_come_in_an_order_that_the_core_takes() {
    for seed in 0..200 {
        let faults = seed % 2 == 1;
        let traffic = if faults { generate_with_faults } else { generate }(seed, &Build::default());
        let (mut latest, mut previous) = (0, None);
        for (at, event) in traffic.events.iter().enumerate() {
            let time = traffic.config.time_of(event).map_or(latest, |time| time * 14);
            latest = latest.max(time);
            assert!(latest - time <= 100 * MILLISECOND, "seed {seed}, event {at} is stale");
            if let Event::Report(report) = event
                && let Some(grant) = report.grant
            {
                let granted = traffic.config.cells[0].scs_khz.symbol_start(grant.slot, grant.symbol);
                assert!(granted + 100 * MILLISECOND >= time, "seed {seed}, event {at} has a stale grant");
            }
            let (Event::Dci(dci), Some(now)) = (event, occasion(&traffic, event)) else { continue };
            if let Some((before, _)) = previous.filter(|&(_, then)| then == now) {
                assert_eq!(before + 1, at, "seed {seed}: an event splits a monitoring occasion");
                let Event::Dci(other) = &traffic.events[before] else { unreachable!() };
                assert!(!faults || other.cell <= dci.cell, "seed {seed}, event {at} is out of codebook order");
            }
            previous = Some((at, now));
        }
    }
}

#[test]
fn every_rule_fires_within_20_000_reports() {
    let (mut reports, mut seed) = (0, 0);
    while reports < 20_000 {
        let traffic = generate(seed, &Build::default());
        reports += replay(&traffic).iter().filter(|(codebook, _)| codebook.is_some()).count();
        seed += 1;
    }
    let missed: Vec<_> = coverage::take().iter().filter(|&(_, count)| count == 0).collect();
    assert!(missed.is_empty(), "{missed:?}");
}

/// What the model has no rule for, but a core can get wrong.
#[test]
fn traffic_reaches_the_ends_of_its_ranges() {
    const SFN_CYCLE: u64 = 10_240 * MILLISECOND;
    let mut seen = BTreeSet::new();
    for seed in 0..200 {
        let traffic = generate(seed, &Build::default());
        let mut note = |what, holds: bool| seen.extend(holds.then_some(what));
        let mut previous: Option<(u64, u8)> = None;
        note("16 cells", traffic.config.cells.len() == 16);
        note("8 SPS", traffic.config.cells.iter().any(|cell| cell.sps.len() == 8));
        for event in &traffic.events {
            let (Event::Dci(dci), Some(now)) = (event, occasion(&traffic, event)) else { continue };
            note("K1 0", dci.k1 == 0);
            note("K1 127", dci.k1 == 127);
            note("152 blocks", dci.results.iter().any(|result| result.code_blocks.len() == 152));
            note("results on activation", dci.purpose == Purpose::SpsActivation && !dci.results.is_empty());
            if let Some((then, cell)) = previous.replace((now, dci.cell)) {
                note("shuffled", now == then && dci.cell < cell);
                note("silence", now - then > SFN_CYCLE);
                note("SFN wrap", now - then < MILLISECOND && now / SFN_CYCLE != then / SFN_CYCLE);
            }
        }
    }
    assert_eq!(seen.len(), 9, "only {seen:?}");
}

#[test]
fn held_dcis_often_come_before_a_timed_one_of_their_occasion() {
    // By how many come before it: one, two or three, and more.
    let mut seen = [0; 3];
    for seed in 0..200 {
        let traffic = generate(seed, &Build::default());
        for events in traffic.events.chunk_by(|a, b| occasion(&traffic, a) == occasion(&traffic, b)) {
            let dcis = events.iter().filter_map(|event| if let Event::Dci(dci) = event { Some(dci) } else { None });
            for timed in dcis.clone().filter(|dci| dci.k1 != INAPPLICABLE_K1 && dci.rnti.is_none()) {
                let held = dcis.clone().filter(|dci| dci.k1 == INAPPLICABLE_K1 && dci.priority == timed.priority);
                match held.filter(|held| held.cell < timed.cell).count() {
                    0 => {}
                    count => seen[(count / 2).min(2)] += 1,
                }
            }
        }
    }
    assert!(seen.iter().all(|&count| count >= 20), "{seen:?}");
}

#[test]
fn generating_counts_no_rule() {
    generate(1, &Build::default());
    assert_eq!(coverage::take(), coverage::Coverage::default());
}

#[test]
fn every_fault_occurs_but_seldom() {
    let (mut seen, mut faulty, mut events) = (Faults::empty(), 0, 0);
    for seed in 0..150 {
        for (_, faults) in replay(&generate_with_faults(seed, &Build::default())) {
            seen |= faults;
            faulty += usize::from(!faults.is_empty());
            events += 1;
        }
    }
    assert_eq!(seen, Faults::all());
    assert!(faulty * 20 < events, "{faulty} of {events}");
}

/// The first sub-codebook starts a dynamic unicast codebook, so its positions are those of the whole.
#[test]
fn bits_sit_where_the_base_station_expects_them() {
    let (mut checked, mut after_loss) = (0, 0);
    for seed in 0..150 {
        let traffic = generate(seed, &Build::default());
        let outcomes = replay(&traffic);
        let t_d = 1 << traffic.config.counter_dai_bits;
        for expected in &traffic.expected {
            let Event::Report(report) = &traffic.events[expected.report] else { panic!("not a report") };
            let bits = &outcomes[expected.report].0.as_ref().unwrap().bits;
            let first = |placement: &&Placement| placement.sub_codebook == SubCodebook::First;
            let (mut lost_in_a_row, mut lost) = (0, false);
            for placement in expected.placements.iter().filter(first) {
                assert_eq!(traffic.config.codebook_of(report.priority), CodebookType::Dynamic);
                lost_in_a_row = if placement.dci.is_some() { 0 } else { lost_in_a_row + 1 };
                lost |= placement.dci.is_none();
                if lost_in_a_row == t_d || placement.held {
                    break;
                }
                let Some(Event::Dci(dci)) = placement.dci.map(|at| &traffic.events[at]) else { continue };
                let ack = match &dci.results[..] {
                    _ if dci.purpose != Purpose::Pdsch => true,
                    [result] => result.crc,
                    _ => continue,
                };
                assert_eq!(bits[placement.bits.start], ack, "seed {seed}, event {}", expected.report);
                (checked, after_loss) = (checked + 1, after_loss + usize::from(lost));
            }
        }
    }
    assert!(checked > 1_000 && after_loss > 100, "{checked} bits, {after_loss} after a loss");
}

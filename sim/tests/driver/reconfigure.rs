//! A new configuration while feedback is pending.

use crate::bench::{LONG, PATHS, Path, SHORT, dci, open, report, run, valid};
use crate::workloads::WORKLOADS;
use harqack_host::{Cause, Error, PendingSlot, Unsupported};
use harqack_model::Ue;
use harqack_sim::Variant;
use harqack_sim::traffic::generate;
use harqack_types::{Dci, Decode, Event, Purpose, Report, Sps};

fn slots(dropped: &[PendingSlot]) -> Vec<u64> {
    dropped.iter().map(|pending| pending.slot).collect()
}

#[test]
fn a_dci_is_never_reported_under_another_configuration() {
    for path in PATHS {
        let mut driver = open(Variant::OneCell, path);
        assert_eq!(driver.reconfigure(&valid(&SHORT)).unwrap(), []);
        // Slot 101 passes with no report, and the driver still holds the last DCI.
        for (slot, k1) in [(100, 1), (101, 7), (102, 2), (103, 3)] {
            driver.apply(&Event::Dci(dci(slot, k1))).unwrap();
        }
        assert_eq!(slots(&driver.reconfigure(&valid(&LONG)).unwrap()), [104, 106, 108]);
        for slot in [104, 106, 108] {
            assert!(driver.apply(&report(slot)).unwrap().unwrap().bits.is_empty());
        }
        run(&mut driver, &mut Ue::new(valid(&LONG)), &LONG.round(1)).unwrap();
        assert_eq!(driver.reconfigure(&valid(&SHORT)).unwrap(), []);
    }
}

#[test]
fn a_refused_configuration_leaves_the_old_one_and_its_feedback() {
    let mut driver = open(Variant::OneCell, Path::Polled);
    driver.configure(&valid(&SHORT)).unwrap();
    let (mut ue, events) = (Ue::new(valid(&SHORT)), SHORT.round(0));
    run(&mut driver, &mut ue, &events[..4]).unwrap();
    driver.bus().writes.clear();
    let five_cells = valid(&WORKLOADS[1]);
    for refused in [driver.configure(&five_cells), driver.reconfigure(&five_cells).map(drop)] {
        let Err(Error::Unsupported(Unsupported::Limit(limit))) = refused else { panic!("{refused:?}") };
        assert_eq!((limit.what, limit.needed, limit.available), ("cells", 5, 1));
    }
    assert!(driver.bus().writes.is_empty());
    run(&mut driver, &mut ue, &events[4..]).unwrap();
}

/// Receptions in slots 100, 104, 108 and so on, each with feedback two slots later.
#[test]
fn sps_receptions_are_listed_and_their_activation_ends() {
    let mut config = SHORT.config();
    config.cells[0].sps.push(Sps::default());
    config.cells[0].sps[0].period_slots = 4;
    let config = config.validate().unwrap();
    let mut activation = Dci::default();
    (activation.slot, activation.purpose, activation.sps) = (100, Purpose::SpsActivation, vec![0]);
    (activation.row, activation.k1) = (Some(1), 2);
    let verdict = |slot| {
        let mut decode = Decode::default();
        (decode.sps, decode.slot, decode.results) = (Some(0), Some(slot), vec![true.into()]);
        Event::Decode(decode)
    };
    let cases = [
        (vec![], vec![102]),
        (vec![report(102), Event::Dci(dci(105, 4))], vec![106, 109]),
        // A verdict that is ahead of the DCIs closes no slot.
        (vec![Event::Dci(dci(101, 2)), verdict(104), verdict(108)], vec![102, 103, 106, 110]),
    ];
    let mut driver = open(Variant::OneCell, Path::Polled);
    driver.configure(&config).unwrap();
    for (events, expected) in cases {
        let events = [vec![Event::Dci(activation.clone())], events].concat();
        run(&mut driver, &mut Ue::new(config.clone()), &events).unwrap();
        assert_eq!(slots(&driver.reconfigure(&config).unwrap()), expected);
    }
    assert!(driver.apply(&report(114)).unwrap().unwrap().bits.is_empty());
}

/// The model lists an SPS reception from the start of its slot, and the core from its end or its verdict. So with SPS,
/// the list must have every slot with an ACK, and no slot without feedback.
#[test]
fn the_dropped_slots_are_the_models() {
    let mut listed = [0, 0];
    for (variant, seeds) in [(Variant::OneCell, 0..40), (Variant::Default, 0..24)] {
        let mut driver = open(variant, Path::Polled);
        for (seed, cut) in seeds.flat_map(|seed| [(seed, 9 + seed), (seed, 70 + seed)]) {
            let traffic = generate(seed, &variant.build());
            if let Err(error) = driver.configure(&traffic.config) {
                assert!(matches!(error, Error::Unsupported(_)));
                continue;
            }
            let events = &traffic.events[..traffic.events.len().min(cut as usize)];
            let mut ue = Ue::new(traffic.config.clone());
            run(&mut driver, &mut ue, events).unwrap();
            let dropped = driver.reconfigure(&traffic.config);

            let (mut pending, mut acked) = (Vec::new(), Vec::new());
            while let Some(next) = ue.next_report(None) {
                let at = (next.slot, next.priority, next.subslot);
                pending.push(at);
                acked.extend(ue.apply(&Event::Report(next)).unwrap().codebook.unwrap().bits.any().then_some(at));
            }
            // To be listed, a slot with only SPS feedback needs a context too.
            if matches!(dropped, Err(Error::Dropped { cause: Cause::OpenSlots, .. })) {
                assert!(pending.len() > variant.build().open_slots, "seed {seed}");
                continue;
            }
            let mut dropped: Vec<_> = dropped.unwrap().iter().map(|at| (at.slot, at.priority, at.subslot)).collect();
            dropped.sort_unstable();
            let case = format!("{variant:?}, seed {seed}, {cut} events: {dropped:?}, model {pending:?}");
            let sps = events.iter().any(|event| matches!(event, Event::Dci(dci) if !dci.sps.is_empty()));
            listed[usize::from(sps)] += dropped.len();
            assert!(if sps { acked.iter().all(|at| dropped.contains(at)) } else { dropped == pending }, "{case}");
            for at in dropped.into_iter().filter(|at| !pending.contains(at)) {
                let (mut ue, mut report) = (Ue::new(traffic.config.clone()), Report::default());
                events.iter().for_each(|event| _ = ue.apply(event).unwrap());
                (report.slot, report.priority, report.subslot) = at;
                assert!(!ue.apply(&Event::Report(report)).unwrap().codebook.unwrap().bits.is_empty(), "{case}");
            }
        }
    }
    println!("{listed:?} slots without SPS and with it");
    assert!(listed.iter().all(|&slots| slots > 30));
}

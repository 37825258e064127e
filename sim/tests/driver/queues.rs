//! Full queues: the event queue makes the driver wait, and any other halts it with its cause.

use crate::bench::{LONG, PATHS, Path, SHORT, dci, open, report, round, run, valid};
use crate::workloads::{WORKLOADS, Workload};
use harqack_host::{Cause, Error};
use harqack_model::Ue;
use harqack_sim::Variant;
use harqack_types::{Event, INAPPLICABLE_K1};

#[test]
fn a_full_event_queue_loses_nothing() {
    let mut driver = open(Variant::Default, Path::Polled);
    driver.configure(&valid(&WORKLOADS[3])).unwrap();
    round(&mut driver, &WORKLOADS[3]).unwrap();
    assert!(driver.bus().least_room <= 1, "the queue never filled");
    assert_eq!(driver.counters().unwrap().drops, 0);
}

fn overflow(workload: &Workload, k1: &[i16], events: &[Event], expected: Cause) {
    let mut config = workload.config();
    config.k1 = k1.to_vec();
    let config = config.validate().unwrap();
    for (path, check_each_event) in PATHS.into_iter().flat_map(|path| [(path, false), (path, true)]) {
        let mut driver = open(Variant::OneCell, path);
        driver.set_check_each_event(check_each_event);
        driver.configure(&config).unwrap();
        let error = run(&mut driver, &mut Ue::new(config.clone()), events).unwrap_err();
        assert!(matches!(error, Error::Dropped { cause, .. } if cause == expected), "{error}");
        // A later codebook could lack the dropped event's bits, with no flag left to say so.
        assert!(matches!(driver.apply(&report(400)), Err(Error::Halted)));
        driver.recover().unwrap();
        let again = [Event::Dci(dci(100, k1[0])), report(100 + k1[0] as u64)];
        run(&mut driver, &mut Ue::new(config.clone()), &again).unwrap();
    }
}

#[test]
fn too_many_open_slots() {
    let events: Vec<_> = (100..115).map(|slot| Event::Dci(dci(slot, 15))).chain([report(115)]).collect();
    overflow(&SHORT, &[15], &events, Cause::OpenSlots);
}

#[test]
fn too_many_held_pdschs() {
    let events: Vec<_> = (100..349).map(|slot| Event::Dci(dci(slot, INAPPLICABLE_K1))).chain([report(350)]).collect();
    overflow(&SHORT, &[1, INAPPLICABLE_K1], &events, Cause::HeldPdschs);
}

/// With one counter DAI throughout, each DCI stands for four: 16 × 4 × 8 bits.
#[test]
fn too_long_a_codebook() {
    let workload = Workload { pdsch_per_slot: 2, ..LONG };
    let mut events = workload.round(0);
    for event in &mut events {
        if let Event::Dci(dci) = event {
            dci.counter_dai = Some(3);
        }
    }
    let config = valid(&workload);
    let mut driver = open(Variant::OneCell, Path::Polled);
    driver.configure(&config).unwrap();
    let error = run(&mut driver, &mut Ue::new(config), &events).unwrap_err();
    assert!(matches!(error, Error::Dropped { cause: Cause::CodebookBits, .. }), "{error}");
    driver.recover().unwrap();
    round(&mut driver, &workload).unwrap();
}

//! Each fault at each access of a reconfiguration and the round after it.

use crate::bench::{LONG, PATHS, Path, SHORT, TIMEOUT, bus, dci, open, report, round, take_path, valid};
use crate::faulty::{Fault, Planted};
use harqack_host::{Bus, Driver, Error};
use harqack_regs::Register;
use harqack_sim::Variant;
use harqack_types::Event;
use std::time::Duration;

/// Plants `fault` at every access in turn, until it comes after the last. `round` fails on any wrong codebook.
fn sweep(fault: Fault, expected: fn(&Error<Planted>) -> bool) {
    let (old, new) = (valid(&SHORT), valid(&LONG));
    for path in PATHS {
        let mut driver = open(Variant::OneCell, path);
        driver.set_timeout(Duration::from_micros(40));
        let mut failures = [0, 0];
        for at in 0.. {
            driver.bus().plant(None);
            driver.configure(&old).unwrap();
            driver.apply(&Event::Dci(dci(100, 8))).unwrap();
            driver.bus().plant(Some((at, fault)));
            let changed = driver.reconfigure(&new).map(|dropped| {
                assert_eq!(dropped.iter().map(|pending| pending.slot).collect::<Vec<_>>(), [108], "access {at}");
            });
            let took_effect = changed.is_ok();
            let Err(error) = changed.and_then(|()| round(&mut driver, &LONG)) else {
                if driver.bus().accesses <= at {
                    break;
                }
                // A reset is harmless between listing the slots and loading the tables.
                assert_eq!(fault, Fault::Reset, "{path:?}: not noticed at access {at}");
                continue;
            };
            assert!(expected(&error), "{path:?}, access {at}: {error}");
            failures[usize::from(took_effect)] += 1;

            driver.bus().plant(None);
            assert!(matches!(driver.apply(&report(108)), Err(Error::Halted)));
            assert!(matches!(driver.settle(), Err(Error::Halted)));
            assert!(matches!(driver.reconfigure(&new), Err(Error::Halted)));
            driver.recover().unwrap();
            round(&mut driver, if took_effect { &LONG } else { &SHORT }).unwrap();
        }
        println!("{fault:?}, {path:?}: {failures:?} failures in the reconfiguration and after it");
        assert!(failures[0] > 50 && failures[1] > 10);
    }
}

#[test]
fn a_bus_error_before_the_core_sees_the_access() {
    sweep(Fault::Refused, |error| matches!(error, Error::Bus(Planted)));
}

#[test]
fn a_bus_error_after_the_core_has_seen_the_access() {
    sweep(Fault::Unanswered, |error| matches!(error, Error::Bus(Planted)));
}

#[test]
fn a_reset() {
    sweep(Fault::Reset, |error| matches!(error, Error::Reset));
}

#[test]
fn a_device_that_turns_to_all_ones() {
    sweep(Fault::Gone(u32::MAX), |error| matches!(error, Error::Gone(u32::MAX) | Error::Identity(u32::MAX)));
}

#[test]
fn a_device_that_turns_to_all_zeros() {
    sweep(Fault::Gone(0), |error| matches!(error, Error::Gone(0) | Error::Identity(0)));
}

#[test]
fn a_device_that_stops_answering() {
    for path in PATHS {
        let mut driver = open(Variant::OneCell, path);
        driver.configure(&valid(&LONG)).unwrap();
        driver.bus().plant(None);
        round(&mut driver, &LONG).unwrap();
        // The last two accesses find the codebook complete.
        for at in 0..driver.bus().accesses - 2 {
            driver.recover().unwrap();
            driver.bus().plant(Some((at, Fault::Stuck)));
            let start = driver.bus().now();
            assert!(matches!(round(&mut driver, &LONG), Err(Error::Timeout(_))), "{path:?}, access {at}");
            assert!((TIMEOUT..3 * TIMEOUT).contains(&(driver.bus().now() - start)));
            assert!(matches!(driver.recover(), Err(Error::Timeout("the core to stop"))));
            driver.bus().plant(None);
            driver.recover().unwrap();
            round(&mut driver, &LONG).unwrap();
        }
    }
}

#[test]
fn a_wrong_header_gives_no_codebook() {
    let mut driver = open(Variant::OneCell, Path::Polled);
    driver.configure(&valid(&SHORT)).unwrap();
    driver.bus().forged = Some((Register::Codebook, u32::MAX));
    assert!(matches!(round(&mut driver, &SHORT), Err(Error::OutOfStep)));
    driver.bus().forged = None;
    driver.recover().unwrap();
    round(&mut driver, &SHORT).unwrap();
}

/// The process dies at each access: in the tables, in mid-record, and with a codebook half read.
#[test]
fn a_new_driver_takes_over_from_a_killed_process() {
    let (old, new) = (valid(&LONG), valid(&SHORT));
    for (before, after) in
        [(Path::Interrupt, Path::Polled), (Path::Polled, Path::Streams), (Path::Streams, Path::Interrupt)]
    {
        let mut bus = bus(Variant::OneCell, before);
        for at in 0.. {
            take_path(&mut bus.core, before);
            bus.plant(Some((at, Fault::Refused)));
            let finished = Driver::open(&mut bus).and_then(|mut killed| {
                killed.set_timeout(TIMEOUT);
                killed.configure(&old)?;
                LONG.round(0).iter().try_for_each(|event| killed.apply(event).map(drop))
            });
            if finished.is_ok() {
                assert!(at > 30);
                break;
            }
            bus.plant(None);
            take_path(&mut bus.core, after);
            let mut driver = Driver::open(&mut bus).unwrap();
            driver.set_timeout(TIMEOUT);
            assert!(matches!(driver.recover(), Err(Error::NotConfigured)));
            driver.configure(&new).unwrap();
            round(&mut driver, &SHORT).unwrap();
            driver.settle().unwrap();
            assert_eq!(driver.faults().next(), None);
        }
    }
}

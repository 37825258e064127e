//! Opening and probing: the right core, and the wrong ones.

use crate::bench::{Path, SHORT, bus, open, round, run, valid};
use crate::faulty::Fault;
use harqack_host::{Build, Bus, Cause, Driver, Error, probe};
use harqack_model::Ue;
use harqack_regs::{IDENTITY, Packed, Register, VERSION, Version};
use harqack_sim::Variant;

#[test]
fn a_wrong_or_absent_device_is_never_written() {
    for word in [u32::MAX, 0, 0x1234_5678, IDENTITY.swap_bytes()] {
        let mut bus = bus(Variant::OneCell, Path::Polled);
        bus.plant(Some((0, Fault::Gone(word))));
        assert!(matches!(probe(&mut bus), Err(Error::Identity(read)) if read == word));
        assert!(matches!(Driver::open(&mut bus), Err(Error::Identity(read)) if read == word));
        assert!(bus.writes.is_empty());

        let mut driver = open(Variant::OneCell, Path::Polled);
        driver.bus().plant(Some((0, Fault::Gone(word))));
        assert!(matches!(driver.configure(&valid(&SHORT)), Err(Error::Identity(read)) if read == word));
        assert!(driver.bus().writes.is_empty());
    }
}

#[test]
fn a_newer_major_version_is_refused_and_a_newer_minor_one_works() {
    let mut driver = open(Variant::OneCell, Path::Polled);
    let newer = Version { major: VERSION.major + 1, minor: 0 };
    driver.bus().forged = Some((Register::Version, newer.pack() as u32));
    assert!(matches!(probe(driver.bus()), Err(Error::Version(version)) if version == newer));
    assert!(matches!(Driver::open(driver.bus()), Err(Error::Version(version)) if version == newer));
    assert!(driver.bus().writes.is_empty());

    driver.bus().forged = Some((Register::Version, Version { minor: VERSION.minor + 1, ..VERSION }.pack() as u32));
    driver.configure(&valid(&SHORT)).unwrap();
    round(&mut driver, &SHORT).unwrap();
}

#[test]
fn version_1_0_is_driven_without_the_registers_that_it_lacks() {
    let accesses = |minor| {
        let mut bus = bus(Variant::OneCell, Path::Polled);
        bus.forged = Some((Register::Version, Version { minor, ..VERSION }.pack() as u32));
        let mut driver = Driver::open(bus).unwrap();
        let accesses = driver.bus().accesses;
        assert_eq!(*driver.build(), Build::ONE_CELL);
        driver.configure(&valid(&SHORT)).unwrap();
        round(&mut driver, &SHORT).unwrap();
        accesses
    };
    assert_eq!(accesses(0) + 2, accesses(1));
}

#[test]
fn an_impossible_build_is_refused() {
    let mut bus = bus(Variant::OneCell, Path::Polled);
    bus.forged = Some((Register::Sizes, 0));
    assert!(matches!(Driver::open(&mut bus), Err(Error::Build(_))));
}

#[test]
fn a_stuck_data_line_fails_the_scratch_test() {
    let mut bus = bus(Variant::OneCell, Path::Polled);
    bus.forged = Some((Register::Scratch, 0x5555_5555));
    assert!(matches!(probe(&mut bus), Err(Error::Scratch { written: 0xaaaa_aaaa, read: 0x5555_5555, .. })));
}

#[test]
fn a_device_that_goes_during_a_probe_gives_no_figures() {
    let mut bus = bus(Variant::OneCell, Path::Polled);
    probe(&mut bus).unwrap();
    // The last access only restores the scratch register.
    for (at, word) in (1..bus.accesses - 1).flat_map(|at| [(at, 0), (at, u32::MAX)]) {
        bus.plant(Some((at, Fault::Gone(word))));
        assert!(matches!(probe(&mut bus), Err(Error::Gone(read)) if read == word), "access {at}");
    }
}

#[test]
fn a_probe_leaves_a_running_core_as_it_was() {
    let mut driver = open(Variant::OneCell, Path::Polled);
    assert!(!probe(driver.bus()).unwrap().running);
    driver.configure(&valid(&SHORT)).unwrap();
    let (mut ue, events) = (Ue::new(valid(&SHORT)), SHORT.round(0));
    run(&mut driver, &mut ue, &events[..4]).unwrap();
    driver.settle().unwrap();
    let bus = driver.bus();
    bus.write(Register::TableData.offset(), 0).unwrap();
    bus.write(Register::Scratch.offset(), 77).unwrap();
    bus.writes.clear();

    let found = probe(bus).unwrap();
    assert_eq!((found.identity, found.version, found.build, found.running), (IDENTITY, VERSION, Build::ONE_CELL, true));
    assert_eq!((found.counters.events, found.counters.reports, found.counters.drops), (8, 0, 1));
    assert_eq!(found.errors, [Cause::TableWhileRunning]);
    assert_eq!(probe(bus).unwrap(), found);
    assert!(bus.writes.iter().all(|&offset| offset == Register::Scratch.offset()));
    assert_eq!(bus.read(Register::Scratch.offset()).unwrap(), 77);

    bus.write(Register::Errors.offset(), u32::MAX).unwrap();
    run(&mut driver, &mut ue, &events[4..]).unwrap();
}

//! A driver on a faulty bus, and traffic for it.

use crate::faulty::Faulty;
use crate::workloads::{WORKLOADS, Workload};
use harqack_host::{Bus, Driver, Error};
use harqack_model::Ue;
use harqack_sim::Variant;
use harqack_sim::verilated::Core;
use harqack_types::{Dci, Event, Report, ValidConfig};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    Streams,
    Polled,
    Interrupt,
}

pub const PATHS: [Path; 3] = [Path::Streams, Path::Polled, Path::Interrupt];
/// 125,000 clocks.
pub const TIMEOUT: Duration = Duration::from_millis(1);
/// Type-2, 8 bits.
pub const SHORT: Workload = WORKLOADS[0];
/// Type-2 with CBGs: 64 bits, so two full words.
pub const LONG: Workload = Workload { cells: 1, ..WORKLOADS[3] };

pub fn take_path(core: &mut Core, path: Path) {
    core.set_streams(path == Path::Streams);
    core.set_interrupt(path == Path::Interrupt);
}

pub fn bus(variant: Variant, path: Path) -> Faulty {
    let mut core = Core::new(variant, 1);
    take_path(&mut core, path);
    Faulty::new(core)
}

pub fn open(variant: Variant, path: Path) -> Driver<Faulty> {
    let mut driver = Driver::open(bus(variant, path)).unwrap();
    driver.set_timeout(TIMEOUT);
    driver
}

pub fn valid(workload: &Workload) -> ValidConfig {
    workload.config().validate().expect(workload.name)
}

/// Runs events until the first error. Every codebook before it must be the model's.
pub fn run<B: Bus>(driver: &mut Driver<B>, ue: &mut Ue, events: &[Event]) -> Result<(), Error<B::Error>> {
    for event in events {
        assert_eq!(driver.apply(event)?, ue.apply(event).unwrap().codebook, "{event:?}");
    }
    Ok(())
}

/// A round on a core that has just been given the workload's configuration.
pub fn round<B: Bus>(driver: &mut Driver<B>, workload: &Workload) -> Result<(), Error<B::Error>> {
    run(driver, &mut Ue::new(valid(workload)), &workload.round(0))
}

pub fn dci(slot: u64, k1: i16) -> Dci {
    let mut dci = Dci::default();
    (dci.slot, dci.k1, dci.row) = (slot, k1, Some(0));
    (dci.harq, dci.counter_dai, dci.results) = (Some(slot as u8 % 16), Some(0), vec![true.into()]);
    dci
}

pub fn report(slot: u64) -> Event {
    let mut report = Report::default();
    report.slot = slot;
    Event::Report(report)
}

//! `Control` writes in the middle of a stream, and TLAST on the event stream.

use crate::pins::Pins;
use crate::rig::{Rig, Script, dci, report};
use crate::workloads::WORKLOADS;
use harqack_host::{Cause, Driver};
use harqack_regs::{Control, Packed, Register, Status};
use harqack_sim::Variant;
use harqack_sim::verilated::{Core, Design};
use harqack_types::Event;

/// Long enough for any one record here.
const SETTLE: u32 = 200;

/// A DCI, its verdict and its report.
fn script(rig: &mut Rig, slot: u64) -> Script {
    let mut config = WORKLOADS[0].config();
    config.k1 = vec![4];
    rig.record(&config.validate().unwrap(), &[Event::Dci(dci(slot, 4, true)), report(slot + 4)])
}

fn control(pins: &mut Pins<'_>, run: bool, window: bool) {
    pins.set(Register::Control, Control { run, window }.pack() as u32);
    pins.wait(SETTLE);
}

fn has_codebook(pins: &mut Pins<'_>) -> bool {
    pins.wait(SETTLE);
    Status::unpack(pins.read(Register::Status).into()).codebook
}

#[test]
fn a_change_of_window_drops_half_a_record_and_a_codebook_that_waits() {
    let mut rig = Rig::new(Variant::OneCell);
    let [first, second, third] = [10, 20, 30].map(|slot| script(&mut rig, slot));
    rig.configure(&first.config);
    let mut pins = rig.pins();
    pins.stalled = true;
    pins.queue.extend(first.words.iter().chain(&second.words[..2]));
    pins.wait(SETTLE);
    assert!(pins.queue.is_empty() && pins.ports().m_tvalid);
    control(&mut pins, true, true);
    assert!(!has_codebook(&mut pins));

    second.words.iter().chain(&third.words[..1]).for_each(|&word| pins.set(Register::Event, word));
    assert!(has_codebook(&mut pins));
    assert_eq!(pins.read(Register::Codebook), second.answers[0].header.pack() as u32);
    pins.stalled = false;
    control(&mut pins, true, false);
    assert_eq!(pins.beats, []);
    rig.play(&third);
}

#[test]
fn stopping_from_the_window_gives_no_beat() {
    let mut rig = Rig::new(Variant::OneCell);
    let script = script(&mut rig, 10);
    rig.configure(&script.config);
    let mut pins = rig.pins();
    control(&mut pins, true, true);
    script.words.iter().for_each(|&word| pins.set(Register::Event, word));
    assert!(has_codebook(&mut pins));
    control(&mut pins, false, false);
    assert_eq!(pins.beats, []);
}

#[test]
fn tlast_finds_a_record_of_the_wrong_length() {
    let script = script(&mut Rig::new(Variant::OneCell), 10);
    let (dci, verdict, report) = (&script.words[..3], &script.words[3..4], &script.words[4..]);
    let mut build = Variant::OneCell.build();
    (build.tlast, build.sps, build.type1, build.cbg, build.inapplicable_k1) = (true, 0, false, false, false);
    let mut driver = Driver::open(Core::of(Design::new(&build).unwrap(), 1)).unwrap();
    driver.configure(&script.config).unwrap();

    let mut pins = Pins::new(driver.bus().model());
    for record in [&dci[..1], &dci[..2], &script.words[..4], &script.words[..], dci, verdict, report] {
        for (number, &word) in (1..).zip(record) {
            pins.ports().s_tlast = number == record.len();
            pins.queue.push_back(word);
            pins.wait(SETTLE);
        }
    }
    assert_eq!(pins.send(&[]), script.answers);
    assert_eq!(pins.read(Register::Errors), 1 << Cause::Malformed as u32);
    assert_eq!(pins.read(Register::DropCount), 4);
}

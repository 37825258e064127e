//! Streams that stall for long.

use crate::pins::Answer;
use crate::rig::{Rig, Script, VARIANTS};
use crate::workloads::{WORKLOADS, Workload};
use harqack_host::{Bus, Cause, Driver};
use harqack_regs::{Control, Packed, RecordKind, Register, Status, TimeRecord};
use harqack_sim::Variant;
use harqack_sim::verilated::Core;

/// Codebooks of a header and two words.
fn script(rig: &mut Rig, rounds: u64) -> Script {
    let workload = Workload { cells: 1, ..WORKLOADS[3] };
    let events: Vec<_> = (0..rounds).flat_map(|round| workload.round(round)).collect();
    rig.record(&workload.config().validate().unwrap(), &events)
}

#[test]
fn a_long_stall_on_any_beat_loses_nothing() {
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        let script = script(&mut rig, 12);
        // The longest would wrap a 16-bit timer.
        for (beats, clocks) in [(0, 5_000), (1, 70_000), (2, 5_000), (3, 5_000)] {
            rig.configure(&script.config);
            let mut pins = rig.pins();
            pins.queue.extend(&script.words);
            let offered = (0..10_000).any(|_| {
                pins.clock();
                pins.beats.len() == beats && pins.ports().m_tvalid
            });
            assert!(offered);
            pins.stalled = true;
            let first = pins.clock();
            for _ in 0..clocks {
                let edge = pins.clock();
                assert_eq!((edge.m_tvalid, edge.m_tdata, edge.m_tlast), (true, first.m_tdata, first.m_tlast));
            }
            assert!(!pins.queue.is_empty() && !pins.ports().s_tready, "the stall has not reached the event stream");
            assert!(!Status::unpack(pins.read(Register::Status).into()).idle);
            pins.stalled = false;
            assert_eq!(pins.send(&[]), script.answers);
            assert_eq!(rig.losses(), (vec![], 0));
        }
    }
}

#[test]
fn each_word_that_overfills_the_event_register_is_counted() {
    let mut rig = Rig::new(Variant::OneCell);
    let script = script(&mut rig, 6);
    rig.configure(&script.config);
    let mut pins = rig.pins();
    pins.set(Register::Control, Control { run: true, window: true }.pack() as u32);
    for &word in &script.words {
        pins.set(Register::Event, word);
        pins.wait(8);
    }
    pins.wait(2_000);
    let room = Status::unpack(pins.read(Register::Status).into()).room;
    // In the slot after the last report.
    let tick = TimeRecord { length: 1, kind: RecordKind::Tick, time: 159 * 32 };
    (0..room + 7).for_each(|_| pins.set(Register::Event, tick.pack() as u32));

    let mut beats = Vec::new();
    for _ in 0..2_000 {
        if Status::unpack(pins.read(Register::Status).into()).codebook {
            beats.push(pins.read(Register::Codebook));
        }
    }
    assert_eq!(Answer::split(&beats), script.answers);
    assert_eq!(rig.losses(), (vec![Cause::EventQueue], 7));
}

/// The driver reads `Status` between two tries at a stalled event stream, and the core may take the word meanwhile.
#[test]
fn the_simulated_bus_does_not_repeat_a_word_after_a_stall() {
    let mut core = Core::new(Variant::OneCell, 1);
    Driver::open(&mut core).unwrap().configure(&WORKLOADS[0].config().validate().unwrap()).unwrap();
    let ticks = [TimeRecord { length: 1, kind: RecordKind::Tick, time: 0 }.pack() as u32; 2];
    core.write(Register::Control.offset(), 0).unwrap();
    assert_eq!(core.push(&ticks), Ok(0));
    core.write(Register::Control.offset(), Control { run: true, window: false }.pack() as u32).unwrap();
    (0..200).for_each(|_| _ = core.clock());
    assert_eq!(core.read(Register::EventCount.offset()), Ok(1));
    assert_eq!(core.push(&ticks), Ok(2));
    (0..200).for_each(|_| _ = core.clock());
    assert_eq!(core.read(Register::EventCount.offset()), Ok(2));
}

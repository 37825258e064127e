//! A reset, or a stop, on any clock.

use crate::rig::{Dice, Rig, Script, VARIANTS};
use crate::workloads::{WORKLOADS, Workload};
use harqack_regs::{Packed, Register, Status};
use harqack_sim::Variant;

/// The shortest reset that `docs/integration.md` allows.
const RESET_CLOCKS: u32 = 2;

/// Cuts a script short after `clocks`, and runs it again. Returns whether the core had anything left to do.
fn interrupt(rig: &mut Rig, script: &Script, clocks: u32, reset: bool) -> bool {
    rig.configure(&script.config);
    let mut pins = rig.pins();
    pins.queue.extend(&script.words);
    pins.wait(clocks);
    let busy = !pins.queue.is_empty() || !pins.ports().idle;
    if reset {
        // A read and a write are in flight, at any stage, and their responses are not taken.
        let ports = pins.ports();
        (ports.awaddr, ports.wdata, ports.wstrb) = (Register::Scratch.offset() as u8, u32::MAX, 0xf);
        (ports.awvalid, ports.wvalid, ports.arvalid, ports.bready, ports.rready) = (true, true, true, false, false);
        pins.wait(clocks % 5);
        pins.queue.clear();
        *pins.ports() = Default::default();
        pins.wait(RESET_CLOCKS);
        pins.ports().resetn = true;
        for _ in 0..8 {
            let edge = pins.clock();
            assert!(!(edge.m_tvalid || edge.s_tready || edge.bvalid || edge.rvalid || edge.irq), "clock {clocks}");
        }
        use Register::{Control, DropCount, Errors, EventCount, ReportCount, Scratch, StrayCount};
        for register in [Control, Scratch, Errors, EventCount, ReportCount, DropCount, StrayCount] {
            assert_eq!(pins.read(register), 0, "{register:?} after a reset at clock {clocks}");
        }
        assert!(!Status::unpack(pins.read(Register::Status).into()).ready);
    }
    rig.restart(script);
    busy
}

#[test]
fn on_every_clock_of_a_codebook() {
    let workload = Workload { cells: 1, slots: 5, ..WORKLOADS[3] };
    let mut rig = Rig::new(Variant::OneCell);
    let script = rig.record(&workload.config().validate().unwrap(), &workload.round(0));
    for reset in [true, false] {
        let clocks = (0..).take_while(|&clocks| interrupt(&mut rig, &script, clocks, reset)).count();
        println!("{clocks} clocks");
        assert!(clocks > script.words.len());
    }
}

#[test]
fn on_random_clocks_of_random_traffic() {
    let mut busy = 0;
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        for seed in 400..410 {
            let (Some(script), mut dice) = (rig.random(seed, 50), Dice::new(seed)) else { continue };
            for reset in [true, false] {
                busy += u32::from(interrupt(&mut rig, &script, dice.below(6 * script.words.len() as u32), reset));
            }
        }
    }
    println!("{busy} while busy");
    assert!(busy >= 30);
}

//! Accesses to any address, while both streams are busy.

use crate::rig::{Dice, Rig, VARIANTS};
use harqack_host::Cause;
use harqack_regs::{Control, Packed, Register, TableSelect};

fn register_at(address: u8) -> Option<Register> {
    Register::ALL.iter().copied().find(|register| register.offset() == u32::from(address))
}

#[test]
fn no_access_but_a_whole_write_of_control_disturbs_a_codebook() {
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        for seed in 200..204 {
            let (Some(script), mut dice) = (rig.random(seed, 300), Dice::new(seed)) else { continue };
            rig.configure(&script.config);
            let (mut pins, mut misuses) = (rig.pins(), 0);
            pins.queue.extend(&script.words);
            for address in (0..=u8::MAX).cycle().take(1024) {
                let register = register_at(address);
                assert_eq!(pins.read_at(address).is_some(), register.is_some(), "{address:#x}");
                assert!(!pins.write(address, dice.word(), dice.below(0xf) as u8), "{address:#x}");
                if register != Some(Register::Control) {
                    assert_eq!(pins.write(address, dice.word(), 0xf), register.is_some(), "{address:#x}");
                    misuses += u32::from(matches!(register, Some(Register::TableData | Register::Event)));
                }
            }
            assert_eq!(pins.send(&[]), script.answers, "{variant:?}, seed {seed}");
            assert_eq!(rig.losses(), (vec![Cause::EventQueue, Cause::TableWhileRunning], misuses));
        }
    }
}

/// With noise in its tables a core may do anything, but it still answers its bus and takes a configuration.
#[test]
fn a_configuration_undoes_any_writes() {
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        for seed in 300..310 {
            let (Some(script), mut dice) = (rig.random(seed, 60), Dice::new(seed)) else { continue };
            let mut pins = rig.pins();
            pins.set(Register::Control, 0);
            for _ in 0..200 {
                let select = TableSelect { index: dice.word() >> 16 >> dice.below(17), table: dice.below(32) };
                pins.set(Register::TableSelect, select.pack() as u32);
                pins.set(Register::TableUpper, dice.word());
                pins.set(Register::TableData, dice.word());
            }
            pins.set(Register::Control, Control { run: true, window: false }.pack() as u32);
            pins.queue.extend(&script.words);
            pins.wait(1500);
            for _ in 0..200 {
                pins.set(Register::ALL[dice.below(Register::ALL.len() as u32) as usize], dice.word());
            }
            println!("{variant:?}, seed {seed}");
            rig.restart(&script);
        }
    }
}

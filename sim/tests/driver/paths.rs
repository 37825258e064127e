//! The register window, polled and by interrupt, against the model.

use crate::bench::{LONG, Path, TIMEOUT, open, round, valid};
use harqack_host::{Bus, Error};
use harqack_regs::Register;
use harqack_sim::traffic::{generate, generate_with_faults};
use harqack_sim::{Scoreboard, Stop, Variant};

#[test]
fn the_window_agrees_with_the_model() {
    for (variant, seeds) in [(Variant::OneCell, 0..16), (Variant::Default, 0..8)] {
        let mut codebooks = 0;
        for seed in seeds {
            let mut driver = open(variant, if seed & 1 == 0 { Path::Polled } else { Path::Interrupt });
            driver.set_check_each_event(seed & 2 != 0);
            driver.bus().core.set_stalls(Some(seed).filter(|seed| seed % 3 == 0));
            let traffic = if seed & 4 == 0 { generate } else { generate_with_faults }(seed, &variant.build());
            let mut scoreboard = match Scoreboard::new(&mut driver, &traffic.config) {
                Err(Stop::Driver(Error::Unsupported(_))) => continue,
                scoreboard => scoreboard.unwrap(),
            };
            for event in traffic.events.iter().take(1000) {
                let answer = scoreboard.apply(&mut driver, event);
                codebooks += answer.unwrap_or_else(|stop| panic!("{variant:?}, seed {seed}: {stop}")).iter().count();
            }
        }
        println!("{variant:?}: {codebooks} codebooks");
        assert!(codebooks > 300);
    }
}

#[test]
fn one_interrupt_wakes_the_driver_for_each_codebook() {
    let mut driver = open(Variant::OneCell, Path::Interrupt);
    driver.configure(&valid(&LONG)).unwrap();
    let start = driver.bus().now();
    round(&mut driver, &LONG).unwrap();
    let bus = driver.bus();
    assert_eq!(bus.sleeps, 1);
    assert!(bus.now() - start < TIMEOUT / 10, "the sleep ended only with its timeout");
    assert!(!bus.core.model().ports.irq);
}

#[test]
fn a_lost_interrupt_costs_only_the_timeout() {
    let mut driver = open(Variant::OneCell, Path::Interrupt);
    driver.configure(&valid(&LONG)).unwrap();
    driver.bus().write(Register::InterruptEnable.offset(), 0).unwrap();
    round(&mut driver, &LONG).unwrap();
    assert!((TIMEOUT..2 * TIMEOUT).contains(&driver.bus().now()));
}

#[test]
fn a_polling_driver_turns_the_interrupt_off() {
    let mut driver = open(Variant::OneCell, Path::Polled);
    driver.bus().write(Register::InterruptEnable.offset(), 3).unwrap();
    driver.configure(&valid(&LONG)).unwrap();
    round(&mut driver, &LONG).unwrap();
    assert_eq!((driver.bus().read(Register::InterruptEnable.offset()).unwrap(), driver.bus().sleeps), (0, 0));
}

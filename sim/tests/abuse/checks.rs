//! Records that software would refuse, sent straight to the pins.

use crate::rig::{Rig, Script, VARIANTS, dci, report};
use crate::workloads::{WORKLOADS, Workload};
use harqack_host::Cause;
use harqack_regs::{DciFormat, DciPurpose, DciRecord, Packed, ReportRecord};
use harqack_types::Event;

/// A DCI and its verdict.
const DCI_WORDS: usize = 4;

/// `count` DCIs of one cell and occasion, in order of PDSCH start, and their report.
fn script(rig: &mut Rig, count: u8) -> Script {
    let mut config = Workload { pdsch_per_slot: 2, ..WORKLOADS[0] }.config();
    config.k1 = vec![4];
    let numbered = |number| {
        let mut dci = dci(10, 4, true);
        (dci.row, dci.harq, dci.counter_dai) = (Some(number), Some(number), Some(number));
        Event::Dci(dci)
    };
    rig.record(&config.validate().unwrap(), &Vec::from_iter((0..count).map(numbered).chain([report(14)])))
}

fn edit<T: Packed>(record: &mut [u32], change: fn(&mut T)) {
    let mut fields = T::unpack(record.iter().rev().fold(0, |bits, &word| bits << 32 | u128::from(word)));
    change(&mut fields);
    (0..).zip(record).for_each(|(number, word)| *word = (fields.pack() >> (32 * number)) as u32);
}

#[test]
fn a_dci_that_the_configuration_rules_out_is_dropped_with_its_verdict() {
    let changes: [fn(&mut DciRecord); 16] = [
        |dci| dci.has_counter_dai = false,
        |dci| dci.inapplicable = true,
        |dci| dci.row = 2,
        |dci| dci.harq = 16,
        |dci| dci.tbs = 0,
        |dci| dci.tbs = 3,
        |dci| dci.time += 1,
        |dci| dci.priority = true,
        |dci| dci.one_shot = true,
        |dci| dci.no_feedback = true,
        |dci| dci.format = DciFormat::F4_1,
        |dci| dci.purpose = DciPurpose::Activation,
        |dci| dci.purpose = DciPurpose::OneShot,
        |dci| (dci.purpose, dci.released) = (DciPurpose::Release, 1),
        |dci| (dci.symbol, dci.extra_symbols) = (13, 1),
        |dci| (dci.format, dci.has_total_dai) = (DciFormat::F1_0, true),
    ];
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        let script = script(&mut rig, 1);
        for (number, change) in changes.into_iter().enumerate() {
            let mut words = script.words.clone();
            edit(&mut words[..3], change);
            rig.configure(&script.config);
            assert_eq!(rig.pins().send(&words)[0].header.length, 0, "{variant:?}, change {number}");
            assert_eq!(rig.losses(), (vec![Cause::Malformed], 1), "{variant:?}, change {number}");
        }
    }
}

#[test]
fn a_report_that_the_configuration_rules_out_is_dropped() {
    let changes: [fn(&mut ReportRecord); 5] = [
        |report| report.time += 1,
        |report| report.subslot = 1,
        |report| report.priority = true,
        |report| report.has_dai = true,
        |report| report.has_grant = true,
    ];
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        let script = script(&mut rig, 1);
        for (number, change) in changes.into_iter().enumerate() {
            let mut words = script.words.clone();
            edit(&mut words[DCI_WORDS..], change);
            rig.configure(&script.config);
            assert!(rig.pins().send(&words)[0].header.dropped, "{variant:?}, change {number}");
            assert_eq!(rig.losses(), (vec![Cause::Malformed], 1), "{variant:?}, change {number}");
        }
    }
}

#[test]
fn two_dcis_of_one_cell_swapped_within_an_occasion_are_flagged() {
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        let script = script(&mut rig, 2);
        let mut words = script.words.clone();
        words[..2 * DCI_WORDS].rotate_left(DCI_WORDS);
        rig.configure(&script.config);
        // The late one counts as lost.
        let answers = rig.pins().send(&words);
        assert_eq!((answers[0].header.length, &answers[0].bits[..]), (2, &[0b10][..]));
        assert_eq!(rig.losses(), (vec![Cause::OutOfOrder], 1));
    }
}

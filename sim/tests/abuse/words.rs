//! Malformed, corrupted and random words on the event stream.

use crate::rig::{Dice, Rig, VARIANTS};
use crate::workloads::{WORKLOADS, Workload};
use harqack_host::Cause;
use harqack_regs::{
    CYCLE, DciRecord, Packed, RecordKind, Register, ReportRecord, SpsVerdictRecord, TimeRecord, VerdictRecord,
};
use harqack_sim::Variant;
use harqack_types::Config;
use std::collections::BTreeSet;

/// 128 ms.
const ERA: u32 = 128 * 64;

fn head(word: u32) -> TimeRecord {
    TimeRecord::unpack(word.into())
}

fn bits(record: &[u32]) -> u128 {
    record.iter().take(4).rev().fold(0, |bits, &word| bits << 32 | u128::from(word))
}

fn records(mut words: &[u32]) -> impl Iterator<Item = &[u32]> {
    std::iter::from_fn(move || words.split_off(..head(*words.first()?).length.max(1) as usize))
}

/// A record that starts with these bits, and goes on at random for as long as they say.
fn filled(start: u128, dice: &mut Dice) -> Vec<u32> {
    let length = head(start as u32).length.max(1);
    (0..length).map(|word| if word < 3 { (start >> (32 * word)) as u32 } else { dice.word() }).collect()
}

fn noise(dice: &mut Dice) -> u128 {
    bits(&[dice.word(), dice.word(), dice.word()])
}

/// Whether it belongs to the DCI before it.
fn attached(record: &[u32]) -> bool {
    match head(record[0]).kind {
        RecordKind::Verdict => VerdictRecord::unpack(bits(record)).attached,
        RecordKind::SpsVerdict => SpsVerdictRecord::unpack(bits(record)).attached,
        _ => false,
    }
}

fn report_tag(record: &[u32]) -> Option<u32> {
    let report = ReportRecord::unpack(bits(record));
    (report.kind == RecordKind::Report && report.length == 3).then_some(report.tag)
}

/// A record with one thing certainly wrong, and the rest at random.
fn malformed(config: &Config, dice: &mut Dice) -> Vec<u32> {
    use RecordKind::{Dci, Flush, Report, SpsVerdict, Tick, Verdict};
    let (random, past_cycle) = (noise(dice), CYCLE + dice.below((1 << 20) - CYCLE));
    let absent = (0..32).find(|&index| config.cell(index).is_none()).unwrap().into();
    let dci = DciRecord { length: 3, kind: Dci, cell: config.cells[0].index.into(), ..DciRecord::unpack(random) };
    let (kind, length) = [(Dci, 3), (SpsVerdict, 2), (Report, 3), (Tick, 1), (Flush, 1)][dice.below(5) as usize];
    let with_head = |head: TimeRecord| random & !0x0fff_ffff | head.pack();
    let start = match dice.below(8) {
        0 => random & !0xe0,
        1 => random | 0xe0,
        2 => with_head(TimeRecord { length: (length + 1 + dice.below(31)) % 32, kind, time: dice.below(CYCLE) }),
        3 => with_head(TimeRecord { length, kind, time: past_cycle }),
        4 => DciRecord { cell: absent, ..dci }.pack(),
        5 => DciRecord { symbol: 14 + dice.below(2), ..dci }.pack(),
        6 => VerdictRecord { kind: Verdict, cell: absent, attached: false, ..VerdictRecord::unpack(random) }.pack(),
        _ => {
            let verdict = VerdictRecord { kind: Verdict, cell: dci.cell, ..VerdictRecord::unpack(random) };
            VerdictRecord { length: 2 + dice.below(30), first_blocks: 0, attached: false, ..verdict }.pack()
        }
    };
    filled(start, dice)
}

/// Sends whole records of any content. Each is taken, and each report is answered in its turn.
fn survive(rig: &mut Rig, variant: Variant, words: &[u32]) -> Vec<Cause> {
    let mut pins = rig.pins();
    let before = pins.read(Register::EventCount);
    let answers = pins.send(words);
    assert!(answers.iter().map(|answer| answer.header.tag).eq(records(words).filter_map(report_tag)));
    assert!(answers.iter().all(|answer| answer.header.length as usize <= variant.build().codebook_bits));
    assert!(answers.iter().all(|answer| !answer.header.dropped || answer.bits.is_empty()));
    assert_eq!((pins.read(Register::EventCount) - before) as usize, records(words).count());
    let (causes, drops) = rig.losses();
    assert!(drops as usize >= answers.iter().filter(|answer| answer.header.dropped).count());
    causes
}

#[test]
fn each_malformed_record_is_counted_and_all_other_feedback_stands() {
    let (mut all_inserted, mut codebooks) = (0, 0);
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        for seed in 0..12 {
            let (Some(script), mut dice) = (rig.random(seed, 150), Dice::new(seed)) else { continue };
            let (mut words, mut inserted, mut bad_reports) = (Vec::new(), 0, 0);
            for record in records(&script.words) {
                if !attached(record) && dice.below(2) == 0 {
                    let bad = malformed(&script.config, &mut dice);
                    (inserted, bad_reports) = (inserted + 1, bad_reports + usize::from(report_tag(&bad).is_some()));
                    words.extend(bad);
                }
                words.extend(record);
            }
            rig.configure(&script.config);
            let (dropped, answers): (Vec<_>, Vec<_>) =
                rig.pins().send(&words).into_iter().partition(|answer| answer.header.dropped);
            assert_eq!(rig.losses(), (vec![Cause::Malformed], inserted), "{variant:?}, seed {seed}");
            assert_eq!((dropped.len(), &answers), (bad_reports, &script.answers), "{variant:?}, seed {seed}");
            (all_inserted, codebooks) = (all_inserted + inserted, codebooks + answers.len());
        }
    }
    println!("{all_inserted} malformed records among {codebooks} codebooks");
    assert!(all_inserted > 1000 && codebooks > 300);
}

/// Flips a bit, but none that would leap in time: the rest of the traffic would only be late.
fn corrupt(record: &mut [u32], dice: &mut Dice) {
    let kind = head(record[0]).kind;
    let bit = 8 + dice.below(32 * record.len() as u32 - 8);
    let leaps = kind != RecordKind::Verdict && (16..28).contains(&bit) || kind == RecordKind::SpsVerdict && bit == 37;
    record[bit as usize / 32] ^= u32::from(!leaps) << (bit % 32);
}

#[test]
fn traffic_with_flipped_bits_never_hangs_the_core() {
    let (mut causes, mut sent) = (BTreeSet::new(), 0);
    for variant in VARIANTS {
        let mut rig = Rig::new(variant);
        for seed in 100..120 {
            let (Some(script), mut dice) = (rig.random(seed, 120), Dice::new(seed)) else { continue };
            let mut words = Vec::new();
            for record in records(&script.words) {
                let first = words.len();
                words.extend(record);
                (0..dice.below(4)).for_each(|_| corrupt(&mut words[first..], &mut dice));
            }
            println!("{variant:?}, seed {seed}");
            rig.configure(&script.config);
            causes.extend(survive(&mut rig, variant, &words));
            rig.restart(&script);
            sent += words.len();
        }
    }
    println!("{sent} words raised {causes:?}");
    assert!(causes.len() >= 6);
}

/// Random records. Most have their kind's length, a configured cell and a time near `now`, and so get past the decoder.
fn babble(workload: &Workload, dice: &mut Dice, count: usize) -> Vec<u32> {
    let (mut words, mut now) = (Vec::new(), dice.below(CYCLE / 32) * 32);
    for _ in 0..count {
        now = (now + 32 * u32::from(dice.below(4) == 0)) % CYCLE;
        let (random, cell, time) = (noise(dice), dice.below(workload.cells.into()), now);
        // Sparse bits leave most options off.
        let sparse = random & noise(dice) & noise(dice);
        let start = match dice.below(8) {
            0 => random,
            1..4 => {
                let (row, k1) = (dice.below(3), dice.below(10));
                let dci = DciRecord { length: 3, kind: RecordKind::Dci, time, ..DciRecord::unpack(sparse) };
                DciRecord { cell, row, k1, tbs: dice.below(4), has_counter_dai: true, ..dci }.pack()
            }
            4 | 5 => {
                let verdict = VerdictRecord { kind: RecordKind::Verdict, cell, ..VerdictRecord::unpack(sparse) };
                let coded = 2 + verdict.first_blocks.div_ceil(16) + verdict.second_blocks.div_ceil(16);
                VerdictRecord { length: if dice.below(2) == 0 { 1 } else { coded.min(31) }, ..verdict }.pack()
            }
            6 => ReportRecord { length: 3, kind: RecordKind::Report, time, subslot: 0, ..ReportRecord::unpack(sparse) }
                .pack(),
            _ => random & !0x0fff_ffff | TimeRecord { time, ..head(random as u32) }.pack(),
        };
        words.extend(filled(start, dice));
    }
    words
}

#[test]
fn after_random_words_the_core_is_right_again_without_a_reset() {
    let tick = |era| TimeRecord { length: 1, kind: RecordKind::Tick, time: era * ERA % CYCLE }.pack() as u32;
    let ticks: Vec<_> = (0..CYCLE / ERA).step_by(8).map(tick).collect();
    let mut sent = 0;
    for (variant, cells) in VARIANTS.into_iter().zip([1, 2]) {
        let (mut rig, mut dice) = (Rig::new(variant), Dice::new(cells.into()));
        for workload in WORKLOADS.map(|workload| Workload { cells, ..workload }) {
            let script = rig.record(&workload.config().validate().unwrap(), &workload.round(0));
            for round in 0..2 {
                println!("{variant:?}, {}, round {round}", workload.name);
                let words = babble(&workload, &mut dice, 600);
                assert!(survive(&mut rig, variant, &words).contains(&Cause::Malformed));
                // Wherever the core's time is, a cycle of ticks meets it. PDSCHs with the inapplicable K1 wait for a
                // later DCI however long, so some take them along. Another cycle then ages everything out.
                survive(&mut rig, variant, &[&ticks[..], &script.words, &ticks].concat());
                rig.play(&script);
                sent += words.len();
            }
        }
    }
    println!("{sent} random words");
}

#[test]
fn a_record_that_never_ends_does_not_outlast_a_configuration() {
    let mut rig = Rig::new(Variant::OneCell);
    let script = rig.record(&WORKLOADS[0].config().validate().unwrap(), &WORKLOADS[0].round(0));
    for (&kind, length) in RecordKind::ALL.iter().flat_map(|kind| [(kind, 3), (kind, 31)]) {
        let mut pins = rig.pins();
        pins.queue.push_back(TimeRecord { length, kind, time: 0 }.pack() as u32);
        pins.queue.extend((2..length).map(|_| u32::MAX));
        pins.wait(300);
        assert!(pins.queue.is_empty() && pins.beats.is_empty());
        rig.restart(&script);
    }
}

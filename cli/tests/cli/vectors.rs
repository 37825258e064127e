//! `harqack vectors`: what it writes and refuses. `tests/testbench` plays the files against the core.

use crate::support::{Run, dci, report, trace};
use harqack_regs::{CYCLE, Packed, TimeRecord};
use std::fs::{self, File};
use std::process::Command;
use tempfile::TempDir;

const FILES: [&str; 5] = ["counts.hex", "scenarios.hex", "writes.hex", "input.hex", "output.hex"];
const ACTIVATION: &str = r#"{"type": "dci", "slot": 10, "cell": 0, "format": "1_1", "purpose": "sps-activation", "row": 0, "k1": 4, "sps": [0]}"#;
const RELEASE: &str = r#"{"type": "dci", "slot": 15, "cell": 0, "format": "1_1", "purpose": "sps-release", "k1": 4, "counter_dai": 0, "sps": [0]}"#;

struct Vectors {
    run: Run,
    folder: TempDir,
}

impl Vectors {
    /// Of a scenario on standard input.
    fn of(text: &str, flags: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("in"), text).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_harqack"));
        command.args(["vectors", "-", "--out", "out"]).args(flags).current_dir(&folder).env_remove("CLICOLOR_FORCE");
        // With no compiler, only the named builds are simulated. `builds` has the others.
        command.env("CXX", "no-such-compiler");
        Self { run: Run::of(command.stdin(File::open(folder.path().join("in")).unwrap())), folder }
    }

    #[track_caller]
    fn lines(&self, name: &str) -> Vec<String> {
        assert_eq!(self.run.status, 0, "{}", self.run.err);
        fs::read_to_string(self.folder.path().join("out").join(name)).unwrap().lines().map(String::from).collect()
    }

    /// One column of a file.
    fn column(&self, name: &str, column: usize) -> Vec<u32> {
        let value = |line: &String| u32::from_str_radix(line.split([' ', '_']).nth(column).unwrap(), 16).unwrap();
        self.lines(name).iter().map(value).collect()
    }

    fn ticks(&self) -> usize {
        self.lines("input.hex").iter().filter(|line| line.ends_with("// Tick")).count()
    }

    #[track_caller]
    fn refuses(&self, status: i32, text: &str) {
        assert!(self.run.err.contains(text), "no {text:?} in {:?}", self.run.err);
        assert_eq!((self.run.status, self.run.out.as_str()), (status, ""));
        assert!(!self.folder.path().join("out").exists());
    }
}

#[test]
fn output_has_tlast_a_mask_and_the_models_words() {
    let pusch = r#"{"type": "report", "slot": 24, "channel": "pusch"}"#;
    let vectors = Vectors::of(&trace(&[&dci(10, 2), &report(14), &report(15), &dci(20, 0), pusch]), &[]);
    let expected = [
        "0_ffffffff_01230003 // slot 14: 3 bits",
        "1_ffffffff_00000004",
        "1_ffe0ffff_02000000 // slot 15: 0 bits",
        "0_ffe0ffff_03000001 // slot 24: 1 bit",
        "1_ffffffff_00000001",
    ];
    assert_eq!(vectors.lines("output.hex"), expected);
    assert!(vectors.run.out.ends_with(" register writes, 17 input words, 5 output words\n"), "{}", vectors.run.out);
}

#[test]
fn scenarios_follow_one_another_and_the_counts_add_up() {
    let vectors = Vectors::of(&(trace(&[&dci(10, 0), &report(14)]) + &trace(&[]) + &trace(&[&report(3)])), &[]);
    let lengths: Vec<_> = FILES[1..].iter().map(|name| vectors.lines(name).len() as u32).collect();
    assert_eq!(vectors.column("counts.hex", 0)[3..], lengths);
    assert_eq!(vectors.column("scenarios.hex", 0).iter().sum::<u32>(), lengths[1]);
    assert_eq!(vectors.column("scenarios.hex", 1), [7, 0, 3]);
    assert_eq!(vectors.column("scenarios.hex", 2), [2, 0, 1]);
    assert!(vectors.lines("scenarios.hex")[2].ends_with(" // stdin, scenario 3"));
}

#[test]
fn generated_reports_and_a_wrapping_sfn_give_the_same_files_as_listed_reports_and_counts() {
    let listed = Vectors::of(&trace(&[&dci(20478, 1), &report(20482), &dci(20489, 0), &report(20493)]), &[]);
    let generated = Vectors::of(&trace(&[&dci("\"1023.18\"", 1), &dci("\"0.9\"", 0)]), &[]);
    assert_eq!(listed.lines("output.hex").len(), 4);
    FILES.iter().for_each(|name| assert_eq!(generated.lines(name), listed.lines(name)));
}

#[test]
fn a_silence_has_ticks_throughout_only_while_sps_is_active() {
    // 50 s, with a tick every 256 ms. Without SPS, what is over one SFN cycle can go in whole cycles.
    let late = report(100_000);
    assert_eq!(Vectors::of(&trace(&[ACTIVATION, &late]), &[]).ticks(), 195);
    let released = Vectors::of(&trace(&[ACTIVATION, RELEASE, &late]), &[]);
    assert_eq!(released.ticks(), 195 - 3 * 40);
    let words = released.column("input.hex", 0);
    assert_eq!(TimeRecord::unpack(words[words.len() - 3].into()).time, 100_000 * 32 % CYCLE);
    assert!(Vectors::of(&trace(&[&report(0), &report((1u64 << 40) - 1)]), &[]).ticks() <= 80);
}

#[test]
fn faults_need_their_flag_and_then_show_in_errors_and_headers() {
    let text = trace(&[&report(2), &dci(11, 0), &dci(10, 0), &report(15), &report(15)]) + &trace(&[&report(2)]);
    let refused = Vectors::of(&text, &[]);
    refused.refuses(2, "stdin:4: scenario \"s\": events[2]: its slot and symbol are before");
    refused.refuses(2, "--allow-faults");
    let vectors = Vectors::of(&text, &["--allow-faults"]);
    assert_eq!(vectors.column("scenarios.hex", 3), [1 << 3 | 1 << 4, 0]);
    assert_eq!(vectors.column("output.hex", 2), [0x0100_0000, 0x02a1_0001, 1, 0x03c0_0000, 0x0100_0000]);
}

#[test]
fn an_event_that_the_driver_keeps_from_the_core_flags_nothing() {
    let vectors = Vectors::of(&trace(&[&dci(5000, 0), &dci(10, 0), &report(14), &report(5004)]), &["--allow-faults"]);
    assert_eq!(vectors.column("scenarios.hex", 3), [0]);
    assert_eq!(vectors.column("output.hex", 2), [0x0121_0001, 1]);
}

#[test]
fn an_event_that_only_the_model_can_take_is_refused() {
    // The verdict is 300 ms ahead of the DCI that follows it.
    let early = r#"{"type": "decode", "cell": 0, "sps": 0, "slot": 610, "results": [true]}"#;
    let text = trace(&[ACTIVATION, early, &dci(11, 0), &report(15)]);
    let vectors = Vectors::of(&text.replace("\"period_slots\": 10", "\"period_slots\": 100"), &["--allow-faults"]);
    vectors.refuses(2, "events[2].slot: is over 128 ms before");
}

#[test]
fn bad_input_or_an_unmet_expect_writes_nothing() {
    let good = trace(&[&dci(10, 0), &report(14)]);
    Vectors::of(&(good.clone() + &trace(&[&dci(10, 4)])), &[])
        .refuses(2, "stdin:5: scenario \"s\": events[0].counter_dai");
    let unmet = r#"{"type": "report", "slot": 14, "expect": {"bits": "0"}}"#;
    Vectors::of(&trace(&[&dci(10, 0), unmet]), &[]).refuses(1, "expected \"0\", got \"1\"");
    Vectors::of("", &[]).refuses(2, "is empty");
    Vectors::of(&good, &["--cells", "17"]).refuses(2, "cells must be 1 to 16");
}

#[test]
fn what_the_build_cannot_hold_is_refused() {
    Vectors::of(&trace(&[]), &["--sps", "0"]).refuses(2, "needs 1 SPS configurations per cell");
    // Each DCI repeats the DAI, which says that three were lost.
    let dcis: Vec<_> = (0..33).map(|n| dci(10 + n, 3).replace("\"k1\": 4", &format!("\"k1\": {}", 40 - n))).collect();
    let text = trace(&[&dcis.join("\n"), &report(50)]);
    Vectors::of(&text, &["--codebook-bits", "128"]).refuses(2, "has 132 bits, and this core's limit is 128");
    assert_eq!(Vectors::of(&text, &["--build", "one-cell"]).column("output.hex", 0), [0, 0, 0, 0, 0, 1]);
}

#[test]
fn traffic_past_a_limit_is_refused_or_said_to_be_unchecked() {
    let dcis: Vec<_> = (0..20).map(|n| dci(10 + n, 0).replace("\"k1\": 4", "\"k1\": 40")).collect();
    let text = trace(&[&dcis.join("\n")]);
    if cfg!(feature = "verilator") {
        Vectors::of(&text, &["--build", "one-cell"]).refuses(2, "More feedback slots are open than the build holds");
    }
    Vectors::of(&text, &["--open-slots", "14"]).run.says(0, "has not checked the traffic");
}

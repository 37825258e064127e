//! `--for`, and the simulation of builds that are not linked in.

use crate::support::{Run, dci, files_in, report, root, trace};
use std::fs;
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

const ONE_SPS: &str = "--cells 1 --processes 16 --sps 1 --pdschs 1 --open-slots 9 --codebook-bits 32 --min-scs-khz 30 \
    --max-scs-khz 30 --multicast false --two-priorities false --type3 false --type1 false --cbg false --subslots false \
    --inapplicable-k1 false --tdd false --two-codewords false --feedback-disabled false --repetitions false \
    --tdra-depth 1 --sps-receptions 4";

/// A working folder with `sps.toml`, and its own cache.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::copy(root().join("constraints/one-sps.toml"), desk.0.path().join("sps.toml")).unwrap();
        desk
    }

    fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_harqack"));
        command.args(words.split_whitespace()).current_dir(&self.0).env("HARQACK_CACHE", "cache");
        command.env_remove("CLICOLOR_FORCE").env_remove("HARQACK_VERILOG");
        command
    }

    fn run(&self, words: &str) -> Run {
        Run::of(&mut self.command(words))
    }

    fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The flags that `--for` and what follows it come to.
    #[track_caller]
    fn chosen(&self, words: &str) -> String {
        let run = self.run(&format!("run sps.toml --backend model --for {words}")).says(0, "note: the build is ");
        run.err["note: the build is".len()..].replace('\n', " ")
    }
}

#[test]
fn the_flags_that_it_prints_give_the_same_files() {
    let desk = Desk::new();
    assert_eq!(desk.chosen("sps.toml").trim(), ONE_SPS);
    desk.run("export --out a --for sps.toml").says(0, ONE_SPS);
    desk.run(&format!("export --out b {ONE_SPS}")).succeeds();
    for name in ["harqack.v", "harqack.h"] {
        assert!(desk.read(Path::new("a").join(name)) == desk.read(Path::new("b").join(name)), "{name}");
    }
}

#[test]
fn flags_add_headroom_and_take_nothing_away() {
    let desk = Desk::new();
    let chosen = desk.chosen("sps.toml --cells 2 --sps 3 --min-scs-khz 15 --type1 --tlast --open-slots 9");
    for text in [" --cells 2 ", " --sps 3 ", " --tlast true ", " --sps-receptions 32 "] {
        assert!(chosen.contains(text), "{chosen}");
    }
    assert!(!chosen.contains("--type1") && !chosen.contains("--min-scs-khz"), "{chosen}");
    for (flag, needed) in [
        ("--processes 8", "--processes 16"),
        ("--sps 0", "--sps 1"),
        ("--open-slots 8", "--open-slots 9"),
        ("--min-scs-khz 60", "--min-scs-khz 30"),
        ("--max-scs-khz 15", "--max-scs-khz 30"),
    ] {
        desk.run(&format!("export --for sps.toml {flag}")).says(2, &format!("{flag} does not hold")).says(2, needed);
    }
    let desk = desk.with("cbg.toml", &fs::read_to_string(root().join("examples/cbg.toml")).unwrap());
    desk.run("export --for sps.toml cbg.toml --cbg false").says(2, "which need --cbg true");
    desk.run("export --for sps.toml --cells 17").says(2, "cells must be 1 to 16");
    assert!(desk.run("export --for sps.toml --build one-cell").err.contains("cannot be used with"));
    assert!(!desk.0.path().join("harqack-export").exists());
}

#[test]
fn events_past_what_the_configuration_allows_raise_the_sizes() {
    let k1 = |slot, k1: u64| dci(slot, 3).replace("\"k1\": 4", &format!("\"k1\": {k1}"));
    let spread: Vec<_> = (0..20).map(|n| k1(10 + n, 40)).collect();
    // Each DCI repeats the DAI, which says that three were lost.
    let gathered: Vec<_> = (0..20).map(|n| k1(10 + n, 20 - n)).collect();
    let desk = (Desk::new().with("plain.jsonl", &trace(&[&dci(10, 0), &report(14)])))
        .with("spread.jsonl", &trace(&[&spread.join("\n")]))
        .with("gathered.jsonl", &trace(&[&gathered.join("\n")]));
    assert!(desk.chosen("plain.jsonl").contains(" --open-slots 9 --codebook-bits 32 "));
    assert!(desk.chosen("spread.jsonl").contains(" --open-slots 22 "));
    assert!(desk.chosen("plain.jsonl gathered.jsonl").contains(" --codebook-bits 128 "));
}

#[test]
fn a_bad_file_gives_no_build() {
    let cell = |index| format!(r#"{{"index": {index}, "scs_khz": 30, "tdra": [{{"start": 2, "length": 12}}]}}"#);
    let cells = (0..17).map(cell).collect::<Vec<_>>().join(",");
    let large = format!(
        r#"{{"version": 1, "config": {{"codebook": "dynamic", "pucch_scs_khz": 30, "k1": [1], "cells": [{cells}]}}}}"#
    );
    let desk = Desk::new().with("bad.json", "{").with("large.json", &large);
    for (file, cause) in [("none.toml", "none.toml"), ("bad.json", "bad.json:"), ("large.json", "needs 17 cells")] {
        let run = desk.run(&format!("export --for sps.toml {file}"));
        assert!(run.status == 2 && run.err.contains(cause) && run.err.contains("cannot choose a build"), "{run:?}");
    }
}

#[test]
fn the_driver_takes_every_example_on_the_build_for_it() {
    let desk = Desk::new();
    for file in files_in(&root().join("examples")) {
        let mut command = desk.command("vectors");
        let run = Run::of(command.arg(&file).arg("--for").arg(&file).env("CXX", "no-such-compiler"));
        assert_eq!(run.status, 0, "{run:?}");
    }
}

#[cfg(feature = "verilator")]
mod simulated {
    use super::*;
    use std::process::Stdio;

    #[test]
    fn a_build_is_compiled_once_for_every_command() {
        let spread: Vec<_> = (0..20).map(|n| dci(10 + n, 0).replace("\"k1\": 4", "\"k1\": 40")).collect();
        let desk = Desk::new().with("spread.jsonl", &trace(&[&spread.join("\n")]));
        let flags = format!("{ONE_SPS} --tlast");
        // Two at once, on an empty cache.
        let start =
            || desk.command(&format!("run sps.toml {flags}")).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
        let ended = [start(), start()].map(|child| child.unwrap().wait_with_output().unwrap());
        assert!(ended.iter().all(|output| output.status.success()), "{ended:?}");
        assert!(ended.iter().any(|output| output.stderr.starts_with(b"note: compiling this build")));
        let kept = || desk.0.path().join("cache").read_dir().unwrap().count();
        assert_eq!(kept(), 3, "the core, and two parts of the runtime");

        assert_eq!(
            desk.run(&format!("run sps.toml --format json --stalls 3 {flags}")).succeeds().codebooks(),
            ["21:1"]
        );
        assert!(desk.run(&format!("regress --count 2000 {flags}")).succeeds().out.contains("no mismatch"));
        let refused = desk.run(&format!("vectors spread.jsonl {flags}"));
        assert!(refused.status == 2 && refused.err.contains("More feedback slots are open"), "{refused:?}");
        let cbg = Run::of(desk.command(&format!("run {flags} --")).arg(root().join("examples/cbg.toml")));
        cbg.says(2, "needs the CBG option");
        assert_eq!(kept(), 3);

        desk.run(&format!("run sps.toml --vcd core.vcd {flags}")).says(0, "compiling this build");
        assert!(desk.read("core.vcd").contains(" m_axis_tlast "));

        // The same Verilog stands in for a named build, and is in the cache.
        desk.run(&format!("export --out ip {flags}")).succeeds();
        let mut command = desk.command("run spread.jsonl");
        Run::of(command.env("HARQACK_VERILOG", "ip/harqack.v")).says(2, "More feedback slots are open");
    }

    #[test]
    fn what_stops_a_compile_is_named() {
        let desk = Desk::new().with("broken.v", "module harqack(");
        let run = |name, value| Run::of(desk.command(&format!("run sps.toml {ONE_SPS}")).env(name, value));
        run("PATH", "").says(2, "`verilator` cannot be run");
        run("CXX", "no-such-compiler").says(2, "`no-such-compiler` cannot be run");
        run("HARQACK_CACHE", "sps.toml").says(2, "set HARQACK_CACHE");
        run("HARQACK_VERILOG", "none.v").says(2, "none.v");
        let broken = run("HARQACK_VERILOG", "broken.v");
        assert!(broken.status == 2 && broken.err.contains("`verilator` failed"), "{broken:?}");
        assert_eq!(desk.0.path().join("cache").read_dir().unwrap().count(), 0);
        Run::of(desk.command("run sps.toml --build one-cell").env("PATH", "")).succeeds();
    }
}

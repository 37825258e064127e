//! `harqack regress`, and the waveforms of `harqack run`.

use crate::support::{Run, harqack, root};
use std::process::Command;

fn regress(arguments: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    Run::of(Command::new(env!("CARGO_BIN_EXE_harqack")).arg("regress").args(arguments.split(' ')).current_dir(&folder))
}

/// Everything but the line with the time.
fn counts(run: &Run) -> &str {
    run.out.trim_end().rsplit_once('\n').unwrap().0
}

#[test]
fn the_core_agrees_with_the_model_on_every_rule() {
    let run = regress("--seed 1 --count 30000").succeeds();
    assert!(run.out.contains("no mismatch"), "{}", run.out);
    assert!(!run.out.lines().any(|line| line.trim_start().starts_with("0 ")), "{}", run.out);
}

#[test]
fn so_does_the_one_cell_build() {
    let run = regress("--seed 2 --count 10000 --build one-cell").succeeds();
    assert!(run.out.contains("no mismatch"), "{}", run.out);
}

#[test]
fn a_seed_gives_the_same_run_on_any_number_of_threads_and_shards_differ() {
    let [one, three, shard] = ["--jobs 1", "--jobs 3", "--shard 2/2"]
        .map(|flag| regress(&format!("--seed 3 --count 1000 {flag}")).succeeds());
    assert_eq!(counts(&one), counts(&three));
    assert_ne!(counts(&one), counts(&shard));
    assert_eq!(regress("--shard 3/2").status, 2);
}

#[test]
fn a_vcd_file_has_the_ports() {
    let folder = tempfile::tempdir().unwrap();
    let vcd = folder.path().join("core.vcd");
    Run::of(harqack("rtl", "json").arg("--vcd").arg(&vcd).arg(root().join("examples/cbg.toml"))).succeeds();
    let text = std::fs::read_to_string(vcd).unwrap();
    assert!(text.contains(" m_axis_tlast ") && text.contains("\n#800000\n"));
}

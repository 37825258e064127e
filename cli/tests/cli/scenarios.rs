//! Whole files with their `expect`s.

use crate::BACKENDS;
use crate::support::{files_in, read, root, run_path};
use std::io::Write;
use std::path::Path;

fn passes(folder: &Path) {
    for file in files_in(folder) {
        let text = std::fs::read_to_string(&file).unwrap();
        let expects = text.matches("\"expect\"").count() + text.matches("expect = ").count();
        assert!(expects > 0, "{} expects nothing", file.display());
        for backend in BACKENDS {
            let run = run_path(backend, &file);
            assert_eq!(run.status, 0, "{backend}: {}", run.err);
            assert_eq!(run.rows().len(), expects, "{backend}: {}", file.display());
        }
    }
}

fn passes_if_present(name: &str) {
    let folder = root().join("../shared").join(name);
    if folder.is_dir() {
        return passes(&folder);
    }
    // Not `eprintln!`, which the test harness would hide.
    let mut err = std::io::stderr();
    writeln!(err, "skipped: there is no ../shared/{name} beside the checkout").unwrap();
}

#[test]
fn examples() {
    passes(&root().join("examples"));
}

#[test]
fn cases_from_the_standard() {
    passes(&root().join("tests/cases"));
}

/// Each scenario drops something, and its reports show that all else stands.
#[test]
fn impossible_events() {
    for file in files_in(&root().join("tests/cases/faults")) {
        let model = run_path("model", &file);
        let warned = file.ends_with("stray-verdict.jsonl");
        assert_eq!(model.status, if warned { 0 } else { 2 }, "{}", file.display());
        for backend in BACKENDS {
            let run = run_path(backend, &file);
            assert_eq!((run.status, &run.err, run.codebooks()), (model.status, &model.err, model.codebooks()));
            assert!(!run.err.contains("expect"), "{backend}: {}", run.err);
        }
    }
}

#[test]
fn shared_vectors() {
    passes_if_present("vectors");
}

#[test]
fn shared_bench() {
    passes_if_present("bench");
}

#[test]
fn the_scenarios_of_the_manual() {
    let manual = std::fs::read_to_string(root().join("docs/scenario.md")).unwrap();
    let blocks = manual.split("```").skip(1).step_by(2).filter(|block| block.contains("pucch_scs_khz"));
    let results: Vec<_> =
        blocks.map(|block| read("-", block.split_once('\n').unwrap().1).succeeds().codebooks()).collect();
    assert_eq!(results, [["14:101"], ["14:101"]]);
}

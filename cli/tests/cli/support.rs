//! Runs the command, and makes small scenarios for it.

use serde_json::Value;
use std::ffi::OsStr;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const CONFIG: &str = r#"{"codebook": "dynamic", "pucch_scs_khz": 30, "k1": [2, 3, 4], "cells": [{"index": 0, "scs_khz": 30, "tdra": [{"k0": 0, "start": 2, "length": 12}], "sps": [{"index": 0, "period_slots": 10}]}]}"#;

/// An acknowledged PDSCH whose feedback is four slots later.
pub fn dci(slot: impl std::fmt::Display, counter_dai: u8) -> String {
    format!(
        r#"{{"type": "dci", "slot": {slot}, "cell": 0, "format": "1_1", "row": 0, "k1": 4, "counter_dai": {counter_dai}, "harq": 0, "results": [true]}}"#
    )
}

pub fn report(slot: impl std::fmt::Display) -> String {
    format!(r#"{{"type": "report", "slot": {slot}}}"#)
}

/// The scenario "s" in JSON Lines: its configuration on line 1, and event n on line n + 2.
pub fn trace(events: &[&str]) -> String {
    format!("{{\"version\": 1, \"name\": \"s\", \"config\": {CONFIG}}}\n{}\n", events.join("\n"))
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The scenario files of a folder, sorted.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths.filter(|path| harqack::scenario::Syntax::of(path).is_some()).collect();
    files.sort();
    assert!(!files.is_empty(), "{} has no scenario", folder.display());
    files
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().expect("no signal"), out, err }
    }

    pub fn rows(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Each report as `slot:bits`.
    pub fn codebooks(&self) -> Vec<String> {
        self.rows().iter().map(|row| format!("{}:{}", row["slot"], row["bits"].as_str().unwrap())).collect()
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!((self.status, self.err.as_str()), (0, ""));
        self
    }

    /// It ended with `status`, and printed one message that has `text` in it.
    #[track_caller]
    pub fn says(self, status: i32, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in {:?}", self.err);
        assert_eq!((self.status, self.err.lines().count()), (status, 1), "{}", self.err);
        self
    }
}

pub fn harqack(backend: &str, format: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_harqack"));
    command.args(["run", "--backend", backend, "--format", format]).env_remove("CLICOLOR_FORCE");
    command
}

pub fn run_path(backend: &str, path: impl AsRef<OsStr>) -> Run {
    Run::of(harqack(backend, "json").arg(path))
}

/// Runs `content` as a file called `name`; `-` is standard input.
pub fn run_on(backend: &str, name: &str, content: impl AsRef<[u8]>) -> Run {
    let (folder, mut command) = (tempfile::tempdir().unwrap(), harqack(backend, "json"));
    if name == "-" {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(content.as_ref()).unwrap();
        file.rewind().unwrap();
        command.stdin(file);
    } else {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    Run::of(command.current_dir(&folder).arg(name))
}

/// For what happens before any backend is involved.
pub fn read(name: &str, content: impl AsRef<[u8]>) -> Run {
    run_on("model", name, content)
}

/// Runs `harqack` with these words, in the repository, with `input` on standard input.
pub fn piped(arguments: &str, input: &str) -> Run {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    file.rewind().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_harqack"));
    Run::of(command.args(arguments.split(' ')).env_remove("CLICOLOR_FORCE").current_dir(root()).stdin(file))
}

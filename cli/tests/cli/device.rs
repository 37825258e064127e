//! The device commands, on files that stand for a core's registers. `make test-pcie` has a core that works.

use crate::support::{Run, dci, report, trace};
use harqack_host::{Build, Cause};
use harqack_regs::{IDENTITY, Packed, Register, VERSION, WINDOW_BYTES};
use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{FileExt, MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use tempfile::TempDir;

const HARQACK: &str = env!("CARGO_BIN_EXE_harqack");
const COMMANDS: [&str; 3] = ["probe", "run s.jsonl", "regress"];

/// A folder with the file `core` and the scenario `s.jsonl`.
struct Board(TempDir);

impl Board {
    fn with(window: &[u8]) -> Self {
        let board = Self(tempfile::tempdir().unwrap());
        fs::write(board.core(), window).unwrap();
        fs::write(board.0.path().join("s.jsonl"), trace(&[&dci(10, 0), &report(14)])).unwrap();
        board
    }

    /// A one-cell core whose clock has stopped.
    fn new() -> Self {
        let (board, (sizes, options)) = (Self::with(&[0; WINDOW_BYTES]), Build::ONE_CELL.registers());
        board.set(Register::Id, IDENTITY);
        board.set(Register::Version, VERSION.pack() as u32);
        board.set(Register::Sizes, sizes.pack() as u32);
        board.set(Register::Options, options.pack() as u32);
        board
    }

    fn core(&self) -> PathBuf {
        self.0.path().join("core")
    }

    fn set(&self, register: Register, value: u32) {
        let file = File::options().write(true).open(self.core()).unwrap();
        file.write_all_at(&value.to_le_bytes(), register.offset().into()).unwrap();
    }

    fn run(&self, arguments: &str) -> Run {
        Run::of(Command::new(HARQACK).args(arguments.split(' ')).current_dir(&self.0))
    }

    /// Every command refuses `spec` with `message`, and writes nothing.
    #[track_caller]
    fn refuses(&self, spec: &str, message: &str) {
        let before = fs::read(self.core()).unwrap();
        for command in COMMANDS {
            self.run(&format!("{command} --device {spec}")).says(2, message);
        }
        assert_eq!(fs::read(self.core()).unwrap(), before);
    }

    /// A run that has opened the device, and waits for a scenario on standard input.
    fn hold(&self) -> Child {
        let mut command = Command::new(HARQACK);
        command.args(["run", "-", "--device", "core"]).current_dir(&self.0);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // More than a pipe holds, so it has begun to read.
        child.stdin.as_ref().unwrap().write_all(&vec![b' '; 2 << 20]).unwrap();
        assert!(child.try_wait().unwrap().is_none());
        child
    }
}

#[test]
fn probe_shows_the_core_and_leaves_it_as_it_was() {
    let board = Board::new();
    for (register, value) in [
        (Register::Control, 3),
        (Register::Status, 0x13),
        (Register::Scratch, 0xc0de),
        (Register::Errors, 1 << Cause::OutOfOrder as u32),
        (Register::EventCount, 40),
        (Register::ReportCount, 30),
        (Register::DropCount, 2),
        (Register::StrayCount, 5),
    ] {
        board.set(register, value);
    }
    let before = fs::read(board.core()).unwrap();
    let expected = format!(
        "device         map:core
wait           poll
identity       0x48415251 (HARQ)
version        {}.{}
cells          1
processes      16 per cell
sps            8 per cell
pdschs         1 per DCI
open-slots     14
codebook-bits  256
options        none
omissions      none
spacings       15 to 960 kHz
flags          --build one-cell
state          running
counters       40 events, 30 reports, 2 drops, 5 stray verdicts
errors         OutOfOrder: {}
scratch        ok
",
        VERSION.major,
        VERSION.minor,
        Cause::OutOfOrder.doc()
    );
    assert_eq!(board.run("probe --device core").succeeds().out, expected);
    assert_eq!(fs::read(board.core()).unwrap(), before);

    Board::with(&[vec![0; 0x1100], before].concat()).run("probe --device map:core,offset=0x1100").succeeds();
}

#[test]
fn nothing_is_written_to_what_is_not_a_known_core() {
    Board::with(&[0xff; 256]).refuses("core", "map:core: no harqack core here: the identity register reads 0xffffffff");
    Board::with(&[0; 256]).refuses("core", "reads 0x00000000; check the device");
    let newer = Board::new();
    newer.set(Register::Version, 0x0063_0002);
    newer.refuses("core", "version 99.2; use a driver");
}

#[test]
fn a_window_that_cannot_be_used() {
    let board = Board::new();
    board.refuses("map:absent", "absent does not exist; check the name");
    board.refuses("core,offset=4", "the window has 256 bytes, too few");
    board.refuses("core,offset=2", "0x2 is not a multiple of 4");
    board.refuses("core,wait=irq", "no interrupt; use wait=poll");
}

#[test]
fn no_permission() {
    let board = Board::new();
    fs::set_permissions(board.core(), Permissions::from_mode(0o444)).unwrap();
    fs::set_permissions(&board.0, Permissions::from_mode(0o755)).unwrap();
    let mut command = Command::new(HARQACK);
    if board.core().metadata().unwrap().uid() == 0 {
        // Root may write anything. Another user may not be able to reach the build folder, so it gets a copy: made
        // by another process, since a file that a thread of this one has open for writing cannot be run.
        assert!(Command::new("install").arg(HARQACK).arg(board.0.path()).status().unwrap().success());
        command = Command::new(board.0.path().join("harqack"));
        command.uid(65534).gid(65534);
    }
    Run::of(command.args(["probe", "--device", "core"]).current_dir(&board.0)).says(2, "no permission to use core");
}

#[test]
fn a_second_process_is_refused_until_the_first_has_gone() {
    let board = Board::new();
    let mut first = board.hold();
    board.refuses("core", "another process is using the device");
    first.kill().unwrap();
    first.wait().unwrap();
    board.run("probe --device core").succeeds();
}

#[test]
fn a_window_that_is_taken_away_ends_the_run_with_a_reason() {
    let board = Board::new();
    let child = board.hold();
    fs::write(board.core(), []).unwrap();
    child.stdin.as_ref().unwrap().write_all(trace(&[&report(14)]).as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let err = String::from_utf8(output.stderr).unwrap();
    assert!(err.starts_with("error: bus error (SIGBUS): the device was removed"), "{err}");
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn a_core_that_never_answers_times_out() {
    let board = Board::new();
    board.run("run s.jsonl --backend device --device core --timeout 0.01").says(2, "timed out waiting for the core");
    let run = board.run("regress --backend device --device core --timeout 0.01");
    assert!(run.err.contains("timed out") && run.err.ends_with(".jsonl --device map:core\n"), "{}", run.err);
    assert_eq!(run.status, 2);
}

#[test]
fn probe_gives_the_flags_of_any_build_and_asks_version_1_0_for_no_more_than_it_has() {
    let (board, mut build) = (Board::new(), Build::ONE_CELL);
    (build.cbg, build.tdd, build.min_scs_khz, build.max_scs_khz, build.tdra_depth) = (false, false, 30, 120, Some(4));
    let (omissions, depths) = build.extra_registers();
    board.set(Register::Omissions, omissions.pack() as u32);
    board.set(Register::Depths, depths.pack() as u32);
    let out = board.run("probe --device core").succeeds().out;
    for text in ["omissions      cbg, tdd\n", "30 to 120 kHz", "--cbg false --tdd false --tdra-depth 4\n"] {
        assert!(out.contains(text), "{out}");
    }
    board.set(Register::Version, 0x1_0000);
    assert!(board.run("probe --device core").succeeds().out.contains("--build one-cell\n"));
}

#[test]
fn flags_that_disagree_are_refused() {
    let board = Board::new();
    for command in &COMMANDS[1..] {
        board.run(&format!("{command} --backend device")).says(2, "needs --device SPEC");
        board.run(&format!("{command} --backend cosim --device core")).says(2, "needs --backend device");
    }
    for (flags, message) in [
        ("--device core --build one-cell", "cannot be used with"),
        ("--device core --type1 false", "cannot be used with"),
        ("--device core --for s.jsonl", "cannot be used with"),
        ("--device core --stalls 1", "cannot be used with"),
        ("--device core --vcd x", "cannot be used with"),
        ("--device core --timeout 0", "seconds above 0"),
        ("--device core,bar=1", "expected offset or wait"),
        ("--timeout 1", "--device <SPEC>"),
    ] {
        let run = board.run(&format!("run s.jsonl {flags}"));
        assert!(run.status == 2 && run.err.contains(message), "{flags}: {run:?}");
    }
}

//! Verilator and Icarus Verilog.

use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, process};

fn run(folder: &Path, command: &str) -> String {
    let words: Vec<_> = command.split(' ').collect();
    let output = Command::new(words[0]).args(&words[1..]).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("{}: {error}; `make test` installs it", words[0]));
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && complaints.is_empty(), "{command} in {}:\n{complaints}", folder.display());
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// The lines that `bench` prints. Neither tool may warn of anything in `design`.
pub fn simulate(design: &str, bench: &str) -> Vec<String> {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    let name = format!("printer-{}-{}", process::id(), RUNS.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("design.v"), design).unwrap();
    fs::write(folder.join("bench.v"), bench).unwrap();
    run(&folder, "verilator --lint-only -Wall -Wno-MULTITOP -DHARQACK_COLLISIONS design.v");
    run(&folder, "iverilog -g2005 -Wall -DHARQACK_COLLISIONS -o bench.vvp design.v bench.v");
    let lines = run(&folder, "vvp bench.vvp").lines().map(str::to_owned).collect();
    fs::remove_dir_all(folder).unwrap();
    lines
}

/// Those of `pins` that the module `top` still has.
pub fn ports<'a>(design: &str, top: &str, pins: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let header = design.split(&format!("\nmodule {top} (")).nth(1).unwrap().split(");").next().unwrap();
    pins.into_iter().filter(|pin| header.split([' ', ',', '\n']).any(|word| word == *pin)).collect()
}

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.next() % limit as u64) as usize
    }
}

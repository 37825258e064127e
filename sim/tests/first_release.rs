//! Plays the vectors of `tests/first-release` at the pins of the Verilated cores.
#![cfg(feature = "verilator")]

use harqack_host::Bus;
use harqack_regs::{Packed, Register, Status};
use harqack_sim::verilated::Core;
use harqack_sim::{Pace, Variant};
use std::process::Command;

/// No scenario takes this many clocks.
const PATIENCE: u64 = 20_000_000;

/// The fields and the comment of each line of a file.
fn entries(build: &str, file: &str) -> Vec<(Vec<u32>, String)> {
    let archive = format!("{}/../tests/first-release/{build}.tar.xz", env!("CARGO_MANIFEST_DIR"));
    let tar = Command::new("tar").args(["-xJOf", &archive, file]).output().expect("tar is installed");
    assert!(tar.status.success(), "{}", String::from_utf8_lossy(&tar.stderr));
    let entry = |line: &str| {
        let (fields, comment) = line.split_once(" // ").unwrap_or((line, ""));
        (fields.split('_').map(|field| u32::from_str_radix(field, 16).unwrap()).collect(), comment.to_owned())
    };
    String::from_utf8(tar.stdout).unwrap().lines().map(entry).collect()
}

/// Sends the words, and waits for the core. Returns what it gave. The bus checks TLAST against each header.
fn exchange(core: &mut Core, mut words: &[u32], name: &str) -> Vec<u32> {
    let deadline = core.model().cycles() + PATIENCE;
    while !words.is_empty() {
        words = &words[core.push(words).unwrap()..];
        assert!(core.model().cycles() < deadline, "{name}: the core hangs with {} words to go", words.len());
    }
    (0..3).for_each(|_| _ = core.clock());
    while !Status::unpack(core.read(Register::Status.offset()).unwrap().into()).idle {
        assert!(core.model().cycles() < deadline, "{name}: the core does not come to rest");
    }
    // No further word may come.
    (0..64).for_each(|_| _ = core.clock());
    std::iter::from_fn(|| core.pop().unwrap()).collect()
}

fn play(variant: Variant, build: &str, stalls: Option<u64>) {
    let mut core = Core::new(variant, 1);
    core.set_pace(Pace::FlatOut);
    core.set_stalls(stalls);
    let [mut counts, scenarios, mut writes, mut inputs, mut outputs] =
        ["counts.hex", "scenarios.hex", "writes.hex", "input.hex", "output.hex"].map(|f| entries(build, f).into_iter());
    for ((value, what), register) in counts.by_ref().skip(1).zip([Register::Sizes, Register::Options]) {
        assert_eq!(core.read(register.offset()).unwrap(), value[0], "{what}");
    }
    let mut failures = Vec::new();
    for (scenario, name) in scenarios {
        for (write, _) in writes.by_ref().take(scenario[0] as usize) {
            core.write(write[0], write[1]).unwrap_or_else(|error| panic!("{name}: {error}"));
        }
        let words = Vec::from_iter(inputs.by_ref().take(scenario[1] as usize).map(|(word, _)| word[0]));
        let expected = Vec::from_iter(outputs.by_ref().take(scenario[2] as usize));
        let (got, errors) = (exchange(&mut core, &words, &name), core.read(Register::Errors.offset()).unwrap());
        if let Some(at) = expected.iter().zip(&got).position(|((beat, _), got)| (beat[2] ^ got) & beat[1] != 0) {
            let report = expected[..=at].iter().rfind(|(_, comment)| !comment.is_empty()).map_or("", |entry| &entry.1);
            failures.push(format!("{name}: word {at} ({report}) is {:08x}, not {:08x}", got[at], expected[at].0[2]));
        } else if got.len() != expected.len() {
            failures.push(format!("{name}: {} words, not {}", got.len(), expected.len()));
        } else if errors != scenario[3] {
            failures.push(format!("{name}: Errors is {errors:#x}, not {:#x}", scenario[3]));
        }
    }
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
    assert_eq!((writes.len(), inputs.len(), outputs.len()), (0, 0, 0));
}

#[test]
fn default_flat_out() {
    play(Variant::Default, "default", None);
}

#[test]
fn default_with_stalls() {
    play(Variant::Default, "default", Some(1));
}

#[test]
fn one_cell_flat_out() {
    play(Variant::OneCell, "one-cell", None);
}

#[test]
fn one_cell_with_stalls() {
    play(Variant::OneCell, "one-cell", Some(1));
}

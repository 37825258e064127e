//! `harqack import` as a command. The readers and RRC's rules have their tests in `cli/rrc`.

use crate::support::{Run, read, root};
use serde_json::{Value, json};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

fn import(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_harqack"));
    command.arg("import").args(arguments).env_remove("CLICOLOR_FORCE");
    command
}

fn example() -> PathBuf {
    root().join("examples/rrc/n257.txt")
}

/// The configuration, and what was said on standard error.
#[track_caller]
fn config(command: &mut Command) -> (Value, String) {
    let run = Run::of(command.args(["--format", "json"]));
    assert_eq!(run.status, 0, "{}", run.err);
    let scenario: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(scenario, json!({"version": 1, "config": scenario["config"]}));
    // `run` takes it as it is.
    assert_eq!(read("imported.json", &run.out).status, 0);
    (scenario["config"].clone(), run.err)
}

#[test]
fn events_can_follow_either_syntax() {
    let toml = Run::of(import(&[]).arg(example())).out;
    assert_eq!(read("n257.toml", &toml).status, 0);
    let toml = toml + "\n[[events]]\ntype = \"report\"\nslot = 84\nchannel = \"pusch\"\nul_dai = [1]\n";
    let json = Run::of(import(&["--format", "json"]).arg(example())).out;
    let json = json + r#"{"type": "report", "slot": 84, "channel": "pusch", "ul_dai": [1]}"#;
    // K1 2 to 6 reach slots 78 to 82. Slot 79 is uplink, which leaves 4 occasions on each of 4 cells.
    for run in [read("n257.toml", toml), read("n257.json", json)] {
        assert_eq!(run.succeeds().codebooks(), [format!("84:{}", "0".repeat(16))]);
    }
}

#[test]
fn assumptions_are_said_until_flags_settle_them() {
    let (assumed, said) = config(import(&[]).arg(example()));
    assert!(said.contains("note: assumed a UE capability") && said.contains("--spec"), "{said}");
    let (told, said) = config(import(&["--pdsch-per-slot", "4", "--spec", "v17"]).arg(example()));
    assert_eq!(json!([told["pdsch_per_slot"], told["spec"], said]), json!([4, "v17", ""]));
    assert_eq!(told["cells"], assumed["cells"]);
}

#[test]
fn standard_input_and_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let upper = folder.path().join("N257.JSON");
    std::fs::copy(example(), &upper).unwrap();
    let expected = config(import(&[]).arg(example()));
    assert_eq!(config(import(&["-"]).stdin(File::open(example()).unwrap())), expected);
    assert_eq!(config(import(&[]).arg(upper)), expected);
}

#[test]
fn an_error_has_its_place_and_no_output() {
    let folder = tempfile::tempdir().unwrap();
    let enhanced = std::fs::read_to_string(example()).unwrap();
    let enhanced = enhanced.replace("semiStatic", "dynamic, pdsch-HARQ-ACK-Codebook-r16 enhancedDynamic");
    std::fs::write(folder.path().join("r16.txt"), enhanced).unwrap();
    std::fs::write(folder.path().join("a.hex"), "0c00").unwrap();
    let cases = [
        (&["r16.txt"][..], "error: r16.txt:12: pdsch-HARQ-ACK-Codebook-r16: the enhanced Type-2 codebook"),
        (&["r16.txt", "--pucch-group", "secondary"], "no PUCCH SCell"),
        (&["r16.txt", "--cell-group", "master"], "there is a secondary one"),
        (&["a.hex"], "a.hex: decoding hex needs tshark, which is not on the PATH"),
        (&["none.txt"], "none.txt: cannot be read"),
        (&["."], ".: cannot be read"),
    ];
    for (arguments, message) in cases {
        let run = Run::of(import(arguments).current_dir(&folder).env("PATH", folder.path()));
        assert_eq!(run.says(2, message).out, "");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Run::of(import(&["--pdsch-per-slot", "1", "--spec", "v18"]).arg(example()).stdout(writer)).succeeds();
}

fn real(shared: &Path, names: &[&str]) -> (Value, String) {
    config(import(&[]).args(names.iter().map(|name| shared.join("rrc").join(name))))
}

#[test]
fn real_dumps() {
    let shared = root().join("../shared");
    if !shared.join("rrc").is_dir() {
        return eprintln!("skipped: there is no ../shared/rrc beside the checkout");
    }
    let vectors = std::fs::read_to_string(shared.join("vectors/type1-live-network.jsonl")).unwrap();
    let live = &serde_json::from_str::<Value>(vectors.lines().next().unwrap()).unwrap()["config"];
    let (first, next) = ("qcat-n257-semistatic.txt", "qcat-n257-next-reconfiguration.txt");
    assert_eq!(&config(import(&[]).arg(example())).0, live);
    assert_eq!(&real(&shared, &[first]).0, live);
    assert_eq!(&real(&shared, &[first, next]).0, live);
    let (delta, said) = real(&shared, &[next]);
    assert!(
        said.contains("warning: no message has the common configuration of cells 8, 9, 10, 11, so the TDD"),
        "{said}"
    );
    assert!(said.lines().last().unwrap().contains("the Type-1 codebook will be too long"), "{said}");
    assert_eq!(delta["cells"][3]["tdra"], live["cells"][3]["tdra"]);

    assert_eq!(real(&shared, &["srsran-cellgroup.hex"]), real(&shared, &["srsran-cellgroup.log"]));
    assert!(real(&shared, &["srsran-cellgroup.log"]).1.contains("note: set fallback_only on cell 0"));
    let (sib1, said) = real(&shared, &["qxdm-sib1-two-patterns.txt"]);
    assert!(said.contains("warning: SIB1 has no pdsch-HARQ-ACK-Codebook"), "{said}");
    assert_eq!(sib1["cells"][0]["tdd"]["pattern2"]["ul_slots"], 2);
    assert_eq!(real(&shared, &["wireshark-sib1.txt"]).0, sib1);

    // K1, spacing, processes, rows and downlink slots.
    let cases = [
        (&["oai-cellgroup.xml"][..], json!([[2, 3, 4, 5, 6, 7, 0, 0], 30, 8, 4, 7])),
        (&["tshark-sib1-rrcsetup.json"], json!([[4, 6, 7, 8, 9, 11, 12], 30, 16, 11, 3])),
        (&["srsran-cellgroup.log"], json!([[4], 15, 16, 16, null])),
        (&["wireshark-sib1.txt", "srsran-cellgroup.hex"], json!([[4], 30, 16, 3, 3])),
    ];
    for (names, expected) in cases {
        let (config, _) = real(&shared, names);
        let (cell, rows) = (&config["cells"][0], config["cells"][0]["tdra"].as_array().unwrap().len());
        let found =
            json!([config["k1"], cell["scs_khz"], cell["harq_processes"], rows, cell["tdd"]["pattern1"]["dl_slots"]]);
        assert_eq!((found, &config["codebook"]), (expected, &json!("dynamic")), "{names:?}");
    }
}

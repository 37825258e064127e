//! `harqack export`: its flags and its errors.

use crate::support::Run;
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

fn export(out: &Path, flags: &[&str]) -> Run {
    Run::of(Command::new(env!("CARGO_BIN_EXE_harqack")).arg("export").arg("--out").arg(out).args(flags))
}

/// The files that these flags write, by name.
fn files(flags: &str) -> BTreeMap<String, String> {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new/ip");
    export(&out, &flags.split_whitespace().collect::<Vec<_>>()).succeeds();
    let entries = out.read_dir().unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())).collect()
}

/// The values of the header's `BUILD_` macros of the first release, in order.
fn sizes(flags: &str) -> String {
    let files = files(flags);
    let macros = files["harqack.h"].lines().filter_map(|line| line.strip_prefix("#define HARQACK_BUILD_"));
    macros.take(9).map(|line| line.split(' ').nth(1).unwrap().trim_end_matches('u')).collect::<Vec<_>>().join(" ")
}

#[test]
fn it_writes_the_same_bytes_every_time() {
    let first = files("--build one-cell --top uci");
    let names = ["ecp5.lpf", "registers.md", "uci.core", "uci.h", "uci.rdl", "uci.sdc", "uci.v", "uci.xdc"];
    assert_eq!(first.keys().collect::<Vec<_>>(), names);
    assert!(first == files("--build one-cell --top uci"));
}

#[test]
fn a_flag_overrides_its_own_size_and_no_other() {
    assert_eq!(sizes("--cells 3 --sps 0 --open-slots 9 --multicast false"), "3 32 0 8 9 2048 0 1 1");
    assert_eq!(sizes("--processes 8 --pdschs 5 --codebook-bits 512 --type3=false"), "16 8 8 5 62 512 1 1 0");
    assert_eq!(sizes("--two-priorities --build one-cell"), "1 16 8 1 14 256 0 1 0");
}

#[test]
fn the_header_the_register_map_and_the_constraints_follow_the_build() {
    let files = files("--build one-cell --tlast --cbg false --min-scs-khz 30 --tdra-depth 8 --sps-receptions 32");
    for name in ["BUILD_TLAST 1u", "BUILD_CBG 0u", "BUILD_MIN_SCS_KHZ 30u", "TDRA_DEPTH 8u", "SPS_RECEPTIONS 32u"] {
        assert!(files["harqack.h"].contains(name), "{name}");
    }
    assert!(files["harqack.rdl"].contains("cbg[1:1] = 0x1;") && files["harqack.rdl"].contains("tdra[3:0] = 0x4;"));
    assert!(files["harqack.xdc"].contains(" s_axis_tlast ") && files["harqack.sdc"].contains(" s_axis_tlast "));
    assert!(!self::files("--build one-cell")["harqack.xdc"].contains("s_axis_tlast"));
}

#[test]
fn a_bad_size_or_name_is_refused_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("ip");
    for (flag, value, cause) in [
        ("--cells", "0", "cells must be 1 to 16"),
        ("--cells", "17", "cells must be 1 to 16"),
        ("--processes", "12", "processes must be 2, 4, 8, 16 or 32"),
        ("--sps", "9", "SPS configurations must be 0 to 8"),
        ("--pdschs", "0", "PDSCHs must be 1 to 8"),
        ("--open-slots", "63", "open slots must be 1 to 62"),
        ("--codebook-bits", "1000", "a power of two"),
        ("--codebook-bits", "16", "from 32 to 2048"),
        ("--min-scs-khz", "240", "must be 15, 30, 60, 120, 480 or 960"),
        ("--tdra-depth", "0", "the Tdra depth must be a power of two"),
        ("--type1-slot-depth", "16384", "from 1 to 8192"),
        ("--sps-receptions", "2", "from 4 to 2048"),
        ("--top", "", "must be a letter"),
        ("--top", "5g", "must be a letter"),
        ("--top", "harq-ack", "must be a letter"),
        ("--top", "a$b", "must be a letter"),
        ("--top", "cœur", "must be a letter"),
        ("--top", "module", "keyword"),
        ("--top", "logic", "keyword"),
        ("--top", "irq", "a port"),
        ("--top", &"a".repeat(49), "at most 48"),
    ] {
        export(&out, &[flag, value]).says(2, cause);
        assert!(!out.exists(), "{flag} {value}");
    }
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let file = tempfile::NamedTempFile::new().unwrap();
    export(file.path(), &["--build", "one-cell"]).says(2, file.path().to_str().unwrap());
}

//! What `harqack export` writes. `tests/export` gives each file to its real consumer.

use harqack_regs::Build;
use std::collections::HashSet;
use std::fs;
use std::path::Path;

fn file(build: &Build, name: &str) -> String {
    harqack_hdl::files(build, "harqack").unwrap().into_iter().find(|file| file.0 == name).unwrap().1
}

#[test]
fn the_register_page_is_current() {
    let page = include_str!("../../../docs/registers.md");
    assert!(page == file(&Build::DEFAULT, "registers.md"), "copy registers.md from `harqack export` to docs/");
}

#[test]
fn the_verilog_is_plain_and_the_same_every_time() {
    let verilog = harqack_hdl::verilog(&Build::ONE_CELL, "uci");
    assert!(verilog.contains("\nmodule uci (\n    input wire aclk,\n    input wire aresetn,\n"));
    assert!(!verilog.contains('$') && !verilog.lines().any(|line| line.trim().starts_with("initial")));
    assert!(verilog == harqack_hdl::verilog(&Build::ONE_CELL, "uci"));
}

/// A record in one vector would be wider. The widest numbers are bitmaps.
#[test]
fn fields_have_names_and_registers_no_modules() {
    let verilog = harqack_hdl::verilog(&Build::DEFAULT, "uci");
    let top_bits = verilog.split(" [").filter_map(|rest| rest.split_once(":0] ")?.0.parse::<usize>().ok());
    assert!(top_bits.max().unwrap() < 128);
    assert!(verilog.matches("\nmodule ").count() < 200);
}

/// `#[hdl_gen]` drops these before the printer can refuse them.
#[test]
fn no_block_has_an_inclusive_range_or_a_match_guard() {
    let mut paths = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let source = fs::read_to_string(&path).unwrap();
        for rest in source.split("    #[hdl_gen]\n").skip(1) {
            let lines = rest.lines().take_while(|&line| line != "    }");
            let code: Vec<_> = lines.flat_map(|line| line.split("//").next().unwrap().split_whitespace()).collect();
            let code = code.join(" ");
            let has_guard = code
                .split(['{', '}', ';'])
                .any(|piece| piece.split_once(" if ").is_some_and(|(_, rest)| rest.contains("=>")));
            assert!(!code.contains("..=") && !has_guard, "{}", path.display());
        }
    }
}

/// A name joins a layout's to a field's, so two can meet; C allows that silently where their values are equal.
#[test]
fn the_header_defines_no_name_twice() {
    let header = file(&Build::ONE_CELL, "harqack.h");
    let mut seen = HashSet::new();
    for name in header.lines().filter_map(|line| line.strip_prefix("#define ")?.split(' ').next()) {
        assert!(seen.insert(name), "{name}");
    }
    assert!(seen.contains("HARQACK_SPS_QUEUE_WORD") && seen.contains("HARQACK_SPS_QUEUE_WORDS"));
}

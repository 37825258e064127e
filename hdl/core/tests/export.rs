//! What `harqack export` writes. `tests/export` gives each file to its real consumer.

use harqack_regs::Build;
use std::collections::HashSet;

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
    assert!(verilog.contains("\nmodule uci(aclk,aresetn,s_axil_awaddr,"));
    assert!(!verilog.contains('$') && !verilog.contains("initial"));
    assert!(verilog == harqack_hdl::verilog(&Build::ONE_CELL, "uci"));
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

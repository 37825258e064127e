//! What `harqack export` writes.

use harqack_regs::Build;

#[test]
fn the_register_page_is_current() {
    let page = include_str!("../../../docs/registers.md");
    assert!(page == harqack_hdl::markdown(&Build::DEFAULT), "copy registers.md from `harqack export` to docs/");
}

#[test]
fn the_verilog_is_plain_and_the_same_every_time() {
    let verilog = harqack_hdl::verilog(&Build::ONE_CELL, "uci");
    assert!(verilog.contains("\nmodule uci(aclk,aresetn,s_axil_awaddr,"));
    assert!(!verilog.contains('$') && !verilog.contains("initial"));
    assert!(verilog == harqack_hdl::verilog(&Build::ONE_CELL, "uci"));
}

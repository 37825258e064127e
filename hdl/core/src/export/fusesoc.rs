//! The FuseSoC core file.

/// A CAPI2 description. It leaves the constraints out: they are for the core alone, not for a design that depends on it.
pub fn core_file(top: &str) -> String {
    format!(
        r#"CAPI=2:
{banner}
name: "harqack:ip:{top}:{version}"
description: 5G NR HARQ-ACK codebook core (3GPP TS 38.213 clause 9.1)

filesets:
  rtl:
    files: ["{top}.v"]
    file_type: verilogSource-2005

targets:
  default:
    filesets: [rtl]
    toplevel: "{top}"
  lint:
    description: Lint with Verilator
    filesets: [rtl]
    toplevel: "{top}"
    flow: lint
    flow_options:
      tool: verilator
      verilator_options: [-Wall]
"#,
        banner = super::banner("#"),
        version = env!("CARGO_PKG_VERSION"),
    )
}

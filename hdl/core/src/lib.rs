//! The harqack core in rust-hdl, and its export to Verilog.

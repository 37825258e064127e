//! The Verilated harqack core, base station traffic and the scoreboard.

pub mod traffic;

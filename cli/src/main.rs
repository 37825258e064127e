//! Run, check and export the 5G NR HARQ-ACK codebook engine.

fn main() {}

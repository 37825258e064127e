//! RRC dumps, seeded with Wireshark's text.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| harqack_fuzz::rrc::check(bytes));

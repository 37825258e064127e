//! Scenario files in JSON, in any encoding.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| harqack_fuzz::check(bytes, "fuzz.json"));

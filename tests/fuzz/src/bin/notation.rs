//! RRC dumps, seeded with value notation and srsRAN's JSON.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| harqack_fuzz::rrc::check(bytes));

//! The name of a device. It is only parsed: nothing is opened.
#![no_main]

#[path = "../../../../host/src/linux/spec.rs"]
mod spec;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = std::str::from_utf8(bytes) else { return };
    match text.parse::<spec::Spec>() {
        // `harqack regress` prints a name for the user to give back.
        Ok(spec) => assert_eq!(spec.to_string().parse(), Ok(spec)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});

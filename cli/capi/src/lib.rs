//! The golden model of harqack as a C library. `include/harqack_ue.h` describes it.
//!
//! `ffi` is the edge, and the only place with a pointer. Behind it, a `handle` makes `events` of each call's arguments
//! and the `fields` set before it. `codes` has the header's constants.

mod codes;
#[cfg(test)]
mod declarations;
mod events;
#[allow(unsafe_code)]
mod ffi;
mod fields;
mod handle;

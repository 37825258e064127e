//! The functions of `include/harqack_ue.h`, which describes them.
//!
//! A handle is an `Option` of a `Box` or a reference, which has the ABI of a pointer that may be null. The caller
//! promises that any other came from `harqack_ue_new`, has not been freed, and is not in use by another thread.
//! Each `no_mangle` is sound because the prefix `harqack_ue_` is this library's alone.

use crate::codes::{ERROR, NONE};
use crate::events::DciArguments;
use crate::handle::Handle;
use harqack_scenario::{read, read_file};
use std::ffi::{CStr, c_char, c_int};
use std::path::{Path, PathBuf};

/// # Safety
///
/// `text` is null, or ends with a NUL and stays unchanged for `'a`.
unsafe fn bytes<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: it is not null, and the caller promises the rest.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_new() -> Box<Handle> {
    Box::default()
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_free(ue: Option<Box<Handle>>) {
    drop(ue);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn harqack_ue_configure(ue: Option<&mut Handle>, text: *const c_char) -> c_int {
    // SAFETY: the header asks for a C string, and it is used only during this call.
    let (text, name) = (unsafe { bytes(text) }, Path::new("text"));
    let work = |ue: &mut Handle| {
        let text = text.ok_or("text is NULL")?;
        ue.configure(name, |sink| read(text, name, sink))
    };
    ue.map_or(ERROR, |ue| ue.call(work))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn harqack_ue_configure_file(ue: Option<&mut Handle>, path: *const c_char) -> c_int {
    // SAFETY: the header asks for a C string, and it is used only during this call.
    let path = unsafe { bytes(path) };
    let work = |ue: &mut Handle| {
        let path = path_of(path.ok_or("path is NULL")?);
        ue.configure(&path, |sink| read_file(&path, sink))
    };
    ue.map_or(ERROR, |ue| ue.call(work))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_reset(ue: Option<&mut Handle>) -> c_int {
    ue.map_or(ERROR, |ue| ue.call(Handle::reset))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_set(ue: Option<&mut Handle>, field: c_int, value: i64) -> c_int {
    ue.map_or(ERROR, |ue| ue.call(|ue| ue.set(|fields| fields.set(field, value))))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn harqack_ue_set_code_blocks(
    ue: Option<&mut Handle>,
    result: c_int,
    code_blocks: *const c_char,
) -> c_int {
    // SAFETY: the header asks for a C string, and it is used only during this call.
    let text = unsafe { bytes(code_blocks) };
    ue.map_or(ERROR, |ue| ue.call(|ue| ue.set(|fields| fields.set_code_blocks(result, text))))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_dci(
    ue: Option<&mut Handle>,
    slot: i64,
    cell_index: c_int,
    format: c_int,
    row: c_int,
    k1: c_int,
    counter_dai: c_int,
    total_dai: c_int,
    harq: c_int,
) -> c_int {
    let given = DciArguments { slot, cell: cell_index, format, row, k1, counter_dai, total_dai, harq };
    ue.map_or(ERROR, |ue| ue.call(|ue| ue.event("dci", |draft| draft.dci(&given))))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_decode(
    ue: Option<&mut Handle>,
    cell_index: c_int,
    harq: c_int,
    crc: c_int,
    second_crc: c_int,
) -> c_int {
    ue.map_or(ERROR, |ue| ue.call(|ue| ue.event("decode", |draft| draft.decode(cell_index, harq, crc, second_crc))))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_decode_sps(
    ue: Option<&mut Handle>,
    slot: i64,
    cell_index: c_int,
    sps: c_int,
    crc: c_int,
) -> c_int {
    ue.map_or(ERROR, |ue| ue.call(|ue| ue.event("decode", |draft| draft.decode_sps(slot, cell_index, sps, crc))))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_report(ue: Option<&mut Handle>, slot: i64) -> c_int {
    ue.map_or(ERROR, |ue| ue.call(|ue| ue.report(slot)))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_tick(ue: Option<&mut Handle>, slot: i64) -> c_int {
    ue.map_or(ERROR, |ue| ue.call(|ue| ue.event("tick", |draft| draft.tick(slot))))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_length(ue: Option<&Handle>) -> c_int {
    ue.and_then(Handle::codebook).and_then(|(codebook, _)| codebook.bits.len().try_into().ok()).unwrap_or(NONE)
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_bits(ue: Option<&Handle>) -> *const c_char {
    ue.and_then(Handle::codebook).map_or(c"", |(_, text)| text).as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_word(ue: Option<&Handle>, index: c_int) -> i64 {
    let bits = ue.and_then(Handle::codebook).and_then(|(book, _)| book.bits.chunks(32).nth(index.try_into().ok()?));
    bits.map_or(NONE.into(), |bits| bits.iter_ones().fold(0, |word, bit| word | 1 << bit))
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_n_harq(ue: Option<&Handle>) -> c_int {
    ue.and_then(Handle::codebook).and_then(|(codebook, _)| codebook.n_harq).map_or(NONE, c_int::from)
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_faults(ue: Option<&Handle>) -> c_int {
    ue.map_or(0, |ue| ue.faults)
}

#[unsafe(no_mangle)]
extern "C" fn harqack_ue_message(ue: Option<&Handle>) -> *const c_char {
    ue.map_or(c"the handle is NULL", |ue| &ue.message).as_ptr()
}

//! A fault as one `int`: its kind in the low byte, and above that its signal's place in `PATHS`.

use core::ffi::{CStr, c_int};

use crate::bindings::{BAD_CALL, BAD_INPUT, FIRST_MODEL_FAULT, PATHS, REASONS};

const KIND_BITS: u32 = 8;

/// `PATHS` is sorted, and begins with the empty path.
fn place_of(path: &str) -> usize {
    PATHS.binary_search_by_key(&path.as_bytes(), |known| known.to_bytes()).unwrap_or(0)
}

fn path_at(place: usize) -> &'static CStr {
    PATHS.get(place).copied().unwrap_or_default()
}

/// The same path with a closing zero.
pub fn c_path(path: &str) -> &'static CStr {
    path_at(place_of(path))
}

#[cold]
fn code(kind: c_int, path: &str) -> c_int {
    (place_of(path) as c_int) << KIND_BITS | kind
}

pub fn bad_call() -> c_int {
    BAD_CALL
}

pub fn bad_input(path: &str) -> c_int {
    code(BAD_INPUT, path)
}

pub fn of_tick(fault: hwml_rt::Fault) -> c_int {
    code(FIRST_MODEL_FAULT + fault.kind() as c_int, fault.signal())
}

pub fn kind(fault: c_int) -> c_int {
    fault & ((1 << KIND_BITS) - 1)
}

pub fn signal(fault: c_int) -> &'static CStr {
    path_at((fault >> KIND_BITS) as usize)
}

pub fn reason(fault: c_int) -> &'static CStr {
    REASONS.get(kind(fault) as usize).copied().unwrap_or(c"unknown fault")
}

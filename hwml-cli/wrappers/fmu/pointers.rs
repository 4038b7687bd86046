//! The arrays and strings that an importer passes.

use std::ffi::{CStr, c_char};

pub const NULL: &str = "an argument is a null pointer";

/// # Safety
/// `first` is null, or points to `length` values that do not change while the slice lives.
pub unsafe fn array<'a, T>(first: *const T, length: usize) -> Result<&'a [T], &'static str> {
    match length {
        0 => Ok(&[]),
        _ if first.is_null() => Err(NULL),
        // SAFETY: the pointer is not null, and the caller has promised the rest.
        _ => Ok(unsafe { std::slice::from_raw_parts(first, length) }),
    }
}

/// # Safety
/// `first` is null, or points to a string that ends in a zero and does not change while it is used.
pub unsafe fn string<'a>(first: *const c_char) -> Result<&'a CStr, &'static str> {
    if first.is_null() {
        return Err(NULL);
    }
    // SAFETY: the pointer is not null, and the caller has promised the rest.
    Ok(unsafe { CStr::from_ptr(first) })
}

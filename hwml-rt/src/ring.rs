//! The arrays behind `delay`, `window` and buffers.
//!
//! A ring has more slots than it has values to keep, and a tick writes only to a spare slot. So a
//! tick that faults has changed nothing that counts: its position is simply not stored.

use crate::Int;

/// The slot that `position` stands for. A position is less than twice the ring's length.
#[inline]
pub fn slot<I: Int>(position: I, length: usize) -> usize {
    let position = position.to_i64() as usize;
    if position < length { position } else { position - length }
}

/// The value at `position`.
#[inline]
pub fn load<T: Copy, I: Int, const N: usize>(ring: &[T; N], position: I) -> T {
    *ring.get(slot(position, N)).unwrap_or(&ring[0])
}

/// Puts `value` at `position`, and returns it.
#[inline]
pub fn store<T: Copy, I: Int, const N: usize>(ring: &mut [T; N], position: I, value: T) -> T {
    if let Some(slot) = ring.get_mut(slot(position, N)) {
        *slot = value;
    }
    value
}

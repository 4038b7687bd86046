//! The arrays behind `delay`, `window` and buffers.
//!
//! A ring has more slots than it has values to keep, and a tick writes only to a spare slot. So a
//! tick that faults has changed nothing that counts: its position is simply not stored.

use crate::{Int, arrays};

/// The slot that `position` stands for. A position is less than twice the ring's length.
#[inline]
pub fn slot<I: Int>(position: I, length: usize) -> usize {
    let position = position.to_i64() as usize;
    if position < length { position } else { position - length }
}

/// The value at `position`.
#[inline]
pub fn load<T: Copy, I: Int, const N: usize>(ring: &[T; N], position: I) -> T {
    arrays::at(ring, slot(position, N))
}

/// Puts `value` at `position`, and returns it.
#[inline]
pub fn store<T: Copy, I: Int, const N: usize>(ring: &mut [T; N], position: I, value: T) -> T {
    arrays::set(ring, slot(position, N), value);
    value
}

/// As [`store`], for a ring that is kept twice in a row, so that any [`window`] of it is in one piece.
#[inline]
pub fn store_twice<T: Copy, I: Int, const N: usize>(ring: &mut [T; N], position: I, value: T) {
    let first = (position.to_i64() as usize).min(N / 2 - 1);
    (ring[first], ring[first + N / 2]) = (value, value);
}

/// The `LENGTH` values from `position` on, in a ring that is kept twice.
#[inline]
pub fn window<T, I: Int, const N: usize, const LENGTH: usize>(
    ring: &[T; N],
    position: I,
) -> &[T; LENGTH] {
    const { assert!(LENGTH <= N / 2) };
    let first = (position.to_i64() as usize).min(N / 2 - 1);
    // The optimizer sees that the `min` rules a panic out.
    ring[first..].first_chunk().unwrap()
}

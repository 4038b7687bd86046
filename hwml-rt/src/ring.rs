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

/// Fills `values` from `position` on, as a [`load`] for each would, but by two plain copies.
#[inline]
pub fn load_all<T: Copy, I: Int, const N: usize>(ring: &[T; N], position: I, values: &mut [T]) {
    let (wrapped, rest) = ring.split_at(slot(position, N).min(N));
    let (first, second) = values.split_at_mut(rest.len().min(values.len()));
    first.iter_mut().zip(rest).for_each(|(value, slot)| *value = *slot);
    second.iter_mut().zip(wrapped).for_each(|(value, slot)| *value = *slot);
}

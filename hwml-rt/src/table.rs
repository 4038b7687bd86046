//! Reading arrays: by position, and by interpolation.

use crate::{Int, Real};

/// `items[index]`, or `otherwise` if the index is out of range. A separate check faults the tick.
#[inline]
pub fn pick<T: Copy, I: Int>(items: &[T], index: I, otherwise: T) -> T {
    let item = index.to_index().and_then(|index| items.get(index));
    item.copied().unwrap_or(otherwise)
}

/// Linear interpolation in a table whose `xs` rise; flat beyond the ends, and NaN passes through.
#[inline]
pub fn interp<R: Real>(x: R, xs: &[R], ys: &[R]) -> R {
    let is_passed = |&point: &R| point <= x;
    // A short table is searched faster in order, with its points as constants in the code.
    let above = if xs.len() <= 8 {
        xs.iter().take_while(|point| is_passed(point)).count()
    } else {
        xs.partition_point(is_passed)
    };
    let point = |index: usize| Some((*xs.get(index)?, *ys.get(index)?));
    match (above.checked_sub(1).and_then(point), point(above)) {
        (Some(below), Some(above)) => x.on_line(below, above),
        (Some((_, end)), None) | (None, Some((_, end))) if !x.is_nan() => end,
        _ => x,
    }
}

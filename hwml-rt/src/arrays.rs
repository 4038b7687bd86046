//! The reductions of long arrays. Their order of operations is fixed here, for every back end.

/// How many running results a [`fold`] keeps. They are independent, so a processor can overlap them.
pub const LANES: usize = 16;

/// Joins `count` terms, of which there are at least [`LANES`].
///
/// Term `k` goes to the running result `k % 16`. Then the upper half of the results is joined to
/// the lower half, until one is left.
#[inline(always)]
pub fn fold<T: Copy>(count: usize, term: impl Fn(usize) -> T, join: impl Fn(T, T) -> T) -> T {
    let mut lanes: [T; LANES] = core::array::from_fn(&term);
    let mut add = |first: usize, count: usize| {
        for (offset, lane) in lanes.iter_mut().enumerate().take(count) {
            *lane = join(*lane, term(first + offset));
        }
    };
    for round in 1..count / LANES {
        add(round * LANES, LANES);
    }
    add(count - count % LANES, count % LANES);
    let eight: [T; 8] = core::array::from_fn(|k| join(at(&lanes, k), at(&lanes, k + 8)));
    let [a, b, c, d] = core::array::from_fn(|k| join(at(&eight, k), at(&eight, k + 4)));
    join(join(a, c), join(b, d))
}

/// The item that would stand at `rank` if `items` were sorted, or a NaN if there is one.
///
/// This is Shell's sort. It needs no stack, and unlike the sorts of `core` it cannot panic.
pub fn nth<T: Copy>(items: &mut [T], rank: usize, is_at_most: impl Fn(T, T) -> bool) -> Option<T> {
    if let Some(&nan) = items.iter().find(|&&item| !is_at_most(item, item)) {
        return Some(nan);
    }
    let mut gap = items.len();
    while gap > 1 {
        gap = (gap / 3) | 1;
        for mut upper in gap..items.len() {
            while let Some(lower) = upper.checked_sub(gap)
                && let Some([low, .., high]) = items.get_mut(lower..=upper)
                && !is_at_most(*low, *high)
            {
                core::mem::swap(low, high);
                upper = lower;
            }
        }
    }
    items.get(rank).copied()
}

/// [`nth`] of an array, which is not empty.
#[inline]
pub fn ranked<T: Copy + PartialOrd, const N: usize>(mut items: [T; N], rank: usize) -> T {
    nth(&mut items, rank, |a, b| a <= b).unwrap_or(items[0])
}

/// The element at `index`, which is inside the array. Unlike `array[index]`, it has no code to panic.
#[inline(always)]
pub fn at<T: Copy, const N: usize>(array: &[T; N], index: usize) -> T {
    *array.get(index).unwrap_or(&array[0])
}

/// As [`at`], for writing.
#[inline(always)]
pub fn set<T, const N: usize>(array: &mut [T; N], index: usize, value: T) {
    if let Some(element) = array.get_mut(index) {
        *element = value;
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn a_fold_takes_each_term_once() {
        for count in LANES..100 {
            assert_eq!(fold(count, |k| 1_u128 << k, |a, b| a + b), (1 << count) - 1);
        }
    }

    #[test]
    fn a_sum_keeps_sixteen_running_results() {
        // From left to right, the large terms would swallow all fifteen ones between them.
        let term = |k| match k {
            0 => 1e17,
            16 => -1e17,
            _ => 1.0,
        };
        assert_eq!(fold(32, term, |a, b| a + b), 30.0);
    }

    #[test]
    fn nth_agrees_with_sorting() {
        for count in 1..80_usize {
            let items = Vec::from_iter((0..count).map(|k| (k * k * 37 + count) % 53));
            let mut sorted = items.clone();
            sorted.sort_unstable();
            for (rank, &wanted) in sorted.iter().enumerate() {
                assert_eq!(nth(&mut items.clone(), rank, |a, b| a <= b), Some(wanted));
            }
        }
    }

    #[test]
    fn a_nan_is_never_sorted_away() {
        assert!(ranked([1.0, 2.0, f64::NAN, 3.0, 4.0], 2).is_nan());
    }
}

//! Finds the number at which an answer turns.

/// The last number from `good` on that `is_good`, if the answer turns just once on the way to `bad`.
/// Neither end is asked about.
pub(super) fn last_good(mut good: i64, mut bad: i64, mut is_good: impl FnMut(i64) -> bool) -> i64 {
    while bad.abs_diff(good) > 1 {
        let middle = good.midpoint(bad);
        *if is_good(middle) { &mut good } else { &mut bad } = middle;
    }
    good
}

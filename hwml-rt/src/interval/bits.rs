//! Bit operators on intervals.

use super::Ints;
use crate::Int;

/// The bits that an interval's members have in common. They must all have the same sign.
#[derive(Clone, Copy)]
struct Pattern {
    /// The bits that all members have.
    always: i64,
    /// The bits that some member may have.
    sometimes: i64,
}

impl Pattern {
    fn of(values: Ints) -> Self {
        let shared = (values.lo ^ values.hi).leading_zeros();
        let free = u64::MAX.checked_shr(shared).unwrap_or(0) as i64;
        Self { always: values.lo & !free, sometimes: values.lo | free }
    }
}

impl Ints {
    /// `~`.
    pub const fn complement(self) -> Self {
        Self::new(!self.hi, !self.lo)
    }

    /// `&`.
    pub fn and(self, other: Self) -> Self {
        self.by_sign_bits(other, |a, b| {
            let (x, y) = (Pattern::of(a), Pattern::of(b));
            let mut hi = x.sometimes & y.sometimes;
            // Clearing bits makes a number smaller, unless the sign bit is among them.
            if a.lo >= 0 || b.lo < 0 {
                hi = hi.min(a.hi);
            }
            if b.lo >= 0 || a.lo < 0 {
                hi = hi.min(b.hi);
            }
            Self::new(x.always & y.always, hi)
        })
    }

    /// `|`.
    pub fn or(self, other: Self) -> Self {
        self.complement().and(other.complement()).complement()
    }

    /// `^`.
    pub fn xor(self, other: Self) -> Self {
        self.by_sign_bits(other, |a, b| {
            let (x, y) = (Pattern::of(a), Pattern::of(b));
            let free = (x.always ^ x.sometimes) | (y.always ^ y.sometimes);
            let known = x.always ^ y.always;
            Self::new(known & !free, known | free)
        })
    }

    /// `<<`.
    pub fn shift_left(self, count: Self) -> Self {
        let inside = count.meet(Self::new(0, 63));
        let mut result = Self::EMPTY;
        if !inside.is_empty() {
            let fits = |value: i64| Int::shr(Int::shl(value, inside.hi), inside.hi) == value;
            result = if fits(self.lo) && fits(self.hi) {
                self.corners(inside, Int::shl)
            } else {
                Self::ALL
            };
        }
        if inside == count { result } else { result.hull(Self::point(0)) }
    }

    /// `>>`.
    pub fn shift_right(self, count: Self) -> Self {
        // A negative count does what 63 does.
        let hi = if count.lo < 0 { 63 } else { count.hi };
        let lo = if count.hi < 0 { 63 } else { count.lo.max(0) };
        self.corners(Self::new(lo, hi), Int::shr)
    }

    /// Splits each operand into its negative members and the rest, applies `operation` to each pair
    /// of parts, and joins the results.
    fn by_sign_bits(self, other: Self, operation: fn(Self, Self) -> Self) -> Self {
        let halves = [Self::below(0), Self::above(-1)];
        let mut result = Self::EMPTY;
        for a in halves.map(|half| self.meet(half)) {
            for b in halves.map(|half| other.meet(half)) {
                if !a.is_empty() && !b.is_empty() {
                    result = result.hull(operation(a, b));
                }
            }
        }
        result
    }
}

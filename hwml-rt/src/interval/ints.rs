//! Intervals of saturating 64-bit integers.

use crate::Int;

/// The integers from `lo` to `hi`; none when `lo` is above `hi`.
///
/// Arithmetic takes operands that are not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ints {
    /// The least member.
    pub lo: i64,
    /// The greatest member.
    pub hi: i64,
}

// The macro runs the linkage search unoptimised, where calls and iterators are slow. That is why
// these use `inline(always)` and plain comparisons.
#[expect(clippy::should_implement_trait, reason = "named as in `Int`")]
impl Ints {
    /// Every integer.
    pub const ALL: Self = Self::new(i64::MIN, i64::MAX);
    /// No integer.
    pub const EMPTY: Self = Self::new(i64::MAX, i64::MIN);
    /// False and true.
    pub const BOOL: Self = Self::new(0, 1);

    /// From `lo` to `hi`.
    #[inline(always)]
    pub const fn new(lo: i64, hi: i64) -> Self {
        Self { lo, hi }
    }

    /// Only `value`.
    #[inline(always)]
    pub const fn point(value: i64) -> Self {
        Self::new(value, value)
    }

    /// A bool as an interval: it holds 0 if `may_fail`, and 1 if `may_hold`.
    #[inline(always)]
    pub const fn truth(may_fail: bool, may_hold: bool) -> Self {
        Self::new(!may_fail as i64, may_hold as i64)
    }

    /// Whether there is no member.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// Whether there is exactly one member.
    #[inline(always)]
    pub const fn is_point(self) -> bool {
        self.lo == self.hi
    }

    /// Whether `value` is a member.
    #[inline(always)]
    pub const fn contains(self, value: i64) -> bool {
        self.lo <= value && value <= self.hi
    }

    /// One less than the number of members.
    pub const fn width(self) -> u64 {
        self.hi.abs_diff(self.lo)
    }

    /// The member nearest to `value`.
    pub fn nearest(self, value: i64) -> i64 {
        value.max(self.lo).min(self.hi)
    }

    /// The members of both.
    #[inline(always)]
    pub const fn meet(self, other: Self) -> Self {
        Self {
            lo: if other.lo > self.lo { other.lo } else { self.lo },
            hi: if other.hi < self.hi { other.hi } else { self.hi },
        }
    }

    /// The least interval that holds both.
    pub const fn hull(self, other: Self) -> Self {
        if self.is_empty() {
            other
        } else if other.is_empty() {
            self
        } else {
            Self {
                lo: if other.lo < self.lo { other.lo } else { self.lo },
                hi: if other.hi > self.hi { other.hi } else { self.hi },
            }
        }
    }

    /// Drops `value` if it is an end.
    pub const fn without(self, value: i64) -> Self {
        if self.lo == value {
            self.meet(Self::above(value))
        } else if self.hi == value {
            self.meet(Self::below(value))
        } else {
            self
        }
    }

    /// The integers greater than `value`.
    pub const fn above(value: i64) -> Self {
        match value.checked_add(1) {
            Some(lo) => Self::new(lo, i64::MAX),
            None => Self::EMPTY,
        }
    }

    /// The integers less than `value`.
    pub const fn below(value: i64) -> Self {
        match value.checked_sub(1) {
            Some(hi) => Self::new(i64::MIN, hi),
            None => Self::EMPTY,
        }
    }

    /// Applies `side` to the negative members and to the positive ones, and joins the results.
    pub fn by_sign(self, side: impl Fn(Self) -> Self) -> Self {
        if self.lo > 0 || self.hi < 0 {
            return side(self);
        }
        let mut result = Self::EMPTY;
        if self.lo < 0 {
            result = side(Self::new(self.lo, -1));
        }
        if self.hi > 0 {
            result = result.hull(side(Self::new(1, self.hi)));
        }
        result
    }

    /// The range of an operation that is monotonic in each operand while the other is held.
    pub(super) fn corners(self, other: Self, operation: impl Fn(i64, i64) -> i64) -> Self {
        let span = |a: i64, b: i64| {
            if a < b { Self::new(a, b) } else { Self::new(b, a) }
        };
        let low = span(operation(self.lo, other.lo), operation(self.lo, other.hi));
        let high = span(operation(self.hi, other.lo), operation(self.hi, other.hi));
        low.hull(high)
    }

    /// `+`.
    pub fn add(self, other: Self) -> Self {
        Self::new(Int::add(self.lo, other.lo), Int::add(self.hi, other.hi))
    }

    /// `-`.
    pub fn sub(self, other: Self) -> Self {
        Self::new(Int::sub(self.lo, other.hi), Int::sub(self.hi, other.lo))
    }

    /// `*`.
    pub fn mul(self, other: Self) -> Self {
        if self.lo >= 0 && other.lo >= 0 {
            Self::new(Int::mul(self.lo, other.lo), Int::mul(self.hi, other.hi))
        } else {
            self.corners(other, Int::mul)
        }
    }

    /// Unary `-`.
    pub fn neg(self) -> Self {
        Self::new(Int::neg(self.hi), Int::neg(self.lo))
    }

    /// The magnitudes.
    pub fn abs(self) -> Self {
        Self::new(Int::abs(self.nearest(0)), Int::abs(self.lo).max(Int::abs(self.hi)))
    }

    /// The signs.
    pub fn sign(self) -> Self {
        Self::new(self.lo.signum(), self.hi.signum())
    }

    /// The smaller of two.
    pub fn min(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.min(other.hi))
    }

    /// The larger of two.
    pub fn max(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.max(other.hi))
    }

    /// `//`, by the divisors that are not zero.
    pub fn floor_div(self, divisor: Self) -> Self {
        divisor.by_sign(|divisor| self.corners(divisor, Int::floor_div))
    }

    /// `%`, by the divisors that are not zero.
    pub fn rem(self, divisor: Self) -> Self {
        divisor.by_sign(|divisor| {
            if let Some(rests) = self.within_one_period(divisor, Int::rem) {
                return rests;
            }
            let largest = divisor.lo.unsigned_abs().max(divisor.hi.unsigned_abs());
            let limit = largest.wrapping_sub(1) as i64;
            self.hull(Self::point(0)).meet(Self::new(limit.wrapping_neg(), limit))
        })
    }

    /// `%%`, by the divisors that are not zero.
    pub fn modulo(self, divisor: Self) -> Self {
        divisor.by_sign(|divisor| {
            if let Some(rests) = self.within_one_period(divisor, Int::modulo) {
                rests
            } else if divisor.lo < 0 {
                Self::new(Int::add(divisor.lo, 1), 0)
            } else if self.lo >= 0 {
                Self::new(0, Int::sub(divisor.hi, 1).min(self.hi))
            } else {
                Self::new(0, Int::sub(divisor.hi, 1))
            }
        })
    }

    /// The exact remainders, if `divisor` is one number and they do not wrap around within `self`.
    fn within_one_period(self, divisor: Self, rest: fn(i64, i64) -> i64) -> Option<Self> {
        let rests = Self::new(rest(self.lo, divisor.lo), rest(self.hi, divisor.lo));
        (divisor.is_point() && !rests.is_empty() && rests.width() == self.width()).then_some(rests)
    }

    /// `**` for an exponent that is not negative.
    pub fn pow(self, exponent: i64) -> Self {
        let base = if exponent & 1 == 0 { self.abs() } else { self };
        Self::new(Int::pow(base.lo, exponent), Int::pow(base.hi, exponent))
    }

    /// `<`.
    pub const fn less(self, other: Self) -> Self {
        Self::truth(self.hi >= other.lo, self.lo < other.hi)
    }

    /// `<=`.
    pub const fn at_most(self, other: Self) -> Self {
        Self::truth(self.hi > other.lo, self.lo <= other.hi)
    }

    /// `==`.
    pub const fn equal(self, other: Self) -> Self {
        Self::truth(!self.hull(other).is_point(), !self.meet(other).is_empty())
    }

    /// `!` of truth values.
    pub const fn opposite(self) -> Self {
        Self::truth(self.hi == 1, self.lo == 0)
    }

    /// Narrows both sides to the members for which `self < other` can hold (`<=` unless `strict`).
    pub const fn ordered(self, other: Self, strict: bool) -> (Self, Self) {
        if strict {
            (self.meet(Self::below(other.hi)), other.meet(Self::above(self.lo)))
        } else {
            (self.meet(Self::new(i64::MIN, other.hi)), other.meet(Self::new(self.lo, i64::MAX)))
        }
    }

    /// Narrows both sides to the members for which `self != other` can hold.
    pub const fn distinct(self, other: Self) -> (Self, Self) {
        (
            if other.is_point() { self.without(other.lo) } else { self },
            if self.is_point() { other.without(self.lo) } else { other },
        )
    }
}

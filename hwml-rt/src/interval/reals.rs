//! Intervals of `f64`.

use super::Ints;
use crate::Real;

const INFINITY: f64 = f64::INFINITY;

/// The numbers from `lo` to `hi`, infinities included, and perhaps NaN.
///
/// A zero stands for both signs of zero. Arithmetic takes operands that hold some number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reals {
    /// The least member.
    pub lo: f64,
    /// The greatest member.
    pub hi: f64,
    /// Whether NaN is a member too.
    pub nan: bool,
}

#[inline(always)]
const fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

#[inline(always)]
const fn greatest(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

impl Ints {
    /// The members as `f64`.
    #[inline(always)]
    pub const fn to_reals(self) -> Reals {
        if self.is_empty() { Reals::EMPTY } else { Reals::new(self.lo as f64, self.hi as f64) }
    }
}

#[expect(clippy::should_implement_trait, reason = "named as in `Real`")]
impl Reals {
    /// Every number, but not NaN.
    pub const ALL: Self = Self::new(-INFINITY, INFINITY);
    /// Nothing.
    pub const EMPTY: Self = Self::new(INFINITY, -INFINITY);

    /// From `lo` to `hi`, without NaN.
    #[inline(always)]
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi, nan: false }
    }

    /// Only `value`.
    pub const fn point(value: f64) -> Self {
        if value.is_nan() { Self::EMPTY.or_nan(true) } else { Self::new(value, value) }
    }

    /// Adds NaN if `possible`.
    #[inline(always)]
    pub const fn or_nan(mut self, possible: bool) -> Self {
        self.nan |= possible;
        self
    }

    /// Drops NaN.
    #[inline(always)]
    pub const fn numbers(self) -> Self {
        Self::new(self.lo, self.hi)
    }

    /// Whether no number is a member. NaN may be.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// Whether the number `value` is a member.
    #[inline(always)]
    pub const fn contains(self, value: f64) -> bool {
        self.lo <= value && value <= self.hi
    }

    /// Whether an infinity is a member.
    #[inline(always)]
    pub const fn has_infinity(self) -> bool {
        self.lo == -INFINITY || self.hi == INFINITY
    }

    /// The members of both.
    #[inline(always)]
    pub const fn meet(self, other: Self) -> Self {
        Self {
            lo: greatest(self.lo, other.lo),
            hi: least(self.hi, other.hi),
            nan: self.nan && other.nan,
        }
    }

    /// The least interval that holds both.
    pub const fn hull(self, other: Self) -> Self {
        if self.is_empty() {
            other.or_nan(self.nan)
        } else if other.is_empty() {
            self.or_nan(other.nan)
        } else {
            Self::new(least(self.lo, other.lo), greatest(self.hi, other.hi))
                .or_nan(self.nan || other.nan)
        }
    }

    /// Drops `value` if it is an end.
    pub const fn without(self, value: f64) -> Self {
        if self.lo == value && self.hi == value {
            Self::EMPTY.or_nan(self.nan)
        } else if self.lo == value {
            Self::new(value.next_up(), self.hi).or_nan(self.nan)
        } else if self.hi == value {
            Self::new(self.lo, value.next_down()).or_nan(self.nan)
        } else {
            self
        }
    }

    /// Moves each end outward by `relative` of its size plus `absolute`.
    #[inline(always)]
    pub const fn widened(self, relative: f64, absolute: f64) -> Self {
        // An end that overflowed may stand for the largest finite number.
        let (lo, hi) = (least(self.lo, f64::MAX), greatest(self.hi, f64::MIN));
        let (grow, shrink) = (1.0 + relative, 1.0 - relative);
        Self {
            lo: lo * (if lo < 0.0 { grow } else { shrink }) - absolute,
            hi: hi * (if hi < 0.0 { shrink } else { grow }) + absolute,
            nan: self.nan,
        }
    }

    /// Widens the interval to hold every exact number that rounds to a member.
    #[inline(always)]
    pub const fn unrounded(self) -> Self {
        self.widened(2.0 * f64::EPSILON, f64::MIN_POSITIVE)
    }

    /// The members after a monotonic `rounding`, which gives 0 for NaN.
    pub fn to_ints(self, rounding: fn(f64) -> i64) -> Ints {
        let of_nan = if self.nan { Ints::point(0) } else { Ints::EMPTY };
        if self.is_empty() {
            of_nan
        } else {
            Ints::new(rounding(self.lo), rounding(self.hi)).hull(of_nan)
        }
    }

    /// `+`.
    pub const fn add(self, other: Self) -> Self {
        let nan = (self.hi == INFINITY && other.lo == -INFINITY)
            || (self.lo == -INFINITY && other.hi == INFINITY);
        Self {
            // If a sum of ends is NaN, `greatest` and `least` replace it with an infinity.
            lo: greatest(-INFINITY, self.lo + other.lo),
            hi: least(INFINITY, self.hi + other.hi),
            nan: nan || self.nan || other.nan,
        }
    }

    /// `-`.
    pub const fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }

    /// Unary `-`.
    #[inline(always)]
    pub const fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo).or_nan(self.nan)
    }

    /// `*`.
    pub fn mul(self, other: Self) -> Self {
        let nan = self.nan || other.nan;
        if self.lo > 0.0 && other.lo > 0.0 {
            return Self::new(self.lo * other.lo, self.hi * other.hi).or_nan(nan);
        }
        let zero_by_infinity = (self.contains(0.0) && other.has_infinity())
            || (other.contains(0.0) && self.has_infinity());
        self.corners(other, |a, b| a * b).or_nan(nan || zero_by_infinity)
    }

    /// `/`.
    pub fn div(self, divisor: Self) -> Self {
        let nan = self.nan || divisor.nan || (self.has_infinity() && divisor.has_infinity());
        if self.lo > 0.0 && divisor.lo > 0.0 && !nan {
            Self::new(self.lo / divisor.hi, self.hi / divisor.lo)
        } else if divisor.contains(0.0) {
            Self::ALL.or_nan(nan || self.contains(0.0))
        } else {
            self.corners(divisor, |a, b| a / b).or_nan(nan)
        }
    }

    /// The hull of `operation` at the four corners, where NaN counts as 0.
    pub(super) fn corners(self, other: Self, operation: fn(f64, f64) -> f64) -> Self {
        let at = |a, b| {
            let value = operation(a, b);
            if value.is_nan() { 0.0 } else { value }
        };
        let (a, b) = (at(self.lo, other.lo), at(self.lo, other.hi));
        let (c, d) = (at(self.hi, other.lo), at(self.hi, other.hi));
        Self::new(least(least(a, b), least(c, d)), greatest(greatest(a, b), greatest(c, d)))
    }

    /// The magnitudes.
    pub const fn abs(self) -> Self {
        let lo = greatest(0.0, greatest(self.lo, -self.hi));
        Self::new(lo, greatest(self.hi, -self.lo)).or_nan(self.nan)
    }

    /// The signs.
    pub fn sign(self) -> Self {
        Self::new(Real::sign(self.lo), Real::sign(self.hi)).or_nan(self.nan)
    }

    /// The smaller of two.
    pub const fn min(self, other: Self) -> Self {
        Self::new(least(self.lo, other.lo), least(self.hi, other.hi)).or_nan(self.nan || other.nan)
    }

    /// The larger of two.
    pub const fn max(self, other: Self) -> Self {
        self.neg().min(other.neg()).neg()
    }

    /// `%`.
    pub fn rem(self, divisor: Self) -> Self {
        let size = divisor.abs();
        let rests = if self.abs().hi < size.lo {
            self
        } else {
            self.hull(Self::point(0.0)).meet(Self::new(-size.hi, size.hi))
        };
        rests.or_nan(self.nan || divisor.nan || self.has_infinity() || divisor.contains(0.0))
    }

    /// `%%`. Rounding lets the result reach the divisor.
    pub fn modulo(self, divisor: Self) -> Self {
        let rests = self.rem(divisor);
        if (self.lo >= 0.0 && divisor.lo > 0.0) || (self.hi <= 0.0 && divisor.hi < 0.0) {
            rests
        } else {
            divisor.hull(Self::point(0.0)).or_nan(rests.nan)
        }
    }

    /// `<`.
    pub const fn less(self, other: Self) -> Ints {
        let may_fail = self.nan || other.nan || self.hi >= other.lo;
        Ints::truth(may_fail, self.lo < other.hi)
    }

    /// `<=`.
    pub const fn at_most(self, other: Self) -> Ints {
        let may_fail = self.nan || other.nan || self.hi > other.lo;
        Ints::truth(may_fail, self.lo <= other.hi)
    }

    /// `==`.
    pub const fn equal(self, other: Self) -> Ints {
        let both = self.hull(other);
        Ints::truth(both.nan || both.lo < both.hi, !self.meet(other).is_empty())
    }

    /// Narrows both sides to the members for which `self < other` can hold (`<=` unless `strict`).
    pub const fn ordered(self, other: Self, strict: bool) -> (Self, Self) {
        let low = self.meet(Self::new(-INFINITY, other.hi));
        let high = other.meet(Self::new(self.lo, INFINITY));
        if strict { (low.without(other.hi), high.without(self.lo)) } else { (low, high) }
    }

    /// Narrows both sides to the members for which `self != other` can hold.
    pub const fn distinct(self, other: Self) -> (Self, Self) {
        const fn apart(values: Reals, from: Reals) -> Reals {
            if from.lo == from.hi && !from.nan { values.without(from.lo) } else { values }
        }
        (apart(self, other), apart(other, self))
    }
}

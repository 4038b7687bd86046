//! The operations on `float`, which each profile's number type implements.

use core::fmt::Debug;
use core::ops::{Add, Div, Mul, Neg, Sub};

use crate::{Int, Rate};

/// The number behind the language's `float`.
///
/// Every operation gives a result for any operands. Where the language faults, the compiler adds a
/// separate check.
pub trait Real:
    Copy
    + Debug
    + PartialOrd
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// 0.
    const ZERO: Self;
    /// 1.
    const ONE: Self;

    /// What a model that reads `time` remembers between ticks.
    type Clock: Copy + Debug + Send + Sync;
    /// The clock before the first tick.
    const CLOCK_START: Self::Clock;
    /// Moves `clock` on to `tick` and gives that tick's `time`. `step` is a measured step, if any.
    fn time(clock: &mut Self::Clock, tick: u64, rate: Rate, step: Option<Self>) -> Self;
    /// Whether this can be a measured step: finite and not negative.
    fn is_step(self) -> bool;

    /// The bits, as the compiler and the interpreter hold them.
    fn to_word(self) -> u64;
    /// The inverse of [`Real::to_word`].
    fn from_word(word: u64) -> Self;
    /// The nearest value.
    fn from_f64(value: f64) -> Self;
    /// The nearest `f64`.
    fn to_f64(self) -> f64;
    /// The nearest value.
    fn from_int<I: Int>(value: I) -> Self;

    /// `count / unit`, for a `count` that is not negative and a `unit` above zero.
    fn from_ratio(count: i64, unit: i64) -> Self;
    /// This many seconds, to the nearest nanosecond.
    fn to_nanos(self) -> i64;

    /// Rounds toward zero. Like the other roundings it saturates, and gives 0 for NaN.
    fn trunc<I: Int>(self) -> I;
    /// Rounds down.
    fn floor<I: Int>(self) -> I;
    /// Rounds up.
    fn ceil<I: Int>(self) -> I;
    /// Rounds to nearest, halves away from zero.
    fn round<I: Int>(self) -> I;

    /// Whether this is NaN.
    fn is_nan(self) -> bool;
    /// Whether this is an infinity.
    fn is_infinite(self) -> bool;
    /// The magnitude.
    fn abs(self) -> Self;
    /// `%`: the remainder with the sign of `self`.
    fn rem(self, divisor: Self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// `**`.
    fn pow(self, exponent: Self) -> Self;
    /// e to this power.
    fn exp(self) -> Self;
    /// The natural logarithm.
    fn log(self) -> Self;
    /// The logarithm to base 2.
    fn log2(self) -> Self;
    /// The logarithm to base 10.
    fn log10(self) -> Self;
    /// The length of the vector `(self, other)`.
    fn hypot(self, other: Self) -> Self;
    /// The sine.
    fn sin(self) -> Self;
    /// The cosine.
    fn cos(self) -> Self;
    /// The tangent.
    fn tan(self) -> Self;
    /// The arcsine.
    fn asin(self) -> Self;
    /// The arccosine.
    fn acos(self) -> Self;
    /// The arctangent.
    fn atan(self) -> Self;
    /// The angle of the vector `(x, self)`.
    fn atan2(self, x: Self) -> Self;
    /// The hyperbolic sine.
    fn sinh(self) -> Self;
    /// The hyperbolic cosine.
    fn cosh(self) -> Self;
    /// The hyperbolic tangent.
    fn tanh(self) -> Self;

    /// The sine and the cosine, with the same bits as each has alone.
    #[inline]
    fn sin_cos(self) -> (Self, Self) {
        (self.sin(), self.cos())
    }

    /// A number that compares with `limit` as [`Real::hypot`] does. It is faster where the two are not close.
    #[inline]
    fn hypot_beside(self, other: Self, _limit: Self) -> Self {
        self.hypot(other)
    }

    /// `//`.
    #[inline]
    fn floor_div<I: Int>(self, divisor: Self) -> I {
        (self / divisor).floor()
    }

    /// `%%`: the remainder with the sign of `divisor`. It is always nearer to zero than `divisor` is.
    #[inline]
    fn modulo(self, divisor: Self) -> Self {
        let rest = self.rem(divisor);
        if rest == Self::ZERO {
            Self::ZERO
        } else if (rest < Self::ZERO) == (divisor < Self::ZERO) {
            rest
        } else {
            // A tiny `rest` is lost in the sum, so step back by the last bit: -1e-20 %% 360 is not 360.
            let sum = rest + divisor;
            if sum == divisor && !sum.is_infinite() {
                Self::from_word(sum.to_word().wrapping_sub(1))
            } else {
                sum
            }
        }
    }

    /// The point at `self` on the line through two points, where `x0 <= self < x1`.
    #[inline]
    fn on_line(self, (x0, y0): (Self, Self), (x1, y1): (Self, Self)) -> Self {
        y0 + (self - x0) / (x1 - x0) * (y1 - y0)
    }

    /// -1, 0 or 1; NaN passes through.
    #[inline]
    fn sign(self) -> Self {
        if self > Self::ZERO {
            Self::ONE
        } else if self < Self::ZERO {
            -Self::ONE
        } else {
            self.abs()
        }
    }

    /// The smaller, or `self` in a tie; a NaN on either side passes through.
    #[inline]
    fn min(self, other: Self) -> Self {
        if other.is_nan() { other } else { self.at_most(other) }
    }

    /// The larger, or `self` in a tie; a NaN on either side passes through.
    #[inline]
    fn max(self, other: Self) -> Self {
        if other.is_nan() { other } else { self.at_least(other) }
    }

    /// [`Real::min`] for a `limit` that is not NaN, which is one instruction on most processors.
    #[inline]
    fn at_most(self, limit: Self) -> Self {
        if limit < self { limit } else { self }
    }

    /// [`Real::max`] for a `limit` that is not NaN.
    #[inline]
    fn at_least(self, limit: Self) -> Self {
        if limit > self { limit } else { self }
    }
}

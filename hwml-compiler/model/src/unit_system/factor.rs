//! The size of a unit in SI units, kept exact so that a conversion is rounded only once.

use std::f64::consts::PI;

use super::exponent::{Exponent, gcd};

/// `numerator / denominator * 10^ten * π^pi * rest`. `rest` is 1 unless a root or an overflow ended exactness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Factor {
    numerator: u128,
    denominator: u128,
    ten: i32,
    pi: i32,
    rest: f64,
}

/// Powers of ten beyond this are outside `f64` anyway, and the limit keeps their sums from overflowing.
const LARGEST_POWER: i32 = 1000;

impl Factor {
    pub const ONE: Self = Self::decimal(1, 0);

    /// `digits * 10^ten`.
    pub const fn decimal(digits: u128, ten: i32) -> Self {
        Self { numerator: digits, denominator: 1, ten, pi: 0, rest: 1.0 }
    }

    pub const fn over(mut self, divisor: u128) -> Self {
        self.denominator *= divisor;
        self
    }

    pub const fn times_pi(mut self) -> Self {
        self.pi += 1;
        self
    }

    fn inexact(value: f64) -> Self {
        Self { rest: value, ..Self::ONE }
    }

    pub fn times(self, other: Self) -> Self {
        self.exactly_times(other).unwrap_or_else(|| Self::inexact(self.value() * other.value()))
    }

    fn exactly_times(self, other: Self) -> Option<Self> {
        let across = gcd(self.numerator, other.denominator);
        let back = gcd(other.numerator, self.denominator);
        let bounded = |power: i32| (power.abs() <= LARGEST_POWER).then_some(power);
        Some(Self {
            numerator: (self.numerator / across).checked_mul(other.numerator / back)?,
            denominator: (self.denominator / back).checked_mul(other.denominator / across)?,
            ten: bounded(self.ten + other.ten)?,
            pi: bounded(self.pi + other.pi)?,
            rest: self.rest * other.rest,
        })
    }

    pub fn inverse(self) -> Self {
        Self {
            numerator: self.denominator,
            denominator: self.numerator,
            ten: -self.ten,
            pi: -self.pi,
            rest: 1.0 / self.rest,
        }
    }

    pub fn power(self, exponent: Exponent) -> Self {
        match exponent.as_whole() {
            Some(whole) if whole.abs() <= 16 => {
                let base = if whole < 0 { self.inverse() } else { self };
                (0..whole.abs()).fold(Self::ONE, |product, _| product.times(base))
            }
            _ => Self::inexact(libm::pow(self.value(), exponent.value())),
        }
    }

    /// The numerator and the denominator with the power of ten multiplied in, if they fit.
    fn whole_terms(self) -> Option<(u128, u128)> {
        let tens = 10u128.checked_pow(self.ten.unsigned_abs())?;
        Some(match self.ten {
            0.. => (self.numerator.checked_mul(tens)?, self.denominator),
            _ => (self.numerator, self.denominator.checked_mul(tens)?),
        })
    }

    /// The factor in lowest terms, if it is exactly a fraction.
    pub fn as_fraction(self) -> Option<(u64, u64)> {
        let (numerator, denominator) =
            self.whole_terms().filter(|_| self.pi == 0 && self.rest == 1.0)?;
        let common = gcd(numerator, denominator);
        u64::try_from(numerator / common).ok().zip(u64::try_from(denominator / common).ok())
    }

    /// The nearest float, for the units people write; within a few ulp otherwise.
    pub fn value(self) -> f64 {
        let whole_terms = self.whole_terms();
        let (numerator, denominator) = whole_terms.unwrap_or((self.numerator, self.denominator));
        let common = gcd(numerator, denominator);
        let (numerator, denominator) = (numerator / common, denominator / common);
        let rational = match self.pi {
            0 => quotient(numerator, denominator),
            1.. => numerator as f64 * libm::pow(PI, self.pi.into()) / denominator as f64,
            _ => numerator as f64 / (denominator as f64 * libm::pow(PI, (-self.pi).into())),
        };
        let tens_left = if whole_terms.is_some() { 1.0 } else { libm::exp10(self.ten.into()) };
        rational * tens_left * self.rest
    }
}

/// Divides as integers, because the terms of the pound-based units do not fit in a float.
fn quotient(numerator: u128, denominator: u128) -> f64 {
    if denominator >> 72 != 0 {
        return numerator as f64 / denominator as f64;
    }
    let shift = numerator.leading_zeros();
    let scaled = numerator << shift;
    let inexact = u128::from(!scaled.is_multiple_of(denominator));
    libm::scalbn(((scaled / denominator) | inexact) as f64, -(shift as i32))
}

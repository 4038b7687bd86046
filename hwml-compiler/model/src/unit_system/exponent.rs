//! Rational exponents, so that a square root of a unit stays checkable.

use std::fmt;

/// A fraction in lowest terms. Arithmetic gives `None` beyond a size that no real unit reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Exponent {
    numerator: i32,
    denominator: i32,
}

const LARGEST_TERM: i64 = 10_000;

impl Exponent {
    /// The exponent of an absent base.
    pub const ZERO: Self = Self::whole(0);
    /// The exponent that changes nothing.
    pub const ONE: Self = Self::whole(1);
    /// The exponent of a divisor.
    pub const MINUS_ONE: Self = Self::whole(-1);
    /// The exponent of a square root.
    pub const HALF: Self = Self { numerator: 1, denominator: 2 };

    /// A whole exponent.
    pub const fn whole(value: i8) -> Self {
        Self { numerator: value as i32, denominator: 1 }
    }

    fn reduced(numerator: i64, denominator: i64) -> Option<Self> {
        let common = gcd(numerator.unsigned_abs().into(), denominator as u128) as i64;
        let (numerator, denominator) = (numerator / common, denominator / common);
        (numerator.abs() <= LARGEST_TERM && denominator <= LARGEST_TERM)
            .then_some(Self { numerator: numerator as i32, denominator: denominator as i32 })
    }

    /// The fraction that `value` is, or else the simplest that equals it to single precision:
    /// `0.333333333` is 1/3.
    pub fn near(value: f64) -> Option<Self> {
        let within = |tolerance: f64, largest_denominator: i32| {
            (1..=largest_denominator).find_map(|denominator| {
                let scaled = value * f64::from(denominator);
                let whole = scaled.round();
                let fits = (scaled - whole).abs() <= tolerance * scaled.abs()
                    && whole.abs() <= LARGEST_TERM as f64;
                fits.then_some(Self { numerator: whole as i32, denominator })
            })
        };
        within(1e-14, LARGEST_TERM as i32).or_else(|| within(2e-7, 1000))
    }

    /// `self + other`.
    pub fn plus(self, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.wide(), other.wide());
        Self::reduced(a * d + c * b, b * d)
    }

    /// `self * other`.
    pub fn times(self, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.wide(), other.wide());
        Self::reduced(a * c, b * d)
    }

    /// `-self`.
    pub fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    /// The exponent, if it is a whole number.
    pub fn as_whole(self) -> Option<i32> {
        (self.denominator == 1).then_some(self.numerator)
    }

    /// The nearest float.
    pub fn value(self) -> f64 {
        f64::from(self.numerator) / f64::from(self.denominator)
    }

    /// Whether the exponent is 0.
    pub fn is_zero(self) -> bool {
        self.numerator == 0
    }

    fn wide(self) -> (i64, i64) {
        (self.numerator.into(), self.denominator.into())
    }
}

impl fmt::Display for Exponent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_whole() {
            Some(whole) => write!(f, "{whole}"),
            None => write!(f, "({}/{})", self.numerator, self.denominator),
        }
    }
}

/// The greatest common divisor.
pub fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fraction_is_not_taken_for_a_simpler_one_beside_it() {
        for (numerator, denominator) in [(7826, 887), (-8823, 1000), (1, 9999), (1, 3), (0, 1)] {
            let exact = Exponent { numerator, denominator };
            assert_eq!(Exponent::near(exact.value()), Some(exact));
        }
        assert_eq!(Exponent::near(0.3333333), Exponent::reduced(1, 3));
    }
}

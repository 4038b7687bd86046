//! The built-in functions on intervals. They are not exactly rounded, so results get a margin.

use core::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Reals;
use crate::Real;

const INFINITY: f64 = f64::INFINITY;
const NOT_NEGATIVE: Reals = Reals::new(0.0, INFINITY);
const UNIT: Reals = Reals::new(-1.0, 1.0);

/// How far a profile's functions may be from the true value.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    /// The error that grows with the result.
    pub relative: f64,
    /// The error that does not.
    pub absolute: f64,
}

impl Accuracy {
    /// 16 units in the last place; `libm` stays within a few.
    pub const F64: Self = Self { relative: 16.0 * f64::EPSILON, absolute: f64::MIN_POSITIVE };
    /// 4 to 8 units in the last place of an `f32`.
    pub const F32: Self =
        Self { relative: 4.0 * f32::EPSILON as f64, absolute: f32::MIN_POSITIVE as f64 };

    /// Adds the margin to `exact`, as far as the function's `codomain` allows.
    fn cover(self, exact: Reals, codomain: Reals) -> Reals {
        let mut covered = exact.widened(self.relative, self.absolute).meet(codomain);
        // A function's error never changes the sign of its result.
        if exact.lo >= 0.0 {
            covered.lo = covered.lo.max(0.0);
        }
        if exact.hi <= 0.0 {
            covered.hi = covered.hi.min(0.0);
        }
        covered
    }
}

/// A built-in function of one `float`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "named as in the language")]
pub enum Function {
    Sqrt,
    Exp,
    Log,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
}

impl Function {
    /// The value at `x`.
    pub fn at(self, x: f64) -> f64 {
        match self {
            Self::Sqrt => Real::sqrt(x),
            Self::Exp => Real::exp(x),
            Self::Log => Real::log(x),
            Self::Log2 => Real::log2(x),
            Self::Log10 => Real::log10(x),
            Self::Sin => Real::sin(x),
            Self::Cos => Real::cos(x),
            Self::Tan => Real::tan(x),
            Self::Asin => Real::asin(x),
            Self::Acos => Real::acos(x),
            Self::Atan => Real::atan(x),
            Self::Sinh => Real::sinh(x),
            Self::Cosh => Real::cosh(x),
            Self::Tanh => Real::tanh(x),
        }
    }

    /// The arguments that do not give NaN.
    pub fn domain(self) -> Reals {
        match self {
            Self::Sqrt | Self::Log | Self::Log2 | Self::Log10 => NOT_NEGATIVE,
            Self::Asin | Self::Acos => UNIT,
            Self::Sin | Self::Cos | Self::Tan => Reals::new(f64::MIN, f64::MAX),
            Self::Exp | Self::Atan | Self::Sinh | Self::Cosh | Self::Tanh => Reals::ALL,
        }
    }

    /// An interval that holds the function's value for every one of `arguments`.
    pub fn over(self, arguments: Reals, accuracy: Accuracy) -> Reals {
        let x = arguments.meet(self.domain());
        let nan = x != arguments;
        if x.is_empty() {
            return Reals::EMPTY.or_nan(nan);
        }
        let ends = |x: Reals| Reals::point(self.at(x.lo)).hull(Reals::point(self.at(x.hi)));
        let wave = |crest: f64| {
            let Reals { lo, hi, .. } = ends(x);
            let lo = if may_hit(x, crest + PI, TAU) { -1.0 } else { lo };
            Reals::new(lo, if may_hit(x, crest, TAU) { 1.0 } else { hi })
        };
        let values = match self {
            Self::Sqrt => ends(x),
            Self::Sin => accuracy.cover(wave(FRAC_PI_2), UNIT),
            Self::Cos => accuracy.cover(wave(0.0), UNIT),
            Self::Tan if may_hit(x, FRAC_PI_2, PI) => Reals::ALL,
            Self::Tanh => accuracy.cover(ends(x), UNIT),
            Self::Cosh => accuracy.cover(ends(x.abs()), Reals::ALL),
            _ => accuracy.cover(ends(x), Reals::ALL),
        };
        values.or_nan(nan)
    }
}

/// Whether `x` may hold `phase` plus a whole number of periods.
fn may_hit(x: Reals, phase: f64, period: f64) -> bool {
    let turns = Reals::new((x.lo - phase) / period, (x.hi - phase) / period).widened(1e-14, 1e-14);
    libm::ceil(turns.lo) <= turns.hi
}

impl Reals {
    /// `**`.
    pub fn pow(self, exponent: Self, accuracy: Accuracy) -> Self {
        let sizes = accuracy.cover(self.abs().corners(exponent, Real::pow), NOT_NEGATIVE);
        let n = exponent.lo;
        let whole = n == exponent.hi && libm::floor(n) == n;
        let odd = whole && libm::fmod(n, 2.0).abs() == 1.0;
        // A base of -0 gives -infinity for a negative odd exponent.
        let positive = self.lo > 0.0 || (self.lo == 0.0 && n >= 0.0);
        let values = if positive || (whole && !odd) {
            sizes
        } else if odd && n > 0.0 {
            accuracy.cover(self.corners(exponent, Real::pow), Self::ALL)
        } else if n == exponent.hi && !whole {
            sizes.or_nan(self.lo < 0.0)
        } else {
            Self::new(-sizes.hi, sizes.hi).or_nan(self.lo < 0.0 && !whole)
        };
        if self.nan || exponent.nan {
            // `NaN ** 0` and `1 ** NaN` are 1.
            values.hull(Self::point(1.0)).or_nan(true)
        } else {
            values
        }
    }

    /// `hypot`.
    pub fn hypot(self, other: Self, accuracy: Accuracy) -> Self {
        let lengths = self.abs().corners(other.abs(), Real::hypot);
        accuracy.cover(lengths, NOT_NEGATIVE).or_nan(self.nan || other.nan)
    }

    /// `atan2(self, x)`.
    pub fn atan2(self, x: Self, accuracy: Accuracy) -> Self {
        let crosses_the_cut = self.contains(0.0) && x.lo <= 0.0;
        let angles =
            if crosses_the_cut { Self::new(-PI, PI) } else { self.corners(x, Real::atan2) };
        accuracy.cover(angles, Self::ALL).or_nan(self.nan || x.nan)
    }
}

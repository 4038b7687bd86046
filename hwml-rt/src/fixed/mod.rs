//! `I16F16` and `I32F32` as the language's `float`, in integer arithmetic alone.
//!
//! A model's ports use the `fixed` crate's types of the same names, which have the same bits. That
//! crate's operators truncate, and wrap or panic on overflow. These round to nearest, halves away
//! from zero, and saturate.

mod functions;
#[cfg(test)]
mod tests;

use core::fmt;
use core::ops::{Add, Div, Mul, Neg, Sub};

use crate::clock::PERIOD_BITS;
use crate::{Int, Rate, Real};
use functions::{ARGUMENT_BITS, RESULT_BITS};

macro_rules! from_functions {
    ($($name:ident($($other:ident)?)),*) => {$(
        fn $name(self $(, $other: Self)?) -> Self {
            Self::from_result(functions::$name::<{ Self::FRACTION }>(self.argument() $(, $other.argument())?))
        }
    )*};
}

macro_rules! fixed {
    ($(#[$doc:meta])* $name:ident($bits:ident), $wide:ident, $unsigned_wide:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name($bits);

        impl $name {
            const FRACTION: u32 = $bits::BITS / 2;
            const HALF: $bits = 1 << (Self::FRACTION - 1);

            /// The number with this two's complement representation.
            #[inline]
            pub const fn from_bits(bits: $bits) -> Self {
                Self(bits)
            }

            /// The two's complement representation.
            #[inline]
            pub const fn to_bits(self) -> $bits {
                self.0
            }

            #[inline]
            fn wide(self) -> $wide {
                self.0.into()
            }

            #[inline]
            fn saturated(bits: $wide) -> Self {
                Self($bits::try_from(bits).unwrap_or(if bits < 0 { $bits::MIN } else { $bits::MAX }))
            }

            #[inline]
            fn argument(self) -> i64 {
                i64::from(self.0) << (ARGUMENT_BITS - Self::FRACTION)
            }

            #[inline]
            fn from_result(result: i128) -> Self {
                let dropped = RESULT_BITS - Self::FRACTION;
                let bits = (result + (1 << (dropped - 1)) - i128::from(result < 0)) >> dropped;
                Self(bits.clamp($bits::MIN.into(), $bits::MAX.into()) as $bits)
            }

            /// The root of a number with twice the fraction bits.
            #[inline]
            fn root(square: $unsigned_wide) -> Self {
                let below = square.isqrt();
                Self::saturated((below + $unsigned_wide::from(square - below * below > below)) as $wide)
            }

            /// `floor(self + bias)`, with `bias` in units of the last bit.
            #[inline]
            fn whole<I: Int>(self, bias: $bits) -> I {
                I::from_i64(((self.wide() + $wide::from(bias)) >> Self::FRACTION) as i64)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.to_f64().fmt(f)
            }
        }

        impl Add for $name {
            type Output = Self;
            #[inline]
            fn add(self, other: Self) -> Self {
                Self(self.0.saturating_add(other.0))
            }
        }

        impl Sub for $name {
            type Output = Self;
            #[inline]
            fn sub(self, other: Self) -> Self {
                Self(self.0.saturating_sub(other.0))
            }
        }

        impl Neg for $name {
            type Output = Self;
            #[inline]
            fn neg(self) -> Self {
                Self(self.0.saturating_neg())
            }
        }

        impl Mul for $name {
            type Output = Self;
            #[inline]
            fn mul(self, other: Self) -> Self {
                let product = self.wide() * other.wide();
                Self::saturated((product + $wide::from(Self::HALF) - $wide::from(product < 0)) >> Self::FRACTION)
            }
        }

        impl Div for $name {
            type Output = Self;
            /// Division by zero saturates, and 0 / 0 is 0. The compiler adds the check that faults.
            #[inline]
            fn div(self, divisor: Self) -> Self {
                let (top, bottom) = (self.wide().unsigned_abs() << Self::FRACTION, divisor.wide().unsigned_abs());
                let size = (top + bottom / 2).checked_div(bottom).unwrap_or(top << Self::FRACTION) as $wide;
                Self::saturated(if (self.0 < 0) == (divisor.0 < 0) { size } else { size.wrapping_neg() })
            }
        }

        impl Real for $name {
            const ZERO: Self = Self(0);
            const ONE: Self = Self(1 << Self::FRACTION);

            /// Seconds with `PERIOD_BITS` fraction bits: no run is long enough for the period's rounding to show.
            type Clock = u128;
            const CLOCK_START: u128 = 0;

            #[inline]
            fn time(clock: &mut u128, tick: u64, rate: Rate, step: Option<Self>) -> Self {
                let dropped = PERIOD_BITS - Self::FRACTION;
                if tick > 0 {
                    *clock = clock.saturating_add(step.map_or(rate.period(), |step| (step.0 as u128) << dropped));
                }
                Self::saturated((((*clock >> (dropped - 1)) + 1) >> 1) as $wide)
            }

            #[inline]
            fn is_step(self) -> bool {
                self.0 >= 0
            }

            #[inline]
            fn to_word(self) -> u64 {
                self.0 as u64
            }

            #[inline]
            fn from_word(word: u64) -> Self {
                Self(word as $bits)
            }

            fn from_f64(value: f64) -> Self {
                Self(libm::round(value * Self::ONE.0 as f64) as $bits)
            }

            fn to_f64(self) -> f64 {
                self.0 as f64 / Self::ONE.0 as f64
            }

            #[inline]
            fn from_int<I: Int>(value: I) -> Self {
                let whole = value.to_i64().clamp(-Self::ONE.wide() as i64, Self::ONE.wide() as i64);
                Self::saturated($wide::from(whole) << Self::FRACTION)
            }

            #[inline]
            fn trunc<I: Int>(self) -> I {
                if self.0 < 0 { self.ceil() } else { self.floor() }
            }

            #[inline]
            fn floor<I: Int>(self) -> I {
                self.whole(0)
            }

            #[inline]
            fn ceil<I: Int>(self) -> I {
                self.whole(Self::ONE.0 - 1)
            }

            #[inline]
            fn round<I: Int>(self) -> I {
                self.whole(Self::HALF - $bits::from(self.0 < 0))
            }

            /// Divides the raw bits, which is exact. `self / divisor` would round or saturate
            /// first.
            #[inline]
            fn floor_div<I: Int>(self, divisor: Self) -> I {
                I::from_i64(Int::floor_div(i64::from(self.0), i64::from(divisor.0)))
            }

            #[inline]
            fn is_nan(self) -> bool {
                false
            }

            #[inline]
            fn is_infinite(self) -> bool {
                false
            }

            /// Rounds as the formula does, but in wide numbers: a table that fits may span more than fits.
            #[inline]
            fn on_line(self, (x0, y0): (Self, Self), (x1, y1): (Self, Self)) -> Self {
                let (along, span) = ($unsigned_wide::from(self.0.abs_diff(x0.0)), $unsigned_wide::from(x1.0.abs_diff(x0.0)));
                let fraction = ((along << Self::FRACTION) + span / 2).checked_div(span).unwrap_or(0) as $wide;
                let rise = fraction.wrapping_mul(y1.wide() - y0.wide());
                Self::saturated(y0.wide() + ((rise + $wide::from(Self::HALF) - $wide::from(rise < 0)) >> Self::FRACTION))
            }

            #[inline]
            fn from_ratio(count: i64, unit: i64) -> Self {
                let (count, unit) = (u128::from(count as u64), u128::from(unit as u64));
                let bits = ((count << Self::FRACTION) + unit / 2).checked_div(unit);
                Self(bits.and_then(|bits| bits.try_into().ok()).unwrap_or($bits::MAX))
            }

            #[inline]
            fn to_nanos(self) -> i64 {
                ((self.wide() * crate::wide::NANOS as $wide + $wide::from(Self::HALF)) >> Self::FRACTION) as i64
            }

            #[inline]
            fn abs(self) -> Self {
                Self(self.0.saturating_abs())
            }

            #[inline]
            fn rem(self, divisor: Self) -> Self {
                Self(Int::rem(self.0, divisor.0))
            }

            fn sqrt(self) -> Self {
                Self::root(self.wide().max(0).unsigned_abs() << Self::FRACTION)
            }

            fn hypot(self, other: Self) -> Self {
                Self::root(self.wide().unsigned_abs().pow(2) + other.wide().unsigned_abs().pow(2))
            }

            #[inline]
            fn pow(self, exponent: Self) -> Self {
                if exponent == Self::ONE + Self::ONE {
                    return self * self;
                }
                Self::from_result(functions::pow::<{ Self::FRACTION }>(self.argument(), exponent.argument()))
            }

            from_functions!(
                exp(), log(), log2(), log10(), sin(), cos(), tan(), asin(), acos(), atan(), atan2(x),
                sinh(), cosh(), tanh()
            );
        }
    };
}

fixed! {
    /// -32,768 to just under 32,768, in steps of 2^-16.
    I16F16(i32), i64, u64
}

fixed! {
    /// -2^31 to just under 2^31, in steps of 2^-32.
    I32F32(i64), i128, u128
}

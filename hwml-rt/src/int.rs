//! `i64` and `i32` as the language's `int`.

use core::fmt::Debug;
use core::ops::{BitAnd, BitOr, BitXor, Not};

/// The number behind the language's `int`.
///
/// Arithmetic saturates, and every operation is total: a division by zero gives 0, and the
/// compiler adds the check that faults on it.
pub trait Int:
    Copy
    + Debug
    + Ord
    + Send
    + Sync
    + 'static
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    /// 0.
    const ZERO: Self;

    /// The nearest value.
    fn from_i64(value: i64) -> Self;
    /// A tick count, saturated to fit.
    fn from_tick(tick: u64) -> Self;
    /// 0 or 1.
    fn from_bool(value: bool) -> Self;
    /// Truncates and saturates; NaN is 0.
    fn from_f64(value: f64) -> Self;
    /// Truncates and saturates; NaN is 0.
    fn from_f32(value: f32) -> Self;
    /// The same value.
    fn to_i64(self) -> i64;
    /// The nearest `f64`.
    fn to_f64(self) -> f64;
    /// The nearest `f32`.
    fn to_f32(self) -> f32;
    /// The value as an array index, unless it is negative or too large.
    fn to_index(self) -> Option<usize>;
    /// The bits, sign-extended, as the compiler and the interpreter hold them.
    fn to_word(self) -> u64;
    /// The inverse of [`Int::to_word`].
    fn from_word(word: u64) -> Self;

    /// The difference modulo 2 to the power of the width.
    #[inline]
    fn modular_sub(self, other: Self) -> Self {
        Self::from_word(self.to_word().wrapping_sub(other.to_word()))
    }

    /// The lowest `count` bits, read as a signed number.
    #[inline]
    fn sign_extend(self, count: Self) -> Self {
        let unused = 64 - count.to_i64().clamp(1, 64) as u32;
        Self::from_word(((self.to_i64() << unused) >> unused) as u64)
    }

    /// `+`.
    fn add(self, other: Self) -> Self;
    /// `-`.
    fn sub(self, other: Self) -> Self;
    /// `*`.
    fn mul(self, other: Self) -> Self;
    /// Unary `-`.
    fn neg(self) -> Self;
    /// The magnitude.
    fn abs(self) -> Self;
    /// -1, 0 or 1.
    fn sign(self) -> Self;
    /// `//`.
    fn floor_div(self, divisor: Self) -> Self;
    /// The quotient rounded to nearest, halves away from zero. `divisor` is above zero.
    fn round_div(self, divisor: Self) -> Self;
    /// `%`: the remainder with the sign of `self`.
    fn rem(self, divisor: Self) -> Self;
    /// `%%`: the remainder with the sign of `divisor`.
    fn modulo(self, divisor: Self) -> Self;
    /// `**` for an exponent that is not negative.
    fn pow(self, exponent: Self) -> Self;
    /// `<<`: drops bits; a count outside the width gives 0.
    fn shl(self, count: Self) -> Self;
    /// `>>`: keeps the sign; a count outside the width leaves only the sign.
    fn shr(self, count: Self) -> Self;
}

macro_rules! int {
    ($int:ident) => {
        impl Int for $int {
            const ZERO: Self = 0;

            #[inline]
            fn from_i64(value: i64) -> Self {
                value.clamp(Self::MIN.into(), Self::MAX.into()) as Self
            }

            #[inline]
            fn from_tick(tick: u64) -> Self {
                Self::try_from(tick).unwrap_or(Self::MAX)
            }

            #[inline]
            fn from_bool(value: bool) -> Self {
                value.into()
            }

            #[inline]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            #[inline]
            fn from_f32(value: f32) -> Self {
                value as Self
            }

            #[inline]
            fn to_i64(self) -> i64 {
                self.into()
            }

            #[inline]
            fn to_f64(self) -> f64 {
                self as f64
            }

            #[inline]
            fn to_f32(self) -> f32 {
                self as f32
            }

            #[inline]
            fn to_index(self) -> Option<usize> {
                self.try_into().ok()
            }

            #[inline]
            fn to_word(self) -> u64 {
                self as u64
            }

            #[inline]
            fn from_word(word: u64) -> Self {
                word as Self
            }

            #[inline]
            fn add(self, other: Self) -> Self {
                self.saturating_add(other)
            }

            #[inline]
            fn sub(self, other: Self) -> Self {
                self.saturating_sub(other)
            }

            #[inline]
            fn mul(self, other: Self) -> Self {
                self.saturating_mul(other)
            }

            #[inline]
            fn neg(self) -> Self {
                self.saturating_neg()
            }

            #[inline]
            fn abs(self) -> Self {
                self.saturating_abs()
            }

            #[inline]
            fn sign(self) -> Self {
                self.signum()
            }

            #[inline]
            fn floor_div(self, divisor: Self) -> Self {
                match self.checked_div(divisor) {
                    Some(quotient) => {
                        let rounded_up =
                            Int::rem(self, divisor) != 0 && (self < 0) != (divisor < 0);
                        quotient.wrapping_sub(rounded_up.into())
                    }
                    None if divisor == 0 => 0,
                    None => Self::MAX,
                }
            }

            #[inline]
            fn round_div(self, divisor: Self) -> Self {
                let (whole, rest) =
                    (self.checked_div(divisor).unwrap_or(0), Int::rem(self, divisor));
                let rounds_away = rest.unsigned_abs() >= divisor.unsigned_abs().div_ceil(2);
                whole.saturating_add(if rounds_away { rest.signum() } else { 0 })
            }

            #[inline]
            fn rem(self, divisor: Self) -> Self {
                self.checked_rem(divisor).unwrap_or(0)
            }

            #[inline]
            fn modulo(self, divisor: Self) -> Self {
                let rest = Int::rem(self, divisor);
                if rest != 0 && (rest < 0) != (divisor < 0) {
                    rest.wrapping_add(divisor)
                } else {
                    rest
                }
            }

            #[inline]
            fn pow(self, exponent: Self) -> Self {
                // Beyond 64 only an exponent's parity matters.
                let exponent = if exponent > 64 { 64 + (exponent & 1) } else { exponent };
                self.saturating_pow(exponent.try_into().unwrap_or(0))
            }

            #[inline]
            fn shl(self, count: Self) -> Self {
                let count = u32::try_from(count).unwrap_or(Self::BITS);
                self.checked_shl(count).unwrap_or(0)
            }

            #[inline]
            fn shr(self, count: Self) -> Self {
                let count = u32::try_from(count).unwrap_or(Self::BITS);
                self.wrapping_shr(count.min(Self::BITS - 1))
            }
        }
    };
}

int!(i64);
int!(i32);

//! `f64` and `f32` as the language's `float`. Functions come from `libm`, not from the platform,
//! so that every target computes the same bits.

use libm::Libm;

use crate::clock::{ON_GRID, off_grid_time};
use crate::{Int, Rate, Real};

macro_rules! from_libm {
    ($float:ty: $($name:ident($($other:ident)?) = $function:ident),* $(,)?) => {$(
        #[inline]
        fn $name(self $(, $other: Self)?) -> Self {
            Libm::<$float>::$function(self $(, $other)?)
        }
    )*};
}

macro_rules! float {
    ($float:ident, $bits:ty, $int_from:ident, $int_to:ident) => {
        impl Real for $float {
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;

            // Measured steps are summed in `f64` under both profiles: an `f32` sum drifts in seconds.
            type Clock = f64;
            const CLOCK_START: f64 = ON_GRID;

            #[inline]
            fn time(clock: &mut f64, tick: u64, rate: Rate, step: Option<Self>) -> Self {
                match off_grid_time(clock, tick, rate, step.map(Real::to_f64)) {
                    Some(seconds) => seconds as Self,
                    None => tick as Self / rate.hertz() as Self,
                }
            }

            #[inline]
            fn is_step(self) -> bool {
                (0.0..Self::INFINITY).contains(&self)
            }

            #[inline]
            fn from_ratio(count: i64, unit: i64) -> Self {
                count as Self / unit as Self
            }

            #[inline]
            fn to_nanos(self) -> i64 {
                (f64::from(self) * crate::wide::NANOS as f64 + 0.5) as i64
            }

            #[inline]
            fn to_word(self) -> u64 {
                self.to_bits().into()
            }

            #[inline]
            fn from_word(word: u64) -> Self {
                Self::from_bits(word as $bits)
            }

            #[inline]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            #[inline]
            fn to_f64(self) -> f64 {
                self.into()
            }

            #[inline]
            fn from_int<I: Int>(value: I) -> Self {
                value.$int_to()
            }

            #[inline]
            fn trunc<I: Int>(self) -> I {
                I::$int_from(self)
            }

            // `floor`, `ceil` and `round` truncate and then adjust, which avoids a call into
            // `libm`.
            #[inline]
            fn floor<I: Int>(self) -> I {
                let whole = I::$int_from(self);
                whole.sub(I::from_bool(whole.$int_to() > self))
            }

            #[inline]
            fn ceil<I: Int>(self) -> I {
                let whole = I::$int_from(self);
                whole.add(I::from_bool(whole.$int_to() < self))
            }

            #[inline]
            fn round<I: Int>(self) -> I {
                let whole = I::$int_from(self);
                let fraction = self - whole.$int_to();
                whole
                    .add(I::from_bool(fraction >= 0.5))
                    .sub(I::from_bool(fraction <= -0.5))
            }

            #[inline]
            fn is_nan(self) -> bool {
                $float::is_nan(self)
            }

            #[inline]
            fn is_infinite(self) -> bool {
                $float::is_infinite(self)
            }

            #[inline]
            fn abs(self) -> Self {
                $float::abs(self)
            }

            // A remainder is exact wherever it is computed, and `libm`'s would link panic machinery.
            #[inline]
            fn rem(self, divisor: Self) -> Self {
                self % divisor
            }

            // IEEE 754 fixes every bit of a square root, so the processor's own may be used.
            #[cfg(feature = "std")]
            #[inline]
            fn sqrt(self) -> Self {
                $float::sqrt(self)
            }

            #[cfg(not(feature = "std"))]
            from_libm!($float: sqrt() = sqrt);

            #[inline]
            fn sin_cos(self) -> (Self, Self) {
                Libm::<$float>::sincos(self)
            }

            #[inline]
            fn hypot_beside(self, other: Self, limit: Self) -> Self {
                // Far more than the rounding of the squares and of `hypot` together.
                const MARGIN: $float = 16.0 * $float::EPSILON;
                let (squares, mark) = (self * self + other * other, limit * limit);
                // Outside these limits, a square that overflows or underflows could mislead.
                let is_ordinary = (1e-9..1e9).contains(&limit);
                if is_ordinary && squares < mark * (1.0 - MARGIN) {
                    0.0
                } else if is_ordinary && squares > mark * (1.0 + MARGIN) {
                    Self::INFINITY
                } else {
                    Real::hypot(self, other)
                }
            }

            from_libm!($float:
                pow(exponent) = pow, hypot(other) = hypot, atan2(x) = atan2,
                exp() = exp, log() = log, log2() = log2, log10() = log10,
                sin() = sin, cos() = cos, tan() = tan,
                asin() = asin, acos() = acos, atan() = atan,
                sinh() = sinh, cosh() = cosh, tanh() = tanh,
            );
        }
    };
}

float!(f64, u64, from_f64, to_f64);
float!(f32, u32, from_f32, to_f32);

#[cfg(test)]
mod tests {
    use super::*;

    /// Numbers of every size and sign, and the neighbours of each multiple of 45°.
    fn samples<R: Real>() -> impl Iterator<Item = R> {
        let spread = (0..200_000_u64).map(|k| k.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let octants = (-40..40).map(|k| R::from_f64(f64::from(k) * core::f64::consts::FRAC_PI_4));
        let near =
            octants.flat_map(|x| (-50..50).map(move |by| x.to_word().wrapping_add_signed(by)));
        spread.chain(near).map(R::from_word)
    }

    fn sine_and_cosine_agree<R: Real>() {
        let bits = |x: R| if x.is_nan() { u64::MAX } else { x.to_word() };
        for x in samples::<R>() {
            let (sine, cosine) = x.sin_cos();
            assert_eq!([sine, cosine].map(bits), [x.sin(), x.cos()].map(bits), "{x:?}");
        }
    }

    #[test]
    fn sin_cos_has_the_bits_of_sin_and_of_cos() {
        sine_and_cosine_agree::<f64>();
        sine_and_cosine_agree::<f32>();
    }

    fn lengths_compare_alike<R: Real>() {
        let special = [0.0, 1.0, 12.0, f64::INFINITY, f64::NAN].map(R::from_f64);
        for (x, turn) in samples::<R>().step_by(7).chain(special).zip(0..) {
            for y in special.into_iter().chain([x * R::from_f64(f64::from(turn % 97) / 31.0)]) {
                let length = x.hypot(y);
                let near = [-40, -9, -1, 0, 1, 9, 40]
                    .map(|by| R::from_word(length.to_word().wrapping_add_signed(by)));
                for limit in near.into_iter().chain(special).chain([-R::ONE]) {
                    let found = x.hypot_beside(y, limit).partial_cmp(&limit);
                    assert_eq!(found, length.partial_cmp(&limit), "{x:?}, {y:?}, {limit:?}");
                }
            }
        }
    }

    #[test]
    fn hypot_beside_compares_as_hypot_does() {
        lengths_compare_alike::<f64>();
        lengths_compare_alike::<f32>();
    }
}

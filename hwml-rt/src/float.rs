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

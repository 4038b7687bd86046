//! Converts a `uom` port's value between SI units and the port's own unit.
//!
//! Plain division would get about one number in eight wrong in the last bit, so that 0.3 mm could
//! fail `gap >= 0.3`. Neighbouring numbers can also share one SI value. Of the numbers that fit,
//! [`decimal_from_si`] therefore picks the one that a person would have written.

use crate::Real;

/// The floats that a `uom` quantity holds.
pub trait Decimal: Real {
    /// The nearest number with 14 significant digits in `f64`, or 6 in `f32`. The digits are
    /// counted from the first of `size`, which is at least the number's own magnitude.
    fn nearest_decimal(self, size: Self) -> Self;
}

/// 10⁰ to 10²², each of which `f64` holds exactly.
const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

macro_rules! decimal {
    ($float:ty, $exact_powers:literal) => {
        impl Decimal for $float {
            #[inline]
            fn nearest_decimal(self, size: Self) -> Self {
                const FRACTION: u32 = <$float>::MANTISSA_DIGITS - 1;
                /// The count of digits stays three bits below what the float holds, so that four
                /// roundings cannot move it by a half.
                const TOP: usize = (<$float>::MAX_EXP as u32 + FRACTION - 4) as usize;
                /// Adding this and taking it away again rounds to a whole number.
                const ROUNDER: $float = (3u64 << (FRACTION - 1)) as $float;
                /// For each binary exponent from `TOP` down, the largest power of ten that fits.
                const SHIFTS: [$float; $exact_powers * 10 / 3 + 2] = {
                    let mut shifts = [1.0; $exact_powers * 10 / 3 + 2];
                    let mut bits = 0;
                    while bits < shifts.len() {
                        shifts[bits] = POWERS_OF_TEN[bits * 3 / 10] as $float;
                        bits += 1;
                    }
                    shifts
                };
                let spare_bits = TOP.saturating_sub((size.to_bits() >> FRACTION) as usize);
                let shift = SHIFTS[Ord::min(spare_bits, SHIFTS.len() - 1)];
                ((self * shift + ROUNDER) - ROUNDER).copysign(self) / shift
            }
        }
    };
}

decimal!(f64, 22);
decimal!(f32, 10);

/// `si / scale`, which recovers the original number exactly if its last three bits are zero, as
/// those of whole numbers are. It costs much less than [`decimal_from_si`].
///
/// It multiplies by `1 / scale` rounded up, so the product is 0 to 7 ulp above the original.
/// Clearing the last three bits removes that excess, and leaves NaN and the infinities as they are.
#[inline]
pub fn from_si<R: Real>(si: R, scale: R) -> R {
    let inverse = R::from_word((R::ONE / scale).to_word().wrapping_add(2));
    R::from_word((si * inverse).to_word() & !7)
}

/// The inverse of [`to_si`]. It is exact for each of `marks`, and for every [short
/// decimal](short_decimal).
#[inline]
pub fn decimal_from_si<R: Decimal>(si: R, scale: R, offset: R, marks: &[R]) -> R {
    let scaled = si * (R::ONE / scale);
    let plain = if offset == R::ZERO { scaled } else { scaled - offset };
    let mut candidates = marks.iter().copied().chain([short_decimal(plain, offset)]);
    candidates.find(|&value| to_si(value, scale, offset) == si).unwrap_or(plain)
}

/// The nearest number to `value` whose digits all survive the trip through SI units. A temperature
/// scale's `offset` uses up some of the digits.
#[inline]
pub fn short_decimal<R: Decimal>(value: R, offset: R) -> R {
    if offset == R::ZERO {
        return value.nearest_decimal(value.abs());
    }
    // Adding zero keeps a rounding error from turning 0 °F into -0.
    value.nearest_decimal((value.abs() + offset) * R::from_f64(2.0)) + R::ZERO
}

/// Converts `value` to SI units exactly as `uom` does.
#[inline]
pub fn to_si<R: Real>(value: R, scale: R, offset: R) -> R {
    (value + offset) * scale
}

#[cfg(test)]
mod tests {
    use core::str::FromStr;

    use proptest::prelude::*;

    use super::*;

    fn round_trip<R: Decimal>(value: R, scale: f64, offset: f64) -> R {
        let (scale, offset) = (R::from_f64(scale), R::from_f64(offset));
        decimal_from_si(to_si(value, scale, offset), scale, offset, &[])
    }

    fn arrives<R: Decimal + FromStr>(digits: i64, exponent: i32, scale: f64, offset: f64) -> bool {
        let value: R = std::format!("{digits}e{exponent}").parse().ok().unwrap();
        round_trip(value, scale, offset).to_word() == value.to_word()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn short_decimals_arrive_exactly(digits in -99_999_999_999_999..100_000_000_000_000_i64, cut in 0..14_u32, exponent in -22..=0, power in -20.0..20.0) {
            let (digits, scale) = (digits / 10_i64.pow(cut), libm::exp(power));
            prop_assert!(arrives::<f64>(digits, exponent, scale, 0.0));
            prop_assert!(arrives::<f32>(digits % 100_000, exponent.max(-10), scale, 0.0));
            prop_assert!(arrives::<f32>(digits % (1 << 21), 0, scale, 0.0));
        }

        #[test]
        fn temperatures_arrive_exactly(hundredths in -27_000..300_000_i64, more in 0..100_000_000_i64) {
            for (scale, offset) in [(1.0, 273.15), (5.0 / 9.0, 459.67)] {
                prop_assert!(arrives::<f64>(hundredths * 100_000_000 + more, -10, scale, offset));
                prop_assert!(arrives::<f32>(hundredths, -2, scale, offset));
            }
        }

        #[test]
        fn any_number_arrives_within_three_ulp(digits in -10.0..10.0_f64, size in -500.0..500.0, power in -20.0..20.0) {
            let value = digits * libm::exp(size);
            let found = round_trip(value, libm::exp(power), 0.0);
            prop_assert!(found.to_bits().abs_diff(value.to_bits()) <= 3);
        }
    }

    fn check_scales<R: Real>(epsilon: f64) {
        for step in 1..400 {
            let scale = R::from_f64(libm::pow(1.0913, f64::from(step - 200)));
            for whole in (-1100..1100).chain(2_097_000..2_097_152) {
                let value = R::from_int(whole);
                assert_eq!(from_si(value * scale, scale), value, "{scale:?}");
                let tenths = R::from_f64(f64::from(whole) / 10.0);
                let error = (from_si(tenths * scale, scale) - tenths).to_f64();
                assert!(error.abs() <= 8.0 * epsilon * tenths.to_f64().abs());
            }
        }
    }

    #[test]
    fn the_quick_way_is_exact_for_whole_numbers_and_within_eight_ulp_for_others() {
        check_scales::<f64>(f64::EPSILON);
        check_scales::<f32>(f32::EPSILON.into());
    }

    #[test]
    fn what_is_not_finite_stays_so() {
        assert!(from_si(f64::from_bits(f64::INFINITY.to_bits() + 1), 1e-3).is_nan());
        assert_eq!(from_si(f64::NEG_INFINITY, 1e-3), f64::NEG_INFINITY);
        assert!(decimal_from_si(f64::from_bits(u64::MAX), 1e-3, 273.15, &[0.1]).is_nan());
        assert_eq!(decimal_from_si(f64::NEG_INFINITY, 1e-3, -0.0, &[]), f64::NEG_INFINITY);
    }

    #[test]
    fn marks_arrive_exactly() {
        for third in (1..1000).map(|whole| f64::from(whole) / 3.0) {
            assert_eq!(decimal_from_si(to_si(third, 1e-3, -0.0), 1e-3, -0.0, &[third]), third);
        }
    }
}

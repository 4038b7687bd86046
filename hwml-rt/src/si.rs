//! Reading a `uom` port, which holds SI units, into the port's own unit.
//!
//! Dividing by the unit's size would leave one whole number in eight an ulp off, and 800 lbf could
//! then be above a limit of 800.

use crate::Real;

/// `si / scale`, exact for every number whose last three bits are zero, whole numbers among them.
///
/// The inverse is rounded up, so the product is never below the number that `si` was made from,
/// and less than eight ulp above it. NaN and the infinities survive the mask.
#[inline]
pub fn from_si<R: Real>(si: R, scale: R) -> R {
    let inverse = R::from_word((R::ONE / scale).to_word().wrapping_add(2));
    R::from_word((si * inverse).to_word() & !7)
}

/// The inverse of [`to_si`], exact for whole numbers and for each of `marks`.
#[inline]
pub fn from_si_among<R: Real>(si: R, scale: R, offset: R, marks: &[R]) -> R {
    let plain = si / scale - offset;
    let whole = R::from_int(plain.round::<i32>());
    let mut candidates = marks.iter().copied().chain([whole]);
    candidates.find(|&value| to_si(value, scale, offset) == si).unwrap_or(plain)
}

/// What `uom` makes of `value` in a unit of this size and offset.
#[inline]
pub fn to_si<R: Real>(value: R, scale: R, offset: R) -> R {
    (value + offset) * scale
}

#[cfg(test)]
mod tests {
    use super::*;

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
    fn whole_numbers_are_exact_at_any_scale_and_others_within_eight_ulp() {
        check_scales::<f64>(f64::EPSILON);
        check_scales::<f32>(f32::EPSILON.into());
    }

    #[test]
    fn what_is_not_finite_stays_so() {
        for read in [|si| from_si(si, 1e-3), |si| from_si_among(si, 1e-3, 273.15, &[0.1])] {
            assert!(read(f64::from_bits(u64::MAX)).is_nan());
            assert!(read(f64::from_bits(f64::INFINITY.to_bits() + 1)).is_nan());
            assert_eq!(read(f64::NEG_INFINITY), f64::NEG_INFINITY);
        }
    }

    #[test]
    fn temperatures_and_marks_are_exact() {
        for value in (-400..3000).map(f64::from).chain([98.6]) {
            let (scale, offset) = (5.0 / 9.0, 459.67);
            assert_eq!(from_si_among(to_si(value, scale, offset), scale, offset, &[98.6]), value);
        }
    }
}

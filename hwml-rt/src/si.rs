//! Converts a `uom` port's value from SI units back to the port's own unit.
//!
//! Plain division would get about one whole number in eight wrong in the last bit. An input of 800
//! lbf could then exceed a limit of 800.

use crate::Real;

/// `si / scale`, which recovers the original number exactly if its last three bits are zero, as
/// those of whole numbers are.
///
/// It multiplies by `1 / scale` rounded up, so the product is 0 to 7 ulp above the original.
/// Clearing the last three bits removes that excess, and leaves NaN and the infinities as they are.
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

/// Converts `value` to SI units exactly as `uom` does.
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

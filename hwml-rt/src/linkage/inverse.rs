//! Inverts integer operations: finds the operands that can give a result, allowing for saturation.

use crate::Int;
use crate::interval::Ints;

/// Stands for "no limit": further from zero than any sum or quotient that matters.
const FAR: i128 = 1 << 126;

/// The exact results that saturate into `result`.
#[inline(always)]
fn unsaturated(result: Ints) -> (i128, i128) {
    (
        if result.lo == i64::MIN { -FAR } else { result.lo as i128 },
        if result.hi == i64::MAX { FAR } else { result.hi as i128 },
    )
}

/// The 64-bit integers from `lo` to `hi`.
#[inline(always)]
fn fitted(lo: i128, hi: i128) -> Ints {
    const MIN: i128 = i64::MIN as i128;
    const MAX: i128 = i64::MAX as i128;
    if lo > MAX || hi < MIN {
        return Ints::EMPTY;
    }
    Ints {
        lo: if lo < MIN { i64::MIN } else { lo as i64 },
        hi: if hi > MAX { i64::MAX } else { hi as i64 },
    }
}

/// `x` in `x + other`.
pub(super) fn addend(result: Ints, other: Ints) -> Ints {
    let (lo, hi) = unsaturated(result);
    fitted(lo - other.hi as i128, hi - other.lo as i128)
}

/// `x` in `x - other`.
pub(super) fn minuend(result: Ints, other: Ints) -> Ints {
    let (lo, hi) = unsaturated(result);
    fitted(lo + other.lo as i128, hi + other.hi as i128)
}

/// `x` in `other - x`.
pub(super) fn subtrahend(result: Ints, other: Ints) -> Ints {
    let (lo, hi) = unsaturated(result);
    fitted(other.lo as i128 - hi, other.hi as i128 - lo)
}

/// The members `x` of `own` for which `x * other` can be in `result`.
pub(super) fn factor(own: Ints, result: Ints, other: Ints) -> Ints {
    if result.lo > 0 && other.lo > 0 && result.hi < i64::MAX {
        let lo = Int::floor_div(result.lo - 1, other.hi).wrapping_add(1);
        return Ints::new(lo, Int::floor_div(result.hi, other.lo));
    }
    if result.contains(0) && other.contains(0) {
        return own;
    }
    let (lo, hi) = unsaturated(result);
    other.by_sign(|other| {
        let (lo, hi, least, most) = if other.lo > 0 {
            (lo, hi, other.lo as i128, other.hi as i128)
        } else {
            (-hi, -lo, -(other.hi as i128), -(other.lo as i128))
        };
        let floor = |a: i128, b: i128| a.checked_div_euclid(b).unwrap_or(a);
        let from = -floor(-lo, if lo < 0 { least } else { most });
        let to = floor(hi, if hi < 0 { most } else { least });
        own.meet(fitted(from, to))
    })
}

/// The members `x` of `own` for which `abs(x)` is in `result`.
pub(super) fn signed(own: Ints, result: Ints) -> Ints {
    own.meet(result).hull(own.meet(subtrahend(result, Ints::point(0))))
}

/// Limits on `x` such that `x ** exponent` is in `result`, for a positive exponent.
pub(super) fn base(own: Ints, result: Ints, exponent: i64) -> Ints {
    if result.lo == i64::MIN || result.hi == i64::MAX {
        return own;
    }
    let largest = libm::pow(result.abs().hi as f64, 1.0 / exponent as f64);
    let limit = Int::add((largest * (1.0 + 1e-9)) as i64, 1);
    Ints::new(Int::neg(limit), limit)
}

/// `a` and `b` in `a // b`.
pub(super) fn division(result: Ints, a: Ints, b: Ints) -> (Ints, Ints) {
    if b.lo <= 0 {
        return (a, b);
    }
    // The dividend is from `result * b` up to just below `(result + 1) * b`.
    let (lo, next) = (result.lo as i128, result.hi as i128 + 1);
    let (least, most) = (b.lo as i128, b.hi as i128);
    let dividend = fitted(
        lo * if lo < 0 { most } else { least },
        next * (if next < 0 { least } else { most }) - 1,
    );
    let mut divisor = b;
    if a.lo >= 0 && result.lo > 0 {
        divisor.hi = Int::floor_div(a.hi, result.lo);
    }
    if a.lo >= 0 && result.hi >= 0 && result.hi < i64::MAX {
        divisor.lo = Int::add(Int::floor_div(a.lo, result.hi + 1), 1);
    }
    (dividend, divisor)
}

/// Moves each end of `own` inward to the next `x` whose `x %% divisor` is in `result`.
pub(super) fn congruent(own: Ints, result: Ints, divisor: i64) -> Ints {
    let step = |from: i64, to: i64| Int::modulo(Int::sub(to, from), divisor) as i128;
    let (first, last) = (Int::modulo(own.lo, divisor), Int::modulo(own.hi, divisor));
    let up = if result.contains(first) { 0 } else { step(first, result.lo) };
    let down = if result.contains(last) { 0 } else { step(result.hi, last) };
    fitted(own.lo as i128 + up, own.hi as i128 - down)
}

//! Arithmetic on `f64` that rounds up, so that an upper bound stays one. An exact result is kept,
//! which is what lets whole numbers count. A lower bound is the upper bound of the negation.

use hwml_rt::interval::{Ints, Reals};

/// From here on, an `f64` does not hold every whole number.
pub const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// Below this, the error of a product may itself be rounded away.
const TINY: f64 = 1e-290;

/// Stands for a result that is infinite or NaN.
fn beyond(result: f64) -> f64 {
    if result < 0.0 { f64::MIN } else { f64::INFINITY }
}

#[inline(always)]
pub fn add(a: f64, b: f64) -> f64 {
    let sum = a + b;
    // Knuth's two-sum gives the error of the addition exactly.
    let part = sum - a;
    let error = (a - (sum - part)) + (b - part);
    if error <= 0.0 {
        sum
    } else if sum.is_finite() {
        sum.next_up()
    } else {
        beyond(sum)
    }
}

pub fn mul(a: f64, b: f64) -> f64 {
    let product = a * b;
    if a == 0.0 || b == 0.0 {
        0.0
    } else if !product.is_finite() {
        beyond(product)
    } else if a == 1.0 || a == -1.0 || b == 1.0 || b == -1.0 {
        product
    } else if product.abs() < TINY || a.mul_add(b, -product) > 0.0 {
        product.next_up()
    } else {
        product
    }
}

/// `divisor` is finite and above zero.
pub fn div(a: f64, divisor: f64) -> f64 {
    let quotient = a / divisor;
    if !quotient.is_finite() {
        beyond(quotient)
    } else if divisor == 1.0 || a == 0.0 || -mul(-quotient, divisor) >= a {
        quotient
    } else {
        quotient.next_up()
    }
}

/// An interval that holds all of `ints`.
pub fn of_ints(ints: Ints) -> Reals {
    let (lo, hi) = (ints.lo as f64, ints.hi as f64);
    Reals::new(
        if lo <= -EXACT || lo >= EXACT { lo.next_down() } else { lo },
        if hi <= -EXACT || hi >= EXACT { hi.next_up() } else { hi },
    )
}

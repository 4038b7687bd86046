//! The transcendental functions in integer arithmetic, for both fixed-point formats.
//!
//! Arguments have 32 fraction bits and results 62, so the caller rounds just once. `FRACTION` is
//! the caller's own number of fraction bits: the narrow format needs fewer terms of each series.

/// The fraction bits of an argument.
pub const ARGUMENT_BITS: u32 = 32;
/// The fraction bits of a result.
pub const RESULT_BITS: u32 = 62;

const ONE: i64 = 1 << RESULT_BITS;
const HALF_PI: i64 = 0x6487_ED51_10B4_611A;
const LN_2: i64 = 0x2C5C_85FD_F473_DE6B;
const LOG2_E: i64 = 0x5C55_1D94_AE0B_F85E;
const LOG10_2: i64 = 0x1344_1350_9F79_FEF3;
const SQRT_2: i64 = 0x5A82_7999_FCEF_3242;
/// 1 / 2π with 96 fraction bits: enough to reduce the largest angle without loss.
const TURNS_PER_RADIAN: i128 = 0x28BE_60DB_9391_054A_7F09_D5F4;
/// Stands for infinity: too large for either format, but small enough to add and negate.
const HUGE: i128 = 1 << 110;

/// `1 / n!` for `n` = `first`, `first + step`, ...
const fn factorial_series<const TERMS: usize>(first: usize, step: usize) -> [i64; TERMS] {
    let mut series = [0; TERMS];
    let (mut term, mut n, mut coefficient) = (0, 0, ONE);
    while term < TERMS {
        if n == first + term * step {
            series[term] = coefficient;
            term += 1;
        }
        n += 1;
        coefficient /= n as i64;
    }
    series
}

const EXP: [i64; 16] = factorial_series(0, 1);
const COSINE: [i64; 10] = factorial_series(0, 2);
const SINE: [i64; 10] = factorial_series(1, 2);
/// 1, 1/3, 1/5, ...: the series of both `atan` and `atanh`.
const ODD_RECIPROCALS: [i64; 14] = {
    let mut series = [0; 14];
    let mut term = 0;
    while term < series.len() {
        series[term] = ONE / (2 * term as i64 + 1);
        term += 1;
    }
    series
};

const HALF_BITS: u32 = RESULT_BITS / 2;

const fn is_narrow(fraction: u32) -> bool {
    fraction < ARGUMENT_BITS
}

/// `a * b` to 30 bits, in one 64-bit multiplication. The product is below 2.
fn roughly_times(a: i64, b: i64) -> i64 {
    (a >> HALF_BITS).wrapping_mul(b >> HALF_BITS)
}

/// `a * b` to 60 bits. On a 32-bit processor this is far cheaper than a 128-bit product.
fn times(a: i64, b: i64) -> i64 {
    let across =
        |low: i64, high: i64| ((low & ((1 << HALF_BITS) - 1)) * (high >> HALF_BITS)) >> HALF_BITS;
    roughly_times(a, b).wrapping_add(across(a, b) + across(b, a))
}

/// `a * b` for an `a` too large for [`times`].
fn wide_times(a: i128, b: i64) -> i128 {
    (a >> RESULT_BITS) * i128::from(b) + i128::from(times(a as i64 & (ONE - 1), b))
}

/// `a / b` for operands below 2^65.
fn over(a: i128, b: i128) -> i128 {
    (a << RESULT_BITS).checked_div(b).unwrap_or(HUGE).clamp(-HUGE, HUGE)
}

/// `a / b` for an `a` no larger than the positive `b`; to 28 bits for the narrow format.
fn ratio<const FRACTION: u32>(a: i128, b: i128) -> i64 {
    if !is_narrow(FRACTION) {
        return over(a, b) as i64;
    }
    let excess = (128 - HALF_BITS).saturating_sub(b.leading_zeros());
    let quotient = (((a >> excess) as i64) << HALF_BITS).checked_div((b >> excess) as i64);
    quotient.unwrap_or(0) << HALF_BITS
}

/// Evaluates the polynomial `series` at `x`. `I16F16` uses only the first `terms` coefficients, and
/// multiplies at full precision only for the first `exact` of them.
fn polynomial<const FRACTION: u32>(series: &[i64], (terms, exact): (usize, usize), x: i64) -> i64 {
    let used = series.get(..terms).filter(|_| is_narrow(FRACTION)).unwrap_or(series);
    let step =
        |sum, (power, &coefficient): (usize, &i64)| match is_narrow(FRACTION) && power >= exact {
            true => coefficient + roughly_times(sum, x),
            false => coefficient + times(sum, x),
        };
    used.iter().enumerate().rev().fold(0, step)
}

/// The sine of an angle in 2^-64 turns.
fn sine_of_turns<const FRACTION: u32>(turns: u64) -> i128 {
    let quadrant = turns.wrapping_add(1 << 61) >> 62;
    let x = times(turns.wrapping_sub(quadrant << 62) as i64, HALF_PI);
    let square = -times(x, x);
    let value = match quadrant & 1 {
        0 => times(x, polynomial::<FRACTION>(&SINE, (5, 1), square)),
        _ => polynomial::<FRACTION>(&COSINE, (6, 1), square),
    };
    if quadrant < 2 { value } else { -value }.into()
}

fn turns(radians: i64) -> u64 {
    // Whole turns overflow and drop out, which leaves the fraction of a turn.
    (i128::from(radians).wrapping_mul(TURNS_PER_RADIAN) >> 64) as u64
}

pub fn sin<const FRACTION: u32>(x: i64) -> i128 {
    sine_of_turns::<FRACTION>(turns(x))
}

pub fn cos<const FRACTION: u32>(x: i64) -> i128 {
    sine_of_turns::<FRACTION>(turns(x).wrapping_add(1 << 62))
}

pub fn tan<const FRACTION: u32>(x: i64) -> i128 {
    over(sin::<FRACTION>(x), cos::<FRACTION>(x))
}

/// Only the ratio of `y` to `x` matters, so they may have any one number of fraction bits.
pub fn atan2<const FRACTION: u32>(y: i64, x: i64) -> i128 {
    let (rise, run) = (i128::from(y).abs(), i128::from(x).abs());
    let half_pi = i128::from(HALF_PI);
    // Turn by a multiple of 45° to within 22.5° of the axis, where the series is quick.
    let (base, tangent) = if rise == 0 {
        (0, 0)
    } else if rise * 70 <= run * 29 {
        (0, ratio::<FRACTION>(rise, run))
    } else if run * 70 <= rise * 29 {
        (half_pi, -ratio::<FRACTION>(run, rise))
    } else {
        (half_pi / 2, ratio::<FRACTION>(rise - run, rise + run))
    };

    let series = polynomial::<FRACTION>(&ODD_RECIPROCALS, (7, 0), -times(tangent, tangent));
    let acute = base + i128::from(times(tangent, series));
    let angle = if x < 0 { 2 * half_pi - acute } else { acute };
    if y < 0 { -angle } else { angle }
}

pub fn atan<const FRACTION: u32>(x: i64) -> i128 {
    atan2::<FRACTION>(x, 1 << ARGUMENT_BITS)
}

pub fn asin<const FRACTION: u32>(x: i64) -> i128 {
    let sine = x.clamp(-1 << ARGUMENT_BITS, 1 << ARGUMENT_BITS) << (RESULT_BITS - ARGUMENT_BITS);
    let cosine = match is_narrow(FRACTION) {
        true => (ONE - roughly_times(sine, sine)).unsigned_abs().isqrt() << HALF_BITS,
        false => (i128::from(ONE).pow(2) - i128::from(sine).pow(2)).unsigned_abs().isqrt() as u64,
    };
    atan2::<FRACTION>(sine, cosine as i64)
}

pub fn acos<const FRACTION: u32>(x: i64) -> i128 {
    i128::from(HALF_PI) - asin::<FRACTION>(x)
}

/// 2 to a power that has 62 fraction bits.
fn exp2<const FRACTION: u32>(power: i128) -> i128 {
    let one = i128::from(ONE);
    let power = power.clamp(-64 * one, 40 * one);
    let whole = (power + one / 2) >> RESULT_BITS;
    let rest = times((power - whole * one) as i64, LN_2);
    let mantissa = i128::from(polynomial::<FRACTION>(&EXP, (10, 4), rest));
    (mantissa << 40).wrapping_shr((40 - whole) as u32)
}

pub fn exp<const FRACTION: u32>(x: i64) -> i128 {
    exp2::<FRACTION>((i128::from(x) * i128::from(LOG2_E)) >> ARGUMENT_BITS)
}

pub fn sinh<const FRACTION: u32>(x: i64) -> i128 {
    (exp::<FRACTION>(x) - exp::<FRACTION>(x.saturating_neg())) / 2
}

pub fn cosh<const FRACTION: u32>(x: i64) -> i128 {
    (exp::<FRACTION>(x) + exp::<FRACTION>(x.saturating_neg())) / 2
}

pub fn tanh<const FRACTION: u32>(x: i64) -> i128 {
    let one = i128::from(ONE);
    let decay = exp::<FRACTION>(x.saturating_abs().saturating_mul(-2));
    (ratio::<FRACTION>(one - decay, one + decay) * x.signum()).into()
}

fn log2_of_magnitude<const FRACTION: u32>(x: u64) -> i128 {
    let Some(top_bit) = x.checked_ilog2() else {
        return -HUGE;
    };
    // `x` is `mantissa / unit * 2^whole`, and that quotient is within √2 of 1.
    let mantissa = i128::from((x << (63 - top_bit)) >> 1);
    let above = mantissa > SQRT_2.into();
    let unit = i128::from(ONE) << u32::from(above);
    let whole = i128::from(top_bit + u32::from(above)) - i128::from(ARGUMENT_BITS);
    let z = ratio::<FRACTION>(mantissa - unit, mantissa + unit);
    let natural = times(2 * z, polynomial::<FRACTION>(&ODD_RECIPROCALS, (4, 0), times(z, z)));
    (whole << RESULT_BITS) + i128::from(times(natural, LOG2_E))
}

pub fn log2<const FRACTION: u32>(x: i64) -> i128 {
    log2_of_magnitude::<FRACTION>(x.max(0).unsigned_abs())
}

pub fn log<const FRACTION: u32>(x: i64) -> i128 {
    wide_times(log2::<FRACTION>(x), LN_2)
}

pub fn log10<const FRACTION: u32>(x: i64) -> i128 {
    wide_times(log2::<FRACTION>(x), LOG10_2)
}

/// For a negative base, the exponent's whole part decides the sign. If the exponent has a fraction,
/// a separate check faults the tick.
pub fn pow<const FRACTION: u32>(base: i64, exponent: i64) -> i128 {
    // The exponent magnifies the error of the logarithm, so both formats take the precise one.
    let power =
        log2_of_magnitude::<ARGUMENT_BITS>(base.unsigned_abs()).saturating_mul(exponent.into());
    let magnitude = exp2::<FRACTION>(power >> ARGUMENT_BITS);
    let odd = (exponent >> ARGUMENT_BITS) & 1 == 1;
    if base < 0 && odd { -magnitude } else { magnitude }
}

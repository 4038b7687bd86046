//! Sweeps each operation against `f64`. The bounds here are those of `docs/profiles.md`.

use super::{I16F16, I32F32};
use crate::{Rate, Real};

/// Test values: the limits, small whole numbers, and `count` values of every size in both signs.
fn samples<R: Real>(count: usize) -> impl Iterator<Item = R> + Clone {
    let ends = [f64::MIN, f64::MAX, 0.0, 1.0, -1.0, 2.0, -2.0, 3.0, 0.5].map(R::from_f64);
    let width = 8 * size_of::<R>() as u64;
    let spread = (1..=count as u64).map(move |n| {
        let scrambled = n.wrapping_mul(0x9E37_79B9_7F4A_7C15) as i64;
        R::from_word((scrambled >> (64 - width + n % width)) as u64)
    });
    // Only values that `f64` holds exactly, so that the reference sees the same argument.
    ends.into_iter().chain(spread.map(|x| R::from_f64(x.to_f64())))
}

fn assert_near<R: Real>(
    what: &str,
    arguments: &[R],
    found: R,
    exact: f64,
    steps: f64,
    relative: f64,
) {
    if exact.is_nan() {
        return;
    }
    let exact = exact.clamp(R::from_f64(f64::MIN).to_f64(), R::from_f64(f64::MAX).to_f64());
    let allowed = steps * R::from_word(1).to_f64() + relative * exact.abs();
    assert!(
        (found.to_f64() - exact).abs() <= allowed,
        "{what}{arguments:?} is {found:?}, not {exact}"
    );
}

/// What the reference itself may be off by.
const REFERENCE: f64 = 2.0 * f64::EPSILON;

type Unary<R> = (&'static str, fn(R) -> R, fn(f64) -> f64);
type Binary<R> = (&'static str, fn(R, R) -> R, fn(f64, f64) -> f64);

fn sweep_unary<R: Real>() {
    let functions: [Unary<R>; 12] = [
        ("exp", R::exp, libm::exp),
        ("log", R::log, libm::log),
        ("log2", R::log2, libm::log2),
        ("log10", R::log10, libm::log10),
        ("sin", R::sin, libm::sin),
        ("cos", R::cos, libm::cos),
        ("asin", R::asin, libm::asin),
        ("acos", R::acos, libm::acos),
        ("atan", R::atan, libm::atan),
        ("sinh", R::sinh, libm::sinh),
        ("cosh", R::cosh, libm::cosh),
        ("tanh", R::tanh, libm::tanh),
    ];
    let even = (-4096..=4096).map(|n| R::from_f64(f64::from(n) / 179.0));
    let pole = R::from_f64(core::f64::consts::FRAC_PI_2).to_word();
    let near_pole = (pole - 500..pole + 500).map(R::from_word);
    // The largest I32F32 has no exact `f64`; the functions need only not panic on it.
    let is_exact = |x: R| x.to_f64() < 2f64.powi(31);
    for x in samples::<R>(20_000).chain(even).chain(near_pole) {
        let steps = if is_exact(x) { 1.0 } else { 4.0 };
        for (name, function, reference) in functions {
            assert_near(name, &[x], function(x), reference(x.to_f64()), steps, REFERENCE);
        }
        assert_near("sqrt", &[x], x.sqrt(), libm::sqrt(x.to_f64()), 0.5, REFERENCE);
        let tangent = libm::tan(x.to_f64());
        let relative = if tangent.abs() < 1e3 && is_exact(x) { REFERENCE } else { 1e-8 };
        assert_near("tan", &[x], x.tan(), tangent, 1.0, relative);
    }
}

fn sweep_binary<R: Real>() {
    let nearest: [Binary<R>; 3] = [
        ("mul", R::mul, |a, b| a * b),
        ("div", R::div, |a, b| a / b),
        ("hypot", R::hypot, libm::hypot),
    ];
    for (a, b) in samples::<R>(300).flat_map(|a| samples::<R>(300).map(move |b| (a, b))) {
        let (x, y) = (a.to_f64(), b.to_f64());
        for (name, function, reference) in nearest {
            assert_near(name, &[a, b], function(a, b), reference(x, y), 0.5, REFERENCE);
        }
        assert_near("atan2", &[a, b], a.atan2(b), libm::atan2(x, y), 1.0, REFERENCE);
        if x.max(y) < 2f64.powi(31) {
            assert_near("add", &[a, b], a + b, x + y, 0.0, REFERENCE);
            assert_near("sub", &[a, b], a - b, x - y, 0.0, REFERENCE);
            assert_near("rem", &[a, b], a.rem(b), libm::fmod(x, y), 0.0, 0.0);
            assert_near("pow", &[a, b], a.pow(b), libm::pow(x, y), 1.0, 1e-15 * y.abs().max(1.0));
        }
    }
}

#[test]
fn functions_of_one_argument_keep_their_bounds() {
    sweep_unary::<I16F16>();
    sweep_unary::<I32F32>();
}

#[test]
fn functions_of_two_arguments_keep_their_bounds() {
    sweep_binary::<I16F16>();
    sweep_binary::<I32F32>();
}

fn sweep_tables<R: Real>() {
    let near_zero = || samples::<R>(120).filter(|x| x.to_f64().abs() < 10_000.0);
    let xs = [-3.0, 4.0].map(R::from_f64);
    for (a, b) in near_zero().flat_map(|a| near_zero().map(move |b| (a, b))) {
        let (x, y) = (a.to_f64(), b.to_f64());
        let line = (x.clamp(-3.0, 4.0) + 3.0) / 7.0 * y;
        assert_near(
            "interp",
            &[a, b],
            crate::interp(a, &xs, &[R::ZERO, b]),
            line,
            0.5 + 0.5 * y.abs(),
            REFERENCE,
        );
        if y != 0.0 {
            let quotient = libm::floor(x / y);
            assert_eq!(a.floor_div::<i64>(b), quotient as i64, "{a:?} // {b:?}");
            assert_near("modulo", &[a, b], a.modulo(b), x - quotient * y, 0.0, 0.0);
        }
    }
}

#[test]
fn tables_and_floored_division_keep_their_bounds() {
    sweep_tables::<I16F16>();
    sweep_tables::<I32F32>();
}

#[test]
fn halves_round_away_from_zero() {
    let (half, two) = (I16F16::from_f64(0.5), I16F16::from_f64(2.0));
    for (steps, halved) in [(1, 1), (-1, -1), (5, 3), (-5, -3)] {
        assert_eq!((I16F16::from_bits(steps) * half).to_bits(), halved);
        assert_eq!((I16F16::from_bits(steps) / two).to_bits(), halved);
    }
}

fn check_conversions<R: Real>() {
    let halves = [2.5, -2.5, 0.5, -0.5].map(R::from_f64);
    for x in samples::<R>(2000).chain(halves).filter(|x| x.to_f64() < 2f64.powi(31)) {
        let found: [i64; 4] = [x.trunc(), x.floor(), x.ceil(), x.round()];
        let exact = [libm::trunc, libm::floor, libm::ceil, libm::round]
            .map(|round| round(x.to_f64()) as i64);
        assert_eq!(found, exact, "{x:?}");
    }
    for whole in [0, -7, 32_767, 32_768, -32_769, 1 << 31, i64::MAX, i64::MIN] {
        assert_eq!(R::from_int(whole), R::from_f64(whole as f64));
    }
    assert_eq!(R::from_f64(30_000.0).floor_div::<i64>(R::from_f64(-0.125)), -240_000);
}

#[test]
fn conversions_to_and_from_int_are_exact_or_saturate() {
    check_conversions::<I16F16>();
    check_conversions::<I32F32>();
}

fn check_clock<R: Real>() {
    for hertz in [1000.0, 3.0, 0.25, 48_000.0, 1e300, 1e-300] {
        let (mut clock, rate) = (R::CLOCK_START, Rate::new(hertz));
        for tick in 0..100_000 {
            assert_eq!(R::time(&mut clock, tick, rate, None), R::from_f64(tick as f64 / hertz));
        }
    }
    let mut clock = R::CLOCK_START;
    let steps = [(0, Some(9.0), 0.0), (1, Some(0.5), 0.5), (2, None, 0.75)];
    for (tick, step, time) in steps {
        assert_eq!(
            R::time(&mut clock, tick, Rate::new(4.0), step.map(R::from_f64)),
            R::from_f64(time)
        );
    }
}

#[test]
fn time_is_the_nearest_value_to_tick_over_rate() {
    check_clock::<I16F16>();
    check_clock::<I32F32>();
}

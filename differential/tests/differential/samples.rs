//! Seeds, profiles, and input values both ordinary and extreme.

use fastrand::Rng;
use hwml_compiler::op::Scalar;
use hwml_compiler::profile::{IntType, Profile, RealType};
use hwml_differential::generator::WORDS;
use hwml_sim::Value;

const EXTREME_FLOATS: &[f64] = &[
    0.0,
    -0.0,
    0.5,
    -2.5,
    1e-310,
    -1e-40,
    3e38,
    -1e308,
    9.3e18,
    2147483647.5,
    32767.99,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NAN,
];
const EXTREME_INTS: &[i64] =
    &[0, -1, 32, 63, 64, i32::MAX as i64, i32::MIN as i64, 1 << 53 | 1, i64::MAX, i64::MIN];

pub fn sample(rng: &mut Rng, ty: Scalar, profile: Profile, is_extreme: bool) -> Value {
    let is_extreme = is_extreme && rng.u8(..3) == 0;
    match ty {
        Scalar::Bool => Value::Bool(rng.bool()),
        Scalar::Text => Value::Text(WORDS[rng.usize(..WORDS.len())].parse().unwrap()),
        Scalar::Int | Scalar::Wide => {
            let value = if is_extreme {
                EXTREME_INTS[rng.usize(..EXTREME_INTS.len())]
            } else {
                rng.i64(-2..12)
            };
            Value::Int(value.clamp(*profile.int.range().start(), *profile.int.range().end()))
        }
        Scalar::Real => {
            let value = if is_extreme {
                EXTREME_FLOATS[rng.usize(..EXTREME_FLOATS.len())]
            } else {
                rng.f64() * 8.0 - 2.0
            };
            Value::Double(value)
        }
    }
}

/// Equal bit for bit, but that one NaN is as good as another.
pub fn spelling(values: &[Value]) -> Vec<String> {
    values.iter().map(Value::to_string).collect()
}

/// A number as a person would write it: a whole count of `parts` of one.
pub fn as_written(value: Value, parts: f64) -> Value {
    match value {
        Value::Double(value) if value.is_finite() => {
            Value::Double((value % 1000.0 * parts).round() / parts + 0.0)
        }
        _ => value,
    }
}

/// The seeds of a test that takes `factor` times as many models as the back ends are compared on.
pub fn seeds(factor: u64) -> std::ops::Range<u64> {
    let setting = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |value| value.parse().unwrap())
    };
    let first = setting("HWML_SEED", 0);
    first..first + factor * setting("HWML_MODELS", 35)
}

/// Any eight seeds in a row give every profile.
pub fn profile_of(seed: u64) -> Profile {
    Profile { real: RealType::ALL[seed as usize % 4], int: IntType::ALL[seed as usize / 4 % 2] }
}

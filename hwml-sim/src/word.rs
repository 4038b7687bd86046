//! Turns a program's 64-bit words into values, and back.

use hwml_compiler::op::Scalar;
use hwml_compiler::profile::{IntType, Profile, RealType};
use hwml_compiler::program::{NodeId, Program};
use hwml_rt::Real;

use crate::value::{Kind, Value};

/// The type that `scalar` has in `profile`.
pub fn kind_of(scalar: Scalar, profile: Profile) -> Kind {
    match (scalar, profile.real, profile.int) {
        (Scalar::Bool, ..) => Kind::Bool,
        (Scalar::Text, ..) => Kind::Text,
        (Scalar::Int, _, IntType::I64) | (Scalar::Wide, ..) => Kind::I64,
        (Scalar::Int, _, IntType::I32) => Kind::I32,
        (Scalar::Real, RealType::F64, _) => Kind::F64,
        (Scalar::Real, RealType::F32, _) => Kind::F32,
        (Scalar::Real, RealType::I16F16, _) => Kind::I16F16,
        (Scalar::Real, RealType::I32F32, _) => Kind::I32F32,
    }
}

/// The value of the node `id`, if that is a constant.
pub fn constant(program: &Program, id: NodeId) -> Option<Value> {
    let node = program.nodes[id];
    Some(value_of(node.constant()?, kind_of(node.ty, program.profile), &program.texts))
}

/// The value that `word` holds. A string's word is its index in `texts`.
#[inline]
pub fn value_of(word: u64, kind: Kind, texts: &[hwml_rt::Text]) -> Value {
    match kind {
        Kind::F64 => Value::Double(f64::from_word(word)),
        Kind::F32 => Value::Single(f32::from_word(word)),
        Kind::I16F16 => Value::Double(hwml_rt::I16F16::from_word(word).to_f64()),
        Kind::I32F32 if (word as i64).unsigned_abs() >= 1 << f64::MANTISSA_DIGITS => {
            Value::Fixed(word as i64)
        }
        Kind::I32F32 => Value::Double(hwml_rt::I32F32::from_word(word).to_f64()),
        Kind::I64 | Kind::I32 | Kind::Enum => Value::Int(word as i64),
        Kind::Bool => Value::Bool(word != 0),
        Kind::Text => Value::Text(texts.get(word as usize).copied().unwrap_or_default()),
    }
}

/// The word of `value`. `text` gives that of a string.
#[inline(always)]
pub fn word_of(value: &Value, profile: Profile, text: impl FnOnce(&hwml_rt::Text) -> u64) -> u64 {
    match value {
        Value::Double(value) if profile.real == RealType::F64 => value.to_word(),
        Value::Int(value) => *value as u64,
        Value::Bool(value) => u64::from(*value),
        Value::Text(value) => text(value),
        Value::Double(_) | Value::Single(_) | Value::Fixed(_) => profile.real.word(value.to_f64()),
    }
}

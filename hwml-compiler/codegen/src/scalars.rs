//! Scalars inside a tick: their Rust types and literals.

use hwml_model::op::Scalar;
use hwml_model::profile::RealType;
use hwml_model::program::Node;

use super::Generator;
use super::writer::quoted;

impl Generator<'_> {
    /// The type that a tick computes a scalar in.
    pub(super) fn scalar_type(&self, ty: Scalar) -> String {
        let profile = self.program.profile;
        match ty {
            Scalar::Bool => "bool".to_owned(),
            Scalar::Int => profile.int.name().to_owned(),
            Scalar::Real if self.is_floating => profile.real.name().to_owned(),
            Scalar::Real => format!("rt::{}", profile.real.name()),
            Scalar::Text => "rt::Text".to_owned(),
            Scalar::Wide => "i64".to_owned(),
        }
    }

    /// A constant. A number has a suffix unless the place where it goes fixes its type.
    pub(super) fn literal(&self, ty: Scalar, word: u64, is_typed_by_place: bool) -> String {
        let real = self.program.profile.real;
        let digits = match ty {
            Scalar::Bool => return (word != 0).to_string(),
            Scalar::Text => {
                return format!(
                    "const {{ rt::Text::literal({}) }}",
                    quoted(self.program.texts[word as usize].as_str())
                );
            }
            Scalar::Int => (word as i64).to_string(),
            Scalar::Wide => in_thousands(word as i64),
            Scalar::Real if !self.is_floating => {
                return format!(
                    "rt::{}::from_bits({} /* {:?} */)",
                    real.name(),
                    word as i64,
                    real.value(word)
                );
            }
            Scalar::Real if !real.value(word).is_finite() => {
                return float_literal(real.value(word), real.name());
            }
            Scalar::Real if real == RealType::F32 => format!("{:?}", real.value(word) as f32),
            Scalar::Real => format!("{:?}", real.value(word)),
        };
        if is_typed_by_place { digits } else { format!("{digits}_{}", self.scalar_type(ty)) }
    }

    /// A constant node, in a place that fixes its type.
    pub(super) fn constant(&self, node: Node) -> String {
        self.literal(node.ty, node.constant().unwrap_or_default(), true)
    }

    /// `false`, 0 or the empty text, in a place that fixes its type.
    pub(super) fn zero(&self, ty: Scalar) -> String {
        match ty {
            Scalar::Text => "rt::Text::EMPTY".to_owned(),
            _ => self.literal(ty, 0, true),
        }
    }
}

/// Any float of the type `name`.
pub(super) fn float_literal(value: f64, name: &str) -> String {
    match value {
        f64::INFINITY => format!("{name}::INFINITY"),
        f64::NEG_INFINITY => format!("{name}::NEG_INFINITY"),
        _ if value.is_nan() => format!("{name}::NAN"),
        _ => format!("{value:?}"),
    }
}

/// `400_000_000`.
fn in_thousands(value: i64) -> String {
    let digits = value.unsigned_abs().to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    format!("{}{}", if value < 0 { "-" } else { "" }, Vec::from_iter(groups).join("_"))
}

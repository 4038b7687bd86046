//! Scalar values and their types, and how they are written as text.

use std::fmt;
use std::sync::Arc;

use hwml_compiler::design::EnumType;
use hwml_rt::Text;

/// A scalar signal's type under the model's type profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    F64,
    F32,
    I16F16,
    I32F32,
    I64,
    I32,
    Bool,
    Text,
    /// Its values are [`Value::Int`]s: positions in [`Field::choices`].
    Enum,
}

impl Kind {
    /// The type's name in the language.
    pub fn name(self) -> &'static str {
        match self {
            Self::F64 | Self::F32 | Self::I16F16 | Self::I32F32 => "float",
            Self::I64 | Self::I32 => "int",
            Self::Bool => "bool",
            Self::Text => "string",
            Self::Enum => "enum",
        }
    }

    /// Whether this is `float` or `int`.
    pub fn is_number(self) -> bool {
        !matches!(self, Self::Bool | Self::Text | Self::Enum)
    }

    /// Whether its values are written as words that the model or the user chose.
    #[inline]
    pub fn is_word(self) -> bool {
        matches!(self, Self::Text | Self::Enum)
    }
}

/// One scalar value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// A `float` that an `f64` holds exactly.
    Double(f64),
    /// An `f32`. It is kept apart so that it prints as `0.1`, not as `0.10000000149011612`.
    Single(f32),
    /// The bits of an `I32F32` that an `f64` may not hold exactly.
    Fixed(i64),
    /// An `int`, or the position of an enum's value.
    Int(i64),
    /// A `bool`.
    Bool(bool),
    /// A `string`.
    Text(Text),
}

impl Value {
    /// The nearest `f64`. A `bool` gives 0 or 1, and a string gives NaN.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match *self {
            Self::Double(value) => value,
            Self::Single(value) => value.into(),
            Self::Fixed(bits) => bits as f64 / 4_294_967_296.0,
            Self::Int(value) => value as f64,
            Self::Bool(value) => f64::from(value),
            Self::Text(_) => f64::NAN,
        }
    }

    /// Appends the shortest text that reads back as this value. A string is not quoted.
    #[inline(always)]
    pub(crate) fn spell(&self, out: &mut Vec<u8>) {
        let mut put = |text: &str| out.extend_from_slice(text.as_bytes());
        match self {
            Self::Double(value) => put(zmij::Buffer::new().format(*value)),
            Self::Single(value) => put(zmij::Buffer::new().format(*value)),
            Self::Fixed(bits) => put(&spell_fixed(*bits)),
            Self::Int(value) => put(itoa::Buffer::new().format(*value)),
            Self::Bool(value) => put(if *value { "true" } else { "false" }),
            Self::Text(text) => put(text.as_str()),
        }
    }

    /// Appends the value as JSON, in which NaN and the infinities can only be strings.
    #[inline]
    pub(crate) fn spell_json(&self, out: &mut Vec<u8>) {
        match self {
            Self::Text(text) => spell_json_string(text.as_str(), out),
            _ if self.to_f64().is_finite() => self.spell(out),
            _ => spell_json_string(&self.to_string(), out),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut bytes = Vec::new();
        self.spell(&mut bytes);
        f.pad(&String::from_utf8_lossy(&bytes))
    }
}

/// Appends `text` as a JSON string.
pub fn spell_json_string(text: &str, out: &mut Vec<u8>) {
    serde_json::to_writer(out, text).expect("writing a string to memory cannot fail");
}

/// Writes an `I32F32` with ten decimals, which is enough to tell any two apart.
fn spell_fixed(bits: i64) -> String {
    const SCALE: u128 = 10_000_000_000;
    let scaled = (u128::from(bits.unsigned_abs()) * SCALE + (1 << 31)) >> 32;
    let sign = if bits < 0 { "-" } else { "" };
    format!("{sign}{}.{:010}", scaled / SCALE, scaled % SCALE)
}

/// A scalar signal as the outside sees it: an input to fill, or a column to print.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    /// The signal's path. `tick`, `time` and `dt` get the entry file's stem in front: `main.time`.
    pub path: String,
    /// The type.
    pub kind: Kind,
    /// The unit, as the model spells it.
    pub unit: Option<String>,
    /// Its enum, if it is of [`Kind::Enum`].
    pub choices: Option<Arc<EnumType>>,
}

impl Field {
    /// The name of its enum, or else of its kind.
    pub fn type_name(&self) -> &str {
        self.choices.as_ref().map_or(self.kind.name(), |of| &of.name.text)
    }

    /// The name of `value`, if the field is an enum.
    pub fn name_of(&self, value: &Value) -> Option<&str> {
        let (Some(of), Value::Int(position)) = (&self.choices, value) else {
            return None;
        };
        Some(&of.values.get(usize::try_from(*position).ok()?)?.text)
    }

    /// `value` as text, by its name if the field is an enum.
    pub fn text_of(&self, value: &Value) -> String {
        self.name_of(value).map_or_else(|| value.to_string(), str::to_owned)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_are_short_and_exact() {
        for (value, text) in [
            (Value::Double(0.1 + 0.2), "0.30000000000000004"),
            (Value::Double(3.0), "3.0"),
            (Value::Double(-0.0), "-0.0"),
            (Value::Double(f64::NAN), "NaN"),
            (Value::Double(f64::NEG_INFINITY), "-inf"),
            (Value::Single(0.1), "0.1"),
            (Value::Fixed(i64::MAX), "2147483647.9999999998"),
            (Value::Fixed(-(1 << 62) - 1), "-1073741824.0000000002"),
            (Value::Int(i64::MIN), "-9223372036854775808"),
        ] {
            assert_eq!(value.to_string(), text);
        }
    }
}

//! A number of a linkage: an `int` or a `float`.

use core::fmt;

/// The value of a linkage.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Number {
    /// An `int`.
    Int(i64),
    /// A `float`.
    Real(f64),
}

impl Number {
    /// The nearest `f64`.
    pub const fn to_f64(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Real(value) => value,
        }
    }

    /// An `int` as it is; a `float` truncated.
    pub const fn to_i64(self) -> i64 {
        match self {
            Self::Int(value) => value,
            Self::Real(value) => value as i64,
        }
    }
}

/// The shortest text that reads back as the same number.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int(value) => value.fmt(f),
            Self::Real(value) if value == 0.0 || (1e-4..1e16).contains(&value.abs()) => {
                value.fmt(f)
            }
            Self::Real(value) => write!(f, "{value:e}"),
        }
    }
}

//! What is known of one value before any tick.

use std::sync::Arc;

use crate::syntax::{Literal, LiteralKind};

/// What is known of a value before any tick.
#[derive(Clone, Debug, PartialEq)]
pub enum Known {
    /// It depends on an input, the state or the clock.
    Varies,
    /// It depends on something that has been reported.
    Broken,
    /// It is constant, but its value is not computed here: a struct, or a converted unit.
    Opaque,
    /// An `int`, or a `bool` as 0 or 1.
    Int(i64),
    /// A `float`.
    Real(f64),
    /// A `string`.
    Text(Arc<str>),
    /// A constant array.
    Array(Arc<[Known]>),
}

impl Known {
    /// The value that a document spells out.
    pub fn of_literal(literal: &Literal) -> Self {
        match &literal.kind {
            LiteralKind::Bool(value) => Self::Int((*value).into()),
            LiteralKind::Int(value) => Self::Int(*value),
            LiteralKind::Float(value) => Self::Real(*value),
            LiteralKind::Text(text) => Self::Text(text.clone()),
            LiteralKind::Array(items) => Self::Array(items.iter().map(Self::of_literal).collect()),
            LiteralKind::Object(_) => Self::Opaque,
        }
    }

    /// Whether it is an `int` that is not negative. Only such an exponent makes `int ** n` an `int`.
    pub fn is_count(&self) -> bool {
        matches!(self, Self::Int(0..))
    }

    /// The value of a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Int(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }
}

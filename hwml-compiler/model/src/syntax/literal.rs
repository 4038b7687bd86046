//! Values as a document spells them.

use std::sync::Arc;

use hwml_rt::Text;

use crate::source::{Name, SourceStr, Span};

/// A value as a document spells it.
#[derive(Clone, Debug)]
pub struct Literal {
    /// The value.
    pub kind: LiteralKind,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of [`Literal`].
#[derive(Clone, Debug)]
pub enum LiteralKind {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// Any other number, never NaN.
    Float(f64),
    /// A string.
    Text(Arc<str>),
    /// A list.
    Array(Arc<[Literal]>),
    /// The fields of a struct.
    Object(Arc<[(Name, Literal)]>),
}

impl Literal {
    /// How many scalars it spells out.
    pub fn size(&self) -> u64 {
        match &self.kind {
            LiteralKind::Array(items) => items.iter().map(Self::size).sum(),
            LiteralKind::Object(fields) => fields.iter().map(|(_, value)| value.size()).sum(),
            _ => 1,
        }
    }

    /// Its value, if it is a number.
    pub fn number(&self) -> Option<f64> {
        match self.kind {
            LiteralKind::Int(value) => Some(value as f64),
            LiteralKind::Float(value) => Some(value),
            _ => None,
        }
    }

    /// Where the first string stands that is too long for a tick to hold.
    pub fn long_text(&self) -> Option<Span> {
        match &self.kind {
            LiteralKind::Text(text) => (text.len() > Text::CAPACITY).then_some(self.span),
            LiteralKind::Array(items) => items.iter().find_map(Self::long_text),
            LiteralKind::Object(fields) => fields.iter().find_map(|(_, value)| value.long_text()),
            _ => None,
        }
    }
}

/// A literal, or a string that may be a formula.
#[derive(Clone, Debug)]
pub enum Operand {
    /// Anything but a string.
    Literal(Literal),
    /// A string.
    Formula(SourceStr),
}

impl Operand {
    /// Where it stands.
    pub fn span(&self) -> Span {
        match self {
            Self::Literal(literal) => literal.span,
            Self::Formula(text) => text.span,
        }
    }
}

/// Splits `2.5 ms` into its number and its unit, which is empty for a bare number. The unit may
/// stand in brackets, as it does in a formula.
pub fn split_amount(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let digits = text.find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c));
    let longest = digits.unwrap_or(text.len()).min(400);
    let (number, end) =
        (1..=longest).rev().find_map(|end| Some((text[..end].parse().ok()?, end)))?;
    let unit = text[end..].trim_start();
    Some((number, unit.strip_prefix('[').and_then(|unit| unit.strip_suffix(']')).unwrap_or(unit)))
}

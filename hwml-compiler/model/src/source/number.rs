//! Decimal numbers in documents.

use super::Span;
use super::builder::Parsed;
use super::document::Content;
use crate::diagnostic::{Code, Diagnostic};

/// Reads digits that the parser has found to be a decimal number.
pub(super) fn number(digits: &str, span: Span) -> Parsed<Content<'static>> {
    if let Ok(whole) = digits.parse() {
        return Ok(Content::Int(whole));
    }
    match digits.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(Content::Float(value)),
        _ => Err(Diagnostic::new(Code::Syntax, span, "this number is too large for a float")
            .help("the largest is about 1.8e308; `null` leaves one end of a range open")
            .into()),
    }
}

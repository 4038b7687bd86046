//! The errors that the type rules give.

use crate::diagnostic::{Change, Code, Diagnostic};
use crate::source::Span;

pub(super) fn mismatch(
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Diagnostic {
    Diagnostic::new(Code::TypeMismatch, span, message).help(help)
}

/// Adds the mend of rounding the `float` that `error` points at.
pub(super) fn rounding(error: Diagnostic) -> Diagnostic {
    let changes = Change::wrap(error.span, "round(", ")");
    error.fix("Round it", changes)
}

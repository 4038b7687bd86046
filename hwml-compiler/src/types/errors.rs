//! The error that the type rules give.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub(super) fn mismatch(
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Diagnostic {
    Diagnostic::new(Code::TypeMismatch, span, message).help(help)
}

//! The errors that several stages give for a model that is too large.

use super::{Code, Diagnostic};
use crate::source::Span;

/// The error for a model beyond [`crate::source::MAX_SIGNALS`].
pub fn too_many_signals(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, "the model has more than 1,000,000 signals")
        .label("the limit is passed in here")
        .help("each module instance, YAML alias and array element counts; use fewer of them")
}

/// The error for a model beyond [`crate::source::MAX_ARRAY_WORK`].
pub fn too_much_work(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, "the model's arrays take more than 2,000,000 operations")
        .label("the limit is passed in here")
        .help("use smaller arrays, and give a repeated part of a formula a cell of its own")
}

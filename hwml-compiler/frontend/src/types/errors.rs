//! The errors that the type rules give.

use hwml_model::design::{EnumType, Signal};
use hwml_model::diagnostic::{Change, Code, Diagnostic, listed, nearest};
use hwml_model::source::Span;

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

/// The error for a `name` that the enum `of` lacks. `span` is where it stands, without quotes.
pub(super) fn no_such_value(of: &EnumType, name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::TypeMismatch, span, format!("`{}` has no value `{name}`", of.name.text))
        .did_you_mean(span, nearest(name, of.names()), || {
            format!("its values are {}", listed(of.names()))
        })
}

/// The error for a state whose shape changes from each tick to the next.
pub(super) fn unsettled(signal: &Signal) -> Diagnostic {
    let message = format!("the shape of `{}` never settles", signal.name());
    mismatch(signal.span(), message, "give it a `type`")
}

//! The diagnostics for a formula that parses, but calls wrongly or is easy to misread.

use super::Path;
use crate::diagnostic::{Change, Code, Diagnostic, listed, nearest};
use crate::source::Span;
use crate::syntax::Function;

/// The warning for `-a ** b`. `base` includes the minus.
pub(super) fn ambiguous_power(base: Span, mark: Span, exponent: Span) -> Diagnostic {
    let power = Span { start: base.start + 1, ..base.to(exponent) };
    Diagnostic::new(
        Code::AmbiguousPower,
        base.to(mark),
        "the `-` applies before the `**`, so `-2 ** 2` is 4",
    )
    .help("say which is meant: `(-a) ** b` or `-(a ** b)`")
    .fix("Negate the power", Change::wrap(power, "(", ")"))
    .fix("Negate the base", Change::wrap(base, "(", ")"))
}

pub(super) fn wrong_count(function: Function, given: usize, span: Span) -> Diagnostic {
    let wanted = match function.arity().into_inner() {
        (1, 1) => "1 argument".to_owned(),
        (least, most) if least == most => format!("{least} arguments"),
        (least, usize::MAX) => format!("{least} or more arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    };
    Diagnostic::new(
        Code::TypeMismatch,
        span,
        format!("`{}` takes {wanted}, but is given {given}", function.name()),
    )
    .help(format!("call it as `{}`", function.signature()))
}

/// `own` are the names of the `_functions` in reach.
pub(super) fn unknown_function(path: &Path<'_>, span: Span, own: &[&str]) -> Diagnostic {
    let names = own.iter().copied().chain(Function::callable().map(|function| function.name()));
    let error =
        Diagnostic::new(Code::UnknownFunction, span, format!("there is no function `{path}`"));
    match path.segments.last().map_or("", |segment| segment.name) {
        "ln" => error.help("the natural logarithm is `log`").replacing(span, "log"),
        "if" => error.help("write `condition ? a : b`"),
        "prev" => error.help("write `prev.name`"),
        last => error.did_you_mean(span, nearest(last, names.clone()), || {
            format!("the functions are {}", listed(names))
        }),
    }
}

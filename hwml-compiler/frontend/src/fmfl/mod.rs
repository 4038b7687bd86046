//! FMFL 0.1, a Python-like list of assignments, read into the nodes of a component.

mod blocks;
mod expression;
mod lexer;
mod nodes;

pub use blocks::{Behaviour, parse};
pub use nodes::add_nodes;

use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::Span;

type Parsed<T> = Result<T, Box<Diagnostic>>;

fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::FormulaSyntax, span, message)
}

/// Python's keywords, which are no names.
fn is_keyword(text: &str) -> bool {
    #[rustfmt::skip]
    const KEYWORDS: &[&str] = &[
        "False", "None", "True", "and", "as", "assert", "async", "await", "break", "class", "continue", "def",
        "del", "elif", "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is",
        "lambda", "nonlocal", "not", "or", "pass", "raise", "return", "try", "while", "with", "yield",
    ];
    KEYWORDS.contains(&text)
}

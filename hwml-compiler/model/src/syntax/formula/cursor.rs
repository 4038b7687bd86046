//! Reading a formula's tokens straight from its text.

use std::ops::Range;

use super::identifier::{continues_identifier, leading_identifier};
use super::term::starts_with_term;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceStr, Span};
use crate::syntax::{BinaryOp, UnaryOp};

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Operators as other languages and word processors write them.
#[rustfmt::skip]
const OTHER_SPELLINGS: &[(&str, &str)] = &[
    ("and", "&&"), ("AND", "&&"), ("or", "||"), ("OR", "||"), ("−", "-"), ("–", "-"), ("×", "*"), ("÷", "/"),
    ("≤", "<="), ("≥", ">="), ("≠", "!="),
];

pub(super) fn syntax(
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Box<Diagnostic> {
    Diagnostic::new(Code::FormulaSyntax, span, message).help(help).into()
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    source: &'t SourceStr,
    at: usize,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(source: &'t SourceStr) -> Self {
        Self { source, at: 0 }
    }

    pub(super) fn rest(&self) -> &'t str {
        &self.source.text[self.at..]
    }

    /// The span of `range` in what is left.
    pub(super) fn span_ahead(&self, range: Range<usize>) -> Span {
        self.source.span_of(self.at + range.start..self.at + range.end)
    }

    pub(super) fn take(&mut self, bytes: usize) -> Span {
        let span = self.span_ahead(0..bytes);
        self.at += bytes;
        span
    }

    pub(super) fn skip_space(&mut self) -> &'t str {
        if !self.source.text.as_bytes().get(self.at).is_some_and(u8::is_ascii_graphic) {
            self.at = self.source.text.len() - self.rest().trim_start().len();
        }
        self.rest()
    }

    pub(super) fn eat(&mut self, token: &str) -> Option<Span> {
        self.skip_space().starts_with(token).then(|| self.take(token.len()))
    }

    /// A name that follows `joint` with no space on either side of it.
    pub(super) fn eat_joined_name(&mut self, joint: &str) -> Option<(&'t str, Span)> {
        let name = leading_identifier(self.rest().strip_prefix(joint)?);
        let follows_space =
            !joint.is_empty() && self.source.text[..self.at].ends_with(char::is_whitespace);
        if name.is_empty() || follows_space {
            return None;
        }
        self.at += joint.len();
        Some((name, self.take(name.len())))
    }

    pub(super) fn eat_operator(&mut self) -> Option<(BinaryOp, Span)> {
        let rest = self.skip_space();
        if matches!(rest.as_bytes().first(), None | Some(b')' | b',' | b']' | b'?' | b':')) {
            return None;
        }
        let &op = BinaryOp::ALL.iter().find(|op| rest.starts_with(op.symbol()))?;
        Some((op, self.take(op.symbol().len())))
    }

    pub(super) fn eat_prefix(&mut self) -> Option<(UnaryOp, Span)> {
        let op = match self.skip_space().as_bytes().first()? {
            b'-' => UnaryOp::Neg,
            b'!' => UnaryOp::Not,
            b'~' => UnaryOp::BitNot,
            _ => return None,
        };
        Some((op, self.take(1)))
    }

    pub(super) fn at_number(&mut self) -> bool {
        matches!(self.skip_space().as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
    }

    pub(super) fn eat_string(&mut self) -> Parsed<Option<(&'t str, Span)>> {
        let rest = self.skip_space();
        let Some(quote) = rest.chars().next().filter(|first| matches!(first, '\'' | '"')) else {
            return Ok(None);
        };
        match rest[1..].find(quote) {
            Some(length) => Ok(Some((&rest[1..=length], self.take(length + 2)))),
            None => Err(syntax(
                self.take(1),
                "this string is not closed",
                format!("add a `{quote}` where it ends"),
            )),
        }
    }

    /// Takes the `token` that ends what `open` began.
    pub(super) fn close(&mut self, token: &str, open: Span) -> Parsed<Span> {
        self.eat(token).ok_or_else(|| {
            let help = match token {
                ":" => "write `condition ? a : b`".to_owned(),
                _ => format!("add the `{token}`, or the operator that is missing before this"),
            };
            self.unexpected(&format!("`{token}`"), &help)
                .also(open, format!("this needs a `{token}`"))
                .into()
        })
    }

    pub(super) fn expect_end(&mut self) -> Parsed<()> {
        match self.skip_space() {
            "" => Ok(()),
            _ => Err(self
                .unexpected("an operator", "put an operator such as `*` before this, or remove it")
                .into()),
        }
    }

    pub(super) fn unexpected(&self, wanted: &str, help: &str) -> Diagnostic {
        let rest = self.rest();
        let word = rest.find(|c| !continues_identifier(c)).unwrap_or(rest.len());
        let token = &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))];
        let help = match token {
            "=" => {
                "comparisons are `==`, `!=`, `<`, `<=`, `>` and `>=`; a formula has no `name =` in front"
            }
            ":" if starts_with_term(rest) => {
                "`:int` and constraints stand only in `_linkages`; inside a call, a list or a `?:` a constraint needs parentheses"
            }
            "and" | "AND" => "write `&&`",
            "or" | "OR" => "write `||`",
            "if" => "write `condition ? a : b`",
            "−" | "–" | "×" | "÷" | "≤" | "≥" | "≠" => {
                "operators are plain ASCII: `-`, `*`, `/`, `<=`, `>=`, `!=`"
            }
            "‘" | "’" | "“" | "”" => "a string goes in straight quotes: `'text'`",
            _ => help,
        };
        let found = if token.is_empty() {
            "the end of the formula".to_owned()
        } else {
            format!("`{token}`")
        };
        let span = self.span_ahead(0..token.len());
        let error = *syntax(span, format!("expected {wanted}, found {found}"), help);
        match OTHER_SPELLINGS.iter().find(|(other, _)| *other == token) {
            Some((_, own)) => error.replacing(span, own),
            None => error,
        }
    }
}

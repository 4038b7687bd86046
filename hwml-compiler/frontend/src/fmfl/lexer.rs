//! Splits an FMFL file into logical lines of tokens, by Python's rules.

use hwml_model::source::{FileId, Span};
use hwml_model::syntax::{continues_identifier, starts_identifier};

use super::{Parsed, syntax_error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// An operator, a bracket, or any other character.
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Span,
}

/// A line that holds tokens. Open brackets and a backslash continue it.
#[derive(Debug)]
pub struct Line<'t> {
    pub indent: &'t str,
    /// Never empty.
    pub tokens: Vec<Token<'t>>,
}

/// Python's operators of two characters, so that an error can name the whole of one.
const PAIRS: [&str; 12] = ["**", "//", "==", "!=", "<=", ">=", "<<", ">>", "+=", "-=", "*=", "/="];

pub fn lines(text: &str, file: FileId) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut line = Line { indent: indent_of(text), tokens: Vec::new() };
    let (mut at, mut depth) = (0, 0usize);
    while let Some(next) = text[at..].chars().next() {
        let rest = &text[at..];
        at += match next {
            '#' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '\\' if rest.starts_with("\\\r\n") => 3,
            '\\' if rest[1..].starts_with(['\n', '\r']) => 2,
            // A bracket that is never closed must not swallow the statements after it.
            '\n' | '\r' if depth == 0 || starts_statement(&rest[1..]) => {
                let next = Line { indent: indent_of(&rest[1..]), tokens: Vec::new() };
                lines.extend(
                    Some(std::mem::replace(&mut line, next)).filter(|line| !line.tokens.is_empty()),
                );
                depth = 0;
                1
            }
            _ if next.is_whitespace() => next.len_utf8(),
            _ => {
                let (kind, length) = token(rest, next);
                match next {
                    '(' => depth += 1,
                    ')' => depth = depth.saturating_sub(1),
                    _ => {}
                }
                line.tokens.push(Token {
                    kind,
                    text: &rest[..length],
                    span: Span::new(file, at..at + length),
                });
                length
            }
        };
    }
    lines.extend(Some(line).filter(|line| !line.tokens.is_empty()));
    lines
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() && c != '\n' && c != '\r'
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches(is_blank).len()]
}

fn starts_statement(line: &str) -> bool {
    let name = line.trim_start_matches(is_blank);
    name.starts_with(starts_identifier)
        && name
            .trim_start_matches(continues_identifier)
            .trim_start_matches(is_blank)
            .starts_with(['=', ':'])
}

fn token(rest: &str, first: char) -> (Kind, usize) {
    let after_first = &rest[first.len_utf8()..];
    if first.is_ascii_digit()
        || (first == '.' && after_first.starts_with(|c: char| c.is_ascii_digit()))
    {
        let is_hex = rest.starts_with("0x") || rest.starts_with("0X");
        let in_number = |&(at, c): &(usize, char)| match c {
            '+' | '-' => !is_hex && rest[..at].ends_with(['e', 'E']),
            _ => c == '.' || continues_identifier(c),
        };
        (
            Kind::Number,
            rest.char_indices().find(|next| !in_number(next)).map_or(rest.len(), |(at, _)| at),
        )
    } else if starts_identifier(first) {
        (Kind::Name, rest.len() - after_first.trim_start_matches(continues_identifier).len())
    } else {
        (
            Kind::Sign,
            PAIRS
                .iter()
                .find(|pair| rest.starts_with(**pair))
                .map_or(first.len_utf8(), |pair| pair.len()),
        )
    }
}

/// The value of a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Whole(u128),
    Real(f64),
}

/// Reads a Python integer or float literal.
pub fn number(text: &str, span: Span) -> Parsed<Number> {
    let lower = text.to_ascii_lowercase();
    let prefixes = [("0x", 16), ("0o", 8), ("0b", 2)];
    let prefixed =
        prefixes.into_iter().find_map(|(prefix, radix)| Some((lower.strip_prefix(prefix)?, radix)));
    let (body, radix) = prefixed
        .map_or((&lower[..], 10), |(body, radix)| (body.strip_prefix('_').unwrap_or(body), radix));
    let is_digit = |c: char| c.is_digit(radix);
    let between_digits =
        |(at, _)| body[..at].ends_with(is_digit) && body[at + 1..].starts_with(is_digit);
    let digits = body.replace('_', "");
    let is_whole = !digits.is_empty() && digits.chars().all(is_digit);
    if radix == 10 && is_whole && digits.starts_with('0') && digits.contains(|c| c != '0') {
        return Err(syntax_error(span, "an integer cannot start with 0")
            .help("drop the zero, or write `0o` for octal")
            .into());
    }
    let whole = u128::from_str_radix(&digits, radix).ok().filter(|_| is_whole).map(Number::Whole);
    let real = || {
        digits.parse().ok().filter(|value: &f64| radix == 10 && value.is_finite()).map(Number::Real)
    };
    let value = whole.or_else(real).filter(|_| body.match_indices('_').all(between_digits));
    value.ok_or_else(|| {
        syntax_error(span, format!("`{text}` is not a number that FMFL can hold")).into()
    })
}

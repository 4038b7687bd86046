//! The errors for broken YAML, with the usual causes: a formula that needs quotes, and tabs.

use super::{FileId, Span};
use crate::diagnostic::{Change, Code, Diagnostic};

pub(super) const QUOTE_HELP: &str = "quote a formula that holds `: ` or ` #`, that starts with a symbol such as `!`, `[` or `*`, or that holds `,` or `[` inside `{ }`";

pub(super) fn broken(span: Span, reason: &str, help: &str) -> Box<Diagnostic> {
    Diagnostic::new(Code::Syntax, span, format!("broken YAML: {reason}")).help(help).into()
}

/// The error for what the parser refuses at the byte `at`.
pub(super) fn refused(file: FileId, text: &str, at: usize, reason: &str) -> Box<Diagnostic> {
    let line = text[..at].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let indent = indent_of(&text[line..]);
    if let Some(tab) = indent.find('\t') {
        return tab_indent(file, text, line + tab);
    }
    // What follows a tag is often broken only because it was meant as a formula.
    match text[line..at].find(": !") {
        Some(tag) => tagged(file, text, line + tag),
        None => broken(Span::new(file, at..at), reason, QUOTE_HELP),
    }
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn tab_indent(file: FileId, text: &str, tab: usize) -> Box<Diagnostic> {
    let help = "YAML allows only spaces here; replace each tab by spaces";
    let error = broken(Span::new(file, tab..tab + 1), "this line is indented with a tab", help);
    let starts = text.match_indices('\n').map(|(end, _)| end + 1);
    let indents = starts
        .map(|start| (start, indent_of(&text[start..])))
        .filter(|(_, indent)| !indent.is_empty());
    // Beside spaces, a tab's width decides the nesting, and only the author knows it.
    if indents.clone().any(|(_, indent)| indent.contains(' ')) {
        return error;
    }
    let spaces = |(start, tabs): (usize, &str)| {
        Change::Replace(Span::new(file, start..start + tabs.len()), "  ".repeat(tabs.len()))
    };
    error.fix("Indent with spaces", indents.map(spaces)).into()
}

/// The error for a tag that is not one of YAML's own. Its `!` is the first one from the byte `from`.
pub(super) fn tagged(file: FileId, text: &str, from: usize) -> Box<Diagnostic> {
    let at = text[from..].find('!').map_or(from, |offset| from + offset);
    let length = text[at..].find(char::is_whitespace).unwrap_or(text.len() - at);
    let help = "put the formula in quotes, as in `formula: \"!fault\"`";
    let error =
        broken(Span::new(file, at..at + length), "a value that starts with `!` is a tag", help);
    match unquoted_formula(&text[at..]) {
        Some(length) => error.quoting(Span::new(file, at..at + length)).into(),
        None => error,
    }
}

/// How long the unquoted formula is that `text` starts with, as its author meant it: a comma inside
/// brackets does not end it. `None` if its brackets do not match, or it cannot simply be quoted.
pub(super) fn unquoted_formula(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut ends_here = |(at, c): &(usize, char)| {
        let is_end = matches!(c, '\n' | '\r' | '}')
            || text[*at..].starts_with(" #")
            || (depth == 0 && matches!(c, ',' | ']'));
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_end
    };
    let end = text.char_indices().find(&mut ends_here).map_or(text.len(), |(at, _)| at);
    let formula = text[..end].trim_end();
    (depth == 0 && !formula.contains(['"', '\\'])).then_some(formula.len())
}

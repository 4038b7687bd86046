//! Strings that can map a position in their text back to the file, past escapes and folded lines.

use std::ops::Range;
use std::sync::Arc;

use super::Span;

/// A key, or a short string that is used whole.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    /// The text, unescaped.
    pub text: Arc<str>,
    /// Where it stands, without quotes.
    pub span: Span,
}

/// A string that is parsed further, such as a formula.
#[derive(Clone, Debug)]
pub struct SourceStr {
    /// The text, unescaped and unfolded.
    pub text: Arc<str>,
    /// Where it stands, without quotes.
    pub span: Span,
    /// Each byte's offset from `span.start`, where escapes or folded lines move it.
    offsets: Option<Arc<[u32]>>,
}

impl SourceStr {
    /// A string that stands at `span` just as it reads.
    pub fn verbatim(text: &str, span: Span) -> Self {
        Self { text: text.into(), span, offsets: None }
    }

    /// A string that is spelt `written` at `span`, with backslash escapes or without.
    pub(super) fn new(text: &str, written: &str, span: Span, escapes: bool) -> Self {
        let offsets = (text != written).then(|| align(text, written, escapes));
        Self { text: text.into(), span, offsets }
    }

    /// Where the bytes `range` of the text were written.
    pub fn span_of(&self, range: Range<usize>) -> Span {
        let place = |byte: usize| {
            let offset = match &self.offsets {
                Some(offsets) => offsets.get(byte).copied().unwrap_or(u32::MAX),
                None => byte as u32,
            };
            self.span.start.saturating_add(offset).min(self.span.end)
        };
        Span { file: self.span.file, start: place(range.start), end: place(range.end) }
    }
}

/// Walks both spellings together. Only white space, quotes and escapes differ between them.
fn align(text: &str, written: &str, escapes: bool) -> Arc<[u32]> {
    let mut offsets = Vec::with_capacity(text.len() + 1);
    let mut at = 0;
    for wanted in text.chars() {
        let width = loop {
            let rest = written.get(at..).unwrap_or_default();
            let Some(next) = rest.chars().next() else {
                break 0;
            };
            if escapes && next == '\\' {
                match rest.as_bytes().get(1) {
                    Some(b'\n' | b'\r') => at += 1,
                    Some(b'u') if wanted.len_utf16() == 2 => break 12,
                    Some(b'u') => break 6,
                    Some(b'U') => break 10,
                    Some(b'x') => break 4,
                    _ => break 2,
                }
            } else if next == wanted || (next.is_whitespace() && wanted.is_whitespace()) {
                break next.len_utf8();
            } else if wanted.is_whitespace() && next != '\'' {
                break 0;
            } else {
                at += next.len_utf8();
            }
        };
        offsets.extend(std::iter::repeat_n(at as u32, wanted.len_utf8()));
        at += width;
    }
    offsets.push(at as u32);
    offsets.into()
}

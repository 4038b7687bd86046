//! Mends that a program can apply.
//!
//! A stage says what should change in the model, as [`Change`]s. [`Fix::edits`] turns those into
//! replacements of text, with the quotes and indents that the JSON or YAML around them needs.

use crate::sorting::Sorting;
use crate::source::{Quotes, Sources, Span, YamlString};

/// One way to mend a diagnostic.
#[derive(Clone, Debug)]
pub struct Fix {
    /// What it does, as an editor's menu would say it.
    pub title: String,
    pub(super) changes: Vec<Change>,
}

/// A change to a model.
#[derive(Clone, Debug)]
pub enum Change {
    /// Puts text in place of a name or a part of a formula. An empty span inserts it.
    Replace(Span, String),
    /// Exchanges two parts of the file.
    Swap(Span, Span),
    /// Adds an entry, written as JSON, before the key at this span.
    AddEntry(Span, String),
    /// Turns the string at this span into an object that has it under this key.
    Nest(Span, &'static str),
}

/// A replacement of text in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What is replaced.
    pub span: Span,
    /// What takes its place.
    pub text: String,
}

impl Change {
    /// Puts `before` and `after` around `span`.
    pub fn wrap(span: Span, before: &str, after: &str) -> [Self; 2] {
        [
            Self::Replace(span.front(), before.to_owned()),
            Self::Replace(span.back(), after.to_owned()),
        ]
    }

    fn span(&self) -> Span {
        let (Self::Replace(span, _)
        | Self::Swap(span, _)
        | Self::AddEntry(span, _)
        | Self::Nest(span, _)) = self;
        *span
    }
}

impl Fix {
    /// Whether it changes only the user's own files, and so can be applied. A change in a function's
    /// body would also change its other calls.
    pub(super) fn is_applicable(&self, sources: &Sources) -> bool {
        let mut files = self.changes.iter().map(|change| change.span().file);
        files.all(|file| sources.file(file).path.is_some() && sources.call_of(file).is_none())
    }

    /// The edits, in the order of their places. They neither overlap nor touch.
    pub fn edits(&self, sources: &Sources) -> Vec<Edit> {
        let (mut openings, mut edits, mut closings) = (Vec::new(), Vec::new(), Vec::new());
        for change in &self.changes {
            let span = change.span();
            let string = sources.file(span.file).yaml_string(span);
            let quotes = string.map_or(Quotes::Double, |string| string.quotes);
            let edit = |span: Span, text: &str| Edit { span, text: text.to_owned() };
            match change {
                Change::Replace(_, text) if quotes == Quotes::Single => {
                    edits.push(edit(span, &text.replace('\'', "''")))
                }
                Change::Replace(_, text) => {
                    edits.push(edit(span, text));
                    if let Some(YamlString { range, .. }) =
                        string.filter(|string| string.needs_quotes_for(text))
                    {
                        let whole = Span { start: range.start, end: range.end, ..span };
                        openings.push(edit(whole.front(), "\""));
                        closings.push(edit(whole.back(), "\""));
                    }
                }
                Change::Swap(a, b) => {
                    edits.extend([edit(*a, sources.text(*b)), edit(*b, sources.text(*a))])
                }
                Change::AddEntry(_, entry) => {
                    let key = with_quotes(span, quotes);
                    let text = match string {
                        Some(YamlString { is_in_flow: false, .. }) => {
                            format!("{entry}\n{}", " ".repeat(sources.place(key).column - 1))
                        }
                        _ => format!("{entry}, "),
                    };
                    edits.push(edit(key.front(), &text));
                }
                Change::Nest(_, key) => {
                    let (value, quote) =
                        (with_quotes(span, quotes), if quotes == Quotes::None { "\"" } else { "" });
                    edits.push(edit(value.front(), &format!("{{ \"{key}\": {quote}")));
                    edits.push(edit(value.back(), &format!("{quote} }}")));
                }
            }
        }
        openings.dedup();
        closings.dedup();
        joined([openings, edits, closings].concat())
    }
}

fn with_quotes(span: Span, quotes: Quotes) -> Span {
    match quotes {
        Quotes::Single | Quotes::Double => {
            Span { start: span.start.saturating_sub(1), end: span.end + 1, ..span }
        }
        Quotes::None | Quotes::Block => span,
    }
}

/// Sorts the edits, and makes one of those that touch. Insertions at one place keep their order.
fn joined(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.order_by_key(|edit| edit.span);
    edits.dedup_by(|next, last| {
        let touches = next.span.front() == last.span.back();
        if touches {
            last.span.end = next.span.end;
            last.text += &next.text;
        }
        touches
    });
    edits
}

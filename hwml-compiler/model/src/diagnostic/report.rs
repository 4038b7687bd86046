//! One error or warning.

use super::{Change, Code, Fix};
use crate::source::{Sources, Span};

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// One error or warning.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// Settled from the code and the lint levels when the compilation ends.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// The offending token.
    pub span: Span,
    /// Words under the offending token.
    pub label: Option<String>,
    /// Other places that explain it.
    pub others: Vec<(Span, String)>,
    /// What to do.
    pub help: Option<String>,
    /// Mends that a program can apply, the likeliest first.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    /// A diagnostic that points at `span`.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let (severity, message) = (Severity::Error, message.into());
        Self {
            code,
            severity,
            message,
            span,
            label: None,
            others: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    /// Puts words under the offending token.
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// Points at another place too.
    pub fn also(mut self, span: Span, label: impl Into<String>) -> Self {
        self.others.push((span, label.into()));
        self
    }

    /// Turns each span in an expanded function into a plain one, and points at the calls that led there.
    pub(super) fn show_calls(&mut self, sources: &Sources) {
        const MOST_SHOWN: usize = 4;
        let plain = |span: Span| Span {
            file: sources.call_of(span.file).map_or(span.file, |(file, _)| file),
            ..span
        };
        let caller = |span: &Span| Some(sources.call_of(span.file)?.1);
        let mut calls = Vec::from_iter(std::iter::successors(caller(&self.span), caller));
        calls.drain(..calls.len().saturating_sub(MOST_SHOWN));
        self.others.extend(calls.into_iter().map(|call| (call, "in this call".to_owned())));
        self.others.iter_mut().for_each(|(span, _)| *span = plain(*span));
        self.span = plain(self.span);
    }

    /// Says what to do.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Adds a mend, unless there are no `changes`. The help should describe it too.
    pub fn fix(
        mut self,
        title: impl Into<String>,
        changes: impl IntoIterator<Item = Change>,
    ) -> Self {
        let changes: Vec<Change> = changes.into_iter().collect();
        if !changes.is_empty() {
            self.fixes.push(Fix { title: title.into(), changes });
        }
        self
    }

    /// Adds the mend of writing `text` in place of `span`.
    pub fn replacing(self, span: Span, text: &str) -> Self {
        self.fix(format!("Write `{text}`"), [Change::Replace(span, text.to_owned())])
    }

    /// Adds the mend of putting `span` in double quotes.
    pub fn quoting(self, span: Span) -> Self {
        self.fix("Put it in quotes", Change::wrap(span, "\"", "\""))
    }

    /// Suggests `near` in place of `span`, if there is such a name. The help is `otherwise` if not.
    pub fn did_you_mean(
        self,
        span: Span,
        near: Option<&str>,
        otherwise: impl FnOnce() -> String,
    ) -> Self {
        match near {
            Some(near) => self.help(format!("did you mean `{near}`?")).replacing(span, near),
            None => self.help(otherwise()),
        }
    }
}

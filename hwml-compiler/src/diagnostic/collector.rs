//! Collects the diagnostics of one compilation, and applies the lint levels to them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Code, Diagnostic, Level, Lints, Severity, code};
use crate::source::{Sources, Span};

/// The path of the module instance that a diagnostic arose in, if it did in one.
pub type Instance = Option<Arc<str>>;

#[derive(Debug)]
struct Report {
    diagnostic: Diagnostic,
    first: Instance,
    last: Instance,
    repeats: usize,
}

/// Collects diagnostics. The same fault in many instances of a module is kept once.
#[derive(Debug, Default)]
pub struct Diagnostics {
    reports: Vec<Report>,
    by_place: FxHashMap<(Code, Span), Vec<usize>>,
    lints: Lints,
    has_errors: bool,
}

impl Diagnostics {
    /// A collector that judges by the caller's `lints`.
    pub fn new(lints: Lints) -> Self {
        Self { lints, ..Self::default() }
    }

    /// Adds the model's own level for `code`. The caller's levels win over it.
    pub fn set_model_level(&mut self, code: Code, level: Level) {
        self.lints.model.push((code, level));
    }

    /// Whether a diagnostic of `code` would be shown, so that a costly check can be skipped.
    pub fn is_on(&self, code: Code) -> bool {
        self.lints.level(code) != Level::Allow
    }

    /// Whether something was reported that no setting can allow. Such a model has no program.
    pub fn has_hard_errors(&self) -> bool {
        self.has_errors
    }

    /// Reports a fault that belongs to no module instance.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.push_in(&None, diagnostic);
    }

    /// Reports a fault that arose in `instance`.
    pub fn push_in(&mut self, instance: &Instance, diagnostic: Diagnostic) {
        self.has_errors |= diagnostic.code.default_level() == code::DefaultLevel::Error;
        let known = self.by_place.entry((diagnostic.code, diagnostic.span)).or_default();
        let same_words =
            |&&index: &&usize| self.reports[index].diagnostic.message == diagnostic.message;
        // The same error in another instance may have a different path or value in its message.
        let other_instance = |&&index: &&usize| self.reports[index].last != *instance;
        match known.iter().find(same_words).or_else(|| known.iter().find(other_instance)) {
            Some(&index) => {
                let report = &mut self.reports[index];
                report.repeats += usize::from(report.last != *instance);
                report.last = instance.clone();
            }
            None => {
                known.push(self.reports.len());
                let (first, last) = (instance.clone(), instance.clone());
                self.reports.push(Report { diagnostic, first, last, repeats: 0 });
            }
        }
    }

    /// What is to be shown, in the order of the files.
    pub fn finish(self, sources: &Sources) -> Vec<Diagnostic> {
        let judge = |Report { mut diagnostic, first, repeats, .. }| {
            diagnostic.severity = match self.lints.level(diagnostic.code) {
                Level::Allow => return None,
                Level::Warn => Severity::Warning,
                Level::Deny => Severity::Error,
            };
            diagnostic.message += &match (first, repeats) {
                (None, _) => String::new(),
                (Some(path), 0) => format!(" (in the instance `{path}`)"),
                (Some(path), more) => format!(" (in the instance `{path}` and {more} more)"),
            };
            diagnostic.fixes.retain(|fix| fix.is_applicable(sources));
            Some(diagnostic)
        };
        let mut shown: Vec<Diagnostic> = self.reports.into_iter().filter_map(judge).collect();
        shown.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        shown
    }
}

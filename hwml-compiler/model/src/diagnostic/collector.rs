//! Collects the diagnostics of one compilation, and applies the lint levels to them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Code, Diagnostic, Level, Lints, Severity};
use crate::sorting::Sorting;
use crate::source::{FileId, Sources, Span};

/// The path of the module instance that a diagnostic arose in, if it did in one.
pub type Instance = Option<Arc<str>>;

#[derive(Clone, Debug)]
struct Report {
    diagnostic: Diagnostic,
    first: Instance,
    last: Instance,
    repeats: usize,
}

/// An instance of a block. Its file is not the user's, so what is reported there is shown at the `use`.
#[derive(Clone, Debug)]
struct Block {
    file: FileId,
    used_at: Span,
    has_error: bool,
}

/// Collects diagnostics. The same fault in many instances of a module is kept once.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    reports: Vec<Report>,
    by_place: FxHashMap<(Code, Span), Vec<usize>>,
    lints: Lints,
    has_errors: bool,
    blocks: FxHashMap<Arc<str>, Block>,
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

    /// Notes that `instance` is one of the block in `file`, whose `use` stands at `used_at`.
    pub fn note_block(&mut self, instance: Arc<str>, file: FileId, used_at: Span) {
        self.blocks.insert(instance, Block { file, used_at, has_error: false });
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
    pub fn push_in(&mut self, instance: &Instance, mut diagnostic: Diagnostic) {
        let is_error = diagnostic.code.is_always_error();
        self.has_errors |= is_error;
        if let Some(block) = instance.as_ref().and_then(|instance| self.blocks.get_mut(instance)) {
            let had_error = block.has_error;
            block.has_error |= is_error;
            let points_inside = diagnostic.others.iter().any(|(span, _)| span.file == block.file);
            // One wrong value upsets many of a block's formulas.
            if had_error && (points_inside || diagnostic.span.file == block.file) {
                return;
            }
            if diagnostic.span.file == block.file {
                let inner = std::mem::replace(&mut diagnostic.span, block.used_at);
                if !points_inside {
                    let label = diagnostic.label.clone().unwrap_or("in the block".to_owned());
                    diagnostic.others.push((inner, label));
                }
                diagnostic.label = None;
            }
        }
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
            diagnostic.show_calls(sources);
            Some(diagnostic)
        };
        let mut shown: Vec<Diagnostic> = self.reports.into_iter().filter_map(judge).collect();
        shown.order_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        shown
    }
}

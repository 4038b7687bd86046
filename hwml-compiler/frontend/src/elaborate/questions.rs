//! What elaboration must know of constants and types, which only later stages find out.
//!
//! A `count`, a length or a `len()` that is not plain to see becomes a *question*: a hidden signal
//! with that formula. Whatever needs it is left broken. The later stages then run on this draft, and
//! the project is elaborated again with their answers.

use std::sync::Arc;

use hwml_model::design::{SignalId, Type};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::{MAX_DEPTH, Span};
use rustc_hash::FxHashMap;

use crate::constants::Known;

/// Names a question in each draft, although signals get other ids: a scope's path, and a formula.
pub(super) type Key = (Arc<str>, String);

/// What the later stages know of a question's signal.
pub type Finding = (Known, Type);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asked {
    Value,
    /// A value that makes so many instances.
    Count,
    Type,
}

pub(super) struct Question {
    pub key: Key,
    pub signal: SignalId,
    pub asked: Asked,
    pub span: Span,
}

impl Question {
    pub fn is_answered_by(&self, (known, ty): &Finding) -> bool {
        match self.asked {
            Asked::Value | Asked::Count => *known != Known::Broken,
            Asked::Type => *ty != Type::Broken,
        }
    }
}

pub(super) type Answers = FxHashMap<Key, Finding>;

/// The error for a question that no draft answers, or none before the limit on drafts.
pub(super) fn unanswerable(span: Span, is_too_far: bool) -> Diagnostic {
    let (code, message) = match is_too_far {
        true => (Code::Limit, format!("this size waits for more than {MAX_DEPTH} others in a row")),
        false => (Code::Cycle, "this size depends on itself".to_owned()),
    };
    Diagnostic::new(code, span, message).help("write the number, or give the array a `type`")
}

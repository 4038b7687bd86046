//! Document trees to declarations: the shape of each section, and the keys allowed in it.

mod classify;
mod component;
mod functions;
mod instances;
mod keys;
mod linkages;
mod machines;
mod module;
mod scenarios;
mod schedule;
mod settings;
mod signal;
mod streams;
mod types;
mod values;
mod wiring;

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::Span;
use crate::source::document::{Content, Node};

/// Reads declarations, and reports what is wrong with their shape.
pub struct Reader<'a> {
    diagnostics: &'a mut Diagnostics,
    /// Counts errors, so that a declaration can tell whether it is damaged.
    errors: usize,
}

/// Whether `key` is that of a note for people or tools, which may stand anywhere.
pub fn is_note_key(key: &str) -> bool {
    matches!(key, "desc" | "_desc" | "$schema") || key.starts_with("x-")
}

/// Whether an entry is such a note. A module or a cell may be called `desc` too.
fn is_annotation(key: &str, value: Node<'_>) -> bool {
    is_note_key(key) && (key != "desc" || !value.is_object() || unwrapped(value).as_str().is_some())
}

/// Takes off a `{"value": …}` wrapper.
fn unwrapped(node: Node<'_>) -> Node<'_> {
    let is_wrapping =
        |(key, _): (Node<'_>, Node<'_>)| key.key() == "value" || is_note_key(key.key());
    node.get("value").filter(|_| node.entries().all(is_wrapping)).unwrap_or(node)
}

/// Takes the wrapper off a whole section, whose entries may themselves be called `value`.
fn section(node: Node<'_>) -> Node<'_> {
    Some(unwrapped(node))
        .filter(|inner| matches!(inner.content(), Content::Object | Content::Array))
        .unwrap_or(node)
}

/// Where the first of an object's own keys stands. Keys that a YAML merge brings in stand elsewhere.
fn first_key(node: Node<'_>) -> Option<Span> {
    node.entries().map(|(key, _)| key.span()).find(|key| key.start >= node.span().start)
}

fn description(node: Node<'_>) -> Option<std::sync::Arc<str>> {
    let desc = node.get("desc").or_else(|| node.get("_desc"))?;
    unwrapped(desc).as_str().map(Into::into)
}

impl<'a> Reader<'a> {
    /// A reader that reports to `diagnostics`.
    pub fn new(diagnostics: &'a mut Diagnostics) -> Self {
        Self { diagnostics, errors: 0 }
    }

    fn error(&mut self, diagnostic: Diagnostic) {
        self.errors += 1;
        self.diagnostics.push(diagnostic);
    }

    fn schema(&mut self, at: Node<'_>, message: impl Into<String>, help: impl Into<String>) {
        self.error(Diagnostic::new(Code::Schema, at.span(), message).help(help));
    }

    /// Reports that `node`, which is `what`, is not `wanted`.
    fn wrong_shape<T>(
        &mut self,
        node: Node<'_>,
        what: &str,
        wanted: &str,
        example: &str,
    ) -> Option<T> {
        let message = format!("{what} must be {wanted}, but is {}", node.describe());
        self.schema(node, message, format!("write it as `{example}`"));
        None
    }
}

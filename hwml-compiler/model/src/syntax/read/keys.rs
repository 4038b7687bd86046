//! Reads the entries of an object, and reports the keys that it may not have.

use super::{Reader, is_annotation};
use crate::diagnostic::{Code, Diagnostic, listed, near_miss};
use crate::source::Span;
use crate::source::document::Node;

/// The keys whose value is a formula.
const FORMULA_KEYS: &[&str] = &[
    "formula",
    "function",
    "bind",
    "transform",
    "when",
    "after",
    "reset",
    "put",
    "take",
    "item",
    "for",
    "until",
    "start",
    "idle",
    "count",
    "requires",
];

/// The allowed keys that an object has, each with its key and its value.
pub(super) struct Keys<'d>(pub Vec<(&'static str, Node<'d>, Node<'d>)>);

impl<'d> Keys<'d> {
    pub(super) fn entry(&self, wanted: &str) -> Option<(Node<'d>, Node<'d>)> {
        self.0.iter().find(|(name, ..)| *name == wanted).map(|&(_, key, value)| (key, value))
    }

    pub(super) fn get(&self, wanted: &str) -> Option<Node<'d>> {
        self.entry(wanted).map(|(_, value)| value)
    }
}

impl Reader<'_> {
    /// The content of a file that holds one section, with or without that section's key around it.
    pub fn outer_key<'d>(&mut self, root: Node<'d>, section: &'static str) -> Node<'d> {
        let Some(content) = root.get(section) else {
            return root;
        };
        self.keys(root, &[section], "this file", "{}");
        content
    }

    pub(super) fn near_miss(&mut self, key: Node<'_>, right: &str) {
        let message = format!("`{}` is not a key here, but `{right}` is", key.key());
        let help = format!("write `{right}`; a key of your own starts with `x-`");
        self.error(
            Diagnostic::new(Code::Schema, key.span(), message)
                .help(help)
                .replacing(key.span(), right),
        );
    }

    /// An object's entries, less its annotations; none if it is no object.
    pub(super) fn entries<'d>(
        &mut self,
        node: Node<'d>,
        what: &str,
        example: &str,
    ) -> Vec<(Node<'d>, Node<'d>)> {
        self.entries_allowing(node, &[], what, example)
    }

    /// As [`Self::entries`], where the keys `allowed` may start with `@`.
    fn entries_allowing<'d>(
        &mut self,
        node: Node<'d>,
        allowed: &[&str],
        what: &str,
        example: &str,
    ) -> Vec<(Node<'d>, Node<'d>)> {
        if !node.is_object() {
            self.wrong_shape::<()>(node, what, "an object", example);
        }
        let is_entry = |&(key, value): &(Node<'d>, Node<'d>)| {
            let is_unsupported = key.key().starts_with('@') && !allowed.contains(&key.key());
            if is_unsupported {
                let message = format!("`{}` is not supported here", key.key());
                let help = "a stream is a named entry of a module, with either `@buffer` or `@pattern` in it";
                self.diagnostics
                    .push(Diagnostic::new(Code::Unsupported, key.span(), message).help(help));
            }
            !is_unsupported && !is_annotation(key.key(), value)
        };
        node.entries().filter(is_entry).collect()
    }

    /// Reports each formula that YAML has cut at a comma, and drops it and the entries that its rest became.
    pub(super) fn without_cut_formulas<'d>(
        &mut self,
        mut entries: Vec<(Node<'d>, Node<'d>)>,
        is_formula: impl Fn(&str) -> bool,
    ) -> Vec<(Node<'d>, Node<'d>)> {
        let mut cut_until = 0;
        entries.retain(|&(key, value)| {
            let is_rest = key.span().start < cut_until;
            let cut =
                (!is_rest && is_formula(key.key())).then(|| self.cut_formula(value)).flatten();
            cut_until = cut.map_or(cut_until, |whole| whole.end);
            !is_rest && cut.is_none()
        });
        entries
    }

    /// Reports `node` if YAML has cut it at a comma, and returns the whole formula.
    pub(super) fn cut_formula(&mut self, node: Node<'_>) -> Option<Span> {
        let whole = node.cut_at_comma()?;
        let error = Diagnostic::new(
            Code::FormulaSyntax,
            whole,
            "YAML ends this formula at its first comma",
        );
        self.error(
            error
                .help("inside `{ }` or `[ ]`, put quotes around a formula that holds a comma")
                .quoting(whole),
        );
        Some(whole)
    }

    /// The `allowed` keys of an object. Any other is reported.
    pub(super) fn keys<'d>(
        &mut self,
        node: Node<'d>,
        allowed: &[&'static str],
        what: &str,
        example: &str,
    ) -> Keys<'d> {
        self.keys_or(Code::UnknownKey, node, allowed, what, example)
    }

    /// The `allowed` keys of an object. A key that is far from all of them gets `code`.
    fn keys_or<'d>(
        &mut self,
        code: Code,
        node: Node<'d>,
        allowed: &[&'static str],
        what: &str,
        example: &str,
    ) -> Keys<'d> {
        let mut known = Vec::new();
        let entries = self.entries_allowing(node, allowed, what, example);
        for (key, value) in self.without_cut_formulas(entries, |key| {
            FORMULA_KEYS.contains(&key) && allowed.contains(&key)
        }) {
            if let Some(&name) = allowed.iter().find(|&&name| name == key.key()) {
                known.push((name, key, value));
            } else if let Some(right) = near_miss(key.key(), allowed)
                // An older model may have a key of its own that is close to one of these.
                .filter(|right| !matches!(*right, "_schedule" | "count" | "requires"))
                .or(near_miss(key.key(), &["desc"]))
            {
                self.near_miss(key, right);
            } else {
                let outcome = if code == Code::UnknownKey { ", so this is ignored" } else { "" };
                let message = format!("{what} has no key `{}`{outcome}", key.key());
                self.errors += usize::from(code != Code::UnknownKey);
                let help =
                    format!("its keys are {}; a key of your own starts with `x-`", listed(allowed));
                self.diagnostics.push(Diagnostic::new(code, key.span(), message).help(help));
            }
        }
        Keys(known)
    }

    /// As [`Self::keys`], where any other key is an error. An ignored `if` or `timeout` would
    /// remove a condition.
    pub(super) fn strict_keys<'d>(
        &mut self,
        node: Node<'d>,
        allowed: &[&'static str],
        what: &str,
        example: &str,
    ) -> Keys<'d> {
        self.keys_or(Code::Schema, node, allowed, what, example)
    }

    /// The entries under `key`.
    pub(super) fn named<'d>(&mut self, keys: &Keys<'d>, key: &str) -> Vec<(Node<'d>, Node<'d>)> {
        let Some(node) = keys.get(key) else { return Vec::new() };
        let entries =
            self.entries(node, &format!("`{key}`"), &format!("\"{key}\": {{ \"name\": … }}"));
        self.without_cut_formulas(entries, |_| true)
    }
}

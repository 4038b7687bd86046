//! Document trees to declarations: the shape of each section, and the keys allowed in it.

mod classify;
mod component;
mod functions;
mod linkages;
mod machines;
mod module;
mod scenarios;
mod schedule;
mod settings;
mod signal;
mod streams;
mod types;

use super::{Literal, LiteralKind, Operand, is_identifier};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, listed, near_miss, nearest};
use crate::source::document::{Content, Node};
use crate::source::{Name, SourceStr, Span};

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

/// Reads declarations, and reports what is wrong with their shape.
pub struct Reader<'a> {
    diagnostics: &'a mut Diagnostics,
    /// Counts errors, so that a declaration can tell whether it is damaged.
    errors: usize,
}

/// The allowed keys that an object has, each with its key and its value.
struct Keys<'d>(Vec<(&'static str, Node<'d>, Node<'d>)>);

impl<'d> Keys<'d> {
    fn entry(&self, wanted: &str) -> Option<(Node<'d>, Node<'d>)> {
        self.0.iter().find(|(name, ..)| *name == wanted).map(|&(_, key, value)| (key, value))
    }

    fn get(&self, wanted: &str) -> Option<Node<'d>> {
        self.entry(wanted).map(|(_, value)| value)
    }
}

/// Whether an entry is a note for people or tools, which may stand anywhere.
fn is_annotation(key: &str, value: Node<'_>) -> bool {
    match key {
        "desc" => !value.is_object() || unwrapped(value).as_str().is_some(),
        "_desc" | "$schema" => true,
        _ => key.starts_with("x-"),
    }
}

/// Takes off a `{"value": …}` wrapper.
fn unwrapped(node: Node<'_>) -> Node<'_> {
    let is_wrapping = |(key, _): (Node<'_>, Node<'_>)| {
        matches!(key.key(), "value" | "desc" | "_desc" | "$schema") || key.key().starts_with("x-")
    };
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

    /// The content of a file that holds one section, with or without that section's key around it.
    pub fn outer_key<'d>(&mut self, root: Node<'d>, section: &'static str) -> Node<'d> {
        let Some(content) = root.get(section) else {
            return root;
        };
        self.keys(root, &[section], "this file", "{}");
        content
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

    fn near_miss(&mut self, key: Node<'_>, right: &str) {
        let message = format!("`{}` is not a key here, but `{right}` is", key.key());
        let help = format!("write `{right}`; a key of your own starts with `x-`");
        self.error(
            Diagnostic::new(Code::Schema, key.span(), message)
                .help(help)
                .replacing(key.span(), right),
        );
    }

    /// An object's entries, less its annotations; none if it is no object.
    fn entries<'d>(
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
    fn without_cut_formulas<'d>(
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
    fn cut_formula(&mut self, node: Node<'_>) -> Option<Span> {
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
    fn keys<'d>(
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
                // These are newer than some models with a key of their own that is near.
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
    fn strict_keys<'d>(
        &mut self,
        node: Node<'d>,
        allowed: &[&'static str],
        what: &str,
        example: &str,
    ) -> Keys<'d> {
        self.keys_or(Code::Schema, node, allowed, what, example)
    }

    /// The items of a list; none if it is no list.
    fn list<'d>(&mut self, node: Node<'d>, what: &str, example: &str) -> Vec<Node<'d>> {
        if node.content() != Content::Array {
            self.wrong_shape::<()>(node, what, "a list", example);
        }
        node.items().collect()
    }

    /// A key that formulas must be able to name.
    fn identifier(&mut self, key: Node<'_>) -> Name {
        if !is_identifier(key.key()) || matches!(key.key(), "true" | "false") {
            let message = format!("`{}` cannot be a name", key.key());
            let help =
                "use letters, digits and `_`, with no digit first; `true` and `false` are taken";
            self.diagnostics.push(Diagnostic::new(Code::Schema, key.span(), message).help(help));
        }
        key.name()
    }

    fn string<'d>(&mut self, keys: &Keys<'d>, key: &str, example: &str) -> Option<Node<'d>> {
        let node = keys.get(key)?;
        match node.content() {
            Content::Text(_) => Some(node),
            _ => self.wrong_shape(
                node,
                &format!("`{key}`"),
                "a string",
                &format!("\"{key}\": \"{example}\""),
            ),
        }
    }

    fn flag(&mut self, keys: &Keys<'_>, key: &str) -> bool {
        let read = |node: Node<'_>| match node.content() {
            Content::Bool(value) => Some(value),
            _ => self.wrong_shape(node, &format!("`{key}`"), "a bool", &format!("\"{key}\": true")),
        };
        keys.get(key).and_then(read).unwrap_or(false)
    }

    /// The one of `choices` that `node`, which is `what`, names.
    fn choice<T: Copy>(&mut self, node: Node<'_>, what: &str, choices: &[(&str, T)]) -> Option<T> {
        let found = choices.iter().find(|(name, _)| Some(*name) == node.as_str());
        if found.is_none() {
            let names = choices.iter().map(|&(name, _)| name);
            let given =
                node.as_str().map_or(node.describe().to_owned(), |text| format!("`{text}`"));
            let error =
                Diagnostic::new(Code::Schema, node.span(), format!("{what} cannot be {given}"));
            let near = nearest(node.key(), names.clone());
            self.error(
                error.did_you_mean(node.span(), near, || {
                    format!("the choices are {}", listed(names))
                }),
            );
        }
        found.map(|&(_, choice)| choice)
    }

    fn literal(&mut self, node: Node<'_>) -> Option<Literal> {
        let kind = match node.content() {
            Content::Bool(value) => LiteralKind::Bool(value),
            Content::Int(value) => LiteralKind::Int(value),
            Content::Float(value) if !value.is_nan() => LiteralKind::Float(value),
            Content::Text(text) => LiteralKind::Text(text.into()),
            Content::Array if node.items().len() > 0 => {
                let items: Vec<_> = node.items().map(|item| self.literal(item)).collect();
                LiteralKind::Array(items.into_iter().collect::<Option<_>>()?)
            }
            Content::Object => {
                let fields =
                    node.entries().map(|(key, value)| Some((key.name(), self.literal(value)?)));
                LiteralKind::Object(fields.collect::<Vec<_>>().into_iter().collect::<Option<_>>()?)
            }
            Content::Null | Content::Float(_) | Content::Array => {
                let help = "write a number, a bool, a string, or a list with something in it";
                self.schema(node, "a value cannot be null, NaN or an empty list", help);
                return None;
            }
        };
        Some(Literal { kind, span: node.span() })
    }

    fn operand(&mut self, node: Node<'_>) -> Option<Operand> {
        match node.content() {
            Content::Text(_) => Some(Operand::Formula(node.source_str())),
            _ => self.literal(node).map(Operand::Literal),
        }
    }

    fn bind(&mut self, node: Node<'_>) -> Option<SourceStr> {
        self.formula(node, "a `bind`", "sensor.force")
    }

    /// The formula under `key`, if there is one.
    fn formula_at(&mut self, keys: &Keys<'_>, key: &str, example: &str) -> Option<SourceStr> {
        self.formula(keys.get(key)?, &format!("`{key}`"), example)
    }

    /// A formula, where a bare number or bool stands for itself.
    fn formula(&mut self, node: Node<'_>, what: &str, example: &str) -> Option<SourceStr> {
        let spelt = |text: String| Some(SourceStr::verbatim(&text, node.span()));
        match node.content() {
            Content::Text(_) => Some(node.source_str()),
            Content::Bool(value) => spelt(value.to_string()),
            Content::Int(value) => spelt(value.to_string()),
            Content::Float(value) if value.is_finite() => spelt(format!("{value:?}")),
            _ => self.wrong_shape(node, what, "a formula in a string", &format!("\"{example}\"")),
        }
    }
}

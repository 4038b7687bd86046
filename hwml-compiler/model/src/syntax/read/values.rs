//! Reads single values: names, flags, choices, literals and formulas.

use super::Reader;
use super::keys::Keys;
use crate::diagnostic::{Code, Diagnostic, listed, nearest};
use crate::source::document::{Content, Node};
use crate::source::{Name, SourceStr};
use crate::syntax::{Literal, LiteralKind, Operand, is_identifier};

/// Whether a formula could name something called `text`.
pub(super) fn is_name(text: &str) -> bool {
    is_identifier(text) && !matches!(text, "true" | "false")
}

impl Reader<'_> {
    /// The items of a list; none if it is no list.
    pub(super) fn list<'d>(&mut self, node: Node<'d>, what: &str, example: &str) -> Vec<Node<'d>> {
        if node.content() != Content::Array {
            self.wrong_shape::<()>(node, what, "a list", example);
        }
        node.items().collect()
    }

    /// A key that formulas must be able to name.
    pub(super) fn identifier(&mut self, key: Node<'_>) -> Name {
        if !is_name(key.key()) {
            let message = format!("`{}` cannot be a name", key.key());
            let help =
                "use letters, digits and `_`, with no digit first; `true` and `false` are taken";
            self.diagnostics.push(Diagnostic::new(Code::Schema, key.span(), message).help(help));
        }
        key.name()
    }

    pub(super) fn string<'d>(
        &mut self,
        keys: &Keys<'d>,
        key: &str,
        example: &str,
    ) -> Option<Node<'d>> {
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

    pub(super) fn flag(&mut self, keys: &Keys<'_>, key: &str) -> bool {
        let read = |node: Node<'_>| match node.content() {
            Content::Bool(value) => Some(value),
            _ => self.wrong_shape(node, &format!("`{key}`"), "a bool", &format!("\"{key}\": true")),
        };
        keys.get(key).and_then(read).unwrap_or(false)
    }

    /// The one of `choices` that `node`, which is `what`, names.
    pub(super) fn choice<T: Copy>(
        &mut self,
        node: Node<'_>,
        what: &str,
        choices: &[(&str, T)],
    ) -> Option<T> {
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

    pub(super) fn literal(&mut self, node: Node<'_>) -> Option<Literal> {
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

    /// A literal, or a string that may be a formula.
    pub fn operand(&mut self, node: Node<'_>) -> Option<Operand> {
        match node.content() {
            Content::Text(_) => Some(Operand::Formula(node.source_str())),
            _ => self.literal(node).map(Operand::Literal),
        }
    }

    pub(super) fn bind(&mut self, node: Node<'_>) -> Option<SourceStr> {
        self.formula(node, "a `bind`", "sensor.force")
    }

    /// The formula under `key`, if there is one.
    pub(super) fn formula_at(
        &mut self,
        keys: &Keys<'_>,
        key: &str,
        example: &str,
    ) -> Option<SourceStr> {
        self.formula(keys.get(key)?, &format!("`{key}`"), example)
    }

    /// A formula, where a bare number or bool stands for itself.
    pub(super) fn formula(
        &mut self,
        node: Node<'_>,
        what: &str,
        example: &str,
    ) -> Option<SourceStr> {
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

//! `_config` and `_meta`.

use std::sync::Arc;

use super::{Reader, description, section, unwrapped};
use crate::diagnostic::{Code, Level, near_miss};
use crate::source::document::{Content, Node};
use crate::source::{Name, SourceStr};
use crate::syntax::{Body, SettingsDecl, SignalDecl};

const CONFIG_KEYS: &[&str] = &[
    "tickRate",
    "firstDt",
    "maxTickTime",
    "allowNaN",
    "allowInfinity",
    "logLevel",
    "simMode",
    "simBindings",
    "lints",
    "libraries",
];
const META_KEYS: &[&str] =
    &["name", "version", "author", "created", "modified", "description", "tickRate", "license"];
const SETTING_KEYS: &[&str] = &["value", "units", "type", "range", "enum"];
const LEVELS: &[(&str, Level)] =
    &[("allow", Level::Allow), ("warn", Level::Warn), ("deny", Level::Deny)];

impl Reader<'_> {
    /// Reads the content of `_config`.
    pub fn config(&mut self, node: Node<'_>) -> SettingsDecl {
        self.settings(node, "`_config`", CONFIG_KEYS)
    }

    pub(super) fn meta(&mut self, node: Node<'_>) -> SettingsDecl {
        self.settings(node, "`_meta`", META_KEYS)
    }

    fn settings(&mut self, node: Node<'_>, what: &str, known: &[&'static str]) -> SettingsDecl {
        let before = self.errors;
        let mut settings = SettingsDecl::default();
        for (key, value) in self.entries(section(node), what, "{ \"tickRate\": 100 }") {
            match near_miss(key.key(), known) {
                Some(right) if right != key.key() => self.near_miss(key, right),
                Some("simBindings") => {
                    settings.sim_bindings = Some(self.sim_bindings(section(value)))
                }
                Some("lints") => settings.lints = Some(self.lints(section(value))),
                Some("libraries") => settings.libraries = Some(self.libraries(section(value))),
                Some(setting) if CONFIG_KEYS.contains(&setting) => {
                    settings.constants.push(self.setting(key.name(), value));
                }
                _ => self.constant(key.name(), value, &mut settings.constants),
            }
        }
        SettingsDecl { damaged: self.errors > before, ..settings }
    }

    /// An entry of the user's own. A plain object is a group, whose entries have dotted names.
    fn constant(&mut self, name: Name, node: Node<'_>, into: &mut Vec<Arc<SignalDecl>>) {
        let content = node.get("value").unwrap_or(node);
        if content.is_object()
            && (content.identity() == node.identity() || node.get("type").is_none())
        {
            for (key, value) in content.entries() {
                let text = format!("{}.{}", name.text, key.key()).into();
                self.constant(Name { text, span: key.span() }, value, into);
            }
        } else if content.content() != Content::Null
            && (content.content() != Content::Array || content.items().len() > 0)
        {
            into.push(self.setting(name, node));
        }
    }

    fn setting(&mut self, name: Name, node: Node<'_>) -> Arc<SignalDecl> {
        let before = self.errors;
        let mut decl = SignalDecl::new(name, Body::Constant);
        if node.is_object() {
            let keys = self.keys(node, SETTING_KEYS, "a setting", "{}");
            self.attributes(&mut decl, &keys);
            decl.desc = description(node);
            match (keys.get("value"), keys.get("enum")) {
                (Some(value), Some(choices))
                    if !choices.items().any(|choice| choice.content() == value.content()) =>
                {
                    self.schema(
                        value,
                        "this value is not in its `enum`",
                        "choose one that is, or add it",
                    );
                }
                (None, _) if self.errors == before => {
                    self.schema(
                        node,
                        format!("`{}` has no `value`", decl.name.text),
                        "add `\"value\": …`",
                    );
                }
                _ => {}
            }
        } else {
            decl.value = self.literal(node);
        }
        decl.damaged = self.errors > before;
        Arc::new(decl)
    }

    fn sim_bindings(&mut self, node: Node<'_>) -> Vec<(SourceStr, SourceStr)> {
        let example = "{ \"probe.level\": \"sim_tank.level\" }";
        let bindings = self.entries(node, "`simBindings`", example).into_iter();
        let read = |(input, source): (Node<'_>, Node<'_>)| match unwrapped(source).content() {
            Content::Text(_) => Some((input.source_str(), unwrapped(source).source_str())),
            _ => self.wrong_shape(source, "a binding's source", "a path in a string", example),
        };
        bindings.filter_map(read).collect()
    }

    fn lints(&mut self, node: Node<'_>) -> Vec<(Code, Level)> {
        let lints = self.entries(node, "`lints`", "{ \"unused\": \"allow\" }").into_iter();
        let read = |(key, level): (Node<'_>, Node<'_>)| match Code::lint(key.key()) {
            Ok(code) => Some((code, self.choice(unwrapped(level), "a lint level", LEVELS)?)),
            Err(reason) => {
                self.schema(key, format!("`{}` cannot stand in `lints`", key.key()), reason);
                None
            }
        };
        lints.filter_map(read).collect()
    }

    fn libraries(&mut self, node: Node<'_>) -> Vec<Name> {
        if node.content() != Content::Array || node.items().any(|item| item.as_str().is_none()) {
            self.schema(
                node,
                "`libraries` must be a list of folders",
                "write it as `[\"libraries/filters\"]`",
            );
            return Vec::new();
        }
        node.items().map(Node::name).collect()
    }
}

//! The entries of `_modules` and `_imports`, which name other files.

use super::classify::{Shape, classify};
use super::{Reader, unwrapped};
use crate::diagnostic::near_miss;
use crate::source::document::{Content, Node};
use crate::syntax::{Entry, ImportDecl, ModuleDecl, UseDecl};

const USE_KEYS: &[&str] = &["use", "config", "bind", "profile", "count", "_schedule"];

impl Reader<'_> {
    /// An entry of `_modules`: an instance, or a module written in place.
    pub(super) fn child(&mut self, key: Node<'_>, node: Node<'_>) -> Entry {
        // `band` and `wind` are near `bind`, but are good names for a module's members.
        let is_use_key = |(key, _): (Node<'_>, Node<'_>)| {
            let near = near_miss(key.key(), USE_KEYS)
                .filter(|&near| !matches!(near, "profile" | "count" | "_schedule"));
            near.is_some_and(|near| near == key.key() || near == "use")
        };
        let has_members = node.entries().any(|(_, value)| value.is_object());
        if has_members && classify(node) != Shape::Cell && !node.entries().any(is_use_key) {
            return self.entry(key, node);
        }
        let (name, before) = (self.identifier(key), self.errors);
        let keys = self.keys(node, USE_KEYS, "an instance", "{ \"use\": \"control/pid\" }");
        let Some(path) = self.string(&keys, "use", "control/pid") else {
            if self.errors == before {
                self.schema(
                    key,
                    format!("`{}` has no `use`", name.text),
                    "name its file: `\"use\": \"control/pid\"`",
                );
            }
            return Entry::Module(
                name,
                Box::new(ModuleDecl { damaged: true, ..ModuleDecl::default() }),
            );
        };
        let profile = self.string(&keys, "profile", "default").map(Node::name);
        let [config, binds] = ["config", "bind"].map(|section| self.named(&keys, section));
        let config = config
            .into_iter()
            .filter_map(|(key, value)| Some((key.name(), self.operand(value)?)))
            .collect();
        let binds = binds
            .into_iter()
            .filter_map(|(key, value)| Some((key.name(), self.bind(value)?)))
            .collect();
        Entry::Use(
            name,
            Box::new(UseDecl {
                path: path.name(),
                profile,
                count: self.formula_at(&keys, "count", "12"),
                config,
                binds,
                schedule: keys.entry("_schedule").map(|(key, node)| self.schedule(key, node)),
                damaged: self.errors > before,
            }),
        )
    }

    pub(super) fn imports(&mut self, node: Node<'_>, module: &mut ModuleDecl) {
        let before = self.errors;
        let imports: Vec<(Option<Node<'_>>, Node<'_>)> = match node.content() {
            Content::Array => node.items().map(|path| (None, path)).collect(),
            _ => {
                let aliases = self.entries(
                    node,
                    "`_imports`",
                    "[\"sensors/probe\"]` or `{ \"probe\": \"sensors/probe\" }",
                );
                aliases.into_iter().map(|(alias, path)| (Some(alias), path)).collect()
            }
        };
        for (alias, path) in imports {
            let (alias, path) = (alias.map(|alias| self.identifier(alias)), unwrapped(path));
            match path.content() {
                Content::Text(_) => module.imports.push(ImportDecl { alias, path: path.name() }),
                _ => {
                    _ = self.wrong_shape::<()>(
                        path,
                        "an import",
                        "a path in a string",
                        "\"sensors/probe\"",
                    )
                }
            }
        }
        module.damaged |= self.errors > before;
    }
}

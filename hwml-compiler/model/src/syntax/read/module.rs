//! Modules and their sections.

use std::sync::Arc;

use super::classify::{Shape, classify, is_sound_cell};
use super::functions;
use super::machines;
use super::scenarios;
use super::schedule::is_schedule;
use super::signal::Kind;
use super::{Reader, first_key, section, unwrapped};
use crate::diagnostic::near_miss;
use crate::source::document::{Content, Node};
use crate::syntax::{Body, Entry, ImportDecl, ModuleDecl, SignalDecl, UseDecl, WireDecl};

const SECTIONS: &[&str] = &[
    "_meta",
    "_config",
    "_types",
    "_imports",
    "_modules",
    "_params",
    "_wiring",
    "_assert",
    "_linkages",
];
const USE_KEYS: &[&str] = &["use", "config", "bind", "profile", "count", "_schedule"];
const WIRE: &str = "{ \"from\": \"sensor.force\", \"to\": \"pid.feedback\" }";

impl Reader<'_> {
    /// Reads a file's top level or an inline module.
    pub fn module(&mut self, node: Node<'_>) -> ModuleDecl {
        let mut module = ModuleDecl { damaged: !node.is_object(), ..ModuleDecl::default() };
        for (key, value) in self.entries(node, "a model", "{ \"name\": { \"formula\": \"…\" } }")
        {
            match key.key() {
                "_meta" => module.meta = Some((key.span(), self.meta(value))),
                "_config" => module.config = Some((key.span(), self.config(value))),
                "_types" => module.types = self.types(value),
                "_imports" => self.imports(section(value), &mut module),
                "_linkages" => module.linkages = Some((key.span(), self.linkages(value))),
                "_schedule" if is_schedule(value) => {
                    module.schedule = Some(self.schedule(key, value))
                }
                "_machines" if machines::is_section(value) => {
                    module.entries.extend(self.machines(value))
                }
                // The loader reads them, and only if they are asked for.
                "_tests" if scenarios::is_section(value) => {}
                "_functions" if functions::is_section(value) => {
                    module.functions = self.functions(value)
                }
                "_wiring" => self.wiring(value, &mut module),
                "_modules" | "_params" | "_assert" => self.members(key.key(), value, &mut module),
                _ => match misspelt_section(key.key(), value) {
                    Some(right) => {
                        self.near_miss(key, right);
                        module.damaged = true;
                    }
                    None => module.entries.push(self.entry(key, value)),
                },
            }
        }
        module
    }

    fn entry(&mut self, key: Node<'_>, value: Node<'_>) -> Entry {
        let name = self.identifier(key);
        if let Some(stream) = self.stream(&name, value) {
            return stream;
        }
        self.warn_of_misspelt_schedule(key, value);
        self.warn_of_inner_tests(value);
        match classify(value) {
            Shape::Cell => Entry::Cell(self.signal(name, value, Kind::Cell)),
            Shape::Component => Entry::Component(name, self.component(value).into()),
            Shape::Module => Entry::Module(name, self.module(value).into()),
        }
    }

    fn members(&mut self, section: &str, node: Node<'_>, module: &mut ModuleDecl) {
        module.damaged |= !node.is_object();
        let entries = self.entries(node, &format!("`{section}`"), "{ \"name\": … }");
        for (key, value) in self.without_cut_formulas(entries, |_| section == "_assert") {
            match section {
                "_modules" => module.entries.push(self.child(key, value)),
                "_assert" => module.assertions.extend(self.assertion(key, value)),
                _ => {
                    let name = self.identifier(key);
                    module.params.push(self.signal(name, value, Kind::Parameter));
                }
            }
        }
    }

    fn assertion(&mut self, key: Node<'_>, value: Node<'_>) -> Option<Arc<SignalDecl>> {
        if value.as_str().is_none() {
            return self.wrong_shape(
                value,
                "an assertion",
                "a formula in a string",
                "\"limited\": \"abs(drive) <= 100\"",
            );
        }
        Some(Arc::new(SignalDecl::new(key.name(), Body::Formula(value.source_str()))))
    }

    /// An entry of `_modules`: an instance, or a module written in place.
    fn child(&mut self, key: Node<'_>, node: Node<'_>) -> Entry {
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
        let [config, binds] = ["config", "bind"].map(|section| match keys.get(section) {
            Some(node) => self.entries(
                node,
                &format!("`{section}`"),
                &format!("\"{section}\": {{ \"name\": … }}"),
            ),
            None => Vec::new(),
        });
        let [config, binds] =
            [config, binds].map(|entries| self.without_cut_formulas(entries, |_| true));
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

    fn imports(&mut self, node: Node<'_>, module: &mut ModuleDecl) {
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

    fn wiring(&mut self, node: Node<'_>, module: &mut ModuleDecl) {
        let before = self.errors;
        let example = format!("\"_wiring\": {{ \"connections\": [{WIRE}] }}");
        let keys = self.keys(node, &["connections"], "`_wiring`", &example);
        let list = keys.get("connections");
        if let Some(list) = list.filter(|list| list.content() != Content::Array) {
            self.wrong_shape::<()>(list, "`connections`", "a list", &example);
        }
        module.damaged |= self.errors > before;
        module.wires = list.into_iter().flat_map(Node::items).map(|wire| self.wire(wire)).collect();
    }

    fn wire(&mut self, node: Node<'_>) -> WireDecl {
        let before = self.errors;
        let keys = self.keys(node, &["from", "to", "transform"], "a wire", WIRE);
        let [from, to, transform] =
            [("from", "sensor.force"), ("to", "pid.feedback"), ("transform", "value * 2")]
                .map(|(key, example)| self.string(&keys, key, example).map(Node::source_str));
        if (from.is_none() || to.is_none()) && self.errors == before {
            self.schema(node, "a wire needs both `from` and `to`", format!("write it as `{WIRE}`"));
        }
        WireDecl {
            from: from.filter(|_| self.errors == before),
            to,
            first_key: first_key(node),
            transform,
        }
    }
}

/// The section that an entry was meant to be. Any other entry may have any name.
fn misspelt_section(key: &str, value: Node<'_>) -> Option<&'static str> {
    let is_wiring =
        || value.get("connections").is_some_and(|list| list.items().any(Node::is_object));
    if !key.starts_with('_') && !is_wiring() {
        return None;
    }
    let content = section(value);
    let is_section_shaped = match content.content() {
        Content::Object => !is_sound_cell(content),
        Content::Array => content.items().all(|item| item.as_str().is_some()),
        _ => false,
    };
    near_miss(key, SECTIONS).filter(|_| is_section_shaped)
}

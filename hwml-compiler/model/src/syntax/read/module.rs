//! Modules and their sections.

use std::sync::Arc;

use super::classify::{Shape, classify, is_sound_cell};
use super::schedule::is_schedule;
use super::signal::Kind;
use super::{Reader, functions, machines, scenarios, section};
use crate::diagnostic::near_miss;
use crate::source::document::{Content, Node};
use crate::syntax::{Body, Entry, ModuleDecl, SignalDecl};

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

    pub(super) fn entry(&mut self, key: Node<'_>, value: Node<'_>) -> Entry {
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

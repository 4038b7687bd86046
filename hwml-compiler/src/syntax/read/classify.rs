//! Telling cells, components and modules apart by their shape.

use rustc_hash::FxHashMap;

use super::is_annotation;
use super::signal::CELL_KEYS;
use crate::diagnostic::near_miss;
use crate::source::document::{Node, Value};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Cell,
    Component,
    Module,
}

pub(super) fn classify(node: Node<'_>) -> Shape {
    let is_section = |(key, value): (Node<'_>, Node<'_>)| match key.key() {
        "result" => value.as_str().is_some(),
        "inputs" | "outputs" | "nodes" => {
            value.is_object() && (!is_cell(value) || has_port_called_value(value))
        }
        _ => false,
    };
    if !node.is_object() || is_cell(node) {
        Shape::Cell
    } else if node.entries().any(is_section) {
        Shape::Component
    } else {
        Shape::Module
    }
}

/// As a cell it would be a struct without a type, which is no use.
fn has_port_called_value(section: Node<'_>) -> bool {
    section.get("value").is_some_and(Node::is_object)
        && section.get("type").is_none_or(Node::is_object)
}

fn is_cell(node: Node<'_>) -> bool {
    is_sound_cell(node) || is_broken_cell(node)
}

pub(super) fn is_sound_cell(node: Node<'_>) -> bool {
    node.entries().any(|(key, value)| match key.key() {
        "formula" | "function" | "input" => value.as_str().is_some(),
        // Beside a `type`, an object is a struct, whatever its fields are called.
        "value" => {
            !value.is_object()
                || node.get("type").is_some_and(|ty| ty.as_str().is_some())
                || !is_cell(value)
        }
        _ => false,
    })
}

fn is_broken_cell(node: Node<'_>) -> bool {
    let is_note = |&(key, value): &(Node<'_>, Node<'_>)| {
        (key.key() != "desc" && is_annotation(key.key(), value))
            || (key.key() == "hw" && value.is_object())
    };
    let entries = node.entries().filter(|entry| !is_note(entry));
    let mut keys = entries.clone().map(|(key, _)| key.key());
    let is_cell_key = |key: &str| key == "desc" || near_miss(key, CELL_KEYS).is_some();
    keys.clone().next().is_some()
        && !entries.clone().any(|(_, value)| value.is_object())
        && (keys.clone().all(is_cell_key)
            || keys.any(|key| near_miss(key, &["formula", "function"]).is_some()))
}

/// About how many signals a file declares, found without expanding its YAML aliases.
pub fn count_signals(root: Node<'_>) -> u64 {
    Counter::default().members(root)
}

#[derive(Default)]
struct Counter {
    members: FxHashMap<u32, u64>,
    leaves: FxHashMap<u32, u64>,
}

impl Counter {
    /// Only nodes this large are remembered, which keeps the tables small.
    const WORTH_REMEMBERING: u64 = 16;

    fn members(&mut self, scope: Node<'_>) -> u64 {
        if let Some(&known) = self.members.get(&scope.identity()) {
            return known;
        }
        let count_entry = |(key, value): (Node<'_>, Node<'_>)| match value.value() {
            _ if is_annotation(key.key(), value) => 0,
            Value::Object if is_sound_cell(value) => {
                let content = value
                    .entries()
                    .filter(|(key, _)| matches!(key.key(), "value" | "default" | "hw"));
                content
                    .map(|(_, content)| self.leaves(content))
                    .max()
                    .unwrap_or(1)
            }
            Value::Object => self.members(value).max(1),
            Value::Array if matches!(key.key(), "range" | "clamp") => 0,
            Value::Array => value
                .items()
                .map(|item| {
                    if item.is_object() {
                        1
                    } else {
                        self.leaves(item)
                    }
                })
                .sum(),
            _ => u64::from(!matches!(
                key.key(),
                "type" | "units" | "source" | "target" | "from" | "default" | "bind"
            )),
        };
        let count = scope.entries().map(count_entry).sum();
        if count >= Self::WORTH_REMEMBERING {
            self.members.insert(scope.identity(), count);
        }
        count
    }

    fn leaves(&mut self, node: Node<'_>) -> u64 {
        if let Some(&known) = self.leaves.get(&node.identity()) {
            return known;
        }
        let children = node.items().chain(node.entries().map(|(_, value)| value));
        let count = children.map(|child| self.leaves(child)).sum::<u64>().max(1);
        if count >= Self::WORTH_REMEMBERING {
            self.leaves.insert(node.identity(), count);
        }
        count
    }
}

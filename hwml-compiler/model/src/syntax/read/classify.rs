//! Telling cells, components and modules apart by their shape.

use super::is_annotation;
use super::signal::CELL_KEYS;
use crate::diagnostic::near_miss;
use crate::source::document::Node;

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

/// Whether an `inputs` or `outputs` section has a port called `value`. It looks like a cell, but
/// such a cell would hold a struct without a type, which is never valid.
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
    let is_text_near = |wanted: &'static [&str]| {
        entries
            .clone()
            .any(|(key, value)| value.as_str().is_some() && near_miss(key.key(), wanted).is_some())
    };
    // Near misses alone do not make a cell: `{ "mass": 2, "friction": 4 }` and `{ "valve": 2 }` are modules.
    let is_meant_as_cell = keys.clone().any(|key| CELL_KEYS.contains(&key))
        || keys.clone().all(|key| key == "desc")
        || is_text_near(&["input"]);
    keys.clone().next().is_some()
        && !entries.clone().any(|(_, value)| value.is_object())
        && (keys.clone().any(|key| matches!(key, "formula" | "function"))
            || is_text_near(&["formula", "function"])
            || (is_meant_as_cell && keys.all(is_cell_key)))
}

//! Cells, ports and parameters.

use hwml_compiler::syntax::{Source, Target};
use serde_json::{Value, json};

use super::build::{about, signal, text, to, wrapped};

pub const CELL_KEYS: [&str; 10] =
    ["value", "default", "type", "units", "range", "clamp", "state", "bind", "hw", "rustName"];

pub fn target() -> Value {
    let names: Vec<_> = Target::ALL.iter().map(|target| target.0).collect();
    about("Where the value goes.", json!({ "enum": names }))
}

pub fn signals() -> Value {
    let source = about(
        "Where the value comes from when nothing feeds it.",
        json!({ "enum": Source::ALL.iter().map(|source| source.0).collect::<Vec<_>>() }),
    );
    let target = target();
    let has = |keys: &[&str]| json!({ "required": keys });
    let has_formula = json!({ "anyOf": [has(&["formula"]), has(&["function"])] });
    json!({
        "cell": {
            "allOf": [to("cellKeys")],
            "oneOf": [has(&["formula"]), has(&["function"]), has(&["input"]), { "required": ["value"], "not": { "anyOf": [has_formula, has(&["input"])] } }],
            "if": { "allOf": [has_formula, has(&["value"])] },
            "then": { "required": ["state"], "properties": { "state": { "const": true } } },
        },
        "cellKeys": signal("A value with exactly one of `value`, `formula` and `input`.", &CELL_KEYS, json!({
            "formula": text("How the value is computed each tick, as in clamp(prev.sum + error * dt, -5, 5)."),
            "function": text("Another name for `formula`."),
            "input": source,
            "output": target,
        })),
        "input": signal("An input port.", &CELL_KEYS, json!({ "source": source })),
        "output": signal("An output port.", &["type", "units", "range", "clamp", "state", "hw", "rustName"], json!({
            "target": target,
            "from": text("The node or input that it shows; by default the one of its own name."),
        })),
        "parameter": signal("A constant that each instance can set.", &["type", "units", "default", "value", "range"], json!({
            "required": { "description": "Whether every instance must set it.", "type": "boolean" },
            "requires": text("A constant formula that must be true, such as gain > 0. If it is not, the error shows desc."),
        })),
    })
}

/// The keys that mean the same on every kind of signal.
pub fn attributes() -> Value {
    let bounds = json!({ "type": "array", "minItems": 2, "maxItems": 2, "items": { "type": ["number", "string", "null"] } });
    json!({
        "name": { "type": "string", "pattern": "^[^0-9@\\s./+*-][^\\s./+*-]*$" },
        "literal": { "type": ["number", "boolean", "string", "array", "object"] },
        "desc": about("A note for people. A port's becomes its documentation in Rust.", wrapped(json!({ "type": "string" }))),
        "value": about("A constant; beside `input` the default; beside `formula` and `state` the first `prev`.", to("literal")),
        "default": about("The value when nothing gives one.", to("literal")),
        "type": { "description": "float, int, bool, string, a name from _types, or an array such as float[4][2].", "type": "string", "examples": ["float", "int", "bool", "string"] },
        "units": {
            "description": "The unit, such as mm/s or N*m. Formulas are checked against it, and connections convert.",
            "type": "string",
            "examples": ["mm", "m", "m/s", "m/s²", "N", "Nm", "deg", "rad", "rad/s", "rpm", "s", "ms", "Hz", "V", "A", "degC", "bar", "%", "count"],
        },
        "range": about("[low, high]. A value outside is reported and left alone. A bound is a number, a constant formula or null.", bounds.clone()),
        "clamp": about("[low, high]. The value is limited to it. A bound is a number, a constant formula or null.", bounds),
        "state": { "description": "Says that reading the last tick's value with `prev.` is intended.", "type": "boolean" },
        "bind": { "description": "A formula of the enclosing module that feeds the input.", "type": ["string", "number", "boolean"] },
        "hw": { "description": "Anything that a hardware adapter needs, such as a channel. It reaches Rust in the port table.", "type": "object" },
        "rustName": text("The port's field name in Rust, where two paths would give the same one."),
    })
}

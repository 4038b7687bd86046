//! The schema of modules and their sections.

use serde_json::{Value, json};

use super::build::{about, in_any_case, record, table, text, to, with_one_slip, wrapped};
use super::signals::CELL_KEYS;

/// The conditions that decide whether an entry is a cell, a component or a module.
pub fn shapes() -> Value {
    let has = |key: &str, value: Value| json!({ "required": [key], "properties": { key: value } });
    let has_string = |key| has(key, json!({ "type": "string" }));
    let has_section = |key| has(key, json!({ "type": "object", "not": to("isCell") }));
    let cell_keys: Vec<_> =
        CELL_KEYS.into_iter().chain(["formula", "function", "input", "output", "desc"]).collect();
    let formula_key = format!(
        "^({}|{}|{})$",
        in_any_case(&["formula", "function"]),
        with_one_slip("formula"),
        with_one_slip("function")
    );
    let no_text_under_formula_key =
        json!({ "patternProperties": { formula_key: { "not": { "type": "string" } } } });
    json!({
        "isSoundCell": { "type": "object", "anyOf": [
            has_string("formula"),
            has_string("function"),
            has_string("input"),
            has("value", json!({ "not": to("isCell") })),
            { "allOf": [has_string("type"), { "required": ["value"] }] },
        ] },
        "isCell": { "type": "object", "anyOf": [
            to("isSoundCell"),
            {
                "minProperties": 1,
                "properties": { "hw": true },
                "additionalProperties": { "not": { "type": "object" } },
                "anyOf": [
                    { "propertyNames": { "enum": cell_keys } },
                    { "required": ["formula"] },
                    { "required": ["function"] },
                    { "not": no_text_under_formula_key },
                ],
            },
        ] },
        "isComponent": { "type": "object", "anyOf": [has_string("result"), has_section("inputs"), has_section("outputs"), has_section("nodes")] },
    })
}

/// A section whose name a cell or a module may have too. The definition `test` tells them apart.
fn section_or_entry(description: &str, test: &str, section: &str) -> Value {
    // The `anyOf` is always true: it makes an editor offer the section's keys while it is empty.
    about(
        description,
        json!({ "if": to(test), "then": to(section), "else": to("entry"), "anyOf": [to(section), true] }),
    )
}

pub fn modules() -> Value {
    let path = text("A file's path from the project root, without its extension.");
    let mut module = table("A namespace of cells, components and child modules.", to("entry"));
    module["propertyNames"] = json!({ "pattern": "^(x-|\\$schema$|[^0-9@\\s./+*-][^\\s./+*-]*$)" });
    let sections = json!({
        "$schema": text("The path of this schema, for editors."),
        "_meta": about("What the model is. Formulas read its entries as _meta.name.", wrapped(to("meta"))),
        "_config": about("How the model runs. Formulas read its entries as _config.name.", wrapped(to("config"))),
        "_types": about("Structs, arrays and enums, by name. They are global.", wrapped(to("types"))),
        "_imports": about("Files of which the project has one shared instance: a list of paths, or aliases with their paths.", wrapped(to("imports"))),
        "_modules": table("Instances of other files, by name.", json!({
            "if": { "anyOf": [{ "required": ["use"] }, { "required": ["config"] }, { "required": ["bind"] }] },
            "then": to("instance"),
            "else": { "allOf": [to("entry")], "anyOf": [to("instanceKeys"), true] },
        })),
        "_params": table("Constants that each instance of this file can set through `config`.", to("parameter")),
        "_wiring": about("Wires from signals to inputs.", record(json!({ "connections": { "description": "The wires.", "type": "array", "items": to("wire") } }))),
        "_assert": table("Formulas that the compiler must prove true on every tick, by name.", json!({ "type": "string" })),
        "_functions": section_or_entry("Functions of your own, each under its name and arguments.", "isFunctions", "functions"),
        "_machines": section_or_entry("State machines, by name.", "isMachines", "machines"),
        "_schedule": section_or_entry("When this module runs.", "isSchedule", "schedule"),
        "_tests": section_or_entry("Tests, by name. `hwml test` runs them.", "isTests", "tests"),
        "_linkages": { "description": "Constraints that are solved at compile time; their values are signals of this module.", "type": "object" },
    });
    for (key, section) in sections.as_object().into_iter().flatten() {
        module["properties"][key] = section.clone();
    }
    module["properties"]["desc"] = json!({ "anyOf": [to("desc"), to("entry")] });
    json!({
        "module": module,
        "entry": {
            "description": "A constant, a cell, a stream, a component or a child module.",
            "type": ["number", "boolean", "string", "array", "object"],
            "if": to("isStream"),
            "then": to("stream"),
            "else": {
                "if": to("isCell"),
                "then": to("cell"),
                "else": { "if": to("isComponent"), "then": to("component"), "else": { "if": { "type": "object" }, "then": to("module") } },
            },
            // Always true: it makes an editor offer these keys in an entry that is still empty.
            "anyOf": [to("cellKeys"), to("component"), to("buffer"), to("pattern"), true],
        },
        "imports": { "anyOf": [{ "type": "array", "items": wrapped(path.clone()) }, table("Aliases, each with its path.", wrapped(path))] },
        "instance": { "allOf": [to("instanceKeys")], "required": ["use"] },
        "instanceKeys": about("A new instance of a file, or of an FMF element.", record(json!({
            "use": text("A file's path from the project root without its extension, a block such as blocks.Pid, or an element such as std.Add."),
            "config": table("Its parameters: literals, or constant formulas of this module.", to("literal")),
            "bind": table("Its inputs, each with a formula of this module.", to("bind")),
            "count": {
                "description": "How many instances: a number or a constant formula. In config and bind, index is each one's number.",
                "type": ["integer", "string"],
                "minimum": 1,
            },
            "profile": text("Which behaviour of an FMF element to use."),
            "_schedule": to("schedule"),
        }))),
        "isFunctions": { "type": "object", "not": { "propertyNames": { "pattern": "^[^(]*$" } } },
        "functions": table(
            "Each key is a name with its arguments, such as limit(x, top), and each value a formula.",
            wrapped(json!({ "type": ["string", "number", "boolean"] })),
        ),
        "wire": { "required": ["from", "to"], "allOf": [record(json!({
            "from": text("The source: an output, an input, a cell or _config.x, or prev. of one."),
            "to": text("The input to feed. Declared units of one dimension are converted."),
            "transform": text("A formula of the source, which it calls `value`."),
        }))] },
        "component": about("Inputs, nodes that see only those inputs, and outputs.", record(json!({
            "inputs": table("The component's inputs, by name.", to("input")),
            "outputs": table("The component's outputs, by name.", to("output")),
            "nodes": table("The component's own constants and formulas, by name.", json!({ "if": { "type": "object" }, "then": to("cell"), "else": to("literal") })),
            "output": about("The one output of a component with `result`.", to("output")),
            "result": text("The node whose value has the component's own path."),
            "fmfl": text("An FMFL file, from the project root, that gives the component's behaviour."),
            "_schedule": to("schedule"),
        }))),
    })
}

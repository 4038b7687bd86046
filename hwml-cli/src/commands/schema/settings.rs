//! `_config`, `_meta` and `_types`.

use hwml_compiler::diagnostic::Code;
use serde_json::{Map, Value, json};

use super::build::{about, in_any_case, noted, record, signal, table, text, to, wrapped};

pub fn settings() -> Value {
    let setting = |description: &str, value: Value| {
        let keys = json!({ "value": value, "enum": { "description": "The values allowed.", "type": "array" } });
        let long = json!({ "required": ["value"], "allOf": [signal(description, &["units", "type", "range"], keys)] });
        about(description, json!({ "if": { "type": "object" }, "then": long, "else": value }))
    };
    // Any other key is a constant, unless it is a known one in another letter case.
    let section = |properties: Value| {
        let keys: Vec<_> =
            properties.as_object().into_iter().flatten().map(|(key, _)| key.as_str()).collect();
        let names = json!({ "anyOf": [{ "enum": keys }, { "not": { "pattern": format!("^({})$", in_any_case(&keys)) } }] });
        noted(json!({ "properties": properties, "propertyNames": names }))
    };
    let rate = setting(
        "Ticks a second, or in its `units`. The default is 100.",
        json!({ "type": "number", "exclusiveMinimum": 0 }),
    );
    let seconds = json!({ "type": "number", "minimum": 0 });
    let flag = json!({ "type": "boolean" });
    let lints = Code::ALL.iter().filter_map(|code| Code::lint(code.name()).ok());
    let levels: Map<_, _> = lints.map(|code| (code.name().to_owned(), to("level"))).collect();
    let note = |description: &str| json!({ "description": description });
    json!({
        "level": about("allow hides it, warn shows it, and deny makes it an error.", wrapped(json!({ "enum": ["allow", "warn", "deny"] }))),
        "config": section(json!({
            "tickRate": rate,
            "firstDt": setting("`dt` on the first tick, in seconds or its `units`. The default is one period.", seconds.clone()),
            "maxTickTime": setting("The runner warns of a tick that takes longer than this.", seconds),
            "allowNaN": setting("Whether NaN is a value. If not, it faults the tick.", flag.clone()),
            "allowInfinity": setting("Whether an input, an output or a state may be infinite. If not, that faults the tick. The default is true.", flag.clone()),
            "logLevel": setting("The least important messages that the runner logs.", json!({ "enum": ["debug", "info", "warn", "error"] })),
            "seed": setting("Where noise() and uniform() start. The default is 0.", json!({ "type": "integer" })),
            "simMode": setting("Whether the inputs in `simBindings` read the simulation.", flag),
            "simBindings": about("Inputs, each with the signal that it reads in simulation, one tick late.", wrapped(table("Each input's path, with its source.", wrapped(json!({ "type": "string" }))))),
            "lints": about("The level of each compile-time warning.", wrapped(record(levels.into()))),
            "libraries": about("Folders of FMF libraries, from the project root.", wrapped(json!({ "type": "array", "items": { "type": "string" } }))),
        })),
        "meta": section(json!({
            "name": note("The model's name. It is the title of a report."),
            "version": note("The model's version."),
            "author": note("Who wrote it."),
            "created": note("When it was written."),
            "modified": note("When it was last changed."),
            "description": note("What it does."),
            "license": note("Its licence."),
            "tickRate": rate,
        })),
    })
}

pub fn types() -> Value {
    let field = json!({ "if": { "type": "object" }, "then": signal("A field.", &["type", "units", "default", "value"], json!({})), "else": to("type") });
    json!({
        "types": table("Structs, arrays and enums, by name.", wrapped(to("compound"))),
        "compound": {
            "not": { "required": ["enum", "default"] },
            "oneOf": [{ "required": ["fields"] }, { "required": ["array", "length"] }, { "required": ["enum"] }],
            "allOf": [signal("A struct with `fields`, an array with `array` and `length`, or an `enum`.", &["default"], json!({
                "fields": table("The struct's fields, by name.", field),
                "array": text("The type of the array's elements."),
                "length": { "description": "How many elements the array has.", "type": "integer", "minimum": 1 },
                "enum": { "description": "The names of its values. The first is the default.", "type": "array", "minItems": 1, "uniqueItems": true, "items": to("name") },
            }))],
        },
    })
}

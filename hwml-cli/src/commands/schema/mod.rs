//! `hwml schema`: the JSON Schema of a model file, for editors.
//!
//! It tells cells, components and modules apart as the compiler does. An editor then checks each
//! entry as the kind that its author meant.

mod build;
mod modules;
mod scenarios;
mod settings;
mod signals;
mod timing;

use serde_json::{Map, json};

use build::{noted, to};

/// The schema's text.
pub fn schema() -> String {
    let mut definitions = Map::new();
    for group in [
        modules::shapes(),
        modules::modules(),
        signals::signals(),
        signals::attributes(),
        settings::settings(),
        settings::types(),
        timing::machines(),
        timing::schedule(),
        timing::streams(),
        scenarios::tests(),
    ] {
        definitions.extend(group.as_object().cloned().unwrap_or_default());
    }
    let requires = |key| json!({ "required": [key] });
    // Use patterns, not `properties`, so that editors do not offer these keys as completions.
    let has = |key: &str, value| json!({ "required": [key], "patternProperties": { format!("^{key}$"): value } });
    let of_type = |name| json!({ "type": name });
    let is_array =
        json!({ "allOf": [has("array", of_type("string")), has("length", of_type("number"))] });
    let is_type = json!({ "type": "object", "anyOf": [has("fields", of_type("object")), has("enum", of_type("array")), is_array] });
    let is_entry_of_types =
        json!({ "type": "object", "anyOf": [is_type, has("value", is_type.clone())] });
    let schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "HWML model",
        "description": "A file of an hwml project: a module, or the content of _config.hwml.json, _types.hwml.json or _tests.hwml.json.",
        "type": "object",
        "allowComments": true,
        "allowTrailingCommas": true,
        "if": { "anyOf": [requires("simBindings"), requires("lints"), requires("libraries")] },
        "then": { "anyOf": [to("config"), to("module")] },
        "else": {
            "if": noted(json!({ "additionalProperties": is_entry_of_types })),
            "then": { "anyOf": [to("module"), to("types")] },
            "else": { "if": to("isTests"), "then": { "anyOf": [to("tests"), to("module")] }, "else": to("module") },
        },
        "definitions": definitions,
    });
    format!("{schema:#}\n")
}

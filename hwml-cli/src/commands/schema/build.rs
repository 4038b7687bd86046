//! The small pieces that the schema is built from.

use serde_json::{Value, json};

pub fn to(definition: &str) -> Value {
    json!({ "$ref": format!("#/definitions/{definition}") })
}

pub fn about(description: &str, mut schema: Value) -> Value {
    // Draft 7 ignores whatever stands beside a `$ref`.
    if schema.get("$ref").is_some() {
        schema = json!({ "allOf": [schema] });
    }
    schema["description"] = description.into();
    schema
}

pub fn text(description: &str) -> Value {
    about(description, json!({ "type": "string" }))
}

/// Adds the keys for notes, which any object may have.
pub fn noted(mut schema: Value) -> Value {
    schema["type"] = "object".into();
    schema["properties"]["desc"] = to("desc");
    schema["patternProperties"]["^(_desc$|\\$schema$|x-)"] = true.into();
    schema
}

/// An object with these keys and no others.
pub fn record(properties: Value) -> Value {
    noted(json!({ "properties": properties, "additionalProperties": false }))
}

/// An object with the `shared` keys that all signals have, and its `own`.
pub fn signal(description: &str, shared: &[&str], mut own: Value) -> Value {
    shared.iter().for_each(|&key| own[key] = to(key));
    about(description, record(own))
}

/// An object whose keys the author chooses.
pub fn table(description: &str, entry: Value) -> Value {
    about(description, noted(json!({ "additionalProperties": entry })))
}

/// `schema`, with or without `{"value": …}` around it.
pub fn wrapped(schema: Value) -> Value {
    let mut wrapper = record(json!({ "value": schema }));
    wrapper["required"] = json!(["value"]);
    json!({ "anyOf": [schema, wrapper] })
}

/// A pattern for `keys` in any letter case.
pub fn in_any_case(keys: &[&str]) -> String {
    let letter = |c: char| format!("[{}{}]", c.to_ascii_uppercase(), c.to_ascii_lowercase());
    keys.iter().map(|key| key.chars().map(letter).collect::<String>()).collect::<Vec<_>>().join("|")
}

/// A pattern for `key` with one letter dropped, changed or added, or two swapped.
pub fn with_one_slip(key: &str) -> String {
    let slips = (0..key.len()).flat_map(|at| {
        let (before, letter, after) = (&key[..at], &key[at..=at], &key[at + 1..]);
        let (next, rest) = after.split_at(after.len().min(1));
        [format!("{before}({letter}.|.)?{after}"), format!("{before}{next}{letter}{rest}")]
    });
    slips.collect::<Vec<_>>().join("|")
}

/// A formula, where a bare number or bool stands for itself.
pub fn formula(description: &str) -> Value {
    about(description, json!({ "type": ["string", "number", "boolean"] }))
}

/// `schema`, which must have all of `keys`.
pub fn requiring(keys: &[&str], mut schema: Value) -> Value {
    schema["required"] = json!(keys);
    schema
}

/// The condition that an object has one of `keys`, or nearly so, with a value that fits `value`.
pub fn has_near(keys: &[&str], value: &Value) -> Value {
    let slips = keys.iter().filter(|key| key.len() > 3).map(|key| with_one_slip(key));
    let spellings: Vec<_> = [in_any_case(keys)].into_iter().chain(slips).collect();
    let pattern = format!("^({})$", spellings.join("|"));
    json!({ "type": "object", "not": { "patternProperties": { pattern: { "not": value } } } })
}

/// The condition that an entry is no cell, and holds something that fits `member`.
pub fn has_member(member: Value) -> Value {
    json!({
        "type": "object",
        "not": { "anyOf": [to("isSoundCell"), { "additionalProperties": { "not": member } }] },
    })
}

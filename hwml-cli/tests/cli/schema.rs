//! `hwml schema`, under a real validator.

use boon::{Compiler, Schemas};
use hwml_compiler::diagnostic::Diagnostics;
use hwml_compiler::source::document::{self, Node};
use hwml_compiler::source::{self, Sources};
use serde_json::{Value, json};

use crate::project::{KILN, Project, example_files, repository};

fn validator() -> impl Fn(&Value) -> Result<(), String> {
    let schema = serde_json::from_str(&Project::new("{}").hwml("schema").ok()).unwrap();
    let (mut compiler, mut schemas) = (Compiler::new(), Schemas::new());
    compiler.add_resource("hwml.schema.json", schema).unwrap();
    let index = compiler.compile("hwml.schema.json", &mut schemas).unwrap();
    move |model| schemas.validate(model, index).map_err(|error| format!("{error:#}"))
}

fn to_json(node: Node) -> Value {
    match node.content() {
        document::Content::Null => Value::Null,
        document::Content::Bool(value) => value.into(),
        document::Content::Int(value) => value.into(),
        document::Content::Float(value) => value.into(),
        document::Content::Text(value) => value.into(),
        document::Content::Array => node.items().map(to_json).collect(),
        document::Content::Object => {
            node.entries().map(|(key, value)| (key.key(), to_json(value))).collect()
        }
    }
}

#[test]
fn the_committed_schema_is_what_the_command_prints() {
    let committed = std::fs::read_to_string(repository().join("hwml.schema.json")).unwrap();
    let printed = Project::new("{}").hwml("schema").ok();
    assert!(
        committed.replace("\r\n", "\n") == printed,
        "run `cargo run -p hwml-cli -- schema > hwml.schema.json`"
    );
}

#[test]
fn every_example_is_valid() {
    let validate = validator();
    let mut files = example_files();
    files.retain(|path| path.file_name().unwrap().to_string_lossy().contains(".hwml"));
    assert!(!files.is_empty());
    for path in files {
        let mut sources = Sources::default();
        let file = sources.read(&source::Disk, path.to_str().unwrap()).unwrap();
        let document =
            source::parse_document(&mut sources, file, &mut Diagnostics::default()).unwrap();
        validate(&to_json(document.root()))
            .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    }
}

#[test]
fn odd_but_good_models_are_valid() {
    let validate = validator();
    for model in [
        serde_json::from_str(KILN).unwrap(),
        json!({ "$schema": "x", "x-tool": [], "desc": "d", "value": 1, "input": { "formula": "value", "x-a": {} } }),
        json!({ "_config": { "allowInfinity": false }, "rig": { "mass": 2, "friction": 4 }, "oven": { "valve": 2 } }),
        json!({ "m": { "output": { "formula": "1" }, "result": { "value": 2 }, "nodes": { "value": 1 } } }),
        json!({ "_config": { "value": { "tickRate": { "value": 1, "units": "kHz" }, "own": 3, "lints": { "unused": "allow" } } } }),
        json!({ "_types": { "V": { "value": { "array": "float", "length": 3 } } }, "v": { "type": "V", "value": [1, 2, 3] } }),
        json!({ "_config": { "seed": 4 }, "_types": { "G": { "enum": ["a", "b"] } }, "g": { "type": "G", "value": "b" } }),
        json!({ "_schedule": { "formula": "1" }, "_machines": { "value": 2 }, "m": { "_schedule": 3, "_machines": { "count": 2 } } }),
        json!({ "m": { "_schedule": { "rate": { "value": 2 } } } }),
        json!({ "m": { "_schedule": { "rate": 50, "when": true, "reset": "tick == 3" }, "y": { "formula": "dt" } } }),
        json!({ "c": { "_schedule": { "rate": "200 Hz" }, "nodes": { "a": 1 }, "result": "a" } }),
        json!({ "_modules": { "m": { "use": "std.Add", "bind": { "in0": 1, "in1": 2 }, "_schedule": { "rate": "10 Hz" } } } }),
        json!({ "_machines": { "m": { "output": "log", "any": [{ "when": "tick == 9", "to": "a" }], "states": { "a": [{ "after": "1 s", "to": "b" }], "b": null } } } }),
        json!({ "q": { "bitsPerItem": 8, "@buffer": { "items": 4, "put": 1, "when": true, "take": "p.step == 0" } },
            "p": { "@pattern": [0, "q.item", { "item": 1, "for": 2 }, { "item": 2, "until": "tick > 9" }], "start": true, "idle": 1, "output": "log" } }),
    ] {
        assert_eq!(validate(&model), Ok(()));
        Project::new(&model.to_string()).hwml("check .").ok();
    }
    assert_eq!(validate(&json!({ "Gains": { "fields": { "kp": { "type": "float" } } } })), Ok(()));
    assert_eq!(validate(&json!({ "Gear": { "enum": ["park", "drive"] } })), Ok(()));
    assert_eq!(validate(&json!({ "tickRate": 5, "simBindings": { "a.b": "sim_a.b" } })), Ok(()));
}

#[test]
fn broken_models_are_refused_as_the_compiler_refuses_them() {
    let validate = validator();
    for model in [
        json!([]),
        json!({ "a": null }),
        json!({ "a.b": 1 }),
        json!({ "a": { "formula": "1", "clmap": [0, 1] } }),
        json!({ "a": { "fromula": "1" } }),
        json!({ "a": { "formula": 1 } }),
        json!({ "a": { "formula": "1", "value": 1 } }),
        json!({ "a": { "units": "m" } }),
        json!({ "a": { "input": "sensor" } }),
        json!({ "m": { "a": { "input": "user", "range": [0] } } }),
        json!({ "c": { "inputs": { "a": { "sorce": "user" } } } }),
        json!({ "c": { "nodes": { "a": 1 }, "outputs": { "a": { "target": "motor" } } } }),
        json!({ "_config": { "tickRate": 0 } }),
        json!({ "_config": { "tickrate": 10 } }),
        json!({ "_config": { "lints": { "cycle": "allow" } } }),
        json!({ "_modules": { "m": { "config": {} } } }),
        json!({ "_wiring": { "connections": [{ "from": "a" }] } }),
        json!({ "_types": { "V": { "array": "float" } } }),
        json!({ "_imports": [1] }),
        json!({ "_types": { "G": { "enum": [] } } }),
        json!({ "_types": { "G": { "enum": ["a", "a"] } } }),
        json!({ "_types": { "G": { "enum": ["a b"] } } }),
        json!({ "_types": { "G": { "enum": ["a"], "default": "a" } } }),
        json!({ "m": { "_schedule": { "rate": 50, "every": 2 } } }),
        json!({ "m": { "_schedule": { "rtae": 50 } } }),
        json!({ "c": { "_schedule": { "when": [] }, "nodes": { "a": 1 }, "result": "a" } }),
        json!({ "_machines": { "m": { "states": {} } } }),
        json!({ "_machines": { "m": { "any": [] } } }),
        json!({ "_machines": { "m": { "states": { "a": [{ "when": true }] } } } }),
        json!({ "_machines": { "m": { "states": { "a": [{ "if": true, "to": "b" }], "b": [] } } } }),
        json!({ "q": { "@buffer": {} } }),
        json!({ "q": { "@buffer": { "items": 2, "when": true } } }),
        json!({ "q": { "@buffer": { "items": 2 }, "bitsPerItem": 64 } }),
        json!({ "q": { "@buffer": { "items": 2 }, "bitsPerItem": 8, "type": "float" } }),
        json!({ "p": { "@pattern": [] } }),
        json!({ "p": { "@pattern": [{ "item": 1, "for": 2, "until": true }] } }),
        json!({ "p": { "@clock": 1 } }),
    ] {
        assert!(validate(&model).is_err(), "{model}");
        Project::new(&model.to_string()).hwml("check .").fails(1, "error");
    }
}

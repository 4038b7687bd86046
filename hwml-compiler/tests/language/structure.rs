//! Cells, components and modules; their keys, names, wires and warnings.

use hwml_compiler::diagnostic::{Code, Lints};
use hwml_compiler::{Options, compile};

use crate::project::{Outcome, model, project};

fn codes(entries: &str) -> Vec<&'static str> {
    as_built(entries, Options::default()).codes()
}

/// With nothing exposed.
fn as_built(entries: &str, options: Options) -> Outcome {
    let file = tempfile::Builder::new().suffix(".json").tempfile().unwrap();
    std::fs::write(&file, format!("{{{entries}}}")).unwrap();
    Outcome(compile(file.path(), &options))
}

fn outputs(entries: &str) -> Vec<String> {
    let program = as_built(entries, Options::default()).0.program.unwrap();
    program.outputs.iter().map(|&id| program.signals[id].path.clone()).collect()
}

#[test]
fn each_fault_of_a_declaration_gets_one_diagnostic() {
    for (entries, code) in [
        (r#""a": {"formula": "1", "value": 2}"#, "exclusive"),
        (r#""a": {"formula": "1", "function": "2"}"#, "exclusive"),
        (r#""a": {"formula": "1", "input": "user"}"#, "exclusive"),
        (r#""a": {"units": "mm", "output": "hardware", "hw": {"pin": 1}}"#, "exclusive"),
        (r#""c": {"nodes": {"a": {}}}"#, "exclusive"),
        (r#""a": {"formula": 5}"#, "schema"),
        (r#""a": null"#, "schema"),
        (r#""a": []"#, "schema"),
        (r#""a b": 1"#, "schema"),
        (r#""a": {"input": "sensor"}"#, "schema"),
        (r#""a": {"value": 1, "output": true}"#, "schema"),
        (r#""a": {"value": 1, "unit": "mm"}"#, "schema"),
        (r#""a": {"value": 1, "state": "yes"}"#, "schema"),
        (r#""a": {"value": 1, "range": [1]}"#, "schema"),
        (r#""a": {"value": 1, "clamp": [0, "tick"]}"#, "schema"),
        (r#""a": {"value": 1, "clamp": ["2 * 3", 5]}"#, "schema"),
        (r#""a": {"formula": "1", "bind": "2"}"#, "schema"),
        (r#""_wirng": {"connections": []}, "a": {"input": "parent"}"#, "schema"),
        (r#""_wiring": [], "c": {"inputs": {"u": {}}}"#, "schema"),
        (r#""_wiring": {"connections": [{"from": "1"}]}, "c": {"inputs": {"u": {}}}"#, "schema"),
        (r#""c": {"inputs": {"u": {"sorce": "user"}}}"#, "schema"),
        (r#""c": {"nodse": {"a": 1}, "outputs": {"a": {}}}"#, "schema"),
        (r#""c": {"nodes": {"a": 1}, "output": {}}"#, "schema"),
        (r#""_config": {"tickRate": "fast"}"#, "schema"),
        (r#""_config": {"tickRate": {"value": 5, "units": "mm"}}"#, "schema"),
        (r#""_config": {"firstDt": -1}"#, "schema"),
        (r#""_config": {"allowNan": true}"#, "schema"),
        (r#""_config": {"lints": {"cycle": "allow"}}"#, "schema"),
        (r#""_config": {"mode": {"value": "c", "enum": ["a", "b"]}}"#, "schema"),
        (r#""m": {"_config": {"tickRate": 5}}"#, "unknown-key"),
        (r#""a": {"value": 1, "@x": 1}"#, "unsupported"),
        (r#""a": {"value": 1.5, "type": "int"}"#, "type-mismatch"),
        (r#""a": {"value": {"b": 1}}"#, "type-mismatch"),
        (r#""a": {"value": true, "type": "bool", "clamp": [0, 1]}"#, "type-mismatch"),
        (r#""c": {"outputs": {"a": {"type": "int"}}, "nodes": {"a": 0.5}}"#, "type-mismatch"),
        (r#""c": {"inputs": {"u": {"type": "float", "bind": "'x'"}}}"#, "type-mismatch"),
        (r#""m": {"k": 1}, "a": {"formula": "m + 1"}"#, "unknown-reference"),
        (r#""k": 1, "_wiring": {"connections": [{"from": "k", "to": "k"}]}"#, "unknown-reference"),
        (
            r#""c": {"inputs": {"level": {}}}, "k": 1, "_wiring": {"connections": [{"from": "k", "to": "c.levl"}]}"#,
            "unknown-reference",
        ),
        (
            r#""tank": {"inputs": {"u": {}}}, "k": 1, "_wiring": {"connections": [{"from": "k", "to": "tnak.u"}]}"#,
            "unknown-reference",
        ),
        (r#""k": 1, "c": {"outputs": {"a": {}}, "nodes": {"a": {"formula": "k"}}}"#, "isolation"),
        (r#""a": {"formula": "b"}, "b": {"formula": "a + c"}, "c": {"formula": "b"}"#, "cycle"),
        (r#""a": {"formula": "a"}, "b": {"formula": "b"}"#, "cycle cycle"),
        (r#""a": {"formula": "1", "range": [0, "a"]}"#, "cycle"),
    ] {
        assert_eq!(codes(entries).join(" "), code, "{entries}");
    }
}

#[test]
fn sound_declarations_get_none() {
    for entries in [
        r#""config": {"gain": 1}, "params": {"min": 0, "max": 1}, "_beta": 0.5"#,
        r#""m": {"desc": "A note", "_desc": {"value": "Another"}, "x-y": [null], "k": 1}"#,
        r#""m": {"value": {"formula": "1"}, "desc": {"formula": "value"}, "inputs": {"value": 2}}"#,
        r#""c": {"inputs": {"value": {"type": "float", "source": "user"}}, "outputs": {"value": {}}}"#,
        r#""_meta": {"tags": ["a", 1], "owner": {"mail": null}, "description": "Longer than the thirty-two bytes of a string"}"#,
        r#""_config": {"value": {"limits": {"top": 4}}}, "a": {"formula": "_config.limits.top + _config.tickRate"}"#,
        r#""n": {"value": 1e3, "type": "int"}, "m": {"formula": "n & 1"}"#,
        r#""a": {"formula": "prev.a + 1", "state": true, "value": 5, "range": [null, 9]}"#,
    ] {
        assert_eq!(codes(entries), [""; 0], "{entries}");
    }
}

#[test]
fn names_are_found_nearest_first() {
    let outcome = model(
        r#"{"k": 1, "E": 5, "motor": {"rpm": 7},
            "a": {"k": 2, "b": {"k": 3, "own": {"formula": "k"}, "up": {"formula": "../k"}, "top": {"formula": "../../k + main.k"},
                  "euler": {"formula": "floor(E)"}, "motor": {"formula": "motor.rpm"}}},
            "dots": {"formula": "a.b.k + a/b.k + main/a/b.k"}, "divided": {"formula": "E/a.k"},
            "c": {"output": {}, "result": "n", "nodes": {"n": 8}}, "short": {"formula": "c/a.k + c.n"}}"#,
    );
    let values =
        ["a/b.own", "a/b.up", "a/b.top", "a/b.euler", "a/b.motor", "dots", "divided", "short"]
            .map(|path| outcome.value(path));
    assert_eq!(values, [3.0, 2.0, 2.0, 2.0, 7.0, 9.0, 2.5, 12.0]);
}

#[test]
fn the_last_feed_wins_and_connections_convert() {
    let outcome = model(
        r#"{"level": 2.5, "c": {"inputs": {"a": {"bind": "1"}, "n": {"type": "int", "bind": "-level"}, "on": {"type": "bool", "bind": "level"}}},
            "_wiring": {"connections": [{"from": "level", "to": "c.a", "transform": "value * value"}]}}"#,
    );
    assert_eq!(
        (outcome.codes(), ["c.a", "c.n", "c.on"].map(|path| outcome.value(path))),
        (vec!["fan-in"], [6.25, -3.0, 1.0])
    );
}

#[test]
fn formula_cells_are_the_outputs_only_where_there_are_none() {
    let cells =
        r#""k": 1, "a": {"formula": "k"}, "sim_plant": {"b": {"formula": "2", "output": "log"}}"#;
    assert_eq!(outputs(cells), ["a"]);
    assert_eq!(
        outputs(&format!(r#"{cells}, "_config": {{"simMode": true}}"#)),
        ["a", "sim_plant.b"]
    );
    assert_eq!(
        outputs(&format!(r#"{cells}, "z": {{"formula": "sim_plant.b", "output": "log"}}"#)),
        ["sim_plant.b", "z"]
    );
}

#[test]
fn the_caller_wins_over_the_model_and_strict_spares_what_is_allowed() {
    let outcome = |in_model: &str, strict: bool, allow: &[Code], deny: &[Code]| {
        let entries = format!(
            r#""_config": {{"lints": {{{in_model}}}}}, "a": {{"formula": "1"}}, "b": {{"value": 1, "output": "log"}}"#
        );
        let lints =
            Lints { strict, allow: allow.to_vec(), deny: deny.to_vec(), ..Lints::default() };
        let compilation = as_built(&entries, Options { lints, ..Options::default() }).0;
        (compilation.diagnostics.len(), compilation.program.is_some())
    };
    assert_eq!(outcome("", false, &[], &[]), (1, true));
    assert_eq!(outcome("", true, &[], &[]), (1, false));
    assert_eq!(outcome(r#""unused": "allow""#, true, &[], &[]), (0, true));
    assert_eq!(outcome(r#""unused": "allow""#, false, &[], &[Code::Unused]), (1, false));
    assert_eq!(outcome(r#""unused": "deny""#, false, &[Code::Unused], &[]), (0, true));
}

#[test]
fn the_help_of_a_cycle_mends_it() {
    let text = r#"{"drag": {"formula": "0.1 * speed", "state": true}, "speed": {"formula": "prev.speed - drag", "state": true}}"#;
    let broken = model(text);
    assert!(broken.0.diagnostics[0].message.ends_with("drag → speed → drag"));
    assert!(
        broken.help().contains("write `prev.drag` where `speed` reads it"),
        "{}",
        broken.help()
    );
    assert_eq!(
        project(&[("main.json", text.replace("- drag", "- prev.drag"))], Options::default())
            .codes(),
        [""; 0]
    );
}

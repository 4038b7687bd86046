//! Inferred types, and those of `_types`.

use crate::project::model;

fn type_of(cell: &str) -> String {
    let outcome = model(&format!(
        r#"{{"on": {{"input": "user", "value": false}}, "n": {{"input": "user", "type": "int"}}, {cell}}}"#
    ));
    let program =
        outcome.0.program.unwrap_or_else(|| panic!("{cell}: {:#?}", outcome.0.diagnostics));
    program.signals.iter().find(|signal| signal.path == "a").unwrap().ty.to_string()
}

#[test]
fn a_signal_takes_the_least_type_that_fits() {
    for (cell, wanted) in [
        (r#""a": {"formula": "on || prev.a"}"#, "bool"),
        (r#""a": {"formula": "on ? true : prev.a"}"#, "bool"),
        (r#""a": {"formula": "prev.a + on"}"#, "int"),
        (r#""a": {"formula": "prev.a + 1", "state": true, "value": 0.5}"#, "float"),
        (
            r#""a": {"formula": "prev.b"}, "b": {"formula": "prev.c"}, "c": {"formula": "prev.a + dt"}"#,
            "float",
        ),
        (r#""a": {"formula": "prev.a"}"#, "float"),
        (r#""a": {"formula": "on ? 'x' : prev.a"}"#, "string"),
        (r#""a": {"formula": "[n, prev.a[0]]"}"#, "[int; 2]"),
        (r#""a": {"formula": "[n, prev.a[0] / 2]"}"#, "[float; 2]"),
        (r#""a": {"formula": "n ** n"}"#, "float"),
        (r#""a": {"formula": "n ** k[1]"}, "k": [-1, 2]"#, "int"),
        (r#""a": {"formula": "n", "clamp": [0, 1e3]}"#, "int"),
        (r#""a": {"formula": "n", "clamp": [0, 2.5]}"#, "float"),
        (r#""a": {"input": "user", "value": 0}"#, "float"),
        (r#""a": {"input": "user", "value": [1, 2]}"#, "[float; 2]"),
        (r#""a": {"input": "parent", "bind": "n"}"#, "float"),
        (r#""a": {"input": "parent", "bind": "prev.b"}, "b": {"formula": "n > 0"}"#, "bool"),
    ] {
        assert_eq!(type_of(cell), wanted, "{cell}");
    }
}

const TYPES: &str = r#""_types": {
    "Pair": {"array": "float", "length": 2},
    "Band": {"fields": {"edges": {"type": "Pair", "default": [1, 2]}, "range": {"type": "int", "default": 3}}},
    "Bands": {"value": {"array": "Band", "length": 2}}}"#;

#[test]
fn missing_fields_take_their_defaults() {
    let outcome = model(&format!(
        r#"{{{TYPES}, "b": {{"type": "Bands", "value": [{{"range": 9}}, {{"edges": [5, 6]}}]}}, "one": {{"type": "Band", "value": {{"range": 4}}}},
            "y": {{"formula": "b[1].edges[0] + (true ? one : b[0]).range"}}}}"#
    ));
    assert_eq!(
        (outcome.values("b"), outcome.value("y")),
        (vec![1.0, 2.0, 9.0, 5.0, 6.0, 3.0], 9.0)
    );
}

#[test]
fn faults_of_compound_values() {
    for (cell, code) in [
        (r#""a": {"type": "Pair", "value": [1, 2, 3]}"#, "type-mismatch"),
        (r#""a": {"type": "Pair", "formula": "[1]"}"#, "type-mismatch"),
        (r#""a": {"type": "Band", "value": {"range": 0.5}}"#, "type-mismatch"),
        (r#""a": {"type": "Band", "value": {"edgs": [1, 2]}}"#, "schema"),
        (r#""a": {"type": "Band", "value": {}}, "b": {"formula": "a.edgs"}"#, "unknown-reference"),
        (r#""a": {"type": "Band", "value": {}}, "b": {"formula": "a + 1"}"#, "type-mismatch"),
        (r#""a": {"formula": "[prev.a]", "state": true}"#, "limit"),
        (r#""m": {"_types": {"Pair": {"array": "int", "length": 2}}}"#, "schema"),
        (
            r#""m": {"_types": {"Tree": {"fields": {"left": "Tree"}}}}, "a": {"input": "user", "type": "Tree"}"#,
            "schema",
        ),
        (r#""m": {"_types": {"None": {"array": "int", "length": 0}}}"#, "schema"),
        (r#""m": {"_types": {"Row": {"array": "Cel", "length": 1}}}"#, "unknown-type"),
    ] {
        assert_eq!(model(&format!("{{{TYPES}, {cell}}}")).codes(), [code], "{cell}");
    }
}

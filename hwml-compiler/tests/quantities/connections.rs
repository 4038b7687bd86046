//! What connections and `to()` convert, and what declarations are checked against.

use hwml_compiler::Options;

use crate::project::{Outcome, model, project};

/// `source` feeds `sink.x`, which is declared with `sink`.
fn fed(source: &str, sink: &str) -> Outcome {
    model(&format!(
        r#"{{"oil": {{"value": 65, "units": "degC"}}, "air": {{"value": 20, "units": "degC"}}, "source": {source},
            "sink": {{"inputs": {{"x": {{"bind": "source", {sink}}}}}, "outputs": {{"y": {{"from": "x"}}}}}}}}"#
    ))
}

#[test]
fn a_connection_converts_and_then_rounds() {
    let metres = r#"{"value": 0.0126, "units": "m"}"#;
    assert_eq!(fed(metres, r#""units": "mm""#).value("sink.y"), 12.6);
    assert_eq!(fed(metres, r#""units": "mm", "type": "int""#).value("sink.y"), 13.0);
    assert_eq!(fed(r#"{"value": 1500, "units": "mm"}"#, r#""units": "m""#).value("sink.y"), 1.5);
    assert_eq!(
        fed(r#"{"value": [1500, 250], "units": "mm"}"#, r#""units": "m""#).values("sink.y"),
        [1.5, 0.25]
    );
}

#[test]
fn a_temperature_takes_an_offset_and_a_difference_does_not() {
    for (formula, fahrenheit) in [
        ("oil", 149.0),
        ("(oil + air) / 2", 108.5),
        ("oil + 5", 158.0),
        ("air + (oil - air) / 3", 95.0),
        ("oil - air", 81.0),
        ("80 - oil", 27.0),
        ("clamp(abs(air - oil), 0, oil)", 81.0),
    ] {
        let source = format!(r#"{{"formula": "{formula}", "units": "degC"}}"#);
        assert_eq!(fed(&source, r#""units": "degF""#).value("sink.y"), fahrenheit, "{formula}");
        let call = format!(r#"{{"formula": "to({formula}, 'degF')"}}"#);
        assert_eq!(fed(&call, r#""units": "degF""#).value("sink.y"), fahrenheit, "to({formula})");
    }
}

#[test]
fn an_output_of_a_whole_number_keeps_its_fraction() {
    let outcome = model(
        r#"{"c": {"outputs": {"y": {"units": "m"}}, "nodes": {"y": {"value": 1500, "units": "mm"}}}}"#,
    );
    let program = outcome.0.program.as_ref().unwrap();
    let word = program.nodes[program.signals[program.outputs[0]].parts[0]].constant().unwrap();
    assert_eq!(f64::from_bits(word), 1.5);
}

#[test]
fn the_first_prev_of_an_output_is_converted_too() {
    let outcome = model(
        r#"{"c": {"outputs": {"y": {"from": "n", "units": "mm"}},
                  "nodes": {"n": {"formula": "prev.n + 1", "value": 2.0, "state": true, "units": "m"}}},
            "last": {"formula": "prev.c.y", "state": true, "output": "log"}}"#,
    );
    let program = outcome.0.program.unwrap();
    let mut starts: Vec<_> = program
        .states
        .iter()
        .map(|state| program.nodes[state.initial].constant().unwrap())
        .collect();
    starts.sort_unstable();
    assert_eq!(starts, [2f64.to_bits(), 2000f64.to_bits()]);
}

#[test]
fn a_struct_field_keeps_its_own_unit() {
    let with = |cell: &str| {
        model(&format!(
            r#"{{"_types": {{"Pose": {{"fields": {{"x": {{"type": "float"}}, "turn": {{"type": "float", "units": "deg"}}}}}}}},
                "pose": {{"type": "Pose", "value": {{"x": 2, "turn": 90}}, "units": "m"}}, "copy": {{"formula": "pose"}}, "y": {cell}}}"#
        ))
    };
    assert_eq!(
        with(r#"{"input": "parent", "bind": "pose", "type": "Pose", "units": "mm"}"#).values("y"),
        [2000.0, 90.0]
    );
    assert_eq!(
        with(r#"{"input": "parent", "bind": "pose.turn", "units": "rev"}"#).value("y"),
        0.25
    );
    assert_eq!(with(r#"{"formula": "sin(copy.turn)"}"#).codes(), ["unit-mismatch"]);
    assert_eq!(with(r#"{"formula": "copy.x", "units": "mm"}"#).codes(), ["unit-mismatch"]);
}

#[test]
fn bounds_parameters_and_assertions_are_checked() {
    let with = |rest: &str| {
        let main = format!(
            r#"{{"far": {{"value": 2, "units": "m"}}, "big": {{"value": 5000, "units": "mm"}}, {rest}}}"#
        );
        let axis = r#"{"_params": {"travel": {"type": "float", "units": "mm"}}, "end": {"formula": "travel"}}"#;
        project(&[("main.hwml.json", &main[..]), ("axis.hwml.json", axis)], Options::default())
    };
    for (rest, path) in [
        (r#""x": {"formula": "big", "clamp": [0, "FAR"]}"#, "x"),
        (r#""x": {"formula": "big", "range": [0, "big"], "clamp": ["-big", "FAR"]}"#, "x"),
        (r#""_modules": {"a": {"use": "axis", "config": {"travel": "FAR"}}}"#, "a.end"),
        (r#""x": {"formula": "far * 1000"}, "_assert": {"fits": "big > FAR"}"#, "x"),
    ] {
        assert_eq!(with(&rest.replace("FAR", "far")).codes(), ["unit-mismatch"], "{rest}");
        assert_eq!(with(&rest.replace("FAR", "to(far, 'mm')")).value(path), 2000.0, "{rest}");
    }
}

#[test]
fn an_allowed_mismatch_passes_the_value_unchanged() {
    let outcome = model(
        r#"{"_config": {"lints": {"unit-mismatch": "allow"}}, "speed": {"value": 60, "units": "rpm"},
            "wired": {"input": "parent", "bind": "speed", "units": "Hz"}, "called": {"formula": "to(wired, 'mm')"}}"#,
    );
    assert_eq!(outcome.value("called"), 60.0);
}

#[test]
fn the_helps_of_connections_mend_them() {
    let inferred = fed(r#"{"formula": "oil + 1"}"#, r#""units": "K""#);
    assert!(
        inferred.help().starts_with(r#"declare `source` with `"units": "degC"`"#),
        "{}",
        inferred.help()
    );
    assert_eq!(
        fed(r#"{"formula": "oil + 1", "units": "degC"}"#, r#""units": "K""#).value("sink.y"),
        339.15
    );

    let spinning = r#"{"speed": {"value": 120, "units": "rpm"}, "x": {"input": "parent", "units": "Hz", "bind": "speed"}}"#;
    assert!(model(spinning).help().starts_with("bind it to `speed / 60`"));
    assert_eq!(model(&spinning.replace(r#""speed"}"#, r#""speed / 60"}"#)).value("x"), 2.0);
}

#[test]
fn a_unit_that_cannot_be_read_is_one_error() {
    assert_eq!(fed(r#"{"value": 1, "units": "m/"}"#, r#""units": "mm""#).codes(), ["schema"]);
    assert_eq!(fed(r#"{"value": 1, "units": ""}"#, r#""units": "mm""#).value("sink.y"), 1.0);
    assert!(fed(r#"{"value": 1, "units": "C"}"#, r#""units": "K""#).help().contains("`degC`"));
}

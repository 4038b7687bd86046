//! Generated code, as a person reads it.

use std::path::Path;

use hwml_compiler::codegen::Config;
use hwml_compiler::{Options, generate};

fn code(model: &Path) -> String {
    let (compilation, code) = generate(model, &Options::default(), &Config::default());
    code.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics))
}

fn of_text(name: &str, text: &str) -> (Vec<&'static str>, String) {
    let root = tempfile::tempdir().unwrap();
    std::fs::write(root.path().join(name), text).unwrap();
    let (compilation, code) = generate(root.path(), &Options::default(), &Config::default());
    (
        compilation.diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect(),
        code.unwrap_or_default(),
    )
}

#[test]
fn a_small_model() {
    insta::assert_snapshot!(code(Path::new("tests/language/models/mixer.hwml.json")));
}

#[test]
fn scopes_that_compute_alike_share_a_loop() {
    let mut text = "heat: {input: hardware}\nout: {formula: r399.t, output: log}\n".to_owned();
    for room in 0..400_usize {
        let before =
            room.checked_sub(1).map_or("heat".to_owned(), |before| format!("prev.r{before}.t"));
        text += &format!(
            "r{room}: {{t: {{formula: 'lowpass({before}, prev.t, 0.125)', state: true, range: [0, 40]}}}}\n"
        );
    }
    let (_, code) = of_text("main.yaml", &text);
    let (from, to) = (
        code.find("        fn evaluate").unwrap(),
        code.find("    /// The values that `prev.` reads").unwrap(),
    );
    insta::assert_snapshot!(code[from..to]);
}

#[test]
fn names_that_rust_cannot_tell_apart_are_refused() {
    for (entries, wanted) in [
        (r#""aB": {"formula": "1"}, "a": {"b": {"formula": "2"}}"#, "name-collision"),
        (r#""self": {"input": "user"}, "self_": {"input": "user"}"#, "name-collision"),
        (r#""a": {"formula": "1", "rustName": "b"}, "b": {"formula": "2"}"#, "name-collision"),
        (r#""_types": {"Model": {"array": "int", "length": 1}}"#, "name-collision"),
        (r#""_types": {"T": {"fields": {"kP": "int", "k_p": "int"}}}"#, "name-collision"),
        (r#""a": {"formula": "1", "rustName": "a: u8, pub b"}"#, "schema"),
        (r#""a": {"@buffer": {"items": 2}, "rustName": ""}"#, "schema"),
    ] {
        assert_eq!(
            of_text("main.json", &format!("{{{entries}}}")),
            (vec![wanted], String::new()),
            "{entries}"
        );
    }
}

#[test]
fn a_value_that_two_scopes_compute_is_named_after_what_it_is() {
    let joint = "{enabled: {formula: '!stop'}, torque: {formula: 'enabled ? 2 * speed + 1 : 0', output: log}}";
    let text = format!(
        "stop: {{input: user, type: bool}}\nspeed: {{input: user}}\nshoulder: {joint}\nelbow: {}",
        joint.replace("+ 1", "- 1")
    );
    let (_, code) = of_text("main.yaml", &text);
    assert!(code.contains("let elbow_torque = if not_stop { speed_times_2 - 1.0 }"), "{code}");
}

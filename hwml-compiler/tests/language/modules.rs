//! Imports, instances and parameters.

use hwml_compiler::Options;

use crate::project::{Outcome, project};

const GEAR: &str = r#"{
  "_params": {
    "ratio": {"required": true, "range": [1, "2 * most"]},
    "most": {"default": 5},
    "teeth": {"type": "int", "default": 12},
    "label": {"default": "gear"}
  },
  "turn": {"input": "parent", "value": 1},
  "out": {"formula": "turn * ratio + teeth"}
}"#;

fn with_gear(main: &str) -> Outcome {
    project(&[("main.hwml.json", main), ("drive train/gear.hwml.json", GEAR)], Options::default())
}

fn configured(config: &str) -> Outcome {
    with_gear(&format!(
        r#"{{"base": 4, "x": {{"input": "user"}}, "_modules": {{"g": {{"use": "drive train/gear", "config": {{{config}}}}}}}}}"#
    ))
}

#[test]
fn config_takes_literals_and_constant_formulas() {
    assert_eq!(configured(r#""ratio": 2, "label": "base""#).value("g.out"), 14.0);
    assert_eq!(
        configured(r#""ratio": "base * 5", "most": 10, "teeth": "base // 2""#).value("g.out"),
        22.0
    );
}

#[test]
fn a_bad_parameter_is_one_error() {
    for config in [
        "",
        r#""ratoi": 2"#,
        r#""ratio": 11"#,
        r#""ratio": "x""#,
        r#""ratio": "prev.base""#,
        r#""ratio": 2, "teeth": 2.5"#,
        r#""ratio": 2, "teeth": "base / 2""#,
        r#""ratio": 2, "teeth": true"#,
        r#""ratio": 2, "label": 7"#,
        r#""ratio": 2, "most": true"#,
    ] {
        let mut codes = configured(config).codes();
        codes.retain(|&code| code != "implicit-state");
        assert_eq!(codes, ["bad-param"], "{config}");
    }
}

#[test]
fn a_module_used_fifty_times_reports_its_fault_once() {
    let uses: Vec<String> =
        (0..50).map(|index| format!(r#""m{index}": {{"use": "part"}}"#)).collect();
    let main = format!(r#"{{"_modules": {{{}}}}}"#, uses.join(", "));
    let part = "{\n\"a\": {\"formula\": \"gone\"},\n\"b\": {\"formula\": \"b\"},\n\"c\": {\"input\": \"parent\"}}";
    let outcome =
        project(&[("main.hwml.json", main.as_str()), ("part.hwml", part)], Options::default());
    assert_eq!(
        outcome.places(),
        [
            "unknown-reference part.hwml:2:19",
            "cycle part.hwml:3:19",
            "unconnected-input part.hwml:4:2"
        ]
    );
    assert!(
        outcome
            .0
            .diagnostics
            .iter()
            .all(|error| { error.message.ends_with("(in the instance `m0` and 49 more)") })
    );
}

#[test]
fn an_import_is_one_instance_under_all_its_names() {
    let files = [
        (
            "main.yaml",
            "_imports: {c: ./lib/common.json, o: lib/other}\nk: 100\ny: {formula: c.v + o.v + lib/common.v}",
        ),
        ("lib/common.json", r#"{"v": {"formula": "k + 1"}}"#),
        ("lib/other/index.yml", "_imports: [main]\nv: {formula: lib/common.v + main.k}"),
    ];
    let outcome = project(&files, Options::default());
    assert_eq!(outcome.value("y"), 403.0);
    assert_eq!(
        outcome
            .0
            .program
            .unwrap()
            .signals
            .iter()
            .filter(|signal| signal.path.ends_with(".v"))
            .count(),
        2
    );
}

#[test]
fn a_missing_or_broken_file_causes_no_second_error() {
    for (main, code) in [
        (r#"{"_imports": ["/etc/hostname"]}"#, "unknown-module"),
        (
            r#"{"_imports": {"g": "drive train/../../gear"}, "y": {"formula": "g.out"}}"#,
            "unknown-module",
        ),
        (
            r#"{"_modules": {"g": {"use": "gone", "config": {"a": 1}, "bind": {"b": "1"}}}, "y": {"formula": "g.out + g/h.out"}}"#,
            "unknown-module",
        ),
        (r#"{"_modules": {"g": {"bind": {}}}, "y": {"formula": "g.out"}}"#, "schema"),
        (
            r#"{"_modules": {"again": {"use": "main"}}, "y": {"formula": "again.y"}}"#,
            "module-cycle",
        ),
        (r#"{"y": {"formula": "never/imported.out"}}"#, "unknown-reference"),
    ] {
        assert_eq!(with_gear(main).codes(), [code], "{main}");
    }
    let files =
        [("main.json", r#"{"_imports": ["a"], "y": {"formula": "a.k + gone"}}"#), ("a.json", "{")];
    assert_eq!(project(&files, Options::default()).codes(), ["unknown-reference", "syntax"]);
}

#[test]
fn shared_files_load_by_themselves_and_the_entry_file_wins() {
    let files = [
        (
            "main.json",
            r#"{"_config": {"gain": 3}, "p": {"type": "P", "value": {}}, "y": {"formula": "_config.gain + _config.bias + p.a"}}"#,
        ),
        (
            "_config.hwml.json",
            r#"{"gain": 1, "bias": {"value": 20}, "tickRate": {"value": 2, "units": "kHz"}}"#,
        ),
        ("_types.hwml.yaml", "_types:\n  P: {fields: {a: {default: 100}}}"),
    ];
    let outcome = project(&files, Options::default());
    assert_eq!(
        (outcome.value("y"), outcome.0.program.unwrap().settings.tick_rate),
        (123.0, 2000.0)
    );
}

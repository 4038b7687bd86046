//! Derived intervals, the warnings that rest on them, and the tests that they make needless.

use hwml_compiler::Options;
use hwml_compiler::bounds::{Bounds, finish};
use hwml_compiler::diagnostic::Code;
use hwml_compiler::op::Op;
use hwml_compiler::program::{NodeKind, Program};

use crate::{codes, compile, program, with_real, words};

fn model(formula: &str) -> String {
    format!(
        "x: {{input: user, range: [-1, 4]}}\nn: {{input: user, type: int}}\nany: {{input: user}}\na: {{formula: \"{formula}\", state: true}}"
    )
}

fn interval(formula: &str, real: &str) -> (String, Option<String>) {
    let program = program(compile(&model(formula), &with_real(real)));
    let node = program.signals.iter().find(|signal| signal.path == "a").unwrap().parts[0];
    let bounds = Bounds::derive(&program, [node]);
    (
        bounds.at_fixed_rate(node).unwrap().to_string(),
        bounds.with_measured_steps(node).map(|wider| wider.to_string()),
    )
}

#[test]
fn intervals_are_as_narrow_as_the_values() {
    for (formula, expected) in [
        ("x * x", "[0, 16]"),
        ("x >= 0 ? sqrt(x) : -1", "[-1, 2]"),
        ("abs(any) < 3 ? any * 2 : 0", "[-5.999999999999999, 5.999999999999999]"),
        ("lowpass(x, prev.a, 0.05)", "[-1, 4]"),
        ("min(prev.a + 1, 10)", "[1, 10]"),
        ("prev.a < 1000 ? prev.a + 1 : 0", "[0, 1000]"),
        ("prev.a + 1", "[1, inf]"),
        ("n %% 8", "[0, 7]"),
        ("[1, 5, 3][n]", "[1, 5]"),
        ("sin(6 * time)", "[-1, 1]"),
        ("1 / x", "[-inf, inf]"),
    ] {
        assert_eq!(interval(formula, "f64"), (expected.to_owned(), None), "{formula}");
    }
}

#[test]
fn each_profile_has_its_own_rounding() {
    assert_eq!(interval("x * 0.1", "f32").0, "[-0.1, 0.4]");
    assert_eq!(interval("x * 0.1", "I16F16").0, "[-0.100006103515625, 0.4000244140625]");
    assert_eq!(interval("any + 1", "I16F16").0, "[-32767, 32767.99998474121]");
}

#[test]
fn measured_steps_widen_an_interval() {
    assert_eq!(
        interval("min(x * dt, 1)", "f64"),
        ("[-0.01, 0.04]".to_owned(), Some("[-1.7976931348623157e308, 1]".to_owned()))
    );
}

#[test]
fn a_possible_nan_is_reported_where_it_arises() {
    let mut options = Options::default();
    options.lints.deny.push(Code::PossibleNan);
    for (formula, is_possible) in [
        ("sqrt(x)", true),
        ("sqrt(x) > 1", true),
        ("any - any * 2", true),
        ("any * x", true),
        ("x / x", true),
        ("x >= 0 ? sqrt(x) : 0", false),
        ("x != 0 && 1 / x > 2", false),
        ("x > 0 ? x / x : 1", false),
        ("any + x", false),
        ("sin(6 * time)", false),
    ] {
        let compilation =
            compile(&(model(formula) + "\nb: {formula: a + 1}\nc: {formula: a}"), &options);
        let messages: Vec<&str> =
            compilation.diagnostics.iter().map(|error| &*error.message).collect();
        assert_eq!(messages, if is_possible { &["`a` may be NaN"][..] } else { &[] }, "{formula}");
    }
}

#[test]
fn a_range_that_is_never_met_warns() {
    let text = |range: &str| {
        format!("x: {{input: user, range: [0, 1]}}\na: {{formula: x + 10, range: {range}}}")
    };
    let compilation = compile(&text("[0, 5]"), &Options::default());
    assert_eq!(codes(&compilation), ["out-of-range"]);
    assert!(words(&compilation.diagnostics[0]).contains("[10, 11]"));
    assert!(codes(&compile(&text("[0, 10]"), &Options::default())).is_empty());
}

#[test]
fn finite_bounds_beyond_fixed_point_warn() {
    let said = |formula: &str, real: &str| {
        let compilation = compile(&(model(formula) + "\nb: {formula: a + 1}"), &with_real(real));
        compilation.diagnostics.into_iter().map(|warning| warning.message).collect::<Vec<_>>()
    };
    assert_eq!(
        said("x * 10000", "I16F16"),
        ["`a` has values in [-10000, 40000], which `I16F16` cannot hold"]
    );
    assert_eq!(
        said("x * 10000 / 100", "I16F16"),
        ["a step in `a` has values in [-10000, 40000], which `I16F16` cannot hold"]
    );
    for (formula, real) in [
        ("x * 10000", "I32F32"),
        ("any * 10000", "I16F16"),
        ("n * 0.5", "I16F16"),
        ("prev.a + x", "I16F16"),
    ] {
        assert_eq!(said(formula, real), [""; 0], "{formula}");
    }
}

fn finished(text: &str) -> Program {
    let mut program = program(compile(text, &Options::default()));
    finish(&mut program);
    program
}

#[test]
fn only_tests_that_no_input_can_fire_are_dropped() {
    let checks = |formula: &str| {
        finished(&format!(
            "n: {{input: user, type: int, range: [1, 3]}}\na: {{formula: \"{formula}\"}}"
        ))
        .checks
        .len()
    };
    for (formula, left) in [
        ("10 // n", 1),
        ("[1, 2, 3, 4][n]", 1),
        ("sqrt(n)", 1),
        ("10 // max(n, 1)", 0),
        ("[1, 2, 3, 4][n & 3]", 0),
        ("sqrt(abs(n))", 0),
        ("n != 0 ? 10 // n : 0", 0),
        ("sin(n * dt)", 1),
    ] {
        assert_eq!(checks(formula), left, "{formula}");
    }
    let ranges = |formula: &str| {
        finished(&format!(
            "x: {{input: user, range: [0, 1]}}\na: {{formula: \"{formula}\", range: [0, 2]}}"
        ))
        .ranges
        .len()
    };
    assert_eq!((ranges("x * 2"), ranges("clamp(x, 0, 1) * 2")), (2, 1));
}

#[test]
fn a_range_test_stays_where_nan_is_a_value() {
    let text = "_config: {allowNaN: true}\nx: {input: user}\na: {formula: 'clamp(x, 0, 1)', range: [0, 1]}";
    assert_eq!(finished(text).ranges.len(), 1);
}

#[test]
fn a_sum_that_fits_needs_no_saturation() {
    let wraps = |formula: &str| {
        (finished(&model(formula)).nodes.iter())
            .any(|node| matches!(node.kind, NodeKind::Binary(Op::WrappingAdd, ..)))
    };
    assert!(wraps("min(prev.a + 1, 10)"));
    assert!(!wraps("prev.a + 1") && !wraps("n + 1"));
}

//! What the fixed-point profiles refuse, convert and fault on.

use hwml_compiler::Options;
use hwml_compiler::profile::{Profile, RealType};
use hwml_rt::FaultKind;

use crate::project::{Outcome, project};

fn narrow(main: &str) -> Outcome {
    let profile = Profile { real: RealType::I16F16, ..Profile::default() };
    project(&[("main.hwml.json", main)], Options { profile, ..Options::default() })
}

fn formula(text: &str) -> Outcome {
    narrow(&format!(r#"{{"x": {{"input": "hardware"}}, "y": {{"formula": "{text}"}}}}"#))
}

#[test]
fn a_constant_that_does_not_fit_is_one_error() {
    for text in [
        "x * 32768",
        "x < -32768.1",
        "x * 7e-6",
        "200.0 * 200 * x",
        "0.001 * 0.001 * x",
        "x + exp(11)",
        "exp(1000)",
        "1 / 0.0000152587890625",
    ] {
        assert_eq!(formula(text).codes(), ["unrepresentable"], "{text}");
    }
    for text in
        ["x * -32768", "x * 1.53e-5", "x + sin(PI)", "false ? 200.0 * 200 : x", "floor(x) * 100000"]
    {
        assert_eq!(formula(text).codes(), [""; 0], "{text}");
    }
    assert_eq!(
        narrow(r#"{"_config": {"tickRate": 200000}, "y": {"formula": "dt"}}"#).codes(),
        ["unrepresentable"]
    );
}

#[test]
fn a_conversion_keeps_its_precision_or_is_refused() {
    let to = |unit: &str| {
        narrow(&format!(
            r#"{{"gap": {{"value": 30000, "units": "mm"}}, "y": {{"formula": "to(gap, '{unit}')"}}}}"#
        ))
    };
    assert_eq!(to("m").value("y"), 30.0);
    assert_eq!(to("km").codes(), ["unrepresentable"]);
    assert_eq!(to("um").codes(), ["unrepresentable"]);
}

#[test]
fn what_would_be_nan_or_divide_by_zero_faults() {
    use FaultKind::{DivisionByZero, NotANumber};
    for (text, fault) in [
        ("1.0 / 0", Some(DivisionByZero)),
        ("1.5 % 0", Some(DivisionByZero)),
        ("1.5 %% 0", Some(DivisionByZero)),
        ("1.5 // 0", Some(DivisionByZero)),
        ("sqrt(-0.001)", Some(NotANumber)),
        ("log(-1)", Some(NotANumber)),
        ("log2(-1)", Some(NotANumber)),
        ("log10(-1)", Some(NotANumber)),
        ("asin(1.001)", Some(NotANumber)),
        ("acos(-1.001)", Some(NotANumber)),
        ("pow(-8, 0.5)", Some(NotANumber)),
        ("pow(-2.0, 3) + sqrt(0) + acos(-1) + max(log(0), 0)", None),
        ("false ? 1.0 / 0 : x", None),
    ] {
        let program = formula(text).0.program.expect(text);
        let checks: Vec<_> = program
            .checks
            .iter()
            .map(|check| (check.kind, program.nodes[check.witness].constant()))
            .collect();
        assert_eq!(checks, Vec::from_iter(fault.map(|kind| (kind, Some(1)))), "{text}");
    }
}

//! Models in which a wrong number would be easy to miss.

use hwml_rt::FaultKind;

use crate::project::Project;

/// `formula` of an input `x`, so that the tick computes it, and not the compiler.
fn of(formula: &str, x: &str, profile: &str) -> f64 {
    let model = format!("x: {{ input: user, {x} }}\ny: {{ formula: \"{formula}\" }}");
    Project::new(&model).in_profile(profile).run(1).unwrap()[0]
}

/// `source` connected to `y`, which is declared as `target` says.
fn wired(source: &str, target: &str, profile: &str) -> f64 {
    let model =
        format!("x: {{ input: user, {source} }}\ny: {{ input: parent, bind: x, {target} }}");
    Project::new(&model).in_profile(profile).run(1).unwrap()[0]
}

#[test]
fn a_chain_of_comparisons_reads_as_in_mathematics() {
    for (x, inside) in [(-1, 0.0), (0, 1.0), (100, 1.0), (500, 0.0)] {
        for chain in ["0 <= x <= 100", "100 >= x >= 0", "-1 < x <= 100 < 101"] {
            assert_eq!(of(chain, &format!("value: {x}"), ""), inside, "{chain} at {x}");
        }
    }
}

#[test]
fn a_chain_is_proven_only_if_it_holds() {
    let claim = |high: u32| {
        let model =
            format!("x: {{ input: user, clamp: [0, {high}] }}\n_assert: {{ fits: 0 <= x <= 100 }}");
        Project::new(&model).codes()
    };
    assert_eq!([claim(100), claim(500)], [vec![], vec!["unproven"]]);
}

#[test]
fn a_chain_constrains_a_linkage() {
    let model =
        "_linkages:\n  n: ':int :>= -50 :<= 50'\n  rule: '(7 < n < 9) := 1'\ny: { formula: n }";
    assert_eq!(Project::new(model).run(1), Ok(vec![8.0]));
}

#[test]
fn an_infinity_faults_at_an_actuator_and_wherever_it_is_not_allowed() {
    let run = |allowed: bool, x: &str, y: &str| {
        let model = format!(
            "_config: {{ allowInfinity: {allowed} }}\nx: {{ input: user, value: {x} }}\ny: {{ {y} }}"
        );
        Project::new(&model).run(1)
    };
    let fault = Err(FaultKind::Infinite);
    assert_eq!(run(true, "0", "formula: 1 / x, output: hardware"), fault);
    assert_eq!(run(true, "0", "formula: 1 / x, output: hardware, clamp: [0, 9]"), Ok(vec![9.0]));
    assert_eq!(run(true, "0", "formula: 1 / x, output: log"), Ok(vec![f64::INFINITY]));
    assert_eq!(run(false, "0", "formula: 1 / x, output: log"), fault);
    assert_eq!(run(false, "0", "formula: prev.y - 1 / x, state: true"), fault);
    assert_eq!(run(false, ".inf", "formula: 'min(x, 1)'"), fault);
    assert_eq!(run(false, "0", "formula: 'min(1 / x, 1)', output: log"), Ok(vec![1.0]));
}

#[test]
fn a_modulo_stays_below_its_divisor() {
    for profile in ["f64", "f32"] {
        assert!((0.0..360.0).contains(&of("x %% 360", "value: -1e-20", profile)));
        assert!(of("x %% -360", "value: 1e-20", profile) > -360.0);
    }
}

#[test]
fn a_table_may_fall_and_may_span_the_whole_format() {
    for profile in ["f64", "f32", "I16F16", "I32F32"] {
        for (x, y) in [(4000, 0.0), (2500, 12.5), (1500, 50.0), (0, 75.0)] {
            let falling = "interp(x, [3000, 2000, 1000], [0, 25, 75])";
            assert_eq!(of(falling, &format!("value: {x}"), profile), y, "{profile}");
        }
        let wide = "interp(x, [-30000, 30000], [30000, -30000])";
        assert_eq!(of(wide, "value: 15000", profile), -15000.0, "{profile}");
    }
}

#[test]
fn integers_convert_exactly() {
    let micros = |ms: i64, profile| {
        wired(&format!("type: int, units: ms, value: {ms}"), "type: int, units: us", profile)
    };
    assert_eq!(micros(2_000_001, "f32 i32"), 2_000_001_000.0);
    assert_eq!(micros(100_000, "I16F16 i32"), 100_000_000.0);
    let millis = |us: i64| {
        wired(&format!("type: int, units: us, value: {us}"), "type: int, units: ms", "f32")
    };
    assert_eq!([millis(1_000_000_001_499), millis(-1500)], [1_000_000_001.0, -2.0]);
}

#[test]
fn a_temperature_takes_an_offset_and_a_difference_does_not() {
    let near = |found: f64, wanted: f64| assert!((found - wanted).abs() < 1e-9, "{found}");
    near(wired("units: degC, value: 100", "units: degF", ""), 212.0);
    near(wired("units: deltaC, value: 100", "units: deltaF", ""), 180.0);
    near(wired("units: Δ°F, value: 9", "units: K", ""), 5.0);
    let t = "units: degC, value: 100";
    near(of("to(2 * x - x, 'degF')", t, ""), 212.0);
    near(of("to((x + x + x) / 3, 'degF')", t, ""), 212.0);
    near(of("to(3 * x - 2 * x - x / 2 - x / 2, 'degF')", t, ""), 0.0);
    let mixed =
        "t: { value: 100, units: degC }\nd: { value: 9, units: deltaF }\ny: { formula: t + d }";
    assert_eq!(Project::new(mixed).codes(), ["unit-mismatch"]);
}

#[test]
fn a_torque_constant_is_a_voltage_constant() {
    assert_eq!(wired("units: Nm/A, value: 0.05", "units: V*s/rad", ""), 0.05);
}

#[test]
fn names_that_resemble_a_cells_keys_make_a_module() {
    let model = "limits: { band: 3 }\nrig: { mass: 2, friction: 4 }\noven: { valve: 2 }\n\
                 y: { formula: limits.band * rig.friction * oven.valve }";
    assert_eq!(Project::new(model).run(1), Ok(vec![24.0]));
    assert_eq!(Project::new("a: { fromula: 1 + 2 }").codes(), ["schema"]);
}

#[test]
fn yaml_tags_name_a_type() {
    let model = "a: !!float 3\nb: { value: !!str 12 }\ny: { formula: \"b == '12' ? a : 0\" }";
    assert_eq!(Project::new(model).run(1), Ok(vec![3.0]));
}

#[test]
fn a_stray_latin_1_byte_leaves_the_rest_as_utf_8() {
    let model = [&b"# 20 \xB0C\n"[..], "a: { value: 2, units: µm }".as_bytes()].concat();
    let files: hwml_compiler::source::InMemory = [("main.hwml.yaml", model)].into_iter().collect();
    let compilation = hwml_compiler::compile_from(&files, ".".as_ref(), &Default::default());
    assert!(compilation.diagnostics.is_empty(), "{:#?}", compilation.diagnostics);
}

#[test]
fn an_empty_range_of_integers_is_told_as_it_was_written() {
    let model = "x: { input: user, type: int, clamp: [0.1, 0.3] }";
    let error = &Project::new(model).compile().diagnostics[0];
    assert!(error.message.contains("[0.1, 0.3]"), "{}", error.message);
}

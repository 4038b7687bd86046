//! `_functions`, and the instances of a `count`.

use hwml_rt::FaultKind;

use crate::project::Project;

const FUNCTIONS: &str = "
_functions:
  square(x): x * x
  step(x): x - prev.x
  lag(x): x - delay(x, 1)
  both(a, b, limit): a > limit && b > limit
  first(a): a[0]
  seven(): offset + 2
offset: 5
count: { formula: tick + 1, state: true, output: log }
near: { input: user, units: mm, value: 30 }
far: { input: user, units: m, value: 0.01 }
inner:
  offset: 100
  _functions: { \"abs(x)\": x + offset }
  own: { formula: abs(-1) + seven(), output: log }
";

fn calling(formula: &str) -> Project {
    Project::new(&format!("{FUNCTIONS}y: {{ formula: \"{formula}\", output: log }}"))
}

#[test]
fn a_call_is_its_body_on_its_arguments() {
    for (formula, expected) in [
        ("square(1 + count)", [4.0, 9.0]),
        ("-square(square(count))", [-1.0, -16.0]),
        ("step(count)", [1.0, 1.0]),
        ("lag(3 * count) + lag(count)", [4.0, 4.0]),
        ("first(square([count, 9]))", [1.0, 4.0]),
        ("inner.own + inner.abs(1) + abs(-1)", [208.0; 2]),
        // The one amount is converted for each use.
        ("both(near, far, 2 cm) + 2 * both(near, far, 0.5 cm)", [2.0; 2]),
        ("count > 5 ? square(1 // (count - count)) : 1", [1.0; 2]),
    ] {
        assert_eq!(calling(formula).run(2), Ok(expected.to_vec()), "{formula}");
    }
}

#[test]
fn an_argument_with_noise_has_one_value() {
    assert!(calling("square(noise())").run(50).unwrap().iter().all(|&square| square >= 0.0));
    // The differences add up to the last sample.
    let total: f64 = calling("lag(uniform())").run(400).unwrap().iter().sum();
    assert!((0.0..1.0).contains(&total), "{total}");
}

#[test]
fn an_error_points_at_the_body_and_at_the_call() {
    let compilation = calling("both(near, near, near) || both(near, far, near)").compile();
    let [error] = &compilation.diagnostics[..] else { panic!("{:#?}", compilation.diagnostics) };
    let text = |span| compilation.sources.text(span);
    assert_eq!((error.code.name(), text(error.span)), ("unit-mismatch", ">"));
    assert!(error.others.iter().any(|(span, _)| text(*span) == "both(near, far, near)"));
    assert!(error.fixes.is_empty(), "an edit of the body would break the first call");

    for (formula, code, place) in [
        ("square(1, 2)", "type-mismatch", "square"),
        ("sqare(1)", "unknown-function", "sqare"),
        ("first([nothing])", "unknown-reference", "nothing"),
        ("step(count + 1)", "unknown-reference", "prev.x"),
    ] {
        assert_eq!(calling(formula).only_diagnostic(), (code, place.to_owned()), "{formula}");
    }
    for (functions, code, place) in [
        (r#""f(x)": g(x), "g(x)": f(x) + f(1)"#, "cycle", "f"),
        (r#""f(x)": x, "unused(x)": x + typo"#, "unknown-reference", "typo"),
        (r#""f(x, x)": x"#, "schema", "f(x, x)"),
    ] {
        let model =
            Project::new(&format!("_functions: {{ {functions} }}\ny: {{ formula: f(1) + f(2) }}"));
        assert_eq!(model.only_diagnostic(), (code, place.to_owned()), "{functions}");
    }
}

#[test]
fn functions_that_double_or_nest_without_end_are_refused() {
    for (body, levels) in [("f#(x) + f#(x)", 60), ("f#(x)", 200)] {
        let level = |n: usize| format!("  f{}(x): {}\n", n + 1, body.replace('#', &n.to_string()));
        let functions = String::from_iter((0..levels).map(level));
        let model = format!(
            "_functions:\n  f0(x): x + x + x + x + x + x + x + x\n{functions}y: {{ formula: f{levels}(time) }}"
        );
        assert_eq!(Project::new(&model).codes(), ["limit"]);
    }
}

const STAGE: &str = "
_params: { gain: { default: 1, requires: gain < 50, desc: Keep it small. } }
x: { input: parent, value: 1 }
y: { formula: gain * x }
";

const RACK: &str = "
_params: { size: { required: true } }
_modules: { stage: { use: stage, count: size, config: { gain: 10 + index } } }
";

fn with_stages(instances: &str, formula: &str) -> Project {
    let main = format!(
        "n: 3\n_modules: {{ {instances} }}\ny: {{ formula: \"{formula}\", state: true, output: log }}"
    );
    Project::new(&main).with("stage.hwml.yaml", STAGE).with("rack.hwml.yaml", RACK)
}

#[test]
fn instances_are_named_one_by_one_or_all_at_once() {
    let plain = "s: { use: stage, count: n, config: { gain: index + 2 } }";
    let chain = r#"s: { use: stage, count: n, config: { gain: 3 }, bind: { x: "index < n - 1 ? s[index + 1].y : 1" } }"#;
    let racks = "r: { use: rack, count: 2, config: { size: n - 1 } }";
    let cases: [(&str, &str, &[f64]); 7] = [
        (plain, "s.y", &[2.0, 3.0, 4.0]),
        (plain, "[s[0].y, s[n - 1].y, s[tick].y, s.y[1], len(s.y)]", &[2.0, 4.0, 3.0, 3.0, 3.0]),
        (plain, "prev.s.y + prev.s[2].y", &[6.0, 7.0, 8.0]),
        (plain, "[i > 0 && s[i - 1].y > 2 for i in 0..n]", &[0.0, 0.0, 1.0]),
        (chain, "s.y", &[27.0, 9.0, 3.0]),
        (racks, "r.stage.y", &[10.0, 11.0, 10.0, 11.0]),
        (racks, "r.stage[1].y + r[0].stage.y", &[21.0, 22.0]),
    ];
    for (instances, formula, expected) in cases {
        assert_eq!(with_stages(instances, formula).elements(2).unwrap()[1], expected, "{formula}");
    }
    assert_eq!(with_stages(plain, "s[tick].y").run(4), Err(FaultKind::IndexOutOfRange));
}

#[test]
fn a_bad_count_or_number_is_one_error() {
    for (keys, formula, code, place) in [
        ("count: 0", "s.y", "schema", "0"),
        ("count: n / 2", "s.y", "schema", "n / 2"),
        ("count: tick", "s.y", "schema", "tick"),
        ("count: len(s.y)", "s.y", "cycle", "len(s.y)"),
        ("count: 400000", "s.y", "limit", "s"),
        ("count: n * 1e9", "s.y", "limit", "n * 1e9"),
        ("count: 3", "s[3].y", "unknown-reference", "s[3].y"),
        ("count: 3", "sum(s.z)", "unknown-reference", "s.z"),
        ("count: 3, config: { gain: 30 * index }", "s.y", "bad-param", "30 * index"),
    ] {
        let model = with_stages(&format!("s: {{ use: stage, {keys} }}"), formula);
        assert_eq!(model.only_diagnostic(), (code, place.to_owned()), "{keys}");
    }
}

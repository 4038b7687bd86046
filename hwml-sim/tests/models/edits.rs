//! Applies every edit of each diagnostic, and runs the result.
//!
//! The expected numbers are worked out by hand from the values below, one for each edit in the
//! order offered. They are those of the second tick, and NaN stands for text.

use std::f64::consts::{PI, TAU};

use hwml_compiler::diagnostic::{Code, Diagnostic};

use crate::project::Project;

/// Inputs with their values, each named for what it is and for its unit.
#[rustfmt::skip]
const INPUTS: &[(&str, &str, &str)] = &[
    ("x_mm", "500.0", "mm"), ("x_m", "2.0", "m"), ("r_m", "0.5", "m"), ("x_in", "10.0", "in"),
    ("v_mps", "3.0", "m/s"), ("v_mmps", "100.0", "mm/s"), ("v_kmh", "36.0", "km/h"), ("a_mps2", "4.0", "m/s²"),
    ("m_kg", "10.0", "kg"), ("m_lb", "10.0", "lb"), ("f_N", "100.0", "N"), ("q_Nm", "2.0", "Nm"),
    ("a_deg", "30.0", "deg"), ("w_rpm", "120.0", "rpm"), ("f_Hz", "5.0", "Hz"), ("t_ms", "250.0", "ms"),
    ("n", "5120", "count"), ("cpr", "4096", "count/rev"), ("duty", "40.0", "%"), ("u_V", "12.0", "V"),
    ("r_k", "4.0", "kΩ"), ("kv", "100.0", "rpm/V"), ("t_C", "100.0", "degC"), ("air_C", "20.0", "degC"),
    ("t_F", "212.0", "degF"), ("t_K", "300.0", "K"), ("band_K", "4.0", "K"), ("coulombs", "25.0", "C"),
    ("p_W", "30.0", "W"), ("rth", "10.0", "K/W"),
    ("level", "3.0", ""), ("status", "6", ""), ("mode", "3", ""), ("boost", "true", ""),
];

/// The same model as JSON, and as YAML in each style that quotes a formula differently.
fn in_every_style(formula: &str, unit: &str) -> Vec<Project> {
    let inputs = INPUTS.iter().map(|(name, value, unit)| {
        let ty = if value.parse::<i64>().is_ok() { r#""type": "int", "# } else { "" };
        format!(r#""{name}": {{"input": "user", {ty}"value": {value}, "units": "{unit}"}}"#)
    });
    let inputs: Vec<String> = inputs.collect();
    let (json, yaml) = (inputs.join(",\n"), inputs.join("\n"));
    let in_block = |formula: &str| {
        format!("{yaml}\ny:\n  formula: {formula}\n  units: '{unit}'\n  state: true\n")
    };
    let mut models = vec![
        format!(
            r#"{{ {json}, "y": {{"formula": "{formula}", "units": "{unit}", "state": true}} }}"#
        ),
        in_block(&format!("'{}'", formula.replace('\'', "''"))),
        in_block(&format!(">-\n    {formula}")),
    ];
    if !formula.contains(": ") && !formula.starts_with(['!', '[']) {
        models.push(in_block(formula));
        if !formula.contains([',', '[']) {
            models
                .push(format!("{yaml}\ny: {{ formula: {formula}, units: '{unit}', state: true }}"));
        }
    }
    models.iter().map(|model| Project::new(model)).collect()
}

/// What is wrong with the edits of the one diagnostic that `project` gives.
fn faults_of(project: &Project, code: &str, expected: &[f64]) -> Option<String> {
    let compilation = project.compile();
    let is_relevant = |found: &&Diagnostic| found.code != Code::Unused;
    let [diagnostic] = Vec::from_iter(compilation.diagnostics.iter().filter(is_relevant))[..]
    else {
        return Some(format!("gives {:?}", project.codes()));
    };
    let outcomes = diagnostic.fixes.iter().map(|fix| {
        let edited = project.after(fix, &compilation);
        let mut left = edited.codes();
        left.retain(|&left| left == code || !matches!(left, "kg-as-force" | "unused"));
        (&fix.title, if left.is_empty() { Ok(edited.run(2).unwrap()[1]) } else { Err(left) })
    });
    let outcomes: Vec<_> = outcomes.collect();
    let is_near = |y: f64, expected: f64| {
        (y - expected).abs() <= 1e-9 * expected.abs() || (y.is_nan() && expected.is_nan())
    };
    let is_right = diagnostic.code.name() == code
        && outcomes.len() == expected.len()
        && outcomes
            .iter()
            .zip(expected)
            .all(|((_, y), &expected)| y.clone().is_ok_and(|y| is_near(y, expected)));
    (!is_right)
        .then(|| format!("gives `{}` with {outcomes:?}, not {expected:?}", diagnostic.code.name()))
}

/// Each case is `formula` or `formula => declared unit`, with a number for each edit.
fn check_formulas(code: &str, cases: &[(&str, &[f64])]) {
    let faults = cases.iter().filter_map(|(case, expected)| {
        let (formula, unit) = case.split_once(" => ").unwrap_or((case, ""));
        let mut styles = in_every_style(formula, unit).into_iter().enumerate();
        styles.find_map(|(style, project)| {
            Some(format!("`{case}` in style {style} {}\n", faults_of(&project, code, expected)?))
        })
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "\n{faults}");
}

#[test]
#[rustfmt::skip]
fn units_are_mended_to_the_right_number() {
    check_formulas("unit-mismatch", &[
        ("x_mm + x_m", &[2500.0]),
        ("x_mm % x_in", &[246.0]),
        ("min(3000, x_mm, x_m)", &[500.0]),
        ("x_mm > 0 ? v_kmh : v_mps", &[36.0]),
        ("sin(a_deg)", &[0.5]),
        ("cos(a_deg + 150) * x_mm", &[-500.0]),
        ("t_ms + dt", &[260.0]),
        ("x_mm + v_mmps", &[501.0]),
        ("v_mps + x_mm", &[530.0]),
        ("prev.y + a_mps2 => m/s", &[0.08]),
        ("x_m * 100 => mm", &[2000.0, 200_000.0]),
        ("x_m * 1000 + x_in", &[2254.0, 2000.254]),
        ("m_kg + f_N", &[10.0 + 100.0 / 9.80665]),
        ("u_V * duty => V", &[4.8]),
        ("u_V / r_k => A", &[0.003]),
        ("q_Nm * w_rpm => W", &[8.0 * PI]),
        ("q_Nm * w_rpm / 60 => W", &[8.0 * PI, 8.0 * PI / 60.0]),
        ("f_Hz => rpm", &[300.0]),
        ("f_Hz => rad/s", &[5.0 * TAU]),
        ("atan(x_m / x_m) => deg", &[45.0]),
        ("asin(x_mm / r_m)", &[PI / 2.0]),
        ("log(r_k)", &[4f64.ln()]),
        ("x_m ** level", &[8.0]),
        ("n % cpr", &[1024.0]),
        ("8.27 / kv => Nm/A", &[0.0827, 0.0827 * 30.0 / PI]),
        ("prev.y + (air_C - prev.y) * dt / 0.02 => degC", &[15.0]),
        ("m_lb * a_mps2 => lbm*m/s²", &[40.0]),
        ("coulombs + air_C", &[45.0]),
        ("t_C => K", &[373.15]),
        ("t_F => degC", &[100.0]),
        ("t_C - band_K", &[96.0, 369.15]),
        ("t_C - air_C => degF", &[144.0]),
        ("t_C => deltaC", &[100.0]),
        ("to(x_m * 1000, 'mm')", &[2000.0]),
        ("to(2 * PI * n / cpr, 'deg')", &[450.0]),
        ("to(t_C + 273.15, 'K')", &[373.15]),
        ("to(w_rpm, 'Hz')", &[2.0]),
        ("to(p_W * rth, 'degC')", &[300.0, 26.85]),
    ]);
}

#[test]
#[rustfmt::skip]
fn temperatures_are_mended_to_the_right_number() {
    check_formulas("temperature-scale", &[
        ("1 / t_C", &[1.0 / 373.15, 0.01, 0.01]),
        ("t_C ** 2", &[373.15 * 373.15, 1e4, 1e4]),
        ("p_W / t_F", &[30.0 / 671.67, 30.0 / 212.0, 30.0 / 212.0]),
        ("1 / (1 / t_K) => degC", &[26.85, 300.0]),
    ]);
}

#[test]
#[rustfmt::skip]
fn operators_and_arguments_are_mended_to_the_right_number() {
    check_formulas("precedence", &[
        ("status & 4 != 0", &[1.0, 0.0]),
        ("1 < level > 2", &[1.0, 0.0]),
        ("mode == mode == 3", &[1.0, 0.0]),
        ("!mode == 2", &[1.0]),
        ("mode ^ 2", &[9.0]),
        ("mode == 1 || 2", &[0.0]),
        ("level + boost ? 10 : 0", &[13.0]),
    ]);
    check_formulas("ambiguous-power", &[("-level ** 2", &[-9.0, 9.0])]);
    check_formulas("bad-argument", &[
        ("clamp(level, 100, 0)", &[3.0]),
        ("min(max(level, 100), 0)", &[3.0]),
        ("deadband(level - 2.5, -1)", &[0.0]),
        ("lowpass(level, 0.5, prev.y)", &[2.25]),
    ]);
}

#[test]
#[rustfmt::skip]
fn slips_of_spelling_are_mended_to_the_right_number() {
    check_formulas("unknown-reference", &[("levle + 1", &[4.0]), ("prev.prev.y + level", &[3.0])]);
    check_formulas("unknown-function", &[("ln(level)", &[3f64.ln()]), ("sqtr(level + 1)", &[2.0])]);
    check_formulas("type-mismatch", &[("level ^ 2", &[9.0]), ("status & level", &[2.0])]);
    check_formulas("formula-syntax", &[("boost and level > 2", &[1.0]), ("level × 2", &[6.0]), ("level + 010", &[13.0])]);
}

#[test]
fn the_structure_of_a_model_is_mended_to_the_right_number() {
    #[rustfmt::skip]
    let cases: &[(&str, &str, &[f64])] = &[
        ("cycle", "y: { formula: y + 1 }", &[2.0]),
        ("cycle", "a:\n  formula: y + 1\ny:\n  formula: a * 2", &[2.0]),
        ("cycle", r#"{ "a": { "formula": "y + 1" }, "y": { "formula": "a * 2" } }"#, &[2.0]),
        ("implicit-state", "a: { formula: tick + 5 }\ny: { formula: prev.a }", &[5.0]),
        ("text-not-formula", "a: 4\ny: a * 2", &[8.0, f64::NAN]),
        ("first-tick", "a: { input: user, value: 5, range: [4, 6] }\nb: { formula: a + 0, range: [4, 6], state: true }\ny: { formula: prev.y + b - prev.b + 1, state: true }", &[2.0]),
        ("never-equal", "a: { formula: \"tick > 0 ? 'precharge' : 'idle'\" }\ny: { formula: a == 'prechrage' }", &[1.0]),
        ("schema", "y: { fromula: 1 + 2 }", &[3.0]),
        ("schema", "y: { input: hardwear, value: 3 }", &[3.0]),
        ("schema", "a: 7\ny: { formula: a, clamp: [5, 0] }", &[5.0]),
        ("type-mismatch", "y: { formula: 2.6 + 0, type: int }", &[3.0]),
        ("type-mismatch", "y: { formula: 2.6 + 0, type: bool }", &[1.0]),
        ("unknown-type", "y: { formula: 2.6 + 0, type: flaot }", &[2.6]),
        ("unknown-reference", "m: { gain: 4 }\ny: { formula: m.gian }", &[4.0]),
        ("unknown-reference", "m: { stiffness: 4 }\ny: { formula: stiffness }", &[4.0]),
        ("unknown-reference", "_types: { P: { fields: { left: float } } }\np: { type: P, value: { left: 4 } }\ny: { formula: p.lfet }", &[4.0]),
        ("schema", "_types: { P: { fields: { left: float } } }\np: { type: P, value: { lfet: 4 } }\ny: { formula: p.left }", &[4.0]),
        ("unknown-reference", "c: { nodes: { a: 4, b: 5 }, outputs: { a: {} } }\ny: { formula: c.b }", &[5.0]),
        ("unknown-reference", "c:\n  nodes: { total: 4 }\n  outputs:\n    totals: { target: log }\ny: { formula: c.totals }", &[4.0]),
        ("unknown-reference", "c: { nodes: { total: 4 }, outputs: { o: { from: totl } } }\ny: { formula: c.o }", &[4.0]),
        ("isolation", "a: 4\nc:\n  inputs:\n    k: { value: 2 }\n  nodes: { o: { formula: a * k } }\n  outputs: { o: {} }\ny: { formula: c.o }", &[8.0]),
        ("formula-syntax", "y: { formula: max(1, 2), state: true }", &[2.0]),
        ("syntax", "y:\n\tformula: 1 + 2\n\tstate: true", &[3.0]),
        ("syntax", "a: false\ny:\n  formula: !a", &[1.0]),
        ("unknown-unit", "a: { value: 2, units: Kg }\ny: { formula: a }", &[2.0]),
        ("kg-as-force", "a: { value: 2, units: kg }\ny: { input: parent, bind: a, units: N }", &[19.6133]),
        ("kg-as-force", "a: { value: 2, units: lb }\ny: { input: parent, bind: a, units: kg }", &[0.90718474, 0.90718474]),
        ("unit-mismatch", "a: { value: 2, units: m }\nb: { formula: a + a }\ny: { input: parent, bind: b, units: mm }", &[4000.0]),
        ("unit-mismatch", "a: { value: 120, units: rpm }\ny: { input: parent, bind: a, units: Hz }", &[2.0]),
        ("unit-mismatch", "a: { value: 120, units: rpm }\ny: { input: parent, units: Hz }\n_wiring:\n  connections:\n    - from: a\n      to: y", &[2.0]),
        ("temperature-scale", "probe: { value: 102, units: degC }\ntrim: { value: 2, units: degC }\nt: { formula: probe - trim, units: degC }\ny: { formula: \"to(t, 'degF')\" }", &[212.0, 180.0]),
    ];
    let faults = cases.iter().filter_map(|(code, model, expected)| {
        Some(format!("{model}\n    {}\n", faults_of(&Project::new(model), code, expected)?))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "\n{faults}");
}

#[test]
fn names_in_other_files_are_mended() {
    let amplifier = "_params: { gain: { default: 1 } }\nx: { input: parent, value: 0 }\nout: { formula: gain * x }";
    let using = |instance: &str| {
        let main = format!("_modules:\n  a: {instance}\ny: {{ formula: a.out }}");
        Project::new(&main).with("amplifier.hwml.yaml", amplifier)
    };
    let block = |code: &str| {
        let main = "c: { inputs: { level: { value: 3 } }, outputs: { o: {} }, fmfl: b.fmfl }\ny: { formula: c.o }";
        Project::new(main).with("b.fmfl", code)
    };
    for (project, code) in [
        (using("{ use: amplifer, config: { gain: 2 }, bind: { x: 3 } }"), "unknown-module"),
        (using("{ use: amplifier, config: { gian: 2 }, bind: { x: 3 } }"), "bad-param"),
        (block("fmfl 0.1\nequations:\n    o = 2 * levle\n"), "unknown-reference"),
        (block("fmfl 0.1\nrun:\n    o = 2 * level\n"), "deprecated"),
        (
            Project::new(
                "_modules:\n  a: { use: std.Ad, bind: { in0: 2, in1: 4 } }\ny: { formula: a.out }",
            ),
            "unknown-module",
        ),
    ] {
        assert_eq!(faults_of(&project, code, &[6.0]), None, "{project:?}");
    }
}

#[test]
fn a_duration_is_given_its_unit() {
    check_formulas("unit-mismatch", &[("held(boost, 1)", &[0.0, 1.0, 1.0])]);
    check_formulas("formula-syntax", &[("x_mm + 2cm", &[520.0]), ("v_mps + 36 km/h", &[13.0])]);
}

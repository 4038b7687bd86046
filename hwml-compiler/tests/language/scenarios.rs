//! `_tests`: what is refused, and which varied values are data.

use hwml_compiler::codegen::Config;
use hwml_compiler::source::InMemory;
use hwml_compiler::testing::{self, Plan};
use hwml_compiler::{Compilation, Options, generate};
use hwml_rt::sweep::Spread;

const OVEN: &str = "
_linkages: { clock: 1000, divider: ':int', fits: '1 <= divider <= 99', rate: clock / divider := 50 }
target: { input: user, units: degC, value: 150 }
door: { input: user, value: false }
gain: 4
limit: 80.0
lag: 3
order: 2
zones: { type: int, value: 2 }
weights: [0.25, 0.75]
knees: [0.0, 100.0]
filter:
  inputs: { x: { bind: power } }
  nodes: { alpha: { value: 0.5 }, y: { formula: 'lowpass(x, prev.y, alpha)', state: true } }
  outputs: { smooth: { from: y } }
power: { formula: 'gain * raw(target) * weights[0]', clamp: [0, limit], output: hardware }
late: { formula: 'delay(power, lag) + interp(power, knees, weights) + rate', output: log }
steps: { formula: 'zones ** order', output: log }
";

fn plan(test: &str) -> (Option<Plan>, Compilation) {
    let text = format!("{OVEN}_tests:\n  t: {{ {test} }}");
    let files = InMemory::from_iter([("main.hwml.yaml", text)]);
    let (entry, options) = ("main.hwml.yaml".as_ref(), &Options::default());
    match testing::list(&files, entry, options) {
        (Compilation { design: Some(design), program: Some(_), .. }, tests) => {
            Plan::new(&files, entry, options, &design, &tests[0])
        }
        (refused, _) => (None, refused),
    }
}

fn varying(vary: &str) -> String {
    format!("ticks: 1, measure: {{ m: filter.y }}, vary: {{ {vary} }}")
}

#[test]
fn a_value_is_data_unless_it_decides_something_while_compiling() {
    for (vary, are_data) in [
        ("gain: [2, 8], limit: [50, 90], target: [20, 200]", &[true; 3][..]),
        ("filter.alpha: [0.1, 0.9], 'weights[1]': { normal: [1, 0.1] }", &[true; 2]),
        ("door: { each: [true, false] }, zones: [1, 4]", &[true; 2]),
        ("gain: [2, 8], lag: { each: [1, 5] }, limit: [50, 90]", &[true, false, true]),
        ("clock: { each: [1000, 2000] }", &[false]),
        ("order: { each: [2, 3] }", &[false]),
        ("'knees[1]': [90, 110]", &[false]),
        ("weights: { each: [[1, 2], [3, 4]] }", &[false]),
    ] {
        let (plan, compilation) = plan(&varying(vary));
        let plan = plan.unwrap_or_else(|| panic!("{vary}: {:#?}", compilation.diagnostics));
        assert_eq!(
            Vec::from_iter(plan.variations.iter().map(|how| how.is_data)),
            are_data,
            "{vary}"
        );
    }
}

#[test]
fn an_interval_is_of_whole_numbers_only_where_the_model_needs_them() {
    let vary = "gain: [2, 8], lag: [1, 5], zones: [1, 4], target: { normal: [300 K, 9 degF] }";
    let spreads = plan(&varying(vary)).0.unwrap().variables.into_iter().map(|found| found.spread);
    let [gain, lag, zones, Spread::Normal(mean, deviation)] = Vec::from_iter(spreads)[..] else {
        panic!("the last is normal");
    };
    assert_eq!(
        [gain, lag, zones],
        [Spread::Uniform(2.0, 8.0), Spread::Whole(1, 5), Spread::Whole(1, 4)]
    );
    assert!((mean - 26.85).abs() < 1e-9 && (deviation - 5.0).abs() < 1e-9, "{mean}, {deviation}");
}

#[test]
fn a_mistake_gets_one_error_at_its_place() {
    let checked = |rest: &str| format!("ticks: 1, always: {{ fine: power >= 0 }}, {rest}");
    for (test, code, at) in [
        ("ticks: 5".to_owned(), "schema", "t"),
        ("always: { fine: power >= 0 }".to_owned(), "schema", "t"),
        (checked("duration: 2 kg"), "schema", "2 kg"),
        (checked("runs: 0"), "schema", "0"),
        (checked("finaly: { a: door }"), "schema", "finaly"),
        (checked("never: { a: door }"), "schema", "never"),
        (checked("measure: { time: power }"), "schema", "time"),
        (checked("measure: { passed: power }"), "schema", "passed"),
        (checked("measure: { m: max(prev.m, power) }"), "formula-syntax", "max(prev.m, power)"),
        (checked("finally: { a: powr > 1 }"), "unknown-reference", "powr"),
        (checked("finally: { a: target > 1 kg }"), "unit-mismatch", ""),
        (checked("set: { gian: 1 }"), "unknown-reference", "gian"),
        (checked("set: { power: 1 }"), "schema", "power"),
        (checked("set: { rate: 1 }"), "schema", "rate"),
        (checked("set: { _config.tickRate: 1 }"), "schema", "_config.tickRate"),
        (checked("set: { gain: 2 * time }"), "schema", "2 * time"),
        (checked("set: { gain: true }"), "type-mismatch", "true"),
        (checked("set: { gain: 2 V }"), "type-mismatch", "2 V"),
        (checked("set: { zones: 2.5 }"), "type-mismatch", "2.5"),
        (checked("set: { 'weights[2]': 1 }"), "schema", "weights[2]"),
        (checked("set: { main.gain: 1 }, vary: { gain: [1, 2] }"), "schema", "gain"),
        (checked("vary: { gain: [8, 2] }"), "schema", "8, 2"),
        (checked("vary: { gain: [1, 2, 3] }"), "schema", "[1, 2, 3]"),
        (checked("vary: { gain: { each: [] } }"), "schema", "{ each: [] }"),
        (checked("vary: { gain: { normal: [1, -1] } }"), "schema", "-1"),
        (checked("vary: { gain: [1, .inf] }"), "schema", ".inf"),
        (checked("vary: { door: [0, 1] }"), "schema", "door"),
        (checked("vary: { limit: [-5, 90] }"), "schema", "[0, limit]"),
        (checked("vary: { lag: { each: [1, -1] } }"), "type-mismatch", "lag"),
        (checked("runs: 8e18, vary: { gain: { each: [1, 2] } }"), "limit", "t"),
    ] {
        let (plan, Compilation { diagnostics, sources, .. }) = plan(&test);
        let [only] = &diagnostics[..] else { panic!("{test}: {diagnostics:#?}") };
        assert_eq!(only.code.name(), code, "{test}");
        assert!(
            plan.is_none() && (at.is_empty() || sources.text(only.span) == at),
            "{test}: {only:#?}"
        );
    }
}

#[test]
fn tests_change_no_generated_code_even_if_they_are_wrong() {
    let code = |tests: &str| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("main.hwml.yaml"), format!("{OVEN}{tests}")).unwrap();
        generate(folder.path(), &Options::default(), &Config::default()).1.unwrap()
    };
    assert_eq!(
        code("_tests: { t: { ticks: 1, set: { gain: 9 }, measure: { m: nothing } } }"),
        code("")
    );
    assert!(code("_tests: { t: { formula: gain, output: log } }").contains("_tests_t"));
}

//! The language of linkages, and their place in a model.

use std::collections::BTreeMap;

use hwml_compiler::{Asked, Compilation, Options, Ties};

use crate::{codes, compile, compile_files, program, with_real, words};

fn solve(text: &str, requirements: &[&str]) -> Compilation {
    let requirements = requirements.iter().map(ToString::to_string).collect();
    let linkages = Asked { plain_file: true, requirements, ..Asked::default() };
    compile_files(&[("clocks.yaml", text)], &Options { linkages, ..Options::default() })
}

fn values(compilation: Compilation) -> BTreeMap<String, f64> {
    assert_eq!(codes(&compilation), [""; 0], "{:#?}", compilation.diagnostics);
    let program = program(compilation);
    let values = program.linkages.iter().flat_map(|section| &section.values);
    values.map(|value| (program.signals[value.signal].path.clone(), value.value.to_f64())).collect()
}

fn error(text: &str, code: &str) -> String {
    let compilation = solve(text, &[]);
    assert_eq!(codes(&compilation), [code], "{text}");
    words(&compilation.diagnostics[0])
}

#[test]
fn every_operator_works_on_a_variable() {
    for (constraint, expected) in [
        ("-x := 4", -4),
        ("~x := 4", -5),
        ("!x := 0", 1),
        ("x ** 3 := -27", -3),
        ("2 ** x := 0.25", -2),
        ("x // 7 := 3", 21),
        ("x // 2.5 := 3", 8),
        ("x % 7 := -3", -3),
        ("x %% -7 := -1", -1),
        ("x % 2.5 := 0.5", 3),
        ("1 << x := 1024", 10),
        ("x >> 4 := 3", 48),
        ("(x & 0xF0) := 0x30", 48),
        ("(x | 1) := 7", 6),
        ("(x ^ 0b101) := 3", 6),
        ("x >= 3 && x != 3 := 1", 4),
        ("(x < -2 || x > 9) := 1", -3),
        ("(x <= 0) == (x > -4) := 0", 1),
        ("(x > 2 ? x * 2 : 1) := 10", 5),
        ("1, x :> 6", 7),
        ("x :> 1, 6", 7),
        ("abs(x - 20) :<= 3", 17),
        ("min(x, 9, 12) := 9", 9),
        ("clamp(x, 2, 4) :> 3", 4),
        ("sign(x) := -1", -1),
        ("round(x / 3) := 5", 14),
        ("sqrt(x) := 12", 144),
        ("log2(x) := 5", 32),
        ("[2, 4, 6, 8][x] := 6", 2),
        ("table[x] :~ 100", 1),
        ("x * 0.1 :> 0.3", 4),
        ("(x != 0 ? 6 / x : 7) := 7", 0),
    ] {
        let text =
            format!("table: [16, 128, 512]\nx: ':int :>= -1000 :<= 1000'\nrule: '{constraint}'");
        assert_eq!(values(solve(&text, &[]))["x"], f64::from(expected), "{constraint}");
    }
}

#[test]
fn a_constraint_in_a_branch_holds_only_there() {
    let text = "fast: ':int :>= 0 :<= 1'\nd: ':int :>= 1 :<= 99'\nrule: 'fast ? (d :<= 4 :~ 3) : (d :>= 50)'";
    assert_eq!(values(solve(text, &[]))["d"], 50.0);
    assert_eq!(values(solve(text, &["fast := 1"]))["d"], 3.0);
}

#[test]
fn the_first_colon_in_a_conditional_is_its_own() {
    let found =
        values(solve("int: 5\na: '0 ? 1 :int'\nb: '0 ? 1 :~2'\nc: '(1 ? :int : 2) := 9'", &[]));
    assert_eq!([found["a"], found["b"], found["c"]], [5.0, -3.0, 9.0]);
}

#[test]
fn names_are_looked_up_outward_before_the_built_ins() {
    let found = values(solve(
        "time: 3\nclock: {rate: 10}\na:\n  clock: {other: 1}\n  b: {c: time * clock.rate/time}",
        &[],
    ));
    assert_eq!(found["a.b.c"], 10.0);
}

#[test]
fn text_stays_text_until_something_needs_it() {
    let text = "name: outer\nalias: name\nmode: 'a:internal'\nwhen: time\nquoted: \"'x'\"\nlist: [a, 1]\n_meta: {name: board}\nnothing: null\nand more: 2\nhalf: 1 / 2";
    assert_eq!(values(solve(text, &[])).into_keys().collect::<Vec<_>>(), ["and more", "half"]);
    assert!(
        error("name: outer\nx: ':int := name'", "unknown-reference")
            .contains("must be an expression")
    );
    assert_eq!(codes(&solve(text, &["alias := 1"])), ["unknown-reference"]);
    error("x: ':int :>= '", "formula-syntax");
    error("list: [{x: ':int'}]", "schema");
    error("x: '(:int / 2) & 1'", "type-mismatch");
    error("'@stream': 1", "unsupported");
    assert!(error("a: b\nb: c + 1\nc: a", "cycle").contains("a → b → c → a"));
}

#[test]
fn a_requirement_must_constrain() {
    assert_eq!(codes(&solve("x: ':int'", &["x == 3"])), ["schema"]);
    assert_eq!(codes(&solve("x: ':int'", &["y := 3"])), ["unknown-reference"]);
}

#[test]
fn the_conflict_shown_is_a_smallest_one() {
    // Dropping constraints from either end leaves three; `lone` and `cap` conflict on their own.
    let text = "x: ':int'\ny: ':int'\na: 'x :>= 5'\nb: 'y :>= 5'\nc: 'x + y :<= 9'\nz: ':int'\nlone: 'z :> 7'\nu: ':int :> 0'\nv: ':int :> 0'\nw: 'u + v :< 2'\ncap: 'z :< 3'";
    assert!(
        error(text, "unsatisfiable")
            .starts_with("no configuration meets the constraints of `lone` and `cap` together")
    );
    let said = error("d: ':int := 0'\nrate: 12 / d", "unsatisfiable");
    assert!(said.contains("`d` and `rate`") && said.contains("division by zero"), "{said}");
}

#[test]
fn an_endless_search_ends_at_the_budget() {
    assert!(error("x: ':int'\ny: ':int :< x'\nrule: 'x :< y'", "limit").contains("50000000 steps"));
}

#[test]
fn ties_are_listed_with_the_chosen_one_first() {
    let linkages = Asked { plain_file: true, ties: Ties::List, ..Asked::default() };
    let program = program(compile_files(
        &[("m.yaml", "x: ':int :>= -2 :<= 2'\ny: 'x * x :~ 2.5'")],
        &Options { linkages, ..Options::default() },
    ));
    let section = &program.linkages[0];
    assert_eq!(
        section.configurations.iter().map(|row| row[0].to_i64()).collect::<Vec<_>>(),
        [1, -1, 2, -2]
    );
    assert_eq!(
        (section.solutions, section.misses[0].describe()),
        (Some(4), "misses 2.5 by -60.000%".to_owned())
    );
}

const UART: &str = "_params: {clock: {type: float, units: Hz}, wanted: {type: int}}\n_linkages: {divisor: ':int :>= 1 :<= 9999', baud: 'clock / divisor :~ wanted'}";
const BOARD: &str = "
crystal: 8000000
doubled: {formula: crystal * 2}
_modules:
  console: {use: uart, config: {clock: pll.rate, wanted: 115200}}
  gps: {use: uart, config: {clock: pll.rate / 2, wanted: 9600}}
_linkages:
  pll: {factor: ':int :>= 2 :<= 16', rate: 'doubled * factor :<= 72e6 :~ 1e9'}
both: {formula: console.divisor + gps.divisor, output: log}
_assert: {sum: both == 3889}
";

#[test]
fn each_instance_is_solved_from_its_parameters() {
    let found = values(compile_files(
        &[("main.hwml.yaml", BOARD), ("uart.hwml.yaml", UART)],
        &Options::default(),
    ));
    assert_eq!(
        [found["pll.factor"], found["console.divisor"], found["gps.divisor"]],
        [4.0, 556.0, 3333.0]
    );
}

#[test]
fn linkages_read_only_constants() {
    let fails = |text: &str| codes(&compile(text, &Options::default()));
    assert_eq!(fails("u: {input: user}\n_linkages: {x: ':int := u'}"), ["schema"]);
    assert_eq!(fails("_linkages: {x: ':int := tick'}"), ["unknown-reference"]);
    assert_eq!(fails("half: {formula: x / 2}\n_linkages: {x: ':int :> half'}"), ["cycle"]);
    assert_eq!(fails("a: {formula: x + 1}\n_linkages: {x: ':int :> 1 :< 2'}"), ["unsatisfiable"]);
    assert_eq!(fails("a: {formula: ':int'}"), ["formula-syntax"]);
}

#[test]
fn only_a_value_that_formulas_read_must_fit_the_profile() {
    let text = |read: &str| {
        format!(
            "_linkages: {{rate: '1e6 * :int :~ 48e6', mhz: rate / 1e6}}\na: {{formula: {read}}}"
        )
    };
    assert!(codes(&compile(&text("mhz"), &with_real("I16F16"))).is_empty());
    assert_eq!(codes(&compile(&text("rate"), &with_real("I16F16"))), ["unrepresentable"]);
}

#[test]
fn with_requests_a_proof_must_cover_every_configuration() {
    let with = |claim: &str, requests: &[&str], real: &str| {
        let text = format!(
            "_linkages: {{gain: ':int :>= 1 :<= 64 :~ 8', big: gain * 1000.0, spare: gain + 1}}\na: {{formula: gain * 2 + big * 0}}\n_assert: {{claim: '{claim}'}}"
        );
        let mut options = with_real(real);
        options.linkages.requests = requests.iter().map(ToString::to_string).collect();
        codes(&compile(&text, &options))
    };
    assert!(with("a == 16", &[], "f64").is_empty());
    assert_eq!(with("a == 16", &["gain"], "f64"), ["unproven"]);
    assert_eq!(with("tick == 0 || gain == prev.gain", &["gain"], "f64"), ["unproven"]);
    assert!(with("a >= 2 && a <= 128", &["gain"], "f64").is_empty());
    assert_eq!(with("true", &["gian"], "f64"), ["unknown-reference"]);
    assert!(with("true", &["gain"], "I16F16").contains(&"unrepresentable"));
}

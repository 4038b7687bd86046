//! What is proven, what is refuted, and what is said when neither is.

use hwml_compiler::Options;

use crate::{codes, compile, compile_files, program, with_real, words};

const INPUTS: &str = "
x: {input: user, range: [0, 100]}
y: {input: user, range: [-5, 5]}
any: {input: user}
n: {input: user, type: int, range: [0, 4095]}
go: {input: user, type: bool}
stop: {input: user, type: bool}
";

/// `cells` are lines of `name = formula`; a name may be read through `prev.`.
fn model(cells: &[&str], claims: &[&str]) -> String {
    let cell = |cell: &&str| {
        let (name, formula) = cell.split_once(" = ").unwrap();
        format!("{name}: {{formula: \"{formula}\", state: true}}\n")
    };
    let claims = claims.iter().enumerate().map(|(at, claim)| format!("  claim{at}: \"{claim}\"\n"));
    format!(
        "{INPUTS}{}_assert:\n{}",
        cells.iter().map(cell).collect::<String>(),
        claims.collect::<String>()
    )
}

fn verdict(cells: &[&str], claim: &str) -> String {
    let compilation = compile(&model(cells, &[claim]), &Options::default());
    assert_eq!(codes(&compilation), ["unproven"], "{claim}");
    words(&compilation.diagnostics[0])
}

#[test]
fn true_claims_are_proven_in_every_profile() {
    let cases: &[(&[&str], &[&str])] = &[
        (&["a = x > 10 ? 10 : x"], &["a <= 10"]),
        (&["a = clamp(any, -x, x)"], &["abs(a) <= x", "a >= -x"]),
        (&["a = min(x, y)", "b = max(x, y)"], &["a <= b"]),
        (&["a = x > y ? x - y : y - x"], &["a >= 0"]),
        (&["a = lowpass(x, prev.a, 0.1)"], &["a >= 0 && a <= 100"]),
        (
            &["a = prev.a + clamp(x - prev.a, -2, 2)"],
            &["a > -0.001 && a < 100.001", "abs(a - prev.a) < 2.001"],
        ),
        (&["a = 0.9 * prev.a + 0.1 * x"], &["a < 100.1"]),
        (&["a = prev.a + (y - 2 * prev.a) * 0.01"], &["abs(a) < 2.6"]),
        (&["a = prev.a == 9 ? 0 : prev.a + 1"], &["a >= 0 && a <= 9"]),
        (&["a = (prev.a + 1) % 16"], &["a < 16"]),
        (&["a = prev.a + go"], &["a >= prev.a"]),
        (&["a = max(prev.a, x)"], &["a >= x", "a >= prev.a"]),
        (&["low = min(prev.low, y)", "high = max(prev.high, y)"], &["low <= high"]),
        (
            &["up = go && !prev.down", "down = stop && !up && !prev.up"],
            &["!(up && down)", "!(up && prev.down)"],
        ),
        (
            &["heat = x < 20 || (prev.heat && x < 22)", "cool = x > 26 || (prev.cool && x > 24)"],
            &["!(heat && cool)"],
        ),
        (
            &["volts = n * 3.3 / 4096", "trip = volts > 3"],
            &["trip || n < 3800", "n < 3800 || trip"],
        ),
        (&["a = y * (1 - y)"], &["a < 0.3"]),
        (&["a = y ** 2"], &["a <= 25 && a >= 0"]),
        (&["a = interp(any, [0, 1, 2], [0, 10, 5])"], &["a >= 0 && a <= 10"]),
        (&["a = n & 0xF0 | 1"], &["a <= 255 && a != 0"]),
        (
            &["wait = go ? min(prev.wait + 1, 50) : 0", "ready = wait >= 50"],
            &["!ready || go", "!ready || prev.wait >= 49"],
        ),
        (
            &[
                "mode = stop ? 0 : prev.mode == 0 && go ? 1 : prev.mode == 1 && x > 50 ? 2 : prev.mode",
                "drive = mode == 2 ? y : 0",
            ],
            &["mode != 2 || prev.mode != 0", "!stop || drive == 0"],
        ),
        (
            &["mode = stop ? 'off' : go ? 'on' : prev.mode", "drive = mode == 'on' ? y : 0"],
            &["!stop || drive == 0"],
        ),
        // Two ticks of history, and a claim that needs the one after it.
        (&["a = !prev.b", "b = !prev.a"], &["a == b"]),
        (
            &["a = go || prev.a", "b = go || stop || prev.b", "alarm = (a && !b) || prev.alarm"],
            &["!alarm", "!a || b"],
        ),
    ];
    let mut unproven = Vec::new();
    for real in ["f64", "f32", "I16F16", "I32F32"] {
        for (cells, claims) in cases {
            let compilation = compile(&model(cells, claims), &with_real(real));
            unproven.extend(
                compilation
                    .diagnostics
                    .iter()
                    .map(|error| format!("{real} {cells:?}: {}", words(error))),
            );
        }
    }
    assert!(unproven.is_empty(), "{}", unproven.join("\n\n"));
}

#[test]
fn a_claim_just_beyond_each_rule_is_not_proven() {
    for (cells, claim) in [
        (&["a = x + 1", "b = y + 1"][..], "x >= y || a < b"),
        (&["a = any + 1"], "a > any"),
        (&["a = 1 + time - 1"], "a <= time"),
        (&["a = lowpass(x, prev.a, go ? 1.5 : 0.5)"], "a >= 0 && a <= 100"),
        (&["a = lerp(y, x, 1)"], "a <= x || a <= y"),
        (&["a = prev.a + clamp(x - prev.a, -2, 2)"], "abs(a - prev.a) <= 2"),
        (&["a = prev.a + clamp(x - prev.a, 1, 2)"], "a <= 101"),
        (&["a = clamp(any, -y, y)"], "abs(a) <= y"),
        (&["a = prev.a == 9 ? 0 : prev.a + 2"], "a <= 10"),
        (&["a = prev.go", "b = prev.a", "c = prev.b", "d = prev.c", "e = prev.d"], "!e"),
    ] {
        verdict(cells, claim);
    }
}

#[test]
fn false_claims_come_with_the_inputs_that_break_them() {
    let said = verdict(&["a = n * 3 + 1"], "a != 3703");
    assert!(said.contains("is false") && said.contains("tick 0: n = 1234"), "{said}");
    let said = verdict(&["a = go ? prev.a + 1 : 0"], "a < 500");
    assert!(
        said.ends_with("tick 0: go = true") && said.contains("tick 499, with a = 500"),
        "{said}"
    );
    let said = verdict(&["a = prev.go ? x : 0"], "go || a == 0");
    assert!(said.ends_with("tick 0: x = 0, go = true\n  tick 1: x = 1, go = false"), "{said}");
    let said = verdict(&["a = any * 2"], "a < 1e6");
    assert!(said.contains("is false"), "{said}");
}

#[test]
fn a_run_that_faults_is_no_counterexample() {
    program(compile(&model(&["a = 100 // n"], &["n != 0"]), &Options::default()));
    // Here the fault also depends on an input that the claim does not read.
    let said = verdict(&["a = 100 // (n * (1 + go))"], "n != 0");
    assert!(said.contains("could not be proven"), "{said}");
}

#[test]
fn an_assertion_that_cannot_be_evaluated_does_not_hold() {
    for (claim, fault) in [
        ("[1, 2, 3][n] > 0", "an index outside its array on tick 0"),
        ("0 // n == 0", "a division by zero"),
        ("!(sqrt(y) > 5)", "a value that is not a number"),
    ] {
        let said = verdict(&[], claim);
        assert!(said.contains("cannot be evaluated") && said.contains(fault), "{said}");
    }
    let guarded =
        ["n > 2 || [1, 2, 3][n] > 0", "n == 0 ? true : 0 // n == 0", "y < 0 || sqrt(y) < 5"];
    program(compile(&model(&[], &guarded), &Options::default()));
}

#[test]
fn a_signal_that_only_an_assertion_reads_must_have_a_value_too() {
    let text = |target: &str| {
        let limit = format!("limit: {{formula: '[30, 60][n]', state: true{target}}}");
        format!(
            "{INPUTS}shown: {{formula: x, output: log}}\n{limit}\n_assert: {{low: prev.limit <= 60}}"
        )
    };
    let compilation = compile(&text(""), &Options::default());
    assert!(words(&compilation.diagnostics[0]).contains("an index outside its array in `limit`"));
    // As an output it faults the tick, and the assertion is about the other ticks.
    program(compile(&text(", output: log"), &Options::default()));
    let same = model(&["a = [30, 60][n]"], &["a <= [30, 60][n]"]);
    program(compile(&same, &Options::default()));
}

#[test]
fn a_long_counterexample_shows_its_two_ends() {
    let said = verdict(&["a = prev.a + (go != prev.go)"], "a < 100");
    assert!(said.contains("tick 9: go = false\n  … and changes on 80 more ticks"), "{said}");
    assert!(said.ends_with("tick 99: go = false"), "{said}");
}

#[test]
fn timers_that_run_together_are_proven_for_steps_of_any_length() {
    let claims = ["!held(go && stop, 30 s) || held(go, 20 s)", "!held(go, 1 s) || a"];
    let cells = ["a = prev.go && delay(go, 2)"];
    let program = program(compile(&model(&cells, &claims), &Options::default()));
    let paths = program.fixed_rate_assertions.iter().map(|&id| &*program.signals[id].path);
    assert_eq!(Vec::from_iter(paths), ["claim1"]);
}

#[test]
fn an_unproven_claim_names_the_inputs_without_a_range() {
    let said = verdict(&["a = sin(any) ** 2 + cos(any) ** 2"], "a > 0.5");
    assert!(
        said.contains("could not be proven")
            && said.contains("`a` is in [0, 2]")
            && said.contains("`any`"),
        "{said}"
    );
}

#[test]
fn the_first_tick_is_tick_zero_only_if_none_can_fault() {
    let text = |range: &str| {
        format!(
            "x: {{input: user, state: true{range}}}\na: {{formula: 'max(x, 1)', state: true}}\n_assert: {{late: 'tick == 0 || prev.a >= 1'}}"
        )
    };
    assert_eq!(
        program(compile(&text(", range: [0, 5]"), &Options::default())).fixed_rate_assertions.len(),
        1
    );
    assert_eq!(codes(&compile(&text(""), &Options::default())), ["unproven"]);
}

#[test]
fn a_proof_that_needs_the_period_is_marked() {
    let program = program(compile(
        &model(&["a = y * dt", "b = y * min(dt, 0.02)"], &["a < 0.2", "b < 0.2"]),
        &Options::default(),
    ));
    let paths: Vec<&str> =
        program.fixed_rate_assertions.iter().map(|&id| &*program.signals[id].path).collect();
    assert_eq!(paths, ["claim0"]);
}

#[test]
fn each_instance_has_its_own_proof() {
    let main = "x: {input: user, range: [0, 10]}\n_modules:\n  safe: {use: gain, config: {k: 2}, bind: {u: x}}\n  wild: {use: gain, config: {k: 20}, bind: {u: x}}";
    let gain = "_params: {k: {type: float}}\nu: {input: parent}\nv: {formula: k * u}\n_assert: {small: v <= 100}";
    let compilation =
        compile_files(&[("main.hwml.yaml", main), ("gain.hwml.yaml", gain)], &Options::default());
    assert_eq!(codes(&compilation), ["unproven"]);
    assert!(compilation.diagnostics[0].message.contains("`wild.small` is false"));
}

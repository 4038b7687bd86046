//! Functions on whole arrays, their edges and their errors. The differential test covers the work on
//! each element.

use hwml_rt::FaultKind;

use crate::project::Project;

/// `one` is 1, but is no constant. So `one * c` is computed by the tick, and `c` by the compiler.
const SIGNALS: &str = "
one: { input: user, value: 1 }
volts: { input: user, units: V, value: [3, 4] }
amps: { input: user, units: A, value: [2, 1] }
";

fn with_formula(formula: &str) -> Project {
    Project::new(&format!("{SIGNALS}y: {{ formula: \"{formula}\", output: log }}"))
}

fn assert_near(found: &[f64], expected: &[f64], tolerance: f64, what: &str) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near && found.len() == expected.len(), "{what}: {found:?}, not {expected:?}");
}

#[test]
fn functions_agree_in_ticks_in_values_and_in_every_profile() {
    let cases: &[(&str, &[f64])] = &[
        (
            "[sum(#[[1, 2], [3, 4]]), mean(#[1, 2, 6]), norm(#[3, -4]), norm(#[-2])]",
            &[10.0, 3.0, 5.0, 2.0],
        ),
        (
            "[argmin(#[3, 1, 1]), argmax(#[[1, 7], [7, 2]]), min(#[4, 2]), max(#[4, 2])]",
            &[1.0, 1.0, 2.0, 4.0],
        ),
        ("[any(#[0, 2]), all(#[0, 2]), sum(#[1, 2, 3] > 1)] + 0", &[1.0, 0.0, 2.0]),
        ("cross(#[1, 2, 3], [4, 5, 6])", &[-3.0, 6.0, -3.0]),
        ("transpose(#[[1, 2, 3], [4, 5, 6]]) @ [1, -1]", &[-3.0, -3.0, -3.0]),
        ("[1, -1] @ (#[[1, 2, 3], [4, 5, 7]])", &[-3.0, -3.0, -4.0]),
        ("diag(diag(#[2, 3]) + eye(2))", &[3.0, 4.0]),
        ("solve(#[[0, 2, 1], [1, 0, 0], [4, 1, 0]], [7, 1, 6])", &[1.0, 2.0, 3.0]),
        ("inv(#[[1, 2], [3, 4]])[1]", &[1.5, -0.5]),
        ("(#[[1, 2], [3, 4], [5, 6]])[1..][1][..1] + zeros(1)", &[5.0]),
        ("#expm([[0, -2], [2, 0]])[1]", &[0.909_297_426_825_681_7, -0.416_146_836_547_142_4]),
        (
            "[median(#[i * i %% 41 for i in 0..40]), argmax(#[i %% 37 for i in 0..80])]",
            &[20.5, 36.0],
        ),
    ];
    for (formula, expected) in cases {
        for (real, tolerance) in [("f64", 1e-14), ("f32", 1e-5), ("I16F16", 2e-4), ("I32F32", 1e-8)]
        {
            let in_tick = with_formula(&formula.replace('#', "one * ")).in_profile(real);
            assert_near(&in_tick.elements(1).unwrap()[0], expected, tolerance, formula);
        }
        let (constant, length) = (formula.replace('#', ""), expected.len());
        let in_value =
            Project::new(&format!("y: {{ type: \"float[{length}]\", value: \"{constant}\" }}"));
        assert_near(&in_value.elements(1).unwrap()[0], expected, 1e-14, formula);
    }
}

#[test]
fn the_median_is_that_of_sorting_at_every_length() {
    for length in 1..40 {
        let model = with_formula(&format!(
            "median([(i + 3) ** 2 * (tick + 1) %% 23 for i in 0..{length}])"
        ));
        let expected = (1..=12).map(|tick| {
            let mut items = Vec::from_iter((3..length + 3).map(|i| i * i * tick % 23));
            items.sort_unstable();
            (items[(length - 1) / 2] + items[length / 2]) as f64 / 2.0
        });
        assert_eq!(model.run(12), Ok(expected.collect()), "{length}");
    }
}

#[test]
fn solving_undoes_a_product_whichever_rows_are_exchanged() {
    for size in [1, 2, 5, 12] {
        let model = Project::new(&format!(
            "A: {{ formula: \"[[noise() for j in 0..{size}] for i in 0..{size}]\" }}
x: {{ formula: \"[i + 1.0 for i in 0..{size}]\" }}
y: {{ formula: \"max(norm(solve(A, A @ x) - x), norm(inv(A) @ A - eye({size})))\" }}"
        ));
        let errors = model.run(20).unwrap();
        assert!(errors.iter().all(|&error| error < 1e-9), "{size}: {errors:?}");
    }
}

#[test]
fn a_matrix_that_only_rounding_keeps_regular_is_singular() {
    for real in ["f64", "f32", "I16F16", "I32F32"] {
        for matrix in
            ["[[1, 2], [2, 4]]", "[[0, 1], [0, 2]]", "[[1, 2, 3], [4, 5, 6], [7, 8, 9]] / 10"]
        {
            let model = with_formula(&format!("inv(one * {matrix})")).in_profile(real);
            assert_eq!(model.run(1), Err(FaultKind::Singular), "{matrix} in {real}");
        }
    }
    let badly_scaled = with_formula("solve(one * [[1, 1], [1e-20, 2e-20]], [3, 5e-20])");
    assert_near(&badly_scaled.elements(1).unwrap()[0], &[1.0, 2.0], 1e-14, "scaled rows");
    assert_eq!(with_formula("one > 2 ? inv(one * [[0]]) : 7").run(1), Ok(vec![7.0]));
}

#[test]
fn a_nan_cannot_hide_in_a_reduction() {
    for function in
        ["sum", "mean", "min", "max", "median", "norm", "any", "all", "argmin", "argmax"]
    {
        for (length, place) in [(3, 0), (3, 2), (4, 1), (40, 0), (41, 39)] {
            let formula =
                format!("{function}([sqrt(one * (i == {place} ? -1 : i)) for i in 0..{length}])");
            assert_eq!(with_formula(&formula).run(1), Err(FaultKind::NotANumber), "{formula}");
            let allowed = Project::new(&format!(
                "_config: {{ allowNaN: true }}\n{}",
                with_formula(&formula).files[0].1
            ));
            let value = allowed.run(1).unwrap()[0];
            let is_shown = match function {
                "argmin" | "argmax" => value == f64::from(place),
                "any" | "all" => true,
                _ => value.is_nan(),
            };
            assert!(is_shown, "{formula} is {value}");
        }
    }
}

#[test]
fn an_element_faults_only_in_the_branch_that_it_takes() {
    let run = |formula: &str| with_formula(&formula.replace('#', "(one * [2, 0])")).elements(1);
    assert_eq!(run("# > 0 ? 4 // # : -1"), Ok(vec![vec![2.0, -1.0]]));
    assert_eq!(run("# >= 0 ? 4 // # : -1"), Err(FaultKind::DivisionByZero));
    // The first element takes this branch, and reads the second.
    assert_eq!(run("# > 0 ? sum(4 // #) : -1"), Err(FaultKind::DivisionByZero));
    assert_eq!(run("# > 5 ? sum(4 // #) : -1"), Ok(vec![vec![-1.0; 2]]));
}

#[test]
fn a_constant_zero_leaves_its_term_out() {
    assert_eq!(with_formula("[0, 2] @ [one / 0, one]").run(1), Ok(vec![2.0]));
}

#[test]
fn fixed_point_saturates_only_if_the_result_does() {
    for (formula, expected) in
        [("mean(one * [30000, 20000, 31000.75])", 27000.25), ("norm(one * [3000, 4000])", 5000.0)]
    {
        assert_eq!(with_formula(formula).in_profile("I16F16").run(1), Ok(vec![expected]));
    }
}

#[test]
fn a_shape_comes_from_wherever_the_loop_has_one() {
    let model = Project::new(
        "y: { formula: \"[sum(half), half[0]]\" }
half: { formula: prev.whole / 2, state: true }
whole: { formula: \"half + [2, 4]\", state: true }",
    );
    assert_eq!(model.elements(2), Ok(vec![vec![0.0, 0.0], vec![3.0, 1.0]]));
    let turning =
        Project::new("y: { formula: \"[[0, 1], [1, 0]] @ prev.y\", value: [1, 2], state: true }");
    assert_eq!(turning.elements(2), Ok(vec![vec![2.0, 1.0], vec![1.0, 2.0]]));
}

#[test]
fn units_follow_the_elements() {
    for (formula, expected) in [
        ("to(volts @ amps, 'mW')", 10_000.0),
        ("to(solve(diag(amps), volts), 'mohm')[1]", 4000.0),
        ("to((2 * [volts[0], amps[0]])[1], 'mA')", 4000.0),
        ("sum(volts > [3500 mV, 0.001 kV])", 1.0),
        ("to([amps[0], volts[0], volts[1]][1..], 'mV')[0]", 3000.0),
    ] {
        assert_eq!(with_formula(formula).run(1), Ok(vec![expected]), "{formula}");
    }
}

#[test]
fn errors_point_at_their_cause() {
    for (formula, code, place) in [
        ("volts + [1, 2, 3]", "type-mismatch", "+"),
        ("[[1, 2]] * volts", "type-mismatch", "*"),
        ("volts @ [1, 2, 3]", "type-mismatch", "@"),
        ("inv([[1, 2]])", "type-mismatch", "inv"),
        ("sum(one)", "type-mismatch", "sum"),
        ("len(one)", "type-mismatch", "one"),
        ("volts[1..3]", "type-mismatch", "[1..3]"),
        ("volts[tick..2]", "type-mismatch", "tick"),
        ("zeros(1.5)", "type-mismatch", "1.5"),
        ("expm(one * eye(2))", "type-mismatch", "one * eye(2)"),
        ("[i for i in 2..2]", "type-mismatch", "2..2"),
        ("[nothing for i in 0..9]", "unknown-reference", "nothing"),
        ("[i for i in 0..len(y)]", "cycle", "y"),
        ("[i for i of 0..2]", "formula-syntax", "of"),
        ("volts - amps", "unit-mismatch", "-"),
        ("max([volts[0], amps[0]])", "unit-mismatch", "max"),
        ("sin([one, amps[0]])", "unit-mismatch", "sin"),
        ("eye(1001)", "limit", "eye(1001)"),
        ("inv(eye(900))", "limit", "inv(eye(900))"),
        ("inv(one * eye(100))", "limit", "y"),
        ("[i for i in 0..2000000000]", "limit", "[i for i in 0..2000000000]"),
    ] {
        assert_eq!(with_formula(formula).only_diagnostic(), (code, place.to_owned()), "{formula}");
    }
    let message = &with_formula("volts + eye(3)").compile().diagnostics[0].message;
    assert!(message.contains("`float[2]`") && message.contains("`float[3][3]`"), "{message}");
}

#[test]
fn a_value_formula_is_computed_in_f64_at_its_scope_rate() {
    let model = Project::new(
        "slow:
  _schedule: { rate: 4 Hz }
  small: { type: float, units: ms, value: \"to(dt, 'ms')\" }
tiny: { type: float, value: 1e-9 * 2e9 }
y: { formula: raw(slow.small) + tiny + prev.first, state: true }
first: { formula: tick, type: int, value: 2 ** 3, state: true }",
    );
    assert_eq!(model.in_profile("I16F16").run(2), Ok(vec![260.0, 252.0]));
    for (cell, code, place) in [
        ("{ type: float, value: 2 * time }", "type-mismatch", "time"),
        ("{ type: float, value: sqrt(-1) }", "type-mismatch", "sqrt(-1)"),
        ("{ type: \"float[2]\", value: eye(2) }", "type-mismatch", "eye(2)"),
        ("{ type: \"float[tick]\", value: zeros(2) }", "schema", "tick"),
        ("{ type: \"float[1000][1001]\", input: user }", "limit", "float[1000][1001]"),
    ] {
        assert_eq!(Project::new(&format!("y: {cell}")).only_diagnostic(), (code, place.to_owned()));
    }
}

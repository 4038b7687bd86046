//! Amounts, timers, enums, machines, schedules and streams. The differential test checks their rules
//! on random models, so these are the edges: rounding, units and errors.

use hwml_rt::FaultKind;

use crate::project::Project;

const SIGNALS: &str = "
_config: { tickRate: 1000 }
_types: { Gear: { enum: [park, forward, reverse] } }
gear: { input: user, type: Gear, value: forward }
force: { input: user, units: N, value: 4000 }
heat: { input: user, units: degF, value: 212 }
blinks: { input: user, value: 3 }
";

fn model(rest: &str) -> Project {
    Project::new(&format!("{SIGNALS}{rest}"))
}

fn with_formula(formula: &str) -> Project {
    model(&format!("y: {{ formula: \"{formula}\", output: log }}"))
}

#[test]
fn an_amount_takes_the_unit_that_it_meets() {
    for (formula, expected) in [
        ("force + 1 kN", 5000.0),
        ("min(force, 0.5 kN)", 500.0),
        ("force > 3 kN ? 1 : 2", 1.0),
        ("heat == 100 degC", 1.0),
        ("heat + 10 K", 230.0),
        ("force * 2 m", 8000.0),
        ("sin(90 deg)", 1.0),
        ("2 * dt + 100 ms", 0.002 + 0.1),
        ("5 ms > dt * 10 ? 1 : 2", 2.0),
        ("1000 * dt + 100 ms", 101.0),
    ] {
        assert_eq!(with_formula(formula).run(1), Ok(vec![expected]), "{formula}");
    }
}

#[test]
fn a_timer_ends_on_its_tick_in_every_profile() {
    for profile in ["f64", "f32 i32", "I16F16 i32", "I32F32"] {
        for (duration, tick) in [
            ("300 ms", 300),
            ("0.1 s + 0.2 s", 300),
            ("7 * dt", 7),
            ("2.5 ms", 3),
            ("blinks * 20 ms", 60),
            ("40 ms * blinks / 2", 60),
            ("0.5 min", 30_000),
        ] {
            let run = with_formula(&format!("held(true, {duration})")).in_profile(profile);
            let first = run.run(tick + 2).unwrap().iter().position(|&is_held| is_held == 1.0);
            assert_eq!(first, Some(tick), "{duration} in {profile}");
        }
    }
}

#[test]
fn a_constant_shows_its_start_until_its_scope_runs() {
    let inner =
        "part: { _schedule: { when: tick > 0 }, k: { formula: '5', state: true, value: 2 } }";
    let project = model(&format!("{inner}\ny: {{ formula: part.k, output: log }}"));
    assert_eq!(project.run(2), Ok(vec![2.0, 5.0]));
}

#[test]
fn counters_and_angles_wrap() {
    for (formula, profile, expected) in [
        ("wrapdiff(3, 65533, 16)", "", 6.0),
        ("wrapdiff(-32767, 32767, 16)", "", 2.0),
        ("wrapdiff(tick - 2147483647, 2147483647, 32)", "i32", 2.0),
        ("wrap(tick - 1, 0, 8)", "", 7.0),
        ("wrap(force - 4000 - 1e-20, 0, 360)", "", 360f64.next_down()),
        ("interp2(blinks, 15, [2, 4], [10, 20], [[0, 10], [100, 110]])", "", 55.0),
    ] {
        assert_eq!(
            with_formula(formula).in_profile(profile).run(1),
            Ok(vec![expected]),
            "{formula}"
        );
    }
}

#[test]
fn an_item_that_is_too_wide_faults() {
    let queue = "queue: { bitsPerItem: 2, '@buffer': { items: 8, put: tick, take: 'true' } }";
    let project = model(&format!("{queue}\ny: {{ formula: queue.item, output: log }}"));
    assert_eq!(project.run(4), Ok(vec![0.0, 0.0, 1.0, 2.0]));
    assert_eq!(project.run(5), Err(FaultKind::TooWide));
}

#[test]
fn errors_in_formulas_point_at_what_was_written() {
    for (formula, code, text) in [
        ("held(force > 1, 5)", "unit-mismatch", "5"),
        ("held(force > 1, force)", "unit-mismatch", "force"),
        ("held(true, blinks * 1 ms * 1 ms)", "unit-mismatch", "blinks * 1 ms * 1 ms"),
        ("delay(force, 1.5 ms)", "type-mismatch", "1.5 ms"),
        ("delay(force, blinks)", "type-mismatch", "blinks"),
        ("delay(force, 2000000)", "limit", "2000000"),
        ("gear == 'forwrad'", "type-mismatch", "forwrad"),
        ("match gear { park => 0, forward => 1 }", "type-mismatch", "gear"),
    ] {
        assert_eq!(with_formula(formula).only_diagnostic(), (code, text.to_owned()), "{formula}");
    }
}

#[test]
fn errors_in_machines_and_schedules_point_at_what_was_written() {
    let machine =
        |states: &str| format!("_machines: {{ y: {{ output: log, states: {{ {states} }} }} }}");
    let scope = |schedule: &str, formula: &str| {
        format!(
            "part: {{ _schedule: {{ {schedule} }}, y: {{ formula: {formula}, output: log }} }}\n"
        )
    };
    for (rest, code, text) in [
        (machine("a: [{ to: c }, { to: b }], b: []"), "unknown-reference", "c"),
        (machine("a: [{ to: b }], b: [{ to: b }]"), "schema", "b"),
        (machine("a: [{ when: y.b, to: b }], b: []"), "cycle", "y"),
        (machine("a: [], lost: []"), "unreachable", "lost"),
        (scope("rate: 300 Hz", "tick"), "schema", "300 Hz"),
        (scope("rate: 4 kHz", "z }, w: { formula: tick") + "z: { formula: part.w }", "cycle", "z"),
    ] {
        assert_eq!(model(&rest).only_diagnostic(), (code, text.to_owned()), "{rest}");
    }
}

//! Random stable filters and loops, driven with their worst inputs: no value leaves its interval,
//! and the interval is near what is reached.

use std::f64::consts::PI;

use hwml_model::execution::Execution;
use hwml_model::profile::{Profile, RealType};
use hwml_model::program::{NodeId, Program};

use super::{compile_yaml, models_to_try};
use crate::analysis::{Plan, checked_nodes};
use crate::dice::Dice;
use crate::leaves::Trust;
use crate::linear;

const TICKS: usize = 500;

/// The cells of one stage that reads `input`. Its result is `y{at}`.
fn stage(at: usize, input: &str, dice: &mut Dice) -> String {
    let (radius, angle) = (dice.pick(&[0.3, 0.7, 0.9]), PI * (1 + dice.below(10)) as f64 / 11.0);
    let (a, b) = (2.0 * radius * f64::cos(angle), radius * radius);
    let (offset, start) = (dice.pick(&[0.0, 0.0, 1.5]), dice.pick(&[0.0, 0.0, -4.0]));
    let cells: &[(&str, String)] = &match dice.below(4) {
        0 => [
            ("y", format!("{a} * prev.y@ - {b} * prev.z@ + 0.4 * {input} + {offset}")),
            ("z", "prev.y@".into()),
            ("w", "y@ - z@".into()),
        ],
        1 => [
            ("y", format!("0.3 * {input} + prev.z@")),
            ("z", format!("{a} * y@ - {input} / 3 + prev.w@")),
            ("w", format!("-({b} * y@)")),
        ],
        2 => [
            ("z", format!("prev.z@ + 0.1 * ({input} - prev.y@)")),
            ("w", format!("clamp(z@ + {b} * ({input} - prev.y@), -900, 900)")),
            ("y", "lowpass(w@, prev.y@, 0.25)".into()),
        ],
        _ => [
            ("z", format!("prev.z@ + 0.2 * ({input} - prev.y@)")),
            ("w", "clamp(z@, -2, 2)".into()),
            ("y", "lowpass(w@, prev.y@, 0.5)".into()),
        ],
    };
    let cell = |(name, formula): &(&str, String)| {
        format!(
            "  {name}@: {{ formula: \"{formula}\", type: float, state: true, value: {start} }}\n"
        )
    };
    String::from_iter(cells.iter().map(cell)).replace('@', &at.to_string())
}

/// The value of each of `nodes` on each tick, with `input` giving `x` and `stop`.
fn run(
    program: &Program,
    nodes: &[NodeId],
    ticks: usize,
    mut input: impl FnMut(usize) -> (f64, bool),
) -> Vec<Vec<f64>> {
    let (all, real) = (Vec::from_iter(program.nodes.ids()), program.profile.real);
    let mut execution = Execution::new(program, all.chunks(1));
    let tick = |tick: usize| {
        let (x, stop) = input(tick);
        execution.set_input(0, real.word(x));
        execution.set_input(1, stop.into());
        assert!(execution.tick(program.profile, None));
        nodes.iter().map(|&id| real.value(execution.word(id).unwrap())).collect()
    };
    (0..ticks).map(tick).collect()
}

#[test]
fn a_filter_stays_in_its_interval_and_nearly_fills_it() {
    let mut tight = 0;
    for seed in models_to_try(48) {
        let dice = &mut Dice(seed);
        let [lo, hi] = dice.pick(&[[-1.0, 1.0], [0.0, 10.0], [20.0, 21.0]]);
        let schedule = dice.pick(&[
            "",
            "",
            "when: '!stop'",
            "reset: stop",
            "when: 'x > 0', reset: stop",
            "rate: 200 Hz",
        ]);
        let stages = stage(0, "x", dice) + &stage(1, "y0", dice);
        let text = format!(
            "x: {{ input: user, range: [{lo:?}, {hi:?}] }}\nstop: {{ input: user, type: bool }}\nf:\n{}{stages}",
            if schedule.is_empty() {
                String::new()
            } else {
                format!("  _schedule: {{ {schedule} }}\n")
            }
        );
        let (program, _) =
            compile_yaml(&text, Profile { real: dice.pick(RealType::ALL), ..Profile::default() });
        let plan = Plan::new(&program, program.nodes.ids());
        let values =
            linear::analyse(&program, &plan, Trust::RangesAndRate, &checked_nodes(&program)).values;
        let cells = Vec::from_iter(
            program
                .signals
                .iter()
                .filter(|signal| signal.path.starts_with("f.") && signal.path.len() == 4),
        );
        let nodes = Vec::from_iter(cells.iter().map(|signal| signal.parts[0]));

        let still = run(&program, &nodes, TICKS, |_| (lo, false));
        let struck = run(&program, &nodes, TICKS, |tick| (if tick == 0 { hi } else { lo }, false));
        let mut rows =
            run(&program, &nodes, TICKS, |_| (dice.pick(&[lo, hi]), dice.below(20) == 0));
        for (at, raises) in (0..nodes.len()).flat_map(|at| [(at, true), (at, false)]) {
            // The start of a run adds a swing of its own, so an early tick may be the worst.
            for ticks in (1..=24).chain([TICKS]) {
                let rises = |age: usize| struck[age][at] > still[age][at];
                let input =
                    |tick: usize| (if rises(ticks - 1 - tick) == raises { hi } else { lo }, false);
                rows.extend(run(&program, &nodes, ticks, input));
            }
        }
        for (at, cell) in cells.iter().enumerate() {
            let (derived, reached) = (values[nodes[at]].reals(), rows.iter().map(|row| row[at]));
            let (least, most) =
                (reached.clone().fold(f64::MAX, f64::min), reached.fold(f64::MIN, f64::max));
            let context = format!(
                "{} reaches [{least}, {most}] of {derived:?} in {:?}\n{text}",
                cell.path, program.profile
            );
            assert!(derived.lo <= least && most <= derived.hi, "{context}");
            if schedule.is_empty() && !text.contains("-2, 2") {
                assert!(derived.abs().hi <= 1.1 * most.max(-least), "{context}");
                tight += 1;
            }
        }
    }
    assert!(tight > 0);
}

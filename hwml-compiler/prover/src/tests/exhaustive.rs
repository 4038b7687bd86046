//! The prover against plain exhaustive search. A random controller is searched with the interpreter
//! alone, and then gets assertions that are only just true and only just false.

use std::collections::{BTreeSet, VecDeque};

use hwml_model::execution::Execution;
use hwml_model::op::Scalar;
use hwml_model::program::{Clock, NodeId, NodeKind, Program};

use super::controllers::Controller;
use super::{compile_yaml, models_to_try};
use crate::dice::Dice;

const MOST_STATES: usize = 250;
/// More than any duration of a [`Controller`], in ticks and in the units of its timers.
const LONGEST: (u64, u64) = (14, 3 * 1_400_000_000);
/// One for each side of each comparison that a [`Controller`] makes with `level`.
const LEVELS: [f64; 7] = [-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5];

/// The values that `watched` have together on some tick, and whether no run gives others.
fn explore(program: &Program, watched: &[NodeId], has_level: bool) -> (BTreeSet<Vec<i64>>, bool) {
    let levels = &LEVELS[..if has_level { LEVELS.len() } else { 1 }];
    let rows = Vec::from_iter((0..12).flat_map(|k| {
        levels.iter().map(move |level| [k & 1, k >> 1 & 1, k >> 2, level.to_bits()])
    }));
    let all: Vec<NodeId> = program.nodes.ids().collect();
    let live = program.live_nodes();
    let has = |wanted: fn(NodeKind) -> bool| {
        live.ids_where(|&is_live| is_live).any(|id| wanted(program.nodes[id].kind))
    };
    let reads_time = has(|kind| kind == NodeKind::Clock(Clock::Time));
    let has_phase = has(|kind| matches!(kind, NodeKind::Clock(Clock::Phase(_))));
    let mut execution = Execution::new(program, all.chunks(1));
    let (mut seen, mut found) = (BTreeSet::new(), BTreeSet::new());
    let mut waiting = VecDeque::from([Vec::<[u64; 4]>::new()]);
    while let Some(path) = waiting.pop_front().filter(|_| seen.len() < MOST_STATES) {
        for &row in &rows {
            let path = [&path[..], &[row]].concat();
            execution.restart(program);
            for row in &path {
                row.iter().enumerate().for_each(|(slot, &word)| execution.set_input(slot, word));
                assert!(execution.tick(program.profile, None));
            }
            found.insert(Vec::from_iter(
                watched.iter().map(|&id| execution.word(id).unwrap() as i64),
            ));
            let kept =
                program.states.iter().filter(|state| live[state.read] && state.ring.is_none());
            let word = |state: &hwml_model::program::State| match (
                program.nodes[state.next].ty,
                execution.word(state.next).unwrap(),
            ) {
                (Scalar::Wide, word) => word.min(LONGEST.1),
                (_, word) => word,
            };
            let ticks = path.len() as u64;
            let clocks =
                [ticks.min(LONGEST.0) * u64::from(reads_time), ticks % 4 * u64::from(has_phase)];
            if seen.insert(Vec::from_iter(kept.map(word).chain(clocks))) {
                waiting.push_back(path);
            }
        }
    }
    // What a ring holds does not show in the states that are compared here.
    (found, seen.len() < MOST_STATES && !has(|kind| matches!(kind, NodeKind::Load(..))))
}

/// Formulas about the watched signals, each with whether all of `found` meet it.
fn claims(
    names: &[String],
    bools: usize,
    found: &BTreeSet<Vec<i64>>,
    dice: &mut Dice,
) -> Vec<(String, bool)> {
    let mut claims = Vec::new();
    for _ in 0..3 {
        let [p, q, r] = [0; 3].map(|_| (dice.below(bools), dice.below(2) as i64));
        let is = |(at, value): (usize, i64)| format!("{}{}", ["!", ""][value as usize], names[at]);
        let meets = |row: &Vec<i64>, wanted: &[(usize, i64)]| {
            wanted.iter().all(|&(at, value)| row[at] == value)
        };
        claims.push((
            format!("!({} && {} && {})", is(p), is(q), is(r)),
            !found.iter().any(|row| meets(row, &[p, q, r])),
        ));

        let [x, y] = [0; 2].map(|_| bools + dice.below(names.len() - bools));
        let [of_x, of_y] = [dice.pick(&[1, -1]), dice.pick(&[0, 1, -1, 2])];
        let sums =
            found.iter().filter(|row| meets(row, &[p])).map(|row| of_x * row[x] + of_y * row[y]);
        for (limit, holds) in
            sums.max().into_iter().flat_map(|most| [(most, true), (most - 1, false)])
        {
            claims.push((
                format!("!({}) || {of_x} * {} + {of_y} * {} <= {limit}", is(p), names[x], names[y]),
                holds,
            ));
        }
    }
    claims
}

#[test]
fn the_prover_agrees_with_exhaustive_search() {
    let (mut settled, mut open) = ([0, 0], Vec::new());
    for seed in models_to_try(24) {
        let dice = &mut Dice(seed);
        let Controller { text, names: [bools, ints] } = Controller::random(dice);
        let names = [&bools[..], &ints[..]].concat();
        let watch =
            |(at, name): (usize, &String)| format!("watched{at}: {{ formula: \"{name}\" }}\n");
        let watching = format!("{text}{}", String::from_iter(names.iter().enumerate().map(watch)));
        let (program, _) = compile_yaml(&watching, Default::default());
        let watched = program.signals.iter().filter(|signal| signal.path.starts_with("watched"));
        let watched = Vec::from_iter(watched.map(|signal| signal.parts[0]));
        let (found, is_complete) = explore(&program, &watched, text.matches("level").count() > 1);

        // A search that was cut short still knows what is false.
        let mut claims = claims(&names, bools.len(), &found, dice);
        claims.retain(|&(_, holds)| is_complete || !holds);
        let line = |(at, (claim, _)): (usize, &(String, bool))| format!("claim{at}: \"{claim}\", ");
        let text = format!(
            "{text}_assert: {{ {} }}",
            String::from_iter(claims.iter().enumerate().map(line))
        );
        let (_, said) = compile_yaml(&text, Default::default());
        for (at, (claim, holds)) in claims.iter().enumerate() {
            match said.iter().find(|said| said.contains(&format!("`claim{at}`"))) {
                Some(said) if said.contains("could not be proven") => {
                    open.push(format!("{holds}: {claim} in\n{text}"))
                }
                said => {
                    assert_eq!(said.is_none(), *holds, "`{claim}`, with seed {seed}, in\n{text}");
                    settled[usize::from(*holds)] += 1;
                }
            }
        }
    }
    let [refuted, proven] = settled;
    println!("{proven} proven, {refuted} refuted, {} open", open.len());
    assert!(proven > 0 && open.len() * 25 < proven + refuted, "{}", open.join("\n\n"));
}

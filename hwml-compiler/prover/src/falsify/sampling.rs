//! Random testing: tries the inputs that a failed proof suspects, short runs at random, and long
//! steady ones. It needs nothing but the interpreter, so it also reaches what the other methods
//! cannot follow, such as products, noise and faster scopes.

use hwml_model::execution::Execution;
use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, Stretch};
use hwml_rt::interval::Reals;

use crate::budget::afford;
use crate::dice::Dice;
use crate::interval::Interval;
use crate::prove::Suspects;
use crate::target::{Target, Witness};

/// The most runs.
const RUNS: usize = 600;
/// The ticks of a run whose inputs keep their values.
const LONG_RUN: usize = 20_000;
/// The most ticks of a run whose inputs are made rounder.
const SHORT_RUN: usize = 12;
/// The most values of the model that are tried as inputs.
const MOST_CONSTANTS: usize = 16;

pub(super) fn sample(
    target: &Target<'_>,
    suspects: &Suspects,
    budget: &mut u64,
) -> Option<Witness> {
    let (program, inputs) = (target.program, &target.inputs);
    let nodes = &program.nodes;
    let is_number = |id: &&NodeId| {
        nodes[**id].constant().is_some() && !matches!(nodes[**id].ty, Scalar::Bool | Scalar::Wide)
    };
    let constants = target.nodes.iter().filter(is_number).take(MOST_CONSTANTS);
    let near = |&id: &NodeId| [0.0, 1.0, -1.0].map(|offset| target.values[id].reals().lo + offset);
    let landmarks: Vec<f64> = constants.flat_map(near).flat_map(|value| [value, -value]).collect();
    let remembers = |&id: &NodeId| matches!(nodes[id].kind, NodeKind::Prev(_) | NodeKind::Clock(_));
    let has_memory = target.nodes.iter().any(remembers);

    let mut execution = target.execution(budget)?;
    let (work, mut dice) = (program.work(target.nodes.iter().copied()), Dice(0));
    for run in 0..RUNS {
        let guided = run < 60 && !suspects.is_empty();
        let steady = has_memory && !guided && run % 60 == 59;
        let length = match suspects.iter().map(|&((_, age), _)| age).max() {
            Some(oldest) if guided => oldest + 1 + run / 20,
            _ if has_memory && !steady => 2 + run / 60,
            _ => 1,
        };
        let mut choose = |input: NodeId, age: usize| {
            let suspect = suspects.iter().find(|(moment, _)| guided && *moment == (input, age));
            let allowed = suspect.map_or(target.values[input], |&(_, values)| values);
            // The first runs take the plainest values, then the ends.
            let way = if run < 3 { run } else { dice.below(8) };
            word(target, input, allowed, way, &landmarks, &mut dice)
        };
        let mut ticks: Vec<Vec<u64>> = (0..length)
            .rev()
            .map(|age| inputs.iter().map(|&input| choose(input, age)).collect())
            .collect();
        let most = if steady { LONG_RUN.min((*budget / 4) as usize / work) } else { length };
        if (length * work) as u64 > *budget {
            return None;
        }
        let rows = (0..most).map(|tick| &ticks[tick.min(length - 1)]);
        let broken = target.first_broken(&mut execution, rows);
        let cost = (broken.unwrap_or(most) + 1) * (work + inputs.len());
        afford(budget, cost as u64)?;
        if let Some(last) = broken {
            ticks.resize(last + 1, ticks[length - 1].clone());
            let plain = simplified(target, &mut execution, ticks.clone(), budget);
            for ticks in [plain, ticks] {
                let run =
                    Vec::from_iter(ticks.into_iter().map(|words| Stretch { words, ticks: 1 }));
                if let found @ Some(_) = target.confirm(&run) {
                    return found;
                }
            }
        }
    }
    None
}

/// Puts rounder numbers into a short run, where they break the claim on the same tick.
fn simplified(
    target: &Target<'_>,
    execution: &mut Execution,
    mut ticks: Vec<Vec<u64>>,
    budget: &mut u64,
) -> Vec<Vec<u64>> {
    let (program, inputs, length) = (target.program, &target.inputs, ticks.len());
    let cost = (length * program.work(target.nodes.iter().copied())) as u64;
    for at in (0..length * inputs.len()).filter(|_| length <= SHORT_RUN) {
        let (tick, column) = (at / inputs.len(), at % inputs.len());
        let (input, found) = (inputs[column], ticks[tick][column]);
        let value = match program.nodes[input].ty {
            Scalar::Real => program.profile.real.value(found),
            _ => found as i64 as f64,
        };
        let rounded = [1000.0, 100.0, 10.0, 1.0]
            .map(|step| [(value / step).floor() * step, (value / step).ceil() * step]);
        let tenths =
            [10.0, 100.0].map(|per| [(value * per).floor() / per, (value * per).ceil() / per]);
        for wanted in [0.0, 1.0].into_iter().chain(rounded.into_iter().chain(tenths).flatten()) {
            ticks[tick][column] = target.nearest(input, wanted);
            if afford(budget, cost).is_some()
                && target.first_broken(execution, ticks.iter()) == Some(length - 1)
            {
                break;
            }
            ticks[tick][column] = found;
        }
    }
    ticks
}

/// A word among `allowed` for the node `input`, chosen in one of several ways.
fn word(
    target: &Target<'_>,
    input: NodeId,
    allowed: Interval,
    way: usize,
    landmarks: &[f64],
    dice: &mut Dice,
) -> u64 {
    let Reals { lo, hi, .. } = allowed.reals();
    let wanted = match way {
        0 => 0.0,
        1 => hi,
        2 => lo,
        3 => 1.0,
        4 | 5 if !landmarks.is_empty() => dice.pick(landmarks),
        _ => {
            let Reals { lo, hi, .. } = allowed.near_zero(1e4);
            let value = lo + (hi - lo) * dice.below(1001) as f64 / 1000.0;
            if way == 6 { value.round() } else { value }
        }
    };
    let is_coin = target.program.nodes[input].ty == Scalar::Bool && way > 3;
    target.nearest_among(input, allowed, if is_coin { dice.below(2) as f64 } else { wanted })
}

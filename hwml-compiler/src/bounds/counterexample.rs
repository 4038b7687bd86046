//! Looks for inputs that break an assertion, so that "false" can be told from "not proven".

use hwml_rt::interval::{Ints, Reals};
use rustc_hash::FxHashSet;

use super::interval::Interval;
use super::interval::Intervals;
use super::prove::Suspects;
use super::unroll::all_operands;
use crate::execution::Execution;
use crate::op::Scalar;
use crate::program::{NodeId, NodeKind, Program};

/// How many nodes one search may compute.
pub(super) const BUDGET: u64 = 1_000_000;
/// The most runs.
const RUNS: usize = 600;
/// The ticks of a run whose inputs keep their values.
const LONG_RUN: usize = 20_000;
/// The most ticks of a run whose inputs are made rounder.
const SHORT_RUN: usize = 12;
/// The most values of the model that are tried as inputs.
const MOST_CONSTANTS: usize = 16;

/// A run from the first tick, at the fixed rate, on whose last tick an assertion is false.
pub(super) struct Counterexample {
    /// The input nodes that the assertion depends on.
    pub inputs: Vec<NodeId>,
    /// A word for each of them on each tick.
    pub ticks: Vec<Vec<u64>>,
    /// The whole program after the last tick.
    pub end: Execution,
}

/// The nodes that `root` depends on, in this tick or through `prev`, in order.
pub(super) fn cone(program: &Program, root: NodeId, budget: &mut u64) -> Vec<NodeId> {
    let (mut found, mut pending) = (FxHashSet::default(), vec![root]);
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(program.controls(id));
            match program.nodes[id].kind {
                NodeKind::Prev(state) => pending.push(program.states[state].next),
                _ => pending.extend(all_operands(program, id)),
            }
        }
    }
    *budget = budget.saturating_sub(found.len() as u64);
    let mut nodes: Vec<NodeId> = found.into_iter().collect();
    nodes.sort_unstable();
    nodes
}

/// One search.
pub(super) struct Hunt<'a> {
    pub program: &'a Program,
    /// The values of each node, with inputs inside their `range`.
    pub values: &'a Intervals,
    pub claim: NodeId,
    /// The claim's [`cone`].
    pub nodes: &'a [NodeId],
}

impl Hunt<'_> {
    /// Tries the prover's `suspects`, then short runs at random, and long steady ones.
    pub fn run(&self, suspects: &Suspects, budget: &mut u64) -> Option<Counterexample> {
        let nodes = &self.program.nodes;
        let is_input = |id: &NodeId| matches!(nodes[*id].kind, NodeKind::Input(_));
        let inputs: Vec<NodeId> = self.nodes.iter().copied().filter(is_input).collect();
        let is_number = |id: &&NodeId| {
            nodes[**id].constant().is_some()
                && !matches!(nodes[**id].ty, Scalar::Bool | Scalar::Wide)
        };
        let constants = self.nodes.iter().filter(is_number).take(MOST_CONSTANTS);
        let near =
            |&id: &NodeId| [0.0, 1.0, -1.0].map(|offset| self.values[id].reals().lo + offset);
        let landmarks: Vec<f64> =
            constants.flat_map(near).flat_map(|value| [value, -value]).collect();
        let remembers =
            |&id: &NodeId| matches!(nodes[id].kind, NodeKind::Prev(_) | NodeKind::Clock(_));
        let has_memory = self.nodes.iter().any(remembers);

        let mut execution = Execution::new(self.program, self.nodes.chunks(1));
        let work = self.program.work(self.nodes.iter().copied());
        *budget = budget.saturating_sub(nodes.len() as u64 / 8);
        let mut random = Random(0);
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
                let allowed = suspect.map_or(self.values[input], |&(_, values)| values);
                // The first runs take the plainest values, then the ends.
                let way = if run < 3 { run } else { random.below(8) };
                self.word(input, allowed, way, &landmarks, &mut random)
            };
            let mut ticks: Vec<Vec<u64>> = (0..length)
                .rev()
                .map(|age| inputs.iter().map(|&input| choose(input, age)).collect())
                .collect();
            let most = if steady { LONG_RUN.min((*budget / 4) as usize / work) } else { length };
            if (length * work) as u64 > *budget {
                return None;
            }
            let broken = self.first_broken(&mut execution, &inputs, &ticks, most);
            let cost = (broken.unwrap_or(most) + 1) * (work + inputs.len());
            *budget = budget.checked_sub(cost as u64)?;
            if let Some(last) = broken {
                ticks.resize(last + 1, ticks[length - 1].clone());
                let plain = self.simplified(&mut execution, &inputs, ticks.clone(), budget);
                for ticks in [plain, ticks] {
                    if let Some(end) = self.confirm(&inputs, &ticks, budget) {
                        return Some(Counterexample { inputs, ticks, end });
                    }
                }
            }
        }
        None
    }

    /// The first of `length` ticks on which the claim is false. The last of `ticks` repeats.
    fn first_broken(
        &self,
        execution: &mut Execution,
        inputs: &[NodeId],
        ticks: &[Vec<u64>],
        length: usize,
    ) -> Option<usize> {
        execution.restart(self.program);
        (0..length).find(|&tick| {
            let row = &ticks[tick.min(ticks.len() - 1)];
            self.tick(execution, inputs, row) && execution.word(self.claim) == Some(0)
        })
    }

    /// Runs one tick with a word for each of `inputs`. Returns false if it faults.
    fn tick(&self, execution: &mut Execution, inputs: &[NodeId], row: &[u64]) -> bool {
        for (&input, &word) in inputs.iter().zip(row) {
            if let NodeKind::Input(slot) = self.program.nodes[input].kind {
                execution.set_input(slot, word);
            }
        }
        execution.tick(self.program.profile, None)
    }

    /// Puts rounder numbers into a short run, where they break the claim on the same tick.
    fn simplified(
        &self,
        execution: &mut Execution,
        inputs: &[NodeId],
        mut ticks: Vec<Vec<u64>>,
        budget: &mut u64,
    ) -> Vec<Vec<u64>> {
        let (length, real) = (ticks.len(), self.program.profile.real);
        let cost = (length * self.program.work(self.nodes.iter().copied())) as u64;
        for at in (0..length * inputs.len()).filter(|_| length <= SHORT_RUN) {
            let (tick, column) = (at / inputs.len(), at % inputs.len());
            let (input, found) = (inputs[column], ticks[tick][column]);
            let value = match self.program.nodes[input].ty {
                Scalar::Real => real.value(found),
                _ => found as i64 as f64,
            };
            let rounded = [1000.0, 100.0, 10.0, 1.0]
                .map(|step| [(value / step).floor() * step, (value / step).ceil() * step]);
            let tenths =
                [10.0, 100.0].map(|per| [(value * per).floor() / per, (value * per).ceil() / per]);
            for wanted in [0.0, 1.0].into_iter().chain(rounded.into_iter().chain(tenths).flatten())
            {
                ticks[tick][column] = self.nearest(input, self.values[input], wanted);
                // Half of the budget stays for the confirmation.
                if *budget > BUDGET / 2 + cost {
                    *budget -= cost;
                    if self.first_broken(execution, inputs, &ticks, length) == Some(length - 1) {
                        break;
                    }
                }
                ticks[tick][column] = found;
            }
        }
        ticks
    }

    /// Runs the whole program, since a tick that faults anywhere breaks no assertion.
    fn confirm(
        &self,
        inputs: &[NodeId],
        ticks: &[Vec<u64>],
        budget: &mut u64,
    ) -> Option<Execution> {
        let all: Vec<NodeId> = self.program.nodes.ids().collect();
        // Zero is the plainest value for the other inputs, but also the likeliest to fault.
        for way in [0, 3] {
            *budget = budget
                .checked_sub((self.program.work(all.iter().copied()) * ticks.len()) as u64 / 4)?;
            let mut execution = Execution::new(self.program, all.chunks(1));
            for (id, node) in self.program.nodes.entries() {
                if let NodeKind::Input(slot) = node.kind {
                    execution
                        .set_input(slot, self.word(id, self.values[id], way, &[], &mut Random(0)));
                }
            }
            if ticks.iter().all(|row| self.tick(&mut execution, inputs, row)) {
                return Some(execution);
            }
        }
        None
    }

    /// A word among `allowed` for the node `input`, chosen in one of several ways.
    fn word(
        &self,
        input: NodeId,
        allowed: Interval,
        way: usize,
        landmarks: &[f64],
        random: &mut Random,
    ) -> u64 {
        let Reals { lo, hi, .. } = allowed.reals();
        let wanted = match way {
            0 => 0.0,
            1 => hi,
            2 => lo,
            3 => 1.0,
            4 | 5 if !landmarks.is_empty() => landmarks[random.below(landmarks.len())],
            _ => {
                let (lo, hi) = (lo.max(hi.min(0.0) - 1e4), hi.min(lo.max(0.0) + 1e4));
                let value = lo + (hi - lo) * random.below(1001) as f64 / 1000.0;
                if way == 6 { value.round() } else { value }
            }
        };
        let is_coin = self.program.nodes[input].ty == Scalar::Bool && way > 3;
        self.nearest(input, allowed, if is_coin { random.below(2) as f64 } else { wanted })
    }

    /// The word among `allowed` for the node `input` that is nearest to `wanted`.
    fn nearest(&self, input: NodeId, allowed: Interval, wanted: f64) -> u64 {
        let (Reals { lo, hi, .. }, real) = (allowed.reals(), self.program.profile.real);
        let wanted = wanted + 0.0;
        match (self.program.nodes[input].ty, allowed) {
            // One past the known strings stands for any other.
            (Scalar::Text, _) => Ints::new(0, self.program.texts.len() as i64)
                .nearest(allowed.ints().nearest(wanted as i64))
                as u64,
            (_, Interval::Int(ints)) => ints.nearest(wanted as i64) as u64,
            // A large number reads better than infinity, and is less likely to fault.
            (_, Interval::Real(_)) if wanted.is_infinite() => {
                real.word(1e9f64.copysign(wanted).max(lo).min(hi))
            }
            (_, Interval::Real(_)) => real.word(wanted.max(lo).min(hi)),
        }
    }
}

/// A fixed sequence of numbers, so that a build's messages repeat.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }
}

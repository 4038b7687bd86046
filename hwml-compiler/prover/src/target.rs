//! A claim that is to be broken, and the test that a run really breaks it.

use std::cell::Cell;

use hwml_model::design::SignalId;
use hwml_model::execution::Execution;
use hwml_model::op::Scalar;
use hwml_model::program::{Counterexample, NodeId, NodeKind, Program, Stretch};
use hwml_rt::interval::Ints;

use super::budget::afford;
use super::cone::cone;
use super::interval::{Interval, Intervals};

/// The most changes of a machine's state that are noted.
const MOST_CHANGES: usize = 100_000;

pub(super) struct Target<'a> {
    pub program: &'a Program,
    /// The values of each node, with inputs inside their `range`.
    pub values: &'a Intervals,
    pub assertion: SignalId,
    pub claim: NodeId,
    /// The claim's [`cone`].
    pub nodes: Vec<NodeId>,
    /// The inputs among those. A suggested run has a word for each.
    pub inputs: Vec<NodeId>,
    /// How many operations may still be executed to confirm runs.
    pub allowance: &'a Cell<u64>,
}

/// A confirmed run.
pub(super) struct Witness {
    pub counterexample: Counterexample,
    /// Each tick on which a machine that the claim depends on is in a new state, with that state's word.
    pub changes: Vec<(u64, SignalId, u64)>,
    /// The program after the last tick.
    pub end: Execution,
}

impl Target<'_> {
    /// Runs `stretches` up to the first tick that breaks the claim, if there is one.
    ///
    /// A tick that faults anywhere breaks no assertion, so this makes every check of the program.
    pub fn confirm(&self, stretches: &[Stretch]) -> Option<Witness> {
        let program = self.program;
        let checks = program.checks.iter().map(|check| check.witness);
        let roots = checks
            .chain([self.claim])
            .chain(program.signals[self.assertion].parts.first().copied());
        let nodes = cone(program, roots, &mut 0);
        let ticks = stretches.iter().fold(0u64, |sum, stretch| sum.saturating_add(stretch.ticks));
        let work = ticks.saturating_mul(program.work(nodes.iter().copied()) as u64);
        // Zero is the plainest value for the other inputs, but also the likeliest to fault.
        for other in [0.0, 1.0] {
            self.allowance.set(
                self.allowance
                    .get()
                    .checked_sub(work.saturating_add(16 * program.nodes.len() as u64))?,
            );
            if let Ok(found) =
                self.execute(Execution::new(program, nodes.chunks(1)), stretches, other)
            {
                return found;
            }
        }
        None
    }

    /// `Err` if a tick faults.
    fn execute(
        &self,
        mut end: Execution,
        stretches: &[Stretch],
        other: f64,
    ) -> Result<Option<Witness>, ()> {
        let program = self.program;
        let mut words = vec![0; program.slot_count()];
        for id in program.nodes.ids() {
            if let Some(slot) = self.slot(id) {
                words[slot] = self.nearest(id, other);
            }
        }
        let mut machines: Vec<(SignalId, NodeId, u64)> = (program.machines.iter())
            .filter_map(|machine| {
                Some((machine.signal, *program.signals[machine.signal].parts.first()?, 0))
            })
            .filter(|(_, node, _)| self.nodes.binary_search(node).is_ok())
            .collect();
        let (mut run, mut changes, mut tick) = (Vec::<Stretch>::new(), Vec::new(), 0);
        for stretch in stretches.iter().filter(|stretch| stretch.ticks > 0) {
            for (slot, &word) in self.slots().zip(&stretch.words) {
                words[slot] = word;
            }
            words.iter().enumerate().for_each(|(slot, &word)| end.set_input(slot, word));
            let mut last = run
                .pop_if(|last| last.words == words)
                .unwrap_or(Stretch { words: words.clone(), ticks: 0 });
            for _ in 0..stretch.ticks {
                if !end.tick(program.profile, None) {
                    return Err(());
                }
                last.ticks += 1;
                for (signal, node, before) in &mut machines {
                    let now = end.word(*node).unwrap_or(0);
                    if std::mem::replace(before, now) != now && changes.len() < MOST_CHANGES {
                        changes.push((tick, *signal, now));
                    }
                }
                if end.word(self.claim) == Some(0) {
                    run.push(last);
                    let counterexample = Counterexample {
                        assertion: self.assertion,
                        signals: self.signals(&machines),
                        stretches: run,
                    };
                    return Ok(Some(Witness { counterexample, changes, end }));
                }
                tick += 1;
            }
            run.push(last);
        }
        Ok(None)
    }

    /// [`Counterexample::signals`].
    fn signals(&self, machines: &[(SignalId, NodeId, u64)]) -> Vec<SignalId> {
        let program = self.program;
        let slots = Vec::from_iter(self.slots());
        let inputs = program
            .inputs
            .iter()
            .filter(|input| slots.iter().any(|slot| input.slots.contains(slot)));
        let varies = |id: &SignalId| {
            program.signals[*id].parts.iter().any(|&part| program.nodes[part].constant().is_none())
        };
        let reads = program.signals[self.assertion].reads.iter().map(|read| read.0).filter(varies);
        inputs
            .map(|input| input.signal)
            .chain(machines.iter().map(|machine| machine.0))
            .chain(reads)
            .collect()
    }

    /// The slot of an input node. The node that stands in for a broken formula has none.
    pub fn slot(&self, id: NodeId) -> Option<usize> {
        match self.program.nodes[id].kind {
            NodeKind::PLACEHOLDER => None,
            NodeKind::Input(slot) => Some(slot),
            _ => None,
        }
    }

    /// The slot of each of its inputs.
    fn slots(&self) -> impl Iterator<Item = usize> {
        self.inputs.iter().filter_map(|&id| self.slot(id))
    }

    /// An execution of the claim's cone alone, if `budget` can pay for setting it up.
    pub fn execution(&self, budget: &mut u64) -> Option<Execution> {
        afford(budget, 1 + self.program.nodes.len() as u64 / 8)?;
        Some(Execution::new(self.program, self.nodes.chunks(1)))
    }

    /// Runs `rows` from the start, and gives the first tick on which the claim is false.
    pub fn first_broken<'r>(
        &self,
        execution: &mut Execution,
        mut rows: impl Iterator<Item = &'r Vec<u64>>,
    ) -> Option<usize> {
        execution.restart(self.program);
        rows.position(|row| self.tick(execution, row) && execution.word(self.claim) == Some(0))
    }

    /// Runs one tick with a word for each input. Returns false if it faults.
    pub fn tick(&self, execution: &mut Execution, row: &[u64]) -> bool {
        for (slot, &word) in self.slots().zip(row) {
            execution.set_input(slot, word);
        }
        execution.tick(self.program.profile, None)
    }

    /// The word that the node `input` may have and that is nearest to `wanted`.
    pub fn nearest(&self, input: NodeId, wanted: f64) -> u64 {
        self.nearest_among(input, self.values[input], wanted)
    }

    /// As [`Self::nearest`], among `allowed` alone.
    pub fn nearest_among(&self, input: NodeId, allowed: Interval, wanted: f64) -> u64 {
        match self.program.nodes[input].ty {
            // One past the known strings stands for any other.
            Scalar::Text => Ints::new(0, self.program.texts.len() as i64)
                .nearest(allowed.ints().nearest(wanted as i64)) as u64,
            _ => allowed.nearest_word(wanted, self.program.profile.real),
        }
    }
}

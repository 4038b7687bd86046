//! Runs a program on words, one node at a time, to try out inputs. It is small, not fast.

use hwml_rt::{Int, Rate, Real};

use crate::ids::IdVec;
use crate::op::Scalar;
use crate::program::ListId;
use crate::program::StateId;
use crate::program::{NodeId, NodeKind, Program};
use crate::with_real;

/// A run of some nodes of a program.
pub(super) struct Simulation<'a> {
    program: &'a Program,
    /// In order, and with all that they read.
    nodes: &'a [NodeId],
    /// Each node's value in the last tick.
    pub words: IdVec<NodeId, u64>,
    states: IdVec<StateId, u64>,
    tick: u64,
    clock: Clock,
}

/// Gives each tick's `time` from its count and its measured step.
type Clock = Box<dyn FnMut(u64, Option<u64>) -> u64>;

fn start_clock(program: &Program) -> Clock {
    let rate = Rate::new(program.settings.tick_rate);
    with_real!(program.profile.real, R => {
        let mut clock = R::CLOCK_START;
        Box::new(move |tick, step| R::time(&mut clock, tick, rate, step.map(R::from_word)).to_word())
    })
}

impl<'a> Simulation<'a> {
    pub fn new(program: &'a Program, nodes: &'a [NodeId]) -> Self {
        let words = program.nodes.iter().map(|node| node.constant().unwrap_or(0)).collect();
        let mut simulation = Self {
            program,
            nodes,
            words,
            states: program.states.parallel(0),
            tick: 0,
            clock: start_clock(program),
        };
        simulation.restart();
        simulation
    }

    pub fn restart(&mut self) {
        (self.tick, self.clock) = (0, start_clock(self.program));
        for &id in self.nodes {
            if let NodeKind::Prev(state) = self.program.nodes[id].kind {
                self.states[state] = self.words[self.program.states[state].initial];
            }
        }
    }

    /// Computes a tick, with a word for each input node, and a measured `step` or the period.
    pub fn compute(&mut self, inputs: impl Fn(NodeId) -> u64, step: Option<u64>) {
        let (program, words) = (self.program, &mut self.words);
        let profile = program.profile;
        for &id in self.nodes {
            words[id] = match program.nodes[id].kind {
                NodeKind::Constant(word) => word,
                NodeKind::Input(_) => inputs(id),
                NodeKind::Prev(state) => self.states[state],
                NodeKind::Dt => step.unwrap_or(if self.tick == 0 {
                    program.first_period
                } else {
                    program.period
                }),
                NodeKind::Time => (self.clock)(self.tick, step),
                NodeKind::Tick => self.tick,
                NodeKind::Unary(op, a) => profile.apply(op, words[a], words[a]),
                NodeKind::Binary(op, a, b) => profile.apply(op, words[a], words[b]),
                NodeKind::Select(condition, then, otherwise) => {
                    words[if words[condition] == 0 { otherwise } else { then }]
                }
                NodeKind::Pick(index, list) => {
                    let items = &program.lists[list];
                    let picked =
                        (words[index] as i64).to_index().and_then(|index| items.get(index));
                    picked.or(items.first()).map_or(0, |&item| words[item])
                }
                NodeKind::Interp(x, xs, ys) => with_real!(profile.real, R => {
                    let table = |list: ListId| -> Vec<R> {
                        program.lists[list].iter().map(|&item| R::from_word(words[item])).collect()
                    };
                    hwml_rt::interp(R::from_word(words[x]), &table(xs), &table(ys)).to_word()
                }),
            };
        }
        self.tick += 1;
    }

    /// The position of the first check that the last tick failed. All nodes must be computed.
    pub fn fault(&self) -> Option<usize> {
        let program = self.program;
        program.checks.iter().position(|check| {
            let word = self.words[check.witness];
            match program.nodes[check.witness].ty {
                Scalar::Real => program.profile.real.value(word).is_nan(),
                _ => word != 0,
            }
        })
    }

    /// Keeps the last tick's values for `prev`.
    pub fn store(&mut self) {
        for &id in self.nodes {
            if let NodeKind::Prev(state) = self.program.nodes[id].kind {
                self.states[state] = self.words[self.program.states[state].next];
            }
        }
    }
}

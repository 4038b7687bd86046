//! Writes the error for an assertion that is false, and the one for an assertion that could not be
//! proven.

use std::fmt::Write;

use super::counterexample::Counterexample;
use super::interval::Intervals;
use super::numbers::Numbers;
use crate::design::SignalId;
use crate::diagnostic::{Code, Diagnostic, listed};
use crate::op::Scalar;
use crate::program::IntervalText;
use crate::program::{NodeId, NodeKind, Program};
use crate::syntax::Body;

/// The most values in one line of a message.
const MOST_VALUES: usize = 8;

/// What is known about one assertion.
pub(super) struct Explanation<'a> {
    pub program: &'a Program,
    pub values: &'a Intervals,
    pub assertion: SignalId,
}

impl Explanation<'_> {
    /// The error for an assertion that `run` breaks.
    pub fn broken_by(&self, run: &Counterexample) -> Diagnostic {
        let names: Vec<String> = run.inputs.iter().map(|&input| self.input(input).1).collect();
        let mut help = String::from(if run.inputs.is_empty() {
            "it needs no input to fail"
        } else {
            "these inputs break it:"
        });
        let mut first = 0;
        for same in run.ticks.chunk_by(|a, b| a == b).filter(|_| !run.inputs.is_empty()) {
            let cells = names.iter().zip(&run.inputs).zip(&same[0]);
            let row = joined(
                cells.map(|((name, &input), &word)| format!("{name} = {}", self.word(input, word))),
            );
            let _ = match same.len() {
                1 => write!(help, "\n  tick {first}: {row}"),
                length => write!(help, "\n  ticks {first} to {}: {row}", first + length - 1),
            };
            first += same.len();
        }
        let last = run.ticks.len() - 1;
        let seen = self.reads().filter_map(|(name, node)| {
            Some(format!("{name} = {}", self.word(node, run.end.word(node)?)))
        });
        let label = match joined(seen) {
            seen if seen.is_empty() => format!("false on tick {last}"),
            seen => format!("false on tick {last}, with {seen}"),
        };
        self.error("is false").label(label).help(help)
    }

    /// The error for an assertion that may well be true. It depends on `nodes`.
    pub fn unproven(&self, nodes: &[NodeId], spent: bool) -> Diagnostic {
        let numbers = Numbers::of(self.program.profile);
        let derived = self.reads().filter_map(|(name, node)| {
            let interval =
                IntervalText::new(self.values[node], self.program.nodes[node].ty, &numbers)?;
            let or_nan = if self.values[node].reals().nan { " or NaN" } else { "" };
            Some(format!("`{name}` is in {interval}{or_nan}"))
        });
        let mut help = String::from(if spent {
            "the proof ran out of its work budget"
        } else {
            "a short search found no inputs that break it"
        });
        let derived = joined(derived);
        if !derived.is_empty() {
            let _ = write!(help, "\nderived: {derived}");
        }
        let inputs = nodes.iter().filter(|&&id| {
            let node = self.program.nodes[id];
            matches!(node.kind, NodeKind::Input(_)) && matches!(node.ty, Scalar::Int | Scalar::Real)
        });
        let is_open = |&signal: &SignalId| {
            !matches!(self.program.signals[signal].range, Some([Some(_), Some(_)]))
        };
        let mut open: Vec<SignalId> = inputs.map(|&id| self.input(id).0).filter(is_open).collect();
        open.dedup();
        if open.is_empty() {
            help += "\n`clamp` the value, or assert a simpler fact about the same state first";
        } else {
            let paths = listed(open.iter().map(|&signal| &self.program.signals[signal].path));
            let _ = write!(
                help,
                "\nit depends on {paths}, which may be anything without a `range` with both ends"
            );
        }
        self.error("could not be proven").help(help)
    }

    fn error(&self, verdict: &str) -> Diagnostic {
        let signal = &self.program.signals[self.assertion];
        let span = match &signal.decl.body {
            Body::Formula(formula) => formula.span,
            _ => signal.decl.name.span,
        };
        Diagnostic::new(Code::Unproven, span, format!("the assertion `{}` {verdict}", signal.path))
    }

    /// The name and the node of each scalar that the assertion names, but for constants.
    fn reads(&self) -> impl Iterator<Item = (String, NodeId)> {
        let program = self.program;
        let parts =
            program.signals[self.assertion].reads.iter().copied().take(MOST_VALUES + 1).flat_map(
                move |(id, late)| {
                    let signal = &program.signals[id];
                    (signal
                        .ty
                        .parts()
                        .into_iter()
                        .zip(signal.parts.iter())
                        .enumerate()
                        .take(MOST_VALUES + 1))
                    .filter_map(move |(at, (part, &now))| {
                        let before = || {
                            program.states.iter().find(|state| {
                                (state.signal, state.part, state.purpose) == (id, at, None)
                            })
                        };
                        let (prefix, node) =
                            if late { ("prev.", before()?.read) } else { ("", now) };
                        Some((format!("{prefix}{}{}", signal.path, part.suffix), node))
                    })
                },
            );
        parts.filter(|&(_, node)| program.nodes[node].constant().is_none())
    }

    /// The signal of an input node, and the path of its part.
    fn input(&self, id: NodeId) -> (SignalId, String) {
        let NodeKind::Input(slot) = self.program.nodes[id].kind else {
            return (self.assertion, String::new());
        };
        let input = &self.program.inputs
            [self.program.inputs.partition_point(|input| input.slots.end <= slot)];
        let signal = &self.program.signals[input.signal];
        let suffix = &signal.ty.parts()[slot - input.slots.start].suffix;
        (input.signal, format!("{}{suffix}", signal.path))
    }

    fn word(&self, node: NodeId, word: u64) -> String {
        match self.program.nodes[node].ty {
            Scalar::Bool => (word != 0).to_string(),
            Scalar::Int | Scalar::Wide => {
                match self.program.enums().get(&node).and_then(|of| of.values.get(word as usize)) {
                    Some(name) => format!("'{}'", name.text),
                    None => (word as i64).to_string(),
                }
            }
            Scalar::Real => {
                Numbers::of(self.program.profile).spell(self.program.profile.real.value(word))
            }
            Scalar::Text => match self.program.texts.get(word as usize) {
                Some(text) => format!("{:?}", text.as_str()),
                None => "any other string".to_owned(),
            },
        }
    }
}

fn joined(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<String> = items.take(MOST_VALUES + 1).collect();
    if let Some(extra) = items.get_mut(MOST_VALUES) {
        *extra = "…".to_owned();
    }
    items.join(", ")
}

//! Writes the error for an assertion that is false, and the one for an assertion that could not be
//! proven.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Arc;

use hwml_model::design::{EnumType, Role, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic, listed};
use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, Premise, Program, State};
use hwml_model::syntax::Body;
use hwml_rt::FaultKind;
use rustc_hash::FxHashMap;

use super::numbers::Numbers;
use super::target::{Target, Witness};

/// The most values in one line of a message.
const MOST_VALUES: usize = 8;
/// The most ticks that are shown of each end of a run.
const MOST_TICKS: usize = 10;

/// What is known about one assertion.
pub(super) struct Explanation<'a> {
    program: &'a Program,
    target: &'a Target<'a>,
    /// The premise that is in question, if it is not the assertion's own value.
    premise: Option<Premise>,
    enums: OnceCell<FxHashMap<NodeId, &'a Arc<EnumType>>>,
}

impl<'a> Explanation<'a> {
    pub fn new(target: &'a Target<'a>, premise: Option<Premise>) -> Self {
        Self { program: target.program, target, premise, enums: OnceCell::new() }
    }

    /// The error for an assertion that a run breaks.
    pub fn broken_by(&self, witness: &Witness) -> Diagnostic {
        let mut help = String::from(if self.target.inputs.is_empty() {
            "it needs no input to fail"
        } else {
            "these inputs break it:"
        });
        let lines = self.events(witness);
        let hidden = MOST_TICKS..lines.len().saturating_sub(MOST_TICKS);
        for (at, line) in lines.iter().enumerate() {
            if hidden.len() < 2 || !hidden.contains(&at) {
                let _ = write!(help, "\n  {line}");
            } else if at == hidden.start {
                let _ = write!(
                    help,
                    "\n  … and changes on {} more ticks, which `hwml check --counterexample` writes out",
                    hidden.len()
                );
            }
        }
        let last =
            witness.counterexample.stretches.iter().map(|stretch| stretch.ticks).sum::<u64>() - 1;
        let seen = self.reads().filter_map(|(name, node)| {
            Some(format!("{name} = {}", self.word(node, witness.end.word(node)?)))
        });
        let (verdict, what) = match self.fault() {
            Some(fault) => ("is false, since it cannot be evaluated", fault),
            None => ("is false", "false".to_owned()),
        };
        let label = match joined(seen) {
            seen if seen.is_empty() => format!("{what} on tick {last}"),
            seen => format!("{what} on tick {last}, with {seen}"),
        };
        self.error(verdict).label(label).help(help)
    }

    /// A line for each tick on which an input changes, or the state of a machine.
    fn events(&self, witness: &Witness) -> Vec<String> {
        let (target, mut events) = (self.target, BTreeMap::<u64, [Vec<String>; 2]>::new());
        let names: Vec<String> = target.inputs.iter().map(|&input| self.input(input).1).collect();
        let (mut tick, mut before) = (0, None::<&[u64]>);
        for stretch in &witness.counterexample.stretches {
            for (name, &input) in names.iter().zip(&target.inputs) {
                let Some(slot) = target.slot(input) else { continue };
                let word = stretch.words[slot];
                if before.is_none_or(|before| before[slot] != word) {
                    events.entry(tick).or_default()[0]
                        .push(format!("{name} = {}", self.word(input, word)));
                }
            }
            (tick, before) = (tick + stretch.ticks, Some(&stretch.words[..]));
        }
        for &(tick, machine, word) in &witness.changes {
            let signal = &self.program.signals[machine];
            if let Some(state) = signal.ty.as_enum().and_then(|of| of.values.get(word as usize)) {
                events.entry(tick).or_default()[1]
                    .push(format!("{} enters '{}'", signal.path, state.text));
            }
        }
        let line = |(tick, parts): (u64, [Vec<String>; 2])| {
            let parts = parts.into_iter().filter(|part| !part.is_empty());
            format!(
                "tick {tick}: {}",
                Vec::from_iter(parts.map(|part| joined(part.into_iter()))).join("; ")
            )
        };
        events.into_iter().map(line).collect()
    }

    /// The fault that the premise rules out.
    fn fault(&self) -> Option<String> {
        let Premise { assertion, signal, kind, .. } = self.premise?;
        let what = match kind {
            FaultKind::IndexOutOfRange => "an index outside its array",
            FaultKind::DivisionByZero => "a division by zero",
            FaultKind::NotANumber => "a value that is not a number",
            _ => "a fault",
        };
        let signal = Some(&self.program.signals[signal])
            .filter(|own| signal != assertion && own.role != Role::Helper);
        Some(signal.map_or(what.to_owned(), |signal| format!("{what} in `{}`", signal.path)))
    }

    /// The error for an assertion that may well be true.
    pub fn unproven(&self, spent: bool) -> Diagnostic {
        let numbers = Numbers::of(self.program.profile);
        let derived = self.reads().filter_map(|(name, node)| {
            let interval = numbers.text(self.target.values[node], self.program.nodes[node].ty)?;
            let or_nan = if self.target.values[node].reals().nan { " or NaN" } else { "" };
            Some(format!("`{name}` is in {interval}{or_nan}"))
        });
        let mut help = String::from(if spent {
            "the proof ran out of its work budget"
        } else {
            "a search found no inputs that break it"
        });
        let derived = joined(derived);
        if !derived.is_empty() {
            let _ = write!(help, "\nderived: {derived}");
        }
        let inputs = self
            .target
            .inputs
            .iter()
            .filter(|&&id| matches!(self.program.nodes[id].ty, Scalar::Int | Scalar::Real));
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
        let error = self.error("could not be proven").help(help);
        match self.fault() {
            Some(fault) => error.label(format!("it may have no value, because of {fault}")),
            None => error,
        }
    }

    fn error(&self, verdict: &str) -> Diagnostic {
        let signal = &self.program.signals[self.target.assertion];
        let span = match &signal.decl.body {
            Body::Formula(formula) => formula.span,
            _ => signal.decl.name.span,
        };
        Diagnostic::new(Code::Unproven, span, format!("the assertion `{}` {verdict}", signal.path))
    }

    /// The name and the node of each scalar that the assertion names, but for constants.
    fn reads(&self) -> impl Iterator<Item = (String, NodeId)> {
        let program = self.program;
        let scalars = move |&(id, is_late): &(SignalId, bool)| {
            let signal = &program.signals[id];
            let parts = signal.ty.parts().into_iter().zip(signal.parts.iter()).enumerate();
            parts.take(MOST_VALUES + 1).filter_map(move |(at, (part, &now))| {
                let keeps =
                    |state: &&State| (state.signal, state.part, state.purpose) == (id, at, None);
                let (prefix, node) = match is_late {
                    true => ("prev.", program.states.iter().find(keeps)?.read),
                    false => ("", now),
                };
                Some((format!("{prefix}{}{}", signal.path, part.suffix), node))
            })
        };
        let reads = program.signals[self.target.assertion].reads.iter();
        let parts = reads.take(MOST_VALUES + 1).flat_map(scalars);
        parts.filter(|&(_, node)| program.nodes[node].constant().is_none())
    }

    /// The signal of an input node, and the path of its part.
    fn input(&self, id: NodeId) -> (SignalId, String) {
        let NodeKind::Input(slot) = self.program.nodes[id].kind else {
            return (self.target.assertion, String::new());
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
                let enums = self.enums.get_or_init(|| self.program.enums());
                match enums.get(&node).and_then(|of| of.values.get(word as usize)) {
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

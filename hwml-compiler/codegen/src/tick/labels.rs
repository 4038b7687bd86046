//! The names of a tick's local variables.
//!
//! A value is named after the signal that computes it. If several signals spell out the same value,
//! a tick computes it once, and then it is named after what it is: `not_stop`. The name of just one
//! of those signals would make the others look miswired.

use hwml_model::design::Role;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Clock, NodeId, NodeKind, RegionKind};
use rustc_hash::FxHashMap;

use super::memory::phase_field;
use super::{Tick, is_computed};
use crate::names::snake_case;

/// A longer description is harder to read than the expression itself.
const LONGEST_DESCRIPTION: usize = 48;

/// What a node can be named after.
#[derive(Default)]
pub(super) struct Naming<'a> {
    /// The signal or the state that it is the value of.
    pub label: Option<&'a str>,
    /// The signal whose formula it is a step of.
    pub author: Option<&'a str>,
    /// What it is, if several signals compute it. This wins over the others.
    pub shared: Option<String>,
}

impl Tick<'_> {
    pub(super) fn naming(&self, id: NodeId) -> Naming<'_> {
        let author =
            self.program.authors[id].map(|signal| self.program.signals[signal].path.as_str());
        let author =
            author.map(|path| path.split_once("._schedule").map_or(path, |(scope, _)| scope));
        Naming { label: self.label(id), author, shared: self.shared_name(id) }
    }

    /// Names each node after the signal that computes it, in preference to a port that only passes
    /// it on.
    pub(super) fn label_nodes(&mut self) {
        let program = self.program;
        let mut labels = FxHashMap::default();
        let mut label = |id: NodeId, name: &dyn Fn() -> String| {
            if self.live[id] && is_computed(program, id) {
                labels.entry(id).or_insert_with(name);
            }
        };
        for (id, node) in program.nodes.entries() {
            if let NodeKind::Loop(list) = node.kind
                && let Some(name) = &self.recipes.of_loops[&list].name
            {
                label(id, &|| name.clone());
            }
        }
        for input in &program.inputs {
            let signal = &program.signals[input.signal];
            for (&id, part) in signal.parts.iter().zip(signal.ty.parts()) {
                label(id, &|| signal.path.clone() + &part.suffix);
            }
        }
        let is_relay = |role: Role| matches!(role, Role::Input | Role::Output | Role::Result);
        for relays in [false, true] {
            for signal in program.signals.iter().filter(|signal| {
                signal.is_evaluated
                    && is_relay(signal.role) == relays
                    && !signal.path.contains("._schedule")
            }) {
                match *signal.parts {
                    [only] if signal.ty.scalar().is_some() || signal.ty.size() > 1 => {
                        label(only, &|| signal.path.clone())
                    }
                    _ => {
                        signal.parts.iter().zip(signal.ty.parts()).for_each(|(&id, part)| {
                            label(id, &|| signal.path.clone() + &part.suffix)
                        })
                    }
                }
            }
        }
        // Inside its `if` or its loop, a signal goes by its own name.
        for signal in program
            .signals
            .iter()
            .filter(|signal| signal.is_evaluated && signal.computed != signal.parts)
        {
            for (&id, part) in signal.computed.iter().zip(signal.ty.parts()) {
                let checked = match program.nodes[id].kind {
                    NodeKind::Unary(Op::Checked, value) => value,
                    _ => id,
                };
                label(checked, &|| signal.decl.name.text.to_string() + &part.suffix);
            }
        }
        for region in &program.regions {
            match region.kind {
                RegionKind::When(runs) => {
                    label(runs, &|| format!("{}_runs", program.scopes[region.scope].path))
                }
                RegionKind::Repeat { stop, .. } => {
                    label(stop, &|| format!("{}_fails", program.scopes[region.scope].path))
                }
                RegionKind::Whole => {}
            }
        }
        for range in &program.ranges {
            label(range.outside, &|| program.signals[range.signal].path.clone() + "_is_outside");
        }
        for check in &program.checks {
            match (
                program.nodes[check.witness].ty,
                program.signals[check.signal].computed != program.signals[check.signal].parts,
            ) {
                (Scalar::Bool, _) => {
                    label(check.witness, &|| program.signals[check.signal].path.clone() + "_fails")
                }
                (_, true) => {
                    label(check.witness, &|| program.signals[check.signal].path.clone() + "_tested")
                }
                (_, false) => {}
            }
        }
        for (index, state) in program.states.entries().filter(|(_, state)| state.ring.is_none()) {
            label(state.next, &|| format!("next_{}", self.state_name(index)));
        }
        for (id, node) in program.nodes.entries() {
            if let NodeKind::Select(condition, ..) = node.kind
                && program.nodes[condition].kind == NodeKind::Clock(Clock::IsMeasured)
                && node.ty == Scalar::Wide
            {
                label(id, &|| "timer_step".to_owned());
            }
        }
        self.labels = labels;
    }

    pub(super) fn label(&self, id: NodeId) -> Option<&str> {
        self.labels.get(&id).map(String::as_str)
    }

    /// The name of a value that several signals compute.
    fn shared_name(&self, id: NodeId) -> Option<String> {
        let description = || {
            self.describe(id, &mut { LONGEST_DESCRIPTION })
                .filter(|text| text.len() <= LONGEST_DESCRIPTION)
        };
        self.program
            .shared_nodes
            .contains(&id)
            .then(|| description().unwrap_or_else(|| "shared".to_owned()))
    }

    /// A node in words. `room` limits how many nodes are visited.
    fn describe(&self, id: NodeId, room: &mut usize) -> Option<String> {
        let program = self.program;
        *room = room.checked_sub(4)?;
        if let Some(label) = self.label(id).filter(|_| !program.shared_nodes.contains(&id)) {
            return Some(label.to_owned());
        }
        Some(match program.nodes[id].kind {
            NodeKind::Constant(word) if program.nodes[id].ty == Scalar::Text => {
                program.texts[word as usize].as_str().to_owned()
            }
            NodeKind::Constant(_) => {
                program.number(id)?.to_string().replace('-', "minus_").replace('.', "p")
            }
            NodeKind::Prev(state) => program.signals[program.states[state].signal]
                .ty
                .scalar()
                .map(|_| format!("prev_{}", self.state_name(state)))?,
            NodeKind::Clock(Clock::Dt) => "dt".to_owned(),
            NodeKind::Clock(Clock::Time) => "time".to_owned(),
            NodeKind::Clock(Clock::Tick) => "tick".to_owned(),
            NodeKind::Unary(op, a) => format!("{}_{}", word(op), self.describe(a, room)?),
            NodeKind::Binary(op @ (Op::IntEq | Op::IntNe), a, b)
                if self.enums.contains_key(&a) && program.nodes[b].constant().is_some() =>
            {
                let value = self.enums[&a].values.get(program.nodes[b].constant()? as usize)?;
                format!("{}_{}_{}", self.describe(a, room)?, word(op), value.text)
            }
            NodeKind::Binary(op, mut a, mut b) => {
                // A name cannot start with a digit.
                if matches!(word(op).as_str(), "plus" | "times") && program.number(a).is_some() {
                    (a, b) = (b, a);
                }
                format!("{}_{}_{}", self.describe(a, room)?, word(op), self.describe(b, room)?)
            }
            NodeKind::Clock(Clock::IsMeasured) => "is_measured".to_owned(),
            NodeKind::Clock(Clock::Phase(ticks)) => phase_field(ticks),
            NodeKind::Load(..)
            | NodeKind::Store(..)
            | NodeKind::Input(_)
            | NodeKind::Select(..)
            | NodeKind::Pick(..)
            | NodeKind::Interp(..)
            | NodeKind::Reduce(..)
            | NodeKind::Loop(_) => return None,
        })
    }
}

fn word(op: Op) -> String {
    let word = match op {
        Op::Add | Op::IntAdd | Op::WrappingAdd => "plus",
        Op::Sub | Op::IntSub | Op::WrappingSub | Op::Neg | Op::IntNeg => "minus",
        Op::Mul | Op::IntMul | Op::WrappingMul => "times",
        Op::Div => "over",
        Op::Lt | Op::IntLt => "below",
        Op::Gt | Op::IntGt => "above",
        Op::Le | Op::IntLe => "not_above",
        Op::Ge | Op::IntGe => "not_below",
        Op::Eq | Op::IntEq | Op::BoolEq | Op::TextEq => "is",
        Op::Ne | Op::IntNe => "is_not",
        Op::IntToReal => "float",
        Op::BoolToInt => "int",
        _ => return snake_case(format!("{op:?}").trim_start_matches("Int")),
    };
    word.to_owned()
}

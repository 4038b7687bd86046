//! Infers and checks the type of every signal, and of every node of its formula.
//!
//! A `prev.` may read a signal whose type is not known yet. Such a type starts as unknown, and is
//! widened until nothing changes. So `prev.n + 1` is an `int`, and `prev.x + dt` is a `float`.

mod calls;
mod enums;
mod errors;
mod formula;
mod lattice;
mod literal;
mod partial;
mod signal;

use std::collections::BTreeSet;

use crate::constants::Constants;
use crate::design::{Design, Formula, Role, SignalId, Type};
use crate::diagnostic::too_many_signals;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ids::IdVec;
use crate::schedule::Schedule;
use crate::source::MAX_SIGNALS;
use crate::syntax::ExprId;
use crate::timing::Timing;

/// The type of each node of a formula.
pub type NodeTypes = IdVec<ExprId, Type>;

/// The types of a design.
#[derive(Debug)]
pub struct Types {
    signals: IdVec<SignalId, Type>,
    /// For each signal's formula; `None` if the signal has a fault and must not be lowered.
    nodes: IdVec<SignalId, Option<NodeTypes>>,
}

impl Types {
    /// A signal's type.
    pub fn of_signal(&self, id: SignalId) -> &Type {
        &self.signals[id]
    }

    /// The type of each node of a signal's formula, unless the signal has a fault.
    pub fn of_nodes(&self, id: SignalId) -> Option<&NodeTypes> {
        self.nodes[id].as_ref()
    }

    /// The type of each node of a bound, unless it has a fault.
    pub fn of_bound(
        &self,
        design: &Design,
        constants: &Constants,
        bound: &Formula,
    ) -> Option<NodeTypes> {
        let nodes = Checker {
            design,
            constants,
            length: &|_| None,
            signals: &self.signals,
            errors: Vec::new(),
        }
        .formula(bound, None);
        (!nodes.contains(&Type::Broken)).then_some(nodes)
    }
}

/// Types one signal, given what is known of the others so far.
struct Checker<'a> {
    design: &'a Design,
    constants: &'a Constants,
    /// The length of the `delay` or `window` at a node of the signal's formula.
    length: &'a dyn Fn(ExprId) -> Option<usize>,
    signals: &'a IdVec<SignalId, Type>,
    errors: Vec<Diagnostic>,
}

/// Infers and checks every type.
pub fn infer(
    design: &Design,
    schedule: &Schedule,
    constants: &Constants,
    timing: &Timing,
    diagnostics: &mut Diagnostics,
) -> Types {
    let count = design.signals.len();
    let start = |id: SignalId| {
        let undeclared = if schedule.is_cyclic[id] { Type::Broken } else { Type::Unknown };
        design.signals[id].declared_type.clone().unwrap_or(undeclared)
    };
    let mut types = Types {
        signals: design.signals.ids().map(start).collect(),
        nodes: design.signals.parallel(None),
    };
    let mut readers = design.signals.parallel(Vec::new());
    for (position, &id) in schedule.order.iter().enumerate() {
        for read in design.signals[id].reads() {
            readers[read].push(position);
        }
    }

    let mut errors = design.signals.parallel(Vec::new());
    // Every signal gets a first turn in order; those behind a change then get another.
    let (mut first_turns, mut again, mut unsettled) =
        (0..count, BTreeSet::new(), design.signals.ids());
    loop {
        let (id, ty) = if let Some(position) = first_turns.next().or_else(|| again.pop_first()) {
            let id = schedule.order[position];
            let length = &|call| timing.length(id, call);
            let mut checker =
                Checker { design, constants, length, signals: &types.signals, errors: Vec::new() };
            let (ty, nodes) = checker.signal(id);
            // An error makes the type broken, and a later turn would then not find the error again,
            // so it is kept.
            if !checker.errors.is_empty() {
                errors[id] = checker.errors;
            }
            let is_sound =
                errors[id].is_empty() && !schedule.is_cyclic[id] && !nodes.contains(&Type::Broken);
            types.nodes[id] = is_sound.then_some(nodes);
            (id, lattice::join(&types.signals[id], &ty).unwrap_or(ty))
        } else if let Some(id) =
            unsettled.find(|&id| *types.signals[id].innermost() == Type::Unknown)
        {
            // Nothing but itself flows into this state.
            (id, lattice::with_innermost(&types.signals[id], Type::FLOAT))
        } else {
            break;
        };
        if design.signals[id].declared_type.is_none() && ty != types.signals[id] {
            types.signals[id] = ty;
            again.extend(readers[id].iter().filter(|&&reader| reader < first_turns.start));
        }
    }

    for (id, errors) in design.signals.ids().zip(errors) {
        // `_meta` may hold any notes, as long as no formula reads them.
        if design.signals[id].role != Role::Setting || !readers[id].is_empty() {
            errors.into_iter().for_each(|error| design.report(id, error, diagnostics));
        }
    }
    literal::check_defaults(design, diagnostics);
    refuse_too_many_parts(design, &mut types, diagnostics);
    types
}

fn refuse_too_many_parts(design: &Design, types: &mut Types, diagnostics: &mut Diagnostics) {
    let mut parts = 0_u64;
    let is_over = |&id: &SignalId| {
        if !matches!(design.signals[id].role, Role::Setting | Role::Standby)
            || types.signals[id].scalar().is_none()
        {
            parts = parts.saturating_add(types.signals[id].size() as u64);
        }
        parts > MAX_SIGNALS
    };
    if let Some(id) = design.signals.ids().find(is_over) {
        diagnostics.push(too_many_signals(design.signals[id].span()));
        types.signals.fill(Type::Broken);
        types.nodes.fill(None);
    }
}

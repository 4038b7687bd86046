//! Infers and checks the type of every signal, and of every node of its formula.
//!
//! A `prev.` may read a signal whose type is not known yet. Such a type starts as unknown, and is
//! widened until nothing changes. So `prev.n + 1` is an `int`, and `prev.x + dt` is a `float`.
//! An array may look like a scalar until then, so a signal's first errors do not count: it gets
//! another turn once all else has settled.

mod arrays;
mod calls;
mod enums;
mod errors;
mod formula;
mod lattice;
mod literal;
mod partial;
mod signal;

use std::collections::BTreeSet;

use hwml_model::design::{Design, Formula, Role, Signal, SignalId, Type};
use hwml_model::diagnostic::{Diagnostic, Diagnostics, too_many_signals, too_much_work};
use hwml_model::ids::IdVec;
use hwml_model::source::{MAX_ARRAY_WORK, MAX_DEPTH, MAX_SIGNALS};
use hwml_model::syntax::ExprId;

use crate::constants::Constants;
use crate::schedule::Schedule;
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
            work: 0,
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
    /// About how many scalar operations the signal's arithmetic on arrays becomes.
    work: u64,
}

/// A type changes at most this often while it widens, or nests up to the limit.
const MOST_CHANGES: usize = 4 * MAX_DEPTH;

/// Infers and checks every type.
pub fn infer(
    design: &Design,
    schedule: &Schedule,
    constants: &Constants,
    timing: &Timing,
    diagnostics: &mut Diagnostics,
) -> Types {
    let start = |(id, signal): (SignalId, &Signal)| match &signal.declared_type {
        Some(declared) => declared.clone(),
        None if schedule.is_cyclic[id] => Type::Broken,
        None => signal::first_guess(signal),
    };
    let mut types = Types {
        signals: design.signals.entries().map(start).collect(),
        nodes: design.signals.parallel(None),
    };
    let mut readers = design.signals.parallel(Vec::new());
    for (position, &id) in schedule.order.iter().enumerate() {
        for read in design.signals[id].reads() {
            readers[read].push(position);
        }
    }
    let mut errors = design.signals.parallel(Vec::new());
    let (mut work, mut changes) = (design.signals.parallel(0), design.signals.parallel(0));
    // Every signal gets a first turn in order; those behind a change then get another.
    let (mut first_turns, mut again) = (0..design.signals.len(), BTreeSet::new());
    let (mut doubtful, mut unsettled) = (Some(BTreeSet::new()), design.signals.ids());
    loop {
        let (id, mut ty) = if let Some(position) = first_turns.next().or_else(|| again.pop_first())
        {
            let id = schedule.order[position];
            let (length, signals) = (&|call| timing.length(id, call), &types.signals);
            let mut checker =
                Checker { design, constants, length, signals, errors: Vec::new(), work: 0 };
            let (ty, nodes) = checker.signal(id);
            work[id] = checker.work;
            match &mut doubtful {
                _ if checker.errors.is_empty() => {}
                Some(doubtful) => {
                    doubtful.insert(position);
                    continue;
                }
                // An error makes the type broken, and a later turn would then not find the error again,
                // so it is kept.
                None => errors[id] = checker.errors,
            }
            let is_sound =
                errors[id].is_empty() && !schedule.is_cyclic[id] && !nodes.contains(&Type::Broken);
            types.nodes[id] = is_sound.then_some(nodes);
            (id, lattice::join(&types.signals[id], &ty).unwrap_or(ty))
        } else if let Some(doubtful) = doubtful.take() {
            again = doubtful;
            continue;
        } else if let Some(id) =
            unsettled.find(|&id| *types.signals[id].innermost() == Type::Unknown)
        {
            // Nothing but itself flows into this state.
            (id, lattice::with_innermost(&types.signals[id], Type::FLOAT))
        } else {
            break;
        };
        if design.signals[id].declared_type.is_none() && ty != types.signals[id] {
            changes[id] += 1;
            if changes[id] > MOST_CHANGES {
                (ty, errors[id]) = (Type::Broken, vec![errors::unsettled(&design.signals[id])]);
            }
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
    let excess = excess(design, &types, &work);
    if excess.is_some() || constants.is_over_budget() {
        excess
            .filter(|_| !constants.is_over_budget())
            .into_iter()
            .for_each(|error| diagnostics.push(error));
        types.signals.fill(Type::Broken);
        types.nodes.fill(None);
    }
    types
}

/// The error for a model with too many scalars, or with too much `work` on them.
fn excess(design: &Design, types: &Types, work: &IdVec<SignalId, u64>) -> Option<Diagnostic> {
    let first_over = |limit: u64, amount: &dyn Fn(SignalId) -> u64| {
        let mut total = 0_u64;
        let found = design.signals.ids().find(|&id| {
            total = total.saturating_add(amount(id));
            total > limit
        });
        found.map(|id| design.signals[id].span())
    };
    let parts = |id: SignalId| {
        let is_hidden = matches!(design.signals[id].role, Role::Setting | Role::Standby);
        let ty = &types.signals[id];
        if is_hidden && ty.scalar().is_some() { 0 } else { ty.size() as u64 }
    };
    let too_many = first_over(MAX_SIGNALS, &parts).map(too_many_signals);
    too_many.or_else(|| first_over(MAX_ARRAY_WORK, &|id| work[id]).map(too_much_work))
}

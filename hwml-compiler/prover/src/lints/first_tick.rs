//! Warns where a signal meets its own `prev.` on the first tick, and that starts at a value which
//! the signal never has. A derivative then begins with a spike.

use hwml_model::design::{Reference, Role, SignalId};
use hwml_model::diagnostic::{Change, Code, Diagnostic, Diagnostics, short};
use hwml_model::ids::IdVec;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Clock, Node, NodeId, NodeKind, State};
use hwml_rt::interval::Reals;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lints;
use crate::analysis::Plan;

/// Without a declared `range`, the start must miss the signal's interval by this share of its size.
const LEAST_GAP: f64 = 0.05;

pub(super) fn check(lints: &Lints<'_>, diagnostics: &mut Diagnostics) {
    let program = lints.program;
    let is_number = |state: &&State| {
        state.purpose.is_none()
            && matches!(program.nodes[state.read].ty, Scalar::Int | Scalar::Real)
            && program.signals[state.signal].ty.innermost().as_enum().is_none()
    };
    let pairs: FxHashMap<[NodeId; 2], &State> =
        lints.states().filter(is_number).map(|state| ([state.next, state.read], state)).collect();
    let meeting = |(id, node): (NodeId, Node)| match node.kind {
        NodeKind::Binary(op, a, b) => {
            // In `total + x - prev.x`, the two meet although `x` is an operand of the sum before.
            let last_term = match (op, program.nodes[a].kind) {
                (Op::Sub, NodeKind::Binary(Op::Add, _, term))
                | (Op::IntSub, NodeKind::Binary(Op::IntAdd, _, term)) => term,
                _ => a,
            };
            Some((id, *[[a, b], [b, a], [last_term, b]].iter().find_map(|pair| pairs.get(pair))?))
        }
        _ => None,
    };
    let mut suspects: Vec<(NodeId, &State)> = lints.nodes().filter_map(meeting).collect();
    if suspects.is_empty() {
        return;
    }
    let used = used_on_first_tick(lints);
    suspects.retain(|&(id, _)| used[id]);
    let unranged =
        suspects.iter().filter(|(_, state)| program.signals[state.signal].range.is_none());
    let plan = Plan::new(program, unranged.map(|(_, state)| state.next));
    let (values, in_loops) =
        (lints.intervals_of(lints.numbers, &plan), FxHashSet::from_iter(plan.nodes_in_loops()));

    for (id, state) in suspects {
        let Some((reader, start)) = program.authors[id].zip(program.number(state.initial)) else {
            continue;
        };
        let later = match program.signals[state.signal].range {
            Some([low, high]) => {
                let end = |end: Option<NodeId>| program.number(end?);
                Reals::new(
                    end(low).unwrap_or(f64::NEG_INFINITY),
                    end(high).unwrap_or(f64::INFINITY),
                )
            }
            // In a loop the start is an initial condition, which the signal moves on from.
            None if in_loops.contains(&state.read) => continue,
            None => {
                let derived = values[state.next].reals();
                let gap = (derived.lo - start).max(start - derived.hi);
                if !(derived.lo < derived.hi && gap > LEAST_GAP * derived.abs().hi) {
                    continue;
                }
                derived
            }
        };
        if !later.contains(start) {
            program.report(reader, warning(lints, state, reader, start, later), diagnostics);
        }
    }
}

fn warning(
    lints: &Lints<'_>,
    state: &State,
    reader: SignalId,
    start: f64,
    later: Reals,
) -> Diagnostic {
    let (path, places) =
        (lints.path(state.signal), || lints.places(reader, Reference::Prev(state.signal)));
    let message = format!(
        "`prev.{path}` starts at {}, but `{path}` is in [{}, {}], so the first tick sees a jump",
        short(start),
        short(later.lo),
        short(later.hi)
    );
    let name = lints.design.signals[state.signal].name();
    let help =
        format!("on the first tick, read the present value: `(tick > 0 ? prev.{name} : {name})`");
    let guard = |span| Change::wrap(span, "(tick > 0 ? ", &format!(" : {name})"));
    // The edit names the signal, which is simple only for a scalar of the reader's own scope.
    let is_simple = lints.design.signals[state.signal].scope == lints.design.signals[reader].scope
        && lints.program.signals[state.signal].ty.scalar().is_some()
        && lints.design.signals[state.signal].role != Role::Output;
    Diagnostic::new(Code::FirstTick, places().next().unwrap_or(lints.name_span(reader)), message)
        .help(help)
        .fix(
            "Read the present value on the first tick",
            places().filter(|_| is_simple).flat_map(guard),
        )
}

/// Marks the nodes that can affect a result of tick 0, on which the clock and every state are known.
fn used_on_first_tick(lints: &Lints<'_>) -> IdVec<NodeId, bool> {
    let program = lints.program;
    let mut words: IdVec<NodeId, Option<u64>> = program.nodes.parallel(None);
    for (id, node) in lints.nodes() {
        words[id] = match node.kind {
            NodeKind::Constant(word) => Some(word),
            NodeKind::Clock(Clock::Tick | Clock::Time | Clock::Phase(_)) => Some(0),
            NodeKind::Clock(Clock::IsMeasured) => Some(program.settings.first_dt.is_some().into()),
            NodeKind::Clock(Clock::Dt) => Some(program.first_period),
            NodeKind::Prev(state) => program.nodes[program.states[state].initial].constant(),
            NodeKind::Unary(op, a) => words[a].map(|a| program.profile.apply(op, a, a)),
            NodeKind::Binary(op, a, b) => match (op, words[a], words[b]) {
                (_, Some(a), Some(b)) => Some(program.profile.apply(op, a, b)),
                (Op::And | Op::Mul | Op::IntMul, Some(0), _)
                | (Op::And | Op::Mul | Op::IntMul, _, Some(0)) => Some(0),
                (Op::Or, Some(1), _) | (Op::Or, _, Some(1)) => Some(1),
                _ => None,
            },
            NodeKind::Select(condition, a, b) => {
                words[condition].and_then(|holds| words[if holds == 0 { b } else { a }])
            }
            NodeKind::Input(_)
            | NodeKind::Pick(..)
            | NodeKind::Interp(..)
            | NodeKind::Load(..)
            | NodeKind::Store(..)
            | NodeKind::Reduce(..)
            | NodeKind::Loop(_) => None,
        };
    }
    let mut used = program.nodes.parallel(false);
    lints.results().for_each(|id| used[id] = true);
    for (id, node) in lints.nodes().rev() {
        match node.kind {
            _ if !used[id] => {}
            NodeKind::Select(condition, a, b) if words[condition].is_some() => {
                used[if words[condition] == Some(0) { b } else { a }] = true
            }
            // A known result of an unknown operand does not depend on that operand.
            _ => {
                let matters = |&operand: &NodeId| words[id].is_none() || words[operand].is_some();
                node.operands(&program.lists)
                    .filter(matters)
                    .for_each(|operand| used[operand] = true);
            }
        }
    }
    used
}

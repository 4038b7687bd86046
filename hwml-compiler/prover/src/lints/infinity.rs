//! Warns of a division by zero, or the like, whose infinity can get into a state.
//!
//! The intervals say which operands can reach the critical value. For each, the tick is then
//! evaluated again with the operand at just that value, so that a guard or a clamp is seen to help.

use hwml_model::design::SignalId;
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::ids::IdVec;
use hwml_model::op::Op;
use hwml_model::program::{Clock, NodeId, NodeKind};
use hwml_rt::interval::Reals;

use super::Lints;
use crate::interval::{Interval, Intervals};

/// How many nodes all those evaluations may visit.
const BUDGET: usize = 2_000_000;
/// An operand this large is an `int` that nothing bounds, or comes from one.
const UNBOUNDED: f64 = i32::MAX as f64;
/// Stands in for an open end, so that only the infinity in question is followed.
const LARGE: f64 = 1e6;

/// A node that is infinite when `operand` is `critical`.
struct Source {
    node: NodeId,
    operand: NodeId,
    critical: f64,
    cause: &'static str,
}

pub(super) fn check(lints: &Lints<'_>, diagnostics: &mut Diagnostics) {
    let program = lints.program;
    if !program.profile.real.is_floating() || !program.settings.allow_infinity {
        return;
    }
    let mut feeds_state = program.nodes.parallel(false);
    lints.states().for_each(|state| feeds_state[state.next] = true);
    for (id, node) in lints.nodes().rev() {
        if feeds_state[id] {
            node.operands(&program.lists).for_each(|operand| feeds_state[operand] = true);
        }
    }
    let nodes: Vec<NodeId> = feeds_state.ids_where(|&feeds| feeds).collect();
    let risky: Vec<NodeId> = nodes.iter().copied().filter(|&id| may_have_pole(lints, id)).collect();
    if risky.is_empty() {
        return;
    }
    let values = lints.intervals(lints.numbers, risky.iter().copied());
    let sources: Vec<Source> =
        risky.into_iter().filter_map(|id| source(lints, id, &values)).collect();
    if sources.is_empty() {
        return;
    }
    let finite = |interval: Interval| match interval {
        Interval::Real(reals) if reals.has_infinity() => Interval::Real(interval.near_zero(LARGE)),
        _ => interval,
    };
    let usual: Intervals =
        lints.intervals(lints.numbers, nodes.iter().copied()).into_iter().map(finite).collect();
    for source in sources.into_iter().take(1 + BUDGET / program.nodes.len()) {
        let Some((origin, state)) =
            program.authors[source.node].zip(infected_state(lints, &source, &nodes, usual.clone()))
        else {
            continue;
        };
        let message = format!(
            "`{}` may {}, and the state `{}` then keeps the infinity",
            lints.path(origin),
            source.cause,
            lints.path(state)
        );
        let help = "limit the operand, as in `60 / max(period, 0.001)`, or `clamp` the result; or set `allowInfinity` to false in `_config`, which makes that tick a fault";
        let warning =
            Diagnostic::new(Code::PossibleInfinity, lints.name_span(origin), message).help(help);
        program.report(
            origin,
            if state == origin {
                warning
            } else {
                warning.also(lints.name_span(state), "the state")
            },
            diagnostics,
        );
    }
}

/// Whether the node is worth an analysis. Most divisions are by a constant or by `dt`.
fn may_have_pole(lints: &Lints<'_>, id: NodeId) -> bool {
    let program = lints.program;
    match program.nodes[id].kind {
        NodeKind::Binary(Op::Div, _, divisor)
            if program.nodes[divisor].kind == NodeKind::Clock(Clock::Dt) =>
        {
            program.first_period == 0
        }
        NodeKind::Binary(Op::Div, _, divisor) => {
            program.number(divisor).is_none_or(|divisor| divisor == 0.0)
        }
        NodeKind::Binary(Op::Pow, ..)
        | NodeKind::Unary(Op::Log | Op::Log2 | Op::Log10 | Op::Exp | Op::Sinh | Op::Cosh, _) => {
            true
        }
        _ => false,
    }
}

fn source(lints: &Lints<'_>, node: NodeId, values: &Intervals) -> Option<Source> {
    let reals = |id: NodeId| values[id].reals();
    let (operand, critical, cause) = match lints.program.nodes[node].kind {
        NodeKind::Binary(Op::Div, _, divisor) => (divisor, 0.0, "divide by zero"),
        NodeKind::Binary(_, base, exponent) if reals(exponent).hi < 0.0 => {
            (base, 0.0, "raise zero to a negative power")
        }
        NodeKind::Unary(Op::Log | Op::Log2 | Op::Log10, x) => {
            (x, 0.0, "take the logarithm of zero")
        }
        NodeKind::Unary(_, x) => (x, reals(x).hi, "overflow"),
        _ => return None,
    };
    let is_shown = reals(operand).contains(critical)
        && reals(operand).abs().hi < UNBOUNDED
        && reals(node).has_infinity();
    is_shown.then_some(Source { node, operand, critical, cause })
}

/// A state that is infinite after a tick on which the source's operand has its critical value.
fn infected_state(
    lints: &Lints<'_>,
    source: &Source,
    nodes: &[NodeId],
    usual: Intervals,
) -> Option<SignalId> {
    let program = lints.program;
    let mut store = lints.store(lints.numbers, usual);
    let supposed = store.suppose(source.operand, Interval::Real(Reals::point(source.critical)))?;
    let (mut has_changed, mut is_infected): (IdVec<NodeId, bool>, IdVec<NodeId, bool>) =
        (program.nodes.parallel(false), program.nodes.parallel(false));
    supposed.iter().for_each(|&id| has_changed[id] = true);
    for &id in nodes {
        let operands = program.nodes[id].operands(&program.lists);
        if id == source.node {
            store.values[id] = Interval::Real(infinities(lints, id, &store.values));
        } else if !has_changed[id] && operands.clone().any(|operand| has_changed[operand]) {
            store.values[id] = store.evaluate(id).without_nan();
        } else {
            continue;
        }
        let reals = store.values[id].reals();
        has_changed[id] = true;
        is_infected[id] = !reals.is_empty()
            && reals.has_infinity()
            && (id == source.node || operands.clone().any(|operand| is_infected[operand]));
    }
    lints.states().find(|state| is_infected[state.next]).map(|state| state.signal)
}

/// The infinities that a source gives at its critical value. A zero is taken to be +0.
fn infinities(lints: &Lints<'_>, id: NodeId, values: &Intervals) -> Reals {
    let (below, above) = match lints.program.nodes[id].kind {
        NodeKind::Binary(Op::Div, dividend, _) => {
            (values[dividend].reals().lo < 0.0, values[dividend].reals().hi > 0.0)
        }
        NodeKind::Unary(Op::Log | Op::Log2 | Op::Log10, _) => (true, false),
        _ => (false, true),
    };
    let end = |is_below: bool| if is_below { f64::NEG_INFINITY } else { f64::INFINITY };
    if below || above { Reals::new(end(below), end(!above)) } else { Reals::EMPTY }
}

//! Warns of a step whose values pass the limits of `int` or of fixed point.
//!
//! The program is analysed without those limits, so that its intervals show what would be lost.

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::op::{Op, Scalar};
use hwml_model::profile::IntType;
use hwml_model::program::{Node, NodeId, NodeKind};
use hwml_model::reduction::Reduction;
use hwml_rt::interval::{Ints, Reals};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lints;
use crate::interval::{Interval, Intervals};
use crate::numbers::Format;
use crate::store::Store;

/// In `i64`, an operand beyond this is taken to come from one that nothing bounds.
const BOUNDED_I64: i64 = 1 << 53;
/// How far above a step a condition that protects it is looked for.
const GUARD_DEPTH: usize = 8;

pub(super) fn check(lints: &Lints<'_>, diagnostics: &mut Diagnostics) {
    let program = lints.program;
    let steps: Vec<NodeId> =
        lints.nodes().filter(|&(_, node)| can_overflow(lints, node)).map(|(id, _)| id).collect();
    if steps.is_empty() {
        return;
    }
    let unlimited = lints.numbers.unlimited();
    let mut store = lints.store(unlimited, lints.intervals(unlimited, steps.iter().copied()));
    let (mut only_users, mut warned) = (None, FxHashSet::default());
    for id in steps {
        let Some((signal, lost)) = program.authors[id].zip(lost_values(lints, id, &store.values))
        else {
            continue;
        };
        let only_users = only_users.get_or_insert_with(|| sole_users(lints));
        if is_guarded(lints, id, only_users, &mut store) || !warned.insert(signal) {
            continue;
        }
        let (name, help) = match (program.nodes[id].ty, lints.numbers.format) {
            (Scalar::Real, Format::Fixed { limit, .. }) => (
                program.profile.real.name(),
                format!(
                    "it saturates at ±{limit}: scale the values down, divide before you multiply, or choose a wider format"
                ),
            ),
            _ => (
                program.profile.int.name(),
                "divide before you multiply, compute it as a `float`, or choose a wider `int`"
                    .to_owned(),
            ),
        };
        let subject = if program.signals[signal].parts.contains(&id) { "" } else { "a step in " };
        let [low, high] = [lost.lo, lost.hi].map(|end| unlimited.spell(end));
        let message = format!(
            "{subject}`{}` has values in [{low}, {high}], which `{name}` cannot hold",
            lints.path(signal)
        );
        program.report(
            signal,
            Diagnostic::new(Code::Saturates, lints.name_span(signal), message).help(help),
            diagnostics,
        );
    }
}

fn can_overflow(lints: &Lints<'_>, node: Node) -> bool {
    let profile = lints.program.profile;
    match (node.ty, node.kind) {
        (Scalar::Real, kind) => !profile.real.is_floating() && !kind.is_leaf(),
        // Only products get near the limits of `i64`.
        (Scalar::Int, NodeKind::Binary(op, ..)) if profile.int == IntType::I64 => {
            matches!(op, Op::IntMul | Op::IntPow)
        }
        (Scalar::Int, NodeKind::Unary(op, _) | NodeKind::Binary(op, ..)) => {
            profile.int == IntType::I32
                && (op.operand() == Scalar::Real || op.unlimited(0, 0).is_some())
        }
        (Scalar::Int, NodeKind::Reduce(Reduction::Fold(Op::IntAdd) | Reduction::Dot(..), ..)) => {
            profile.int == IntType::I32
        }
        _ => false,
    }
}

/// The values of the step `id`, if they pass a limit although its operands do not.
fn lost_values(lints: &Lints<'_>, id: NodeId, values: &Intervals) -> Option<Reals> {
    let (program, node) = (lints.program, lints.program.nodes[id]);
    let passes_fixed_limit = |id: NodeId| match (values[id], lints.numbers.format) {
        (Interval::Real(reals), Format::Fixed { limit, .. }) => {
            !reals.has_infinity() && (reals.lo < -limit || reals.hi >= limit)
        }
        _ => false,
    };
    // What follows from a saturated value needs no second warning. A state only repeats its loop's.
    let is_reported = |operand: NodeId| {
        passes_fixed_limit(operand)
            && !matches!(program.nodes[operand].kind, NodeKind::Prev(_) | NodeKind::Constant(_))
    };
    if node.operands(&program.lists).any(is_reported) {
        return None;
    }
    let (op, a, b) = match node.kind {
        _ if node.ty == Scalar::Real => return passes_fixed_limit(id).then(|| values[id].reals()),
        NodeKind::Unary(op, a) => (op, a, a),
        NodeKind::Binary(op, a, b) => (op, a, b),
        NodeKind::Reduce(..) => return lost_sum(lints, id, values),
        _ => return None,
    };
    let int = program.profile.int;
    let corners: Vec<i128> = if op.operand() == Scalar::Real {
        let ints =
            Some(values[id].ints()).filter(|ints| ints.lo > i64::MIN && ints.hi < i64::MAX)?;
        vec![ints.lo.into(), ints.hi.into()]
    } else {
        let bounded = if int == IntType::I32 {
            lints.numbers.ints
        } else {
            Ints::new(-BOUNDED_I64, BOUNDED_I64)
        };
        let [a, b] = [a, b].map(|operand| {
            Some(values[operand].ints())
                .filter(|&ints| !ints.is_empty() && ints.meet(bounded) == ints)
        });
        let (a, b) = a.zip(b)?;
        let pairs = [(a.lo, b.lo), (a.lo, b.hi), (a.hi, b.lo), (a.hi, b.hi)];
        pairs.into_iter().filter_map(|(a, b)| op.unlimited(a, b)).collect()
    };
    // The analysis knows relations that the corners do not, such as that `a - a` is 0.
    let known = values[id].ints();
    let end = |corner: i128, known: i64| {
        if known == i64::MIN || known == i64::MAX { corner } else { known.into() }
    };
    let (low, high) =
        (end(*corners.iter().min()?, known.lo), end(*corners.iter().max()?, known.hi));
    (int.loses(op, low) || int.loses(op, high)).then(|| Reals::new(low as f64, high as f64))
}

/// As [`lost_values`], for a long sum of `int`s.
fn lost_sum(lints: &Lints<'_>, id: NodeId, values: &Intervals) -> Option<Reals> {
    let fits = |id: NodeId| values[id].ints().meet(lints.numbers.ints) == values[id].ints();
    let mut terms = lints.program.nodes[id].operands(&lints.program.lists);
    (!fits(id) && terms.all(fits)).then(|| values[id].reals())
}

/// For each node that is read, its reader if it has just one.
fn sole_users(lints: &Lints<'_>) -> FxHashMap<NodeId, Option<NodeId>> {
    let mut users: FxHashMap<NodeId, Option<NodeId>> =
        lints.results().map(|id| (id, None)).collect();
    for (user, node) in lints.nodes() {
        for operand in node.operands(&lints.program.lists) {
            users
                .entry(operand)
                .and_modify(|only| *only = only.filter(|&only| only == user))
                .or_insert(Some(user));
        }
    }
    users
}

/// Whether the step is used only in a branch whose condition keeps it within the limits.
fn is_guarded(
    lints: &Lints<'_>,
    id: NodeId,
    sole_users: &FxHashMap<NodeId, Option<NodeId>>,
    store: &mut Store<'_>,
) -> bool {
    let chain: Vec<NodeId> =
        std::iter::successors(Some(id), |id| *sole_users.get(id)?).take(GUARD_DEPTH).collect();
    chain.windows(2).any(|pair| {
        let (condition, holds) = match lints.program.nodes[pair[1]].kind {
            NodeKind::Select(condition, then, _) => (condition, then == pair[0]),
            NodeKind::Binary(op @ (Op::And | Op::Or), condition, _) => (condition, op == Op::And),
            _ => return false,
        };
        let narrowed = store.evaluate_given(condition, holds, id);
        let unconditional = std::mem::replace(&mut store.values[id], narrowed);
        let fits = narrowed.is_none() || lost_values(lints, id, &store.values).is_none();
        store.values[id] = unconditional;
        condition != pair[0] && fits
    })
}

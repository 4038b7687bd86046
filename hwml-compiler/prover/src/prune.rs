//! Drops the run-time tests that can never fire, whatever the inputs and the steps are.

use hwml_model::ids::IdVec;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Check, NodeId, NodeKind, Program};

use super::analysis::{Analysis, Plan};
use super::leaves::Trust;
use super::numbers::Numbers;

/// Removes checks, range tests and saturation that change nothing. No `range` is trusted for it.
pub(super) fn prune(program: &mut Program) {
    let live = program.live_nodes();
    let plan = Plan::new(program, live.ids_where(|&is_live| is_live));
    let numbers = Numbers::of(program.profile);
    let findings =
        Analysis::run(program, &plan, numbers, Trust::Nothing, &checked_in_time(program));

    let mut keep: Vec<bool> =
        program.checks.iter().map(|check| findings.may_fail(check.witness)).collect();
    keep_shortcuts(program, &mut keep);
    let mut keep = keep.into_iter();
    program.checks.retain(|_| keep.next().unwrap_or(true));
    program.ranges.retain(|range| findings.values[range.outside].may_fail());

    for (node, &values) in program.nodes.iter_mut().zip(&findings.values) {
        if let NodeKind::Binary(op, ..) = &mut node.kind
            && numbers.is_ordinary(values)
        {
            *op = match *op {
                Op::IntAdd => Op::WrappingAdd,
                Op::IntSub => Op::WrappingSub,
                Op::IntMul => Op::WrappingMul,
                other => other,
            };
        }
    }
}

/// Marks the nodes that are checked before any check that depends on them.
///
/// A check may count on those being numbers: if one is not, the earlier check is the fault.
fn checked_in_time(program: &Program) -> IdVec<NodeId, bool> {
    let mut own = program.nodes.parallel(usize::MAX);
    for (position, check) in program.checks.iter().enumerate().rev() {
        own[check.witness] = position;
    }
    let mut of_users = program.nodes.parallel(usize::MAX);
    for (id, node) in program.nodes.entries().rev() {
        let first = own[id].min(of_users[id]);
        for operand in node.operands(&program.lists) {
            of_users[operand] = of_users[operand].min(first);
        }
    }
    own.iter().zip(of_users).map(|(&own, users)| own < users).collect()
}

/// Keeps a redundant check if it makes the tick cheaper: the NaNs of two or more needed checks flow
/// into it, so one test does for them all.
fn keep_shortcuts(program: &Program, keep: &mut [bool]) {
    let needed: Vec<Check> = (program.checks.iter().zip(&*keep))
        .filter_map(|(&check, &keep)| keep.then_some(check))
        .collect();
    let mut tested = program.nodes.parallel(false);
    for witness in program.decisive_witnesses(&needed) {
        tested[witness] = program.nodes[witness].ty == Scalar::Real;
    }
    let mut seen = program.nodes.parallel(false);
    for (check, keep) in program.checks.iter().zip(keep).rev().filter(|(_, keep)| !**keep) {
        let (mut pending, mut saved): (Vec<NodeId>, usize) = (vec![check.witness], 0);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id], true) {
                saved += usize::from(tested[id]);
                pending.extend(program.nan_sources(id).into_iter().flatten());
            }
        }
        *keep = saved > 1;
    }
}

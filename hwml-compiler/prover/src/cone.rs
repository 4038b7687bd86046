//! The nodes that a claim depends on: its cone of influence.

use hwml_model::program::{NodeId, NodeKind, Program};
use hwml_model::sorting::Sorting;
use rustc_hash::FxHashSet;

/// The nodes that `roots` depend on, in this tick or through `prev`, in order.
pub(super) fn cone(
    program: &Program,
    roots: impl IntoIterator<Item = NodeId>,
    budget: &mut u64,
) -> Vec<NodeId> {
    let (mut found, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(program.controls(id));
            match program.nodes[id].kind {
                NodeKind::Prev(state) => pending.push(program.states[state].next),
                _ => pending.extend(all_operands(program, id)),
            }
        }
    }
    *budget = budget.saturating_sub(found.len() as u64);
    let mut nodes: Vec<NodeId> = found.into_iter().collect();
    nodes.order();
    nodes
}

/// The operands of a node, with the tables of `interp`.
pub(super) fn all_operands(program: &Program, id: NodeId) -> impl Iterator<Item = NodeId> + Clone {
    let node = program.nodes[id];
    let tables: [&[NodeId]; 2] = match node.kind {
        NodeKind::Interp(_, xs, ys) => [&program.lists[xs], &program.lists[ys]],
        NodeKind::Constant(_)
        | NodeKind::Input(_)
        | NodeKind::Prev(_)
        | NodeKind::Clock(_)
        | NodeKind::Unary(..)
        | NodeKind::Binary(..)
        | NodeKind::Select(..)
        | NodeKind::Pick(..)
        | NodeKind::Load(..)
        | NodeKind::Store(..)
        | NodeKind::Reduce(..)
        | NodeKind::Loop(_) => [&[], &[]],
    };
    node.operands(&program.lists).chain(tables.into_iter().flatten().copied())
}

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
                _ => pending.extend(program.nodes[id].all_operands(&program.lists)),
            }
        }
    }
    *budget = budget.saturating_sub(found.len() as u64);
    let mut nodes: Vec<NodeId> = found.into_iter().collect();
    nodes.order();
    nodes
}

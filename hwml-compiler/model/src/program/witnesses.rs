//! Which of a tick's checks must be made, to know whether any fails.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Check, Node, NodeId, NodeKind, Program};
use crate::op::Scalar;
use crate::program::Nodes;

impl Program {
    /// The operands whose NaN always makes the node `id` NaN.
    pub fn nan_sources(&self, id: NodeId) -> [Option<NodeId>; 2] {
        nan_sources(self.nodes[id])
    }

    /// The witnesses of the fewest of `checks` that tell whether any of them fails.
    pub fn decisive_witnesses(&self, checks: &[Check]) -> Vec<NodeId> {
        let witnesses: Vec<NodeId> = checks.iter().map(|check| check.witness).collect();
        decisive(&self.nodes, &witnesses, |_| true)
    }
}

/// The fewest of `witnesses` that must be tested to know whether any fails. If a witness's NaN
/// always flows into another witness, testing that other one is enough. Only nodes that are
/// `within` are followed.
pub fn decisive(
    nodes: &Nodes,
    witnesses: &[NodeId],
    within: impl Fn(NodeId) -> bool,
) -> Vec<NodeId> {
    // A witness in a conditional region is `runs ? value : 0`. It counts as `value` under those conditions.
    let mut numbered: FxHashMap<(usize, NodeId), usize> = FxHashMap::default();
    let unwrap = |&witness: &NodeId| {
        let (mut conditions, mut id) = (0, witness);
        while let NodeKind::Select(condition, value, zero) = nodes[id].kind
            && nodes[id].ty == Scalar::Real
            && nodes[zero].constant() == Some(0)
            && within(id)
        {
            let next = numbered.len() + 1;
            (conditions, id) = (*numbered.entry((conditions, condition)).or_insert(next), value);
        }
        (conditions, id)
    };
    let tested: Vec<(usize, NodeId)> = witnesses.iter().map(unwrap).collect();
    let (mut implied, mut pending) = (FxHashSet::default(), tested.clone());
    while let Some((conditions, id)) = pending.pop() {
        let passed_on = if within(id) { nan_sources(nodes[id]) } else { [None, None] };
        pending.extend(
            passed_on
                .into_iter()
                .flatten()
                .map(|operand| (conditions, operand))
                .filter(|&found| implied.insert(found)),
        );
    }
    let is_needed = |&(&witness, test): &(&NodeId, &(usize, NodeId))| {
        !implied.contains(test) && !implied.contains(&(0, witness))
    };
    witnesses.iter().zip(&tested).filter(is_needed).map(|(&witness, _)| witness).collect()
}

fn nan_sources(node: Node) -> [Option<NodeId>; 2] {
    match node.kind {
        NodeKind::Unary(op, a) => [op.passes_nan()[0].then_some(a), None],
        NodeKind::Binary(op, a, b) => {
            [op.passes_nan()[0].then_some(a), op.passes_nan()[1].then_some(b)]
        }
        NodeKind::Interp(x, ..) => [Some(x), None],
        NodeKind::Constant(_)
        | NodeKind::Input(_)
        | NodeKind::Prev(_)
        | NodeKind::Clock(_)
        | NodeKind::Select(..)
        | NodeKind::Pick(..)
        | NodeKind::Load(..)
        | NodeKind::Store(..)
        | NodeKind::Reduce(..)
        | NodeKind::Loop(_) => [None, None],
    }
}

//! Which nodes a tick must compute, and which checks it must make.

use rustc_hash::FxHashSet;

use super::SharedBuffer;
use super::{Check, Node, NodeId, NodeKind, Program};
use crate::design::SignalId;
use crate::ids::IdVec;
use crate::op::Scalar;
use crate::program::Nodes;
use rustc_hash::FxHashMap;

impl Program {
    /// Marks the nodes that outputs, exposed signals, checks and range tests depend on, in this
    /// tick or through `prev`.
    pub fn live_nodes(&self) -> IdVec<NodeId, bool> {
        let shown =
            self.outputs.iter().copied().chain(self.exposed.iter().map(|exposed| exposed.signal));
        let mut pending: Vec<NodeId> =
            shown.flat_map(|id| self.signals[id].parts.iter().copied()).collect();
        pending.extend(self.tested().flat_map(|id| self.signals[id].parts.iter().copied()));
        pending.extend(self.checks.iter().map(|check| check.witness));
        pending.extend(self.ranges.iter().map(|range| range.outside));

        pending.extend(
            self.buffers.iter().flat_map(SharedBuffer::states).map(|state| self.states[state].read),
        );
        self.needed_by(pending)
    }

    /// A test's measures and checks, and the signals that its checks name.
    pub fn tested(&self) -> impl Iterator<Item = SignalId> {
        self.scenario.iter().flat_map(|test| {
            let reads = test.checks.iter().flat_map(|&check| &self.signals[check].reads);
            reads.map(|&(read, _)| read).chain(test.results())
        })
    }

    /// Marks `pending` and the nodes that they depend on, in this tick or through `prev`.
    pub fn needed_by(&self, mut pending: Vec<NodeId>) -> IdVec<NodeId, bool> {
        let mut live = self.nodes.parallel(false);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut live[id], true) {
                pending.extend(self.controls(id));
                match self.nodes[id].kind {
                    NodeKind::Prev(state) => pending.push(self.states[state].next),
                    _ => pending.extend(self.nodes[id].operands(&self.lists)),
                }
            }
        }
        live
    }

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

//! Which nodes a tick must compute, and which checks it must make.

use super::{Check, NodeId, NodeKind, Program};
use crate::op::Scalar;

impl Program {
    /// Marks the nodes that outputs, exposed signals, checks and range tests depend on, in this
    /// tick or through `prev`.
    pub fn live_nodes(&self) -> Vec<bool> {
        let shown = self
            .outputs
            .iter()
            .copied()
            .chain(self.exposed.iter().map(|exposed| exposed.signal));
        let mut pending: Vec<NodeId> = shown
            .flat_map(|id| self.signals[id].parts.iter().copied())
            .collect();
        pending.extend(self.checks.iter().map(|check| check.witness));
        pending.extend(self.ranges.iter().map(|range| range.outside));

        let mut live = vec![false; self.nodes.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut live[id], true) {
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
        match self.nodes[id].kind {
            NodeKind::Unary(op, a) => [op.passes_nan()[0].then_some(a), None],
            NodeKind::Binary(op, a, b) => [
                op.passes_nan()[0].then_some(a),
                op.passes_nan()[1].then_some(b),
            ],
            NodeKind::Interp(x, ..) => [Some(x), None],
            _ => [None, None],
        }
    }

    /// The witnesses of the fewest of `checks` that tell whether any of them fails.
    ///
    /// A NaN that must flow on into another checked node needs no test of its own. The search
    /// looks at no node before `first`.
    pub fn decisive_witnesses(&self, checks: &[Check], first: NodeId) -> Vec<NodeId> {
        let last = checks
            .iter()
            .map(|check| check.witness + 1)
            .max()
            .unwrap_or(0);
        let mut implied = vec![false; last.saturating_sub(first)];
        let mut pending: Vec<NodeId> = checks.iter().map(|check| check.witness).collect();
        while let Some(id) = pending.pop() {
            for operand in self
                .nan_sources(id)
                .into_iter()
                .flatten()
                .filter(|&operand| operand >= first)
            {
                if !std::mem::replace(&mut implied[operand - first], true) {
                    pending.push(operand);
                }
            }
        }
        let is_implied =
            |id: NodeId| self.nodes[id].ty == Scalar::Real && id >= first && implied[id - first];
        checks
            .iter()
            .map(|check| check.witness)
            .filter(|&id| !is_implied(id))
            .collect()
    }
}

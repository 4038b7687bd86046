//! Which nodes a tick must compute.

use super::{NodeId, NodeKind, Program, SharedBuffer};
use crate::ids::IdVec;

impl Program {
    /// Marks the nodes that outputs, exposed signals, checks and range tests depend on, in this
    /// tick or through `prev`.
    pub fn live_nodes(&self) -> IdVec<NodeId, bool> {
        let shown = self.shown().chain(self.tested());
        let mut pending: Vec<NodeId> =
            shown.flat_map(|id| self.signals[id].parts.iter().copied()).collect();
        pending.extend(self.checks.iter().map(|check| check.witness));
        pending.extend(self.ranges.iter().map(|range| range.outside));

        pending.extend(
            self.buffers.iter().flat_map(SharedBuffer::states).map(|state| self.states[state].read),
        );
        self.needed_by(pending)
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
}

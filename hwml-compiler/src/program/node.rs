//! The scalar operations of a program.

use std::sync::Arc;

use crate::op::{Op, Scalar};

/// A position in `Program::nodes`.
pub type NodeId = usize;
/// A position in `Program::lists`.
pub type ListId = usize;

/// One scalar value of a tick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    /// How it is computed.
    pub kind: NodeKind,
    /// Its type.
    pub ty: Scalar,
}

/// How a [`Node`] is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// A word; see [`Scalar`].
    Constant(u64),
    /// A slot of the external inputs.
    Input(usize),
    /// A position in `Program::states`.
    Prev(usize),
    /// The step: the period, or any measured step that `Real::is_step` accepts.
    Dt,
    /// `Real::time`.
    Time,
    /// `Int::from_tick`.
    Tick,
    /// An operation on one node.
    Unary(Op, NodeId),
    /// An operation on two nodes.
    Binary(Op, NodeId, NodeId),
    /// The second node if the first is true, else the third.
    Select(NodeId, NodeId, NodeId),
    /// `hwml_rt::pick` at an index, with the list's first item for an index outside it.
    Pick(NodeId, ListId),
    /// `hwml_rt::interp` of a node in two lists of constants.
    Interp(NodeId, ListId, ListId),
}

impl Node {
    /// The word, if this is a constant.
    pub fn constant(self) -> Option<u64> {
        match self.kind {
            NodeKind::Constant(word) => Some(word),
            _ => None,
        }
    }

    /// The nodes that it is computed from in this tick, the constants of `interp` aside.
    pub fn operands(self, lists: &[Arc<[NodeId]>]) -> impl Iterator<Item = NodeId> + Clone {
        let (few, count, list): ([NodeId; 3], usize, &[NodeId]) = match self.kind {
            NodeKind::Unary(_, a) | NodeKind::Interp(a, ..) => ([a, 0, 0], 1, &[]),
            NodeKind::Binary(_, a, b) => ([a, b, 0], 2, &[]),
            NodeKind::Select(a, b, c) => ([a, b, c], 3, &[]),
            NodeKind::Pick(index, list) => ([index, 0, 0], 1, &lists[list]),
            _ => ([0; 3], 0, &[]),
        };
        few.into_iter().take(count).chain(list.iter().copied())
    }
}

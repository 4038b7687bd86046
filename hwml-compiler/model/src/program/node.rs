//! The scalar operations of a program.

use std::sync::Arc;

use crate::ids::{IdVec, id};
use crate::op::{Op, Scalar};
use crate::profile::Profile;
use crate::reduction::Reduction;

id! {
    /// A position in `Program::nodes`.
    pub struct NodeId;
}

id! {
    /// A position in `Program::lists`.
    pub struct ListId;
}

id! {
    /// A position in `Program::states`.
    pub struct StateId;
}

/// The nodes of a program.
pub type Nodes = IdVec<NodeId, Node>;
/// The arrays that nodes read.
pub type Lists = IdVec<ListId, Arc<[NodeId]>>;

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
    /// The value that a state kept from the tick before.
    Prev(StateId),
    /// Something that follows from when the tick runs.
    Clock(Clock),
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
    /// `hwml_rt::ring::load` from the `Prev` of a ring, at a position.
    Load(NodeId, NodeId),
    /// `hwml_rt::ring::store` into a ring, at a position, of a value. It is that ring's `next`.
    Store(StateId, NodeId, NodeId),
    /// A reduction of a long list. Only a dot product has a second list that differs from the first.
    Reduce(Reduction, ListId, ListId),
    /// What generated code computes with a loop, from the nodes of a list. Only `codegen` makes these,
    /// in a copy of the program.
    Loop(ListId),
}

/// What a tick knows of when it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Clock {
    /// The step: the period, or any measured step that `Real::is_step` accepts.
    Dt,
    /// `Real::time`.
    Time,
    /// `Int::from_tick`.
    Tick,
    /// Whether the step is a measured one or `firstDt`, rather than the period.
    IsMeasured,
    /// The tick's number modulo this. Like that number, it moves on through a fault.
    Phase(u32),
}

impl Node {
    /// The word, if this is a constant.
    pub fn constant(self) -> Option<u64> {
        match self.kind {
            NodeKind::Constant(word) => Some(word),
            _ => None,
        }
    }

    /// The value as an `f64`, if this is a constant number of `profile`.
    pub fn number(self, profile: Profile) -> Option<f64> {
        let word = self.constant()?;
        Some(if self.ty == Scalar::Real { profile.real.value(word) } else { word as i64 as f64 })
    }

    /// The nodes that it is computed from in this tick, the constants of `interp` aside.
    pub fn operands(self, lists: &Lists) -> impl Iterator<Item = NodeId> + Clone {
        let [first, second]: [&[NodeId]; 2] = match self.kind {
            NodeKind::Reduce(Reduction::Dot(..), a, b) => [&lists[a], &lists[b]],
            NodeKind::Pick(_, list) | NodeKind::Reduce(_, list, _) | NodeKind::Loop(list) => {
                [&lists[list], &[]]
            }
            NodeKind::Constant(_)
            | NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Clock(_)
            | NodeKind::Unary(..)
            | NodeKind::Binary(..)
            | NodeKind::Select(..)
            | NodeKind::Interp(..)
            | NodeKind::Load(..)
            | NodeKind::Store(..) => [&[], &[]],
        };
        self.kind.direct_operands().chain(first.iter().chain(second).copied())
    }

    /// As [`Self::operands`], with the constants of `interp` too.
    pub fn all_operands(self, lists: &Lists) -> impl Iterator<Item = NodeId> + Clone {
        let tables: [&[NodeId]; 2] = match self.kind {
            NodeKind::Interp(_, xs, ys) => [&lists[xs], &lists[ys]],
            _ => [&[], &[]],
        };
        self.operands(lists).chain(tables.into_iter().flatten().copied())
    }
}

impl NodeKind {
    /// Stands for a value that has an error. It is no constant, so nothing is concluded from it.
    pub const PLACEHOLDER: Self = Self::Input(usize::MAX);

    /// Whether it is computed from no other node.
    pub fn is_leaf(self) -> bool {
        matches!(self, Self::Constant(_) | Self::Input(_) | Self::Prev(_) | Self::Clock(_))
    }

    /// The operands that it names itself, and not through a list.
    pub fn direct_operands(self) -> impl Iterator<Item = NodeId> + Clone {
        let (operands, count) = match self {
            Self::Unary(_, a) | Self::Pick(a, _) | Self::Interp(a, ..) => ([a; 3], 1),
            Self::Binary(_, a, b) | Self::Load(a, b) | Self::Store(_, a, b) => ([a, b, b], 2),
            Self::Select(a, b, c) => ([a, b, c], 3),
            Self::Constant(_)
            | Self::Input(_)
            | Self::Prev(_)
            | Self::Clock(_)
            | Self::Reduce(..)
            | Self::Loop(_) => ([NodeId(0); 3], 0),
        };
        operands.into_iter().take(count)
    }

    /// The lists that it looks a value up in.
    pub fn tables(self) -> impl Iterator<Item = ListId> {
        let lists = match self {
            Self::Pick(_, list) => [Some(list), None],
            Self::Interp(_, xs, ys) => [Some(xs), Some(ys)],
            _ => [None, None],
        };
        lists.into_iter().flatten()
    }

    /// The same operation on other direct operands, which are replaced in order.
    pub fn map_operands(self, mut replace: impl FnMut(NodeId) -> NodeId) -> Self {
        match self {
            Self::Unary(op, a) => Self::Unary(op, replace(a)),
            Self::Binary(op, a, b) => Self::Binary(op, replace(a), replace(b)),
            Self::Select(a, b, c) => Self::Select(replace(a), replace(b), replace(c)),
            Self::Pick(index, list) => Self::Pick(replace(index), list),
            Self::Interp(x, xs, ys) => Self::Interp(replace(x), xs, ys),
            Self::Load(ring, at) => Self::Load(replace(ring), replace(at)),
            Self::Store(ring, at, value) => Self::Store(ring, replace(at), replace(value)),
            Self::Constant(_)
            | Self::Input(_)
            | Self::Prev(_)
            | Self::Clock(_)
            | Self::Reduce(..)
            | Self::Loop(_) => self,
        }
    }
}

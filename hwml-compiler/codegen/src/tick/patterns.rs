//! The shapes that `matches` and `shortcuts` find among the nodes, for `body` to write.

use hwml_model::program::NodeId;
use rustc_hash::FxHashMap;

/// One arm: the constants that lead to it, and its value.
pub(super) type Arm = (Vec<NodeId>, NodeId);

/// A chain of selects on one subject.
pub(super) struct Chain {
    pub subject: NodeId,
    pub arms: Vec<Arm>,
    pub otherwise: NodeId,
    /// The selects after the first, and the tests that nothing else reads.
    pub inner: Vec<NodeId>,
}

/// The calls that can be made cheaper.
#[derive(Default)]
pub(super) struct Shortcuts {
    /// The sine and the cosine of one angle, under each of the two. They share their reduction.
    pub twins: FxHashMap<NodeId, [NodeId; 2]>,
    /// For a `hypot` that is only compared with a constant, that constant.
    pub limits: FxHashMap<NodeId, NodeId>,
}

impl Shortcuts {
    pub fn has_twin(&self, id: NodeId) -> bool {
        self.twins.contains_key(&id)
    }
}

//! The nodes of one value.

use std::ops::Deref;
use std::sync::Arc;

use hwml_model::program::NodeId;

/// A node for each scalar of a value. Nearly every value has one, which needs no allocation.
#[derive(Clone, Debug)]
pub(super) enum Parts {
    One(NodeId),
    Many(Arc<[NodeId]>),
}

impl Parts {
    pub fn shared(&self) -> Arc<[NodeId]> {
        match self {
            Self::One(only) => Arc::new([*only]),
            Self::Many(all) => all.clone(),
        }
    }
}

impl Default for Parts {
    fn default() -> Self {
        Self::Many(Arc::new([]))
    }
}

impl Deref for Parts {
    type Target = [NodeId];

    fn deref(&self) -> &[NodeId] {
        match self {
            Self::One(only) => std::slice::from_ref(only),
            Self::Many(all) => all,
        }
    }
}

impl FromIterator<NodeId> for Parts {
    fn from_iter<I: IntoIterator<Item = NodeId>>(nodes: I) -> Self {
        let mut nodes = nodes.into_iter().fuse();
        match [nodes.next(), nodes.next()] {
            [Some(only), None] => Self::One(only),
            first => Self::Many(first.into_iter().flatten().chain(nodes).collect()),
        }
    }
}

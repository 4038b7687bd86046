//! The parts of a tick that run on a condition, or several times.
//!
//! The nodes of a region stand together, so a back end walks through the nodes in order, and opens
//! an `if` or a loop where the region changes.

use super::{NodeId, Program};
use crate::design::ScopeId;
use crate::ids::{IdVec, id};

id! {
    /// A position in `Program::regions`.
    pub struct RegionId;
}

/// The region that is the whole tick.
pub const WHOLE: RegionId = RegionId(0);

/// Some nodes that run together.
#[derive(Clone, Copy, Debug)]
pub struct Region {
    /// The scope whose `_schedule` it comes from.
    pub scope: ScopeId,
    /// The region around it, which comes before it.
    pub parent: Option<RegionId>,
    /// When it runs.
    pub kind: RegionKind,
}

/// When a [`Region`] runs.
#[derive(Clone, Copy, Debug)]
pub enum RegionKind {
    /// Once in each tick.
    Whole,
    /// Its nodes are read only where this `bool` is true, so a back end skips them if it is false.
    /// Computing them anyway changes nothing, and that is how the bounds see them. It may come in
    /// several pieces.
    When(NodeId),
    /// Its nodes are computed `count` times, and the states whose home it is are stored after each.
    /// What reads a node from outside sees its last value.
    Repeat {
        /// At least 2.
        count: u32,
        /// True if a check has failed. The run is then the last, so that the tick's checks see it.
        stop: NodeId,
    },
}

impl RegionKind {
    /// The node that decides whether, or how often, the region runs.
    pub fn control(self) -> Option<NodeId> {
        match self {
            Self::Whole => None,
            Self::When(control) | Self::Repeat { stop: control, .. } => Some(control),
        }
    }
}

/// A region and those around it, innermost first.
pub fn outward(
    regions: &IdVec<RegionId, Region>,
    region: RegionId,
) -> impl Iterator<Item = RegionId> + Clone {
    std::iter::successors(Some(region), |&region| regions[region].parent)
}

impl Program {
    /// Whether any part of a tick runs on a condition, or several times.
    pub fn has_regions(&self) -> bool {
        self.regions.len() > 1
    }

    /// The regions that hold `inner`, outermost first, without the whole tick.
    pub fn regions_to(&self, inner: RegionId) -> Vec<RegionId> {
        let mut path: Vec<RegionId> =
            outward(&self.regions, inner).take_while(|&region| region != WHOLE).collect();
        path.reverse();
        path
    }

    /// Whether the innermost region of `node` runs several times.
    pub fn is_repeated(&self, node: NodeId) -> bool {
        matches!(self.regions[self.node_regions[node]].kind, RegionKind::Repeat { .. })
    }

    /// At most how many operations a tick takes to compute `nodes`.
    pub fn work(&self, nodes: impl Iterator<Item = NodeId>) -> usize {
        let runs = |region: RegionId| match self.regions[region].kind {
            RegionKind::Repeat { count, .. } => count as usize,
            RegionKind::Whole | RegionKind::When(_) => 1,
        };
        nodes
            .map(|id| outward(&self.regions, self.node_regions[id]).map(runs).product::<usize>())
            .sum()
    }

    /// The nodes that decide whether and how often `node` is computed.
    pub fn controls(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        outward(&self.regions, self.node_regions[node])
            .filter_map(|region| self.regions[region].kind.control())
    }
}

//! Picks the parts of a large system that a proof should try first (Kurshan's localization
//! reduction, in "Computer-Aided Verification of Coordinating Processes", 1994).
//!
//! Whether any of twelve cells is too hot matters to a contactor, but seldom which cell or why. So a
//! node is set free if much of the system bears on the claim through that node alone.

use hwml_model::dependencies::Dependencies;
use hwml_model::ids::{Id, IdVec};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind};
use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};
use rustc_hash::FxHashSet;

use super::system::{FREE, System, reached};

/// The weights above which a node is set free, in the order in which they are tried.
const LIMITS: [u32; 4] = [5, 11, 23, 47];

/// The weight of a variable. Any other node has less.
const VARIABLE: u32 = 2;

/// Sets of nodes to set free, in two tiers: without the arithmetic of `float`s, and with it. The
/// boldest of a tier come first, and one set is empty.
pub(super) fn tiers(system: &System, budget: &mut u64) -> Vec<Vec<Vec<NodeId>>> {
    // What is computed from `float`s counts at first only by how it compares.
    let is_computed = |&id: &NodeId| {
        let node = system.nodes[id];
        let is_kept = system.variables.iter().any(|variable| variable.read == id);
        node.ty == Scalar::Real
            && (is_kept
                || !matches!(node.kind, FREE | NodeKind::Constant(_) | NodeKind::Select(..)))
    };
    let floats: Vec<NodeId> = system.nodes.ids().filter(is_computed).collect();
    let mut tiers = Vec::new();
    for freed in Some(floats).filter(|floats| !floats.is_empty()).into_iter().chain([Vec::new()]) {
        let mut parts: Vec<Vec<NodeId>> = Vec::new();
        *budget = budget.saturating_sub(40 * system.nodes.len() as u64);
        let tree = Dominance::of(&system.with_free(&freed));
        let bystanders = tree.bystanders().map(|freed| [[&freed[..], &tree.ages].concat(), freed]);
        let by_weight = LIMITS.into_iter().chain([u32::MAX]).map(|limit| tree.heavier_than(limit));
        for more in [tree.loops.clone()]
            .into_iter()
            .chain(bystanders.into_iter().flatten())
            .chain(by_weight)
        {
            let part = [&freed[..], &more].concat();
            if !parts.contains(&part) {
                parts.push(part);
            }
        }
        tiers.push(parts);
    }
    tiers
}

/// For each node that bears on the claim, the nearest through which all of its influence goes.
struct Dominance {
    /// Each node but the claim with its dominator, after all the nodes that it dominates.
    edges: Vec<(NodeId, NodeId)>,
    /// About how many times each node doubles the cases of a search.
    weights: IdVec<NodeId, u32>,
    may_be_freed: IdVec<NodeId, bool>,
    sources: IdVec<NodeId, Vec<NodeId>>,
    /// The timers that are in a loop with other variables, as that of a machine is.
    ages: Vec<NodeId>,
    /// The nodes of all loops. Without them, a claim is about one tick.
    loops: Vec<NodeId>,
    /// The free nodes that are no inputs. Every timer reads them, so they tell nothing about the claim.
    clocks: FxHashSet<NodeId>,
}

impl Dominance {
    fn of(system: &System) -> Self {
        let (nodes, sources) = (&system.nodes, system.sources());
        let reads = sources.entries().flat_map(|(id, all)| all.iter().map(move |&read| (id, read)));
        let mut graph = DiGraph::<(), ()>::new();
        nodes.iter().for_each(|_| _ = graph.add_node(()));
        let index = |id: NodeId| NodeIndex::new(id.index());
        graph.extend_with_edges(reads.clone().map(|(id, read)| (index(id), index(read))));
        let tree = dominators::simple_fast(&graph, index(system.claim));
        let edge = |at: NodeIndex| {
            Some((NodeId::new(at.index()), NodeId::new(tree.immediate_dominator(at)?.index())))
        };
        let walk = DfsPostOrder::new(&graph, index(system.claim));
        let edges: Vec<(NodeId, NodeId)> = walk.iter(&graph).filter_map(edge).collect();

        // A part of a loop is seldom of use without the rest, and so is a part of a long `||`.
        let (mut may_be_freed, mut ages) = (nodes.parallel(true), Vec::new());
        for group in Dependencies::new(nodes.len(), reads).groups().filter(|group| group.len() > 1)
        {
            group.iter().for_each(|&id| may_be_freed[id] = false);
            let variables = group.into_iter().filter(|&id| nodes[id].kind == FREE);
            if variables.clone().count() > 1 {
                ages.extend(variables.filter(|&id| nodes[id].ty == Scalar::Wide));
            }
        }
        let loops = may_be_freed.ids_where(|&is_outside| !is_outside).collect();
        for &(id, dominator) in &edges {
            if let [NodeKind::Binary(inner, ..), NodeKind::Binary(outer, ..)] =
                [id, dominator].map(|id| nodes[id].kind)
            {
                may_be_freed[id] &= inner != outer;
            }
        }
        let weight = |id: NodeId| match nodes[id].kind {
            FREE if !sources[id].is_empty() => VARIABLE,
            FREE => (nodes[id].ty == Scalar::Bool).into(),
            NodeKind::Binary(Op::IntEq | Op::IntNe, ..) => 0,
            NodeKind::Unary(op, _) | NodeKind::Binary(op, ..) => {
                let compares = op.result() == Scalar::Bool && op.operand() != Scalar::Bool;
                let limits = matches!(op, Op::Min | Op::Max | Op::AtMost | Op::AtLeast | Op::Abs);
                (compares || limits || matches!(op, Op::IntMin | Op::IntMax | Op::IntAbs)).into()
            }
            _ => 0,
        };
        let clocks =
            system.free.iter().filter(|free| free.1.is_none()).map(|free| free.0).collect();
        let weights = nodes.ids().map(weight).collect();
        Self { edges, weights, may_be_freed, sources, ages, loops, clocks }
    }

    /// If the claim is about a few of many inputs, such as one cell's voltage, the nodes with memory
    /// that those have no bearing on. The few are the inputs whose paths meet nearest to the claim.
    fn bystanders(&self) -> Option<Vec<NodeId>> {
        let (mut depths, mut readers) =
            (self.weights.parallel(0), self.weights.parallel(Vec::new()));
        for &(id, dominator) in self.edges.iter().rev() {
            depths[id] = depths[dominator] + 1;
        }
        let all = self.edges.iter().map(|edge| edge.0).chain(self.edges.last().map(|edge| edge.1));
        for id in all.clone() {
            self.sources[id].iter().for_each(|&source| readers[source].push(id));
        }
        let shared = all.clone().filter(|&id| {
            self.sources[id].is_empty() && !self.clocks.contains(&id) && readers[id].len() > 1
        });
        let nearest = shared.clone().map(|id| depths[id]).min()?;
        let is_involved = reached(&readers, shared.filter(|&id| depths[id] == nearest).collect());
        let has_memory =
            reached(&readers, all.clone().filter(|&id| self.weights[id] == VARIABLE).collect());
        let is_edge = |&id: &NodeId| readers[id].iter().any(|&reader| is_involved[reader]);
        let freed =
            Vec::from_iter(all.filter(|&id| !is_involved[id] && has_memory[id]).filter(is_edge));
        (!freed.is_empty()).then_some(freed)
    }

    /// The lowest nodes that stand for more than `limit`, once those below them are free.
    fn heavier_than(&self, limit: u32) -> Vec<NodeId> {
        let (mut weights, mut freed) = (self.weights.clone(), Vec::new());
        for &(id, dominator) in &self.edges {
            if weights[id] > limit && self.may_be_freed[id] {
                freed.push(id);
                weights[id] = 1;
            }
            weights[dominator] += weights[id];
        }
        freed
    }
}

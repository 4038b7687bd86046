//! Graphs of what reads what: an order to compute in, and the loops that prevent one.
//!
//! Every stage that orders something does it here. The algorithms are petgraph's, and none of them
//! recurses, so a chain of any length is safe.

use std::collections::VecDeque;
use std::marker::PhantomData;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ids::Id;
use crate::sorting::Sorting;

/// A graph over the ids `I`, in which an edge leads from a reader to what it reads.
pub struct Dependencies<I>(DiGraph<(), ()>, PhantomData<I>);

/// Ids that all depend on each other.
pub struct Loop<I> {
    /// The ids, in no particular order.
    pub members: Vec<I>,
    /// A shortest way from the least member back to itself, without that last step.
    pub route: Vec<I>,
}

impl<I: Id> Dependencies<I> {
    /// A graph of `count` ids. Each of `edges` is a reader and what it reads.
    pub fn new(count: usize, edges: impl IntoIterator<Item = (I, I)>) -> Self {
        let mut graph = DiGraph::with_capacity(count, 2 * count);
        (0..count).for_each(|_| _ = graph.add_node(()));
        for (reader, read) in edges {
            graph.add_edge(NodeIndex::new(reader.index()), NodeIndex::new(read.index()), ());
        }
        Self(graph, PhantomData)
    }

    /// Every id after all that it reads, as far as loops allow, and otherwise in rising order.
    ///
    /// The walk is depth first, which keeps a value close to its readers.
    pub fn order(&self) -> Vec<I> {
        let (mut order, mut walk) =
            (Vec::with_capacity(self.0.node_count()), DfsPostOrder::empty(&self.0));
        for start in self.0.node_indices() {
            walk.move_to(start);
            while let Some(done) = walk.next(&self.0) {
                order.push(id(done));
            }
        }
        order
    }

    /// Whether `order` has every id after all that it reads. If so, the graph has no loop.
    pub fn is_respected_by(&self, order: &[I]) -> bool {
        let mut position = vec![0; order.len()];
        order.iter().enumerate().for_each(|(at, id)| position[id.index()] = at);
        let mut edges = self.0.raw_edges().iter();
        edges.all(|edge| position[edge.target().index()] < position[edge.source().index()])
    }

    /// The strongly connected components, each after those that it reads.
    pub fn groups(&self) -> impl Iterator<Item = Vec<I>> + use<I> {
        kosaraju_scc(&self.0).into_iter().map(|group| group.into_iter().map(id).collect())
    }

    /// The loops, in the order of their least members.
    pub fn loops(&self) -> Vec<Loop<I>> {
        let as_loop = |members: Vec<I>| Some(Loop { route: self.route(&members)?, members });
        let mut loops: Vec<Loop<I>> = self.groups().filter_map(as_loop).collect();
        loops.order_by_key(|found| found.route[0]);
        loops
    }

    /// Finds [`Loop::route`] by breadth-first search. A lone id that does not read itself has none.
    fn route(&self, members: &[I]) -> Option<Vec<I>> {
        let start = NodeIndex::new(members.iter().min()?.index());
        let members: FxHashSet<usize> = members.iter().map(|member| member.index()).collect();
        let mut came_from: FxHashMap<NodeIndex, NodeIndex> = FxHashMap::default();
        let mut queue = VecDeque::from([start]);
        while !came_from.contains_key(&start) {
            let node = queue.pop_front()?;
            for next in self.0.neighbors(node).filter(|next| members.contains(&next.index())) {
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        }
        let back = std::iter::successors(came_from.get(&start), |&node| {
            came_from.get(node).filter(|_| *node != start)
        });
        let mut route: Vec<I> = back.copied().map(id).collect();
        route.reverse();
        Some(route)
    }
}

fn id<I: Id>(node: NodeIndex) -> I {
    I::new(node.index())
}

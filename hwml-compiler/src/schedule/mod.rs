//! The order of evaluation, the loops that have none, and which signals a tick needs.

mod cycles;
mod reach;
mod warnings;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

pub use reach::{Reach, Request};

use crate::design::{Design, Reference, SignalId};
use crate::diagnostic::Diagnostics;
use crate::options::Expose;
use crate::source::Sources;

/// An edge leads from a signal to one that it reads in the same tick.
type Graph = DiGraph<(), ()>;

/// When, and whether, each signal is computed.
#[derive(Debug)]
pub struct Schedule {
    /// Every signal, after all that it reads in the same tick, and otherwise in document order.
    pub order: Vec<SignalId>,
    /// Whether each signal lies on a loop, which has been reported.
    pub is_cyclic: Vec<bool>,
    /// What is evaluated, and what is shown.
    pub reach: Reach,
}

/// Orders the signals, and reports loops and signals that lead nowhere.
pub fn schedule(
    design: &Design,
    expose: &Expose,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Schedule {
    let mut graph = Graph::with_capacity(design.signals.len(), 2 * design.signals.len());
    for _ in &design.signals {
        graph.add_node(());
    }
    for (reader, signal) in design.signals.iter().enumerate() {
        for (reference, _) in signal.references() {
            if let Reference::Signal(read) = reference {
                graph.add_edge(NodeIndex::new(reader), NodeIndex::new(read), ());
            }
        }
    }

    // Depth first, so that a value is computed close to its readers and need not be kept long.
    let mut order = Vec::with_capacity(design.signals.len());
    let mut walk = DfsPostOrder::empty(&graph);
    let mut position = vec![usize::MAX; design.signals.len()];
    for start in graph.node_indices() {
        walk.move_to(start);
        while let Some(done) = walk.next(&graph) {
            position[done.index()] = order.len();
            order.push(done.index());
        }
    }

    let is_ordered = graph
        .raw_edges()
        .iter()
        .all(|edge| position[edge.target().index()] < position[edge.source().index()]);
    let is_cyclic = match is_ordered {
        true => vec![false; order.len()],
        false => cycles::report(design, &graph, sources, diagnostics),
    };
    let reach = Reach::new(design, expose);
    if !diagnostics.has_hard_errors() {
        warnings::report(design, &reach, diagnostics);
    }
    Schedule { order, is_cyclic, reach }
}

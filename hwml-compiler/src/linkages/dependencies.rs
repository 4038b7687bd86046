//! The order in which a section's expressions can be computed.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::design::{Design, Linkages};
use crate::diagnostic::{Code, Diagnostic};

/// The most names in the message about a loop.
const MOST_NAMES: usize = 16;

/// The positions of the expressions, each after those it reads; or an error for each loop.
pub(super) fn order(design: &Design, section: &Linkages) -> Result<Vec<usize>, Vec<Diagnostic>> {
    let reads = |at: usize| {
        let references = section.expressions[at].formula.references();
        references
            .filter_map(|(reference, span)| Some((section.position(reference.signal()?)?, span)))
    };
    let mut graph: DiGraph<(), ()> = DiGraph::default();
    section.expressions.iter().for_each(|_| _ = graph.add_node(()));
    for at in 0..section.expressions.len() {
        reads(at)
            .for_each(|(read, _)| _ = graph.add_edge(NodeIndex::new(at), NodeIndex::new(read), ()));
    }

    let (mut order, mut errors) = (Vec::new(), Vec::new());
    for group in kosaraju_scc(&graph) {
        let mut members: Vec<usize> = group.into_iter().map(NodeIndex::index).collect();
        members.sort_unstable();
        let next = |at: usize| reads(at).find(|(read, _)| members.binary_search(read).is_ok());
        let Some((_, span)) = next(members[0]) else {
            order.push(members[0]);
            continue;
        };
        // Each member reads another, so a walk must come back to one.
        let (mut walk, mut seen) = (vec![members[0]], rustc_hash::FxHashSet::default());
        while let Some((read, _)) =
            walk.last().filter(|&&at| seen.insert(at)).and_then(|&at| next(at))
        {
            walk.push(read);
        }
        let start = walk.iter().position(|at| Some(at) == walk.last()).unwrap_or(0);
        let paths = walk[start..].iter().filter_map(|&at| section.expressions[at].signal);
        let mut names: Vec<String> = paths.take(MOST_NAMES + 1).map(|id| design.path(id)).collect();
        if let Some(extra) = names.get_mut(MOST_NAMES) {
            *extra = "…".to_owned();
        }
        let message =
            format!("these linkages refer to each other in a loop: {}", names.join(" → "));
        let help = "a reference is no equation: make one of them an `:int`, and tie it to the other with `:=`";
        errors.push(Diagnostic::new(Code::Cycle, span, message).help(help));
    }
    if errors.is_empty() { Ok(order) } else { Err(errors) }
}

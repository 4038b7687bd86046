//! Loops of signals that no `prev.` breaks.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::NodeIndex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Graph;
use crate::design::{Definition, Design, FeedKind, Reference, SignalId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{Sources, Span};

/// More labels than this would bury the message.
const MOST_LABELS: usize = 8;

/// Reports one error for each set of signals that all reach each other, and marks those signals.
pub(super) fn report(
    design: &Design,
    graph: &Graph,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<bool> {
    let mut is_cyclic = vec![false; design.signals.len()];
    for ring in rings(graph) {
        let error = cycle(design, &ring.route, sources);
        design.report(ring.route[0], error, diagnostics);
        for member in ring.members {
            is_cyclic[member] = true;
        }
    }
    is_cyclic
}

pub(super) struct Ring {
    pub members: FxHashSet<usize>,
    /// A shortest way from the first member back to itself, without that last step.
    pub route: Vec<usize>,
}

/// The sets of nodes that all reach each other, in the order of their first members.
pub(super) fn rings(graph: &Graph) -> Vec<Ring> {
    let ring = |nodes: Vec<NodeIndex>| {
        let start = *nodes.iter().min()?;
        let members: FxHashSet<usize> = nodes.iter().map(|node| node.index()).collect();
        let mut came_from: FxHashMap<NodeIndex, NodeIndex> = FxHashMap::default();
        let mut queue = VecDeque::from([start]);
        while !came_from.contains_key(&start) {
            let node = queue.pop_front()?;
            for next in graph.neighbors(node).filter(|next| members.contains(&next.index())) {
                came_from.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    node
                });
            }
        }
        let back = std::iter::successors(came_from.get(&start), |&node| {
            came_from.get(node).filter(|_| *node != start)
        });
        let mut route: Vec<usize> = back.map(|node| node.index()).collect();
        route.reverse();
        Some(Ring { members, route })
    };
    let mut rings: Vec<Ring> = kosaraju_scc(graph).into_iter().filter_map(ring).collect();
    rings.sort_by_key(|ring| ring.route[0]);
    rings
}

struct Step {
    reader: SignalId,
    read: SignalId,
    span: Span,
}

fn cycle(design: &Design, route: &[SignalId], sources: &Sources) -> Diagnostic {
    let step = |(index, &reader): (usize, &SignalId)| {
        let (signal, read) = (&design.signals[reader], route[(index + 1) % route.len()]);
        let found =
            signal.references().find(|&(reference, _)| reference == Reference::Signal(read));
        Step { reader, read, span: found.map_or(signal.span(), |(_, span)| span) }
    };
    let steps: Vec<Step> = route.iter().enumerate().map(step).collect();
    let label =
        |step: &Step| format!("`{}` needs `{}`", design.path(step.reader), design.path(step.read));

    let mut paths: Vec<String> =
        route.iter().chain(&route[..1]).map(|&id| design.path(id)).collect();
    // An output and its node often share a path.
    if route.len() > 1 {
        paths.dedup();
    }
    let message = format!("these signals need each other in the same tick: {}", paths.join(" → "));
    let error = Diagnostic::new(Code::Cycle, steps[0].span, message).label(label(&steps[0]));
    let error = steps
        .iter()
        .take(MOST_LABELS)
        .skip(1)
        .fold(error, |error, step| error.also(step.span, label(step)));

    let can_wait = |step: &&Step| {
        let signal = &design.signals[step.reader];
        let is_fixed =
            matches!(signal.definition, Definition::Feed(FeedKind::From | FeedKind::Config, _));
        !is_fixed
            && signal
                .formula()
                .is_some_and(|formula| formula.references().any(|(_, span)| span == step.span))
    };
    let best =
        steps.iter().filter(can_wait).max_by_key(|step| design.signals[step.read].decl.state);
    error.help(match best {
        Some(step) => format!(
            "use the value of the tick before: write `prev.{}` where `{}` reads it",
            sources.text(step.span),
            design.path(step.reader)
        ),
        None => "bounds and parameters are constants, which `prev.` cannot delay; give one of these a value".to_owned(),
    })
}

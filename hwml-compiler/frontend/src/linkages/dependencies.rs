//! The order in which a section's expressions can be computed.

use hwml_model::dependencies::{Dependencies, Loop};
use hwml_model::design::{Design, Linkages};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::ids::{Id, id};

/// The most names in the message about a loop.
const MOST_NAMES: usize = 16;

id! {
    /// A position in a section's expressions.
    struct Position;
}

/// The positions of the expressions, each after those it reads; or an error for each loop.
pub(super) fn order(design: &Design, section: &Linkages) -> Result<Vec<usize>, Vec<Diagnostic>> {
    let reads = |at: Position| {
        let signals = section.expressions[at.index()].formula.signals();
        signals.filter_map(|(read, span)| Some((Position::new(section.position(read)?), span)))
    };
    let count = section.expressions.len();
    let edges =
        (0..count).map(Position::new).flat_map(|at| reads(at).map(move |(read, _)| (at, read)));
    let graph = Dependencies::new(count, edges);
    let report = |Loop { route, .. }: Loop<Position>| {
        let next = route[1 % route.len()];
        let span =
            reads(route[0]).find(|&(read, _)| read == next).map_or(section.span, |(_, span)| span);
        let signals =
            route.iter().chain(&route[..1]).filter_map(|at| section.expressions[at.index()].signal);
        let mut names: Vec<String> =
            signals.take(MOST_NAMES + 1).map(|id| design.path(id)).collect();
        if let Some(extra) = names.get_mut(MOST_NAMES) {
            *extra = "…".to_owned();
        }
        let message =
            format!("these linkages refer to each other in a loop: {}", names.join(" → "));
        let help = "a reference is no equation: make one of them an `:int`, and tie it to the other with `:=`";
        Diagnostic::new(Code::Cycle, span, message).help(help)
    };
    let errors: Vec<Diagnostic> = graph.loops().into_iter().map(report).collect();
    if errors.is_empty() {
        Ok(graph.groups().flatten().map(Position::index).collect())
    } else {
        Err(errors)
    }
}

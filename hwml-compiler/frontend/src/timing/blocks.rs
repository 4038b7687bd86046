//! Finds the cycles that run through a faster scope. All of its runs in a tick come one after the
//! other, so it reads everything before it gives anything.

use std::collections::BTreeSet;

use hwml_model::dependencies::Dependencies;
use hwml_model::design::{Design, ScopeId, Signal, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::ids::IdVec;

use super::rates::{Pace, Rate};
use crate::schedule::same_tick_reads;

pub(super) fn check(design: &Design, rates: &IdVec<ScopeId, Rate>, diagnostics: &mut Diagnostics) {
    let is_faster = |&(scope, _): &(ScopeId, _)| matches!(rates[scope].pace, Pace::Faster(_));
    if diagnostics.has_hard_errors()
        || !design.schedules.iter().any(|(&scope, schedule)| is_faster(&(scope, schedule)))
    {
        return;
    }
    // For each signal that ticks compute, the faster scopes around it, outermost first.
    let blocks_of = |signal: &Signal| {
        let around =
            design.schedules_around(signal.scope).filter(|_| !signal.conditions.is_empty());
        Vec::from_iter(around.filter(is_faster).map(|(scope, _)| scope)).into_iter().rev().collect()
    };
    let blocks: IdVec<SignalId, Vec<ScopeId>> = design.signals.iter().map(blocks_of).collect();
    let mut reported = BTreeSet::new();
    for depth in 0..blocks.iter().map(Vec::len).max().unwrap_or(0) {
        // The anchor of a schedule stands for its whole scope.
        let whole =
            |id: SignalId| blocks[id].get(depth).map_or(id, |scope| design.schedules[scope].anchor);
        let crossings: Vec<_> = same_tick_reads(design)
            .filter(|&(reader, read)| whole(reader) != whole(read))
            .collect();
        let graph = Dependencies::new(
            design.signals.len(),
            crossings.iter().map(|&(reader, read)| (whole(reader), whole(read))),
        );
        for found in graph.loops() {
            let members = BTreeSet::from_iter(found.members);
            let enters = |&&(reader, read): &&(SignalId, SignalId)| {
                whole(reader) != reader
                    && members.contains(&whole(reader))
                    && members.contains(&whole(read))
            };
            if let Some(&(reader, read)) =
                crossings.iter().find(enters).filter(|&&crossing| reported.insert(crossing))
            {
                design.report(
                    reader,
                    cycle(design, blocks[reader][depth], reader, read),
                    diagnostics,
                );
            }
        }
    }
}

fn cycle(design: &Design, scope: ScopeId, reader: SignalId, read: SignalId) -> Diagnostic {
    let (signal, name, path) =
        (&design.signals[reader], &design.scopes[scope].path, design.path(read));

    let message =
        format!("`{name}` needs `{path}`, which needs a signal of `{name}` in the same tick");
    Diagnostic::new(Code::Cycle, signal.place_of_read(read), message)
        .also(design.schedules[&scope].span, "a faster scope runs as one block")
        .help(format!("read one of the two through `prev.`, or move `{path}` into `{name}`"))
}

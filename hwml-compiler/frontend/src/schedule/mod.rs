//! Orders the signals so that each comes after those it reads, and finds which ones a tick needs.

mod cycles;
mod reach;
mod warnings;

pub use reach::{Reach, Request};

use hwml_model::dependencies::Dependencies;
use hwml_model::design::{Design, Linkages, Reference, Role, SignalId};
use hwml_model::diagnostic::Diagnostics;
use hwml_model::ids::IdVec;
use hwml_model::options::Expose;
use hwml_model::source::Sources;

/// The order in which signals are computed.
#[derive(Debug)]
pub struct Schedule {
    /// Every signal, after all that it reads in the same tick, and otherwise in document order.
    pub order: Vec<SignalId>,
    /// Whether each signal lies on a loop, which has been reported.
    pub is_cyclic: IdVec<SignalId, bool>,
}

/// Orders the signals, and reports the loops that no `prev.` breaks.
pub fn schedule(design: &Design, sources: &Sources, diagnostics: &mut Diagnostics) -> Schedule {
    let by_linkages = design.linkages.iter().flat_map(section_reads);
    let mut edges: Vec<_> = same_tick_reads(design).chain(by_linkages).collect();
    edges.extend(delays_on_no_loop(design, &edges));
    let graph = Dependencies::new(design.signals.len(), edges);
    let (order, mut is_cyclic) = (graph.order(), design.signals.parallel(false));
    if !graph.is_respected_by(&order) {
        for found in graph.loops() {
            cycles::report(design, &found, sources, diagnostics);
            found.members.iter().for_each(|&member| is_cyclic[member] = true);
        }
    }
    Schedule { order, is_cyclic }
}

/// Each signal, with each one that it needs in the same tick.
pub fn same_tick_reads(design: &Design) -> impl Iterator<Item = (SignalId, SignalId)> {
    design.signals.entries().flat_map(|(reader, signal)| {
        let named = signal.references().filter_map(|(reference, _)| match reference {
            Reference::Signal(read) => Some(read),
            Reference::Prev(_)
            | Reference::Dt
            | Reference::Time
            | Reference::Tick
            | Reference::Constant(_) => None,
        });
        named.chain(signal.conditions.iter().copied()).map(move |read| (reader, read))
    })
}

/// Each `delay` that need not break a loop, with its argument. That then comes first, so that the
/// length may be zero.
fn delays_on_no_loop(design: &Design, edges: &[(SignalId, SignalId)]) -> Vec<(SignalId, SignalId)> {
    let delays = design.signals.entries().flat_map(|(reader, signal)| {
        signal.references().filter_map(move |(reference, _)| match reference {
            Reference::Prev(read) if design.signals[read].role == Role::Helper => {
                Some((reader, read))
            }
            _ => None,
        })
    });
    let mut delays: Vec<_> = delays.collect();
    if !delays.is_empty() {
        let graph = Dependencies::new(design.signals.len(), edges.iter().chain(&delays).copied());
        let mut group_of = design.signals.parallel(0);
        for (group, members) in graph.groups().enumerate() {
            members.into_iter().for_each(|member| group_of[member] = group);
        }
        delays.retain(|&(reader, read)| group_of[reader] != group_of[read]);
    }
    delays
}

/// A `_linkages` section is solved as a whole, when the order reaches its first expression. So that
/// one waits for all that the section reads, and the others wait for it.
fn section_reads(section: &Linkages) -> impl Iterator<Item = (SignalId, SignalId)> {
    section.defined().take(1).flat_map(|first| {
        let inward = section.reads().map(move |(read, _)| (first, read));
        inward.chain(section.defined().skip(1).map(move |other| (other, first)))
    })
}

/// Finds the signals that a tick needs, and warns of those that lead nowhere.
pub fn reach(design: &Design, expose: &Expose, diagnostics: &mut Diagnostics) -> Reach {
    let reach = Reach::new(design, expose);
    if !diagnostics.has_hard_errors() {
        warnings::report(design, &reach, diagnostics);
    }
    reach
}

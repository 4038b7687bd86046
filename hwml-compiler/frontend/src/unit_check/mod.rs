//! Checks units. They never change a formula's numbers; only connections and `to()` convert.
//!
//! A signal without `units` takes its formula's, through `prev.` too, so the signals of a feedback
//! loop are checked again until nothing changes.

mod advice;
mod agree;
mod amounts;
mod arrays;
mod calls;
mod catalog;
mod convert;
mod durations;
mod formula;
mod labels;
mod misfits;
mod quantity;
mod readings;
mod report;
mod rewrite;
mod scales;
mod signal;
mod spellings;
mod temperature;

use std::sync::Arc;

use hwml_model::dependencies::Dependencies;
use hwml_model::design::{Design, SignalId, StructType, Type};
use hwml_model::diagnostic::{Diagnostic, Diagnostics};
use hwml_model::ids::IdVec;
use hwml_model::sorting::Sorting;
use hwml_model::source::{Sources, Span};
use hwml_model::syntax::{ExprId, ExprKind, SignalDecl};
use hwml_model::unit_system::Conversion;
use rustc_hash::FxHashMap;

use crate::constants::Constants;
use catalog::{Catalog, UnitId};
use quantity::{Measure, Quantity};
use readings::Readings;

/// The conversions that lowering must make.
#[derive(Debug, Default)]
pub struct Units {
    feeds: FxHashMap<SignalId, Conversion>,
    calls: FxHashMap<(SignalId, ExprId, Span), Conversion>,
    /// The converted number of each amount, by where it stands.
    amounts: FxHashMap<(SignalId, ExprId, Span), f64>,
    intervals: IdVec<SignalId, bool>,
    inferred: IdVec<SignalId, Option<Arc<str>>>,
}

impl Units {
    /// What the connection or `from` of a signal does to each number without a struct field's own unit.
    pub fn feed(&self, signal: SignalId) -> Option<Conversion> {
        self.feeds.get(&signal).copied()
    }

    /// Whether any connection converts.
    pub fn converts_feeds(&self) -> bool {
        !self.feeds.is_empty()
    }

    /// Replaces each number with a unit by the plain number that it is converted to. Returns whether there was any.
    pub fn convert_amounts(&self, design: &mut Design) -> bool {
        let mut has_any = false;
        for id in design.signals.ids() {
            let signal = &mut design.signals[id];
            let is_int = signal.declared_type == Some(Type::INT);
            let formulas = signal.formulas_mut().map(|formula| &mut formula.nodes);
            for (at, node) in formulas.flat_map(|nodes| nodes.ids().zip(nodes.iter_mut())) {
                if let ExprKind::Amount(written, _) = node.kind {
                    let value = self.amounts.get(&(id, at, node.mark)).copied().unwrap_or(written);
                    let is_whole = is_int && value == value as i64 as f64;
                    (node.kind, has_any) = (
                        if is_whole { ExprKind::Int(value as i64) } else { ExprKind::Float(value) },
                        true,
                    );
                }
            }
        }
        has_any
    }

    /// What a `to()` in a signal's formula or bounds does. For a call with a duration, what makes that seconds.
    pub fn call(&self, signal: SignalId, node: ExprId, span: Span) -> Option<Conversion> {
        self.calls.get(&(signal, node, span)).copied()
    }

    /// The unit of a signal without `units`, if it has just one reading.
    pub fn inferred(&self, signal: SignalId) -> Option<Arc<str>> {
        self.inferred[signal].clone()
    }

    /// Whether a signal is a difference of temperatures.
    pub fn is_interval(&self, signal: SignalId) -> bool {
        self.intervals[signal]
    }
}

/// What is known of a signal, or of a node in a formula.
#[derive(Clone, Debug, PartialEq)]
struct Inferred {
    /// For a struct, that of the fields without `units` of their own.
    quantity: Quantity,

    structure: Option<Arc<StructType>>,
    /// Whether its unit is declared, so that a connection converts from it.
    is_declared: bool,
}

impl Inferred {
    fn of(quantity: Quantity) -> Self {
        Self { quantity, structure: None, is_declared: false }
    }
}

/// What the latest check of one signal found.
#[derive(Default)]
struct Findings {
    diagnostics: Vec<Diagnostic>,
    feed: Option<Conversion>,
    calls: Vec<(ExprId, Span, Conversion)>,
    /// An amount may be converted more than once, and the last result holds.
    amounts: Vec<(ExprId, Span, f64)>,
}

struct Checker<'d> {
    design: &'d Design,
    constants: &'d Constants,
    sources: &'d Sources,
    catalog: Catalog,
    measures: FxHashMap<UnitId, Measure>,
    values: IdVec<SignalId, Inferred>,
}

/// Feedback loops settle in two or three rounds. The limit stops one in which literal factors add
/// new readings for ever.
const MOST_ROUNDS: usize = 12;

/// Checks every formula, connection and bound of `design`.
pub fn check(
    design: &Design,
    constants: &Constants,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Units {
    let mut checker = Checker {
        design,
        constants,
        sources,
        catalog: Catalog::new(),
        measures: FxHashMap::default(),
        values: IdVec::default(),
    };
    checker.check_spellings(diagnostics);
    checker.values = design.signals.iter().map(|signal| checker.initial(signal)).collect();
    let mut units = Units::default();
    for (id, findings) in design.signals.ids().zip(checker.settle()) {
        for diagnostic in findings.diagnostics {
            design.report(id, diagnostic, diagnostics);
        }
        units.feeds.extend(findings.feed.map(|conversion| (id, conversion)));
        units.amounts.extend(
            findings.amounts.into_iter().map(|(node, span, value)| ((id, node, span), value)),
        );
        let calls = findings.calls.into_iter();
        units.calls.extend(calls.map(|(node, span, conversion)| ((id, node, span), conversion)));
        let is_interval = matches!(&checker.values[id].quantity, Quantity::Known(measure) if measure.heat.is_difference());
        units.intervals.push(is_interval);
        units.inferred.push(checker.inferred(id));
    }
    units
}

impl Checker<'_> {
    fn settle(&mut self) -> IdVec<SignalId, Findings> {
        let signals = &self.design.signals;

        let mut findings: IdVec<SignalId, Findings> =
            signals.iter().map(|_| Findings::default()).collect();
        // The step at which each signal was last checked, and at which its value last changed.
        let (mut checked, mut changed) = (signals.parallel(0), signals.parallel(0));
        let mut step = 0usize;
        for members in self.groups() {
            for round in 0..MOST_ROUNDS {
                let start = step;
                for &id in &members {
                    // A broken signal stays so: read back through `prev.`, it would hide its own error.
                    let is_stale = || {
                        self.values[id].quantity != Quantity::Broken
                            && signals[id].reads().any(|read| changed[read] >= checked[id])
                    };
                    if round == 0 || is_stale() {
                        step += 1;
                        findings[id] = Findings::default();
                        let value = self.check(id, &mut findings[id]);
                        checked[id] = step;
                        if value != self.values[id] {
                            (self.values[id], changed[id]) = (value, step);
                        }
                    }
                }
                if step == start {
                    break;
                }
            }
        }
        findings
    }

    /// The sets of signals that all read each other through `prev.`, each after the sets that it reads.
    /// Within a set a signal follows those it reads, as far as the loop allows.
    fn groups(&self) -> impl Iterator<Item = Vec<SignalId>> + use<> {
        let signals = &self.design.signals;
        let edges =
            signals.entries().flat_map(|(id, signal)| signal.reads().map(move |read| (id, read)));
        let (graph, mut ranks) = (Dependencies::new(signals.len(), edges), signals.parallel(0));
        graph.order().into_iter().enumerate().for_each(|(rank, id)| ranks[id] = rank);
        graph.groups().map(move |mut members| {
            members.order_by_key(|&id| ranks[id]);
            members
        })
    }

    fn inferred(&self, id: SignalId) -> Option<Arc<str>> {
        match &self.values[id] {
            Inferred { quantity: Quantity::Known(measure), is_declared: false, .. }
                if measure.readings == Readings::Plain && !measure.heat.is_converted() =>
            {
                self.catalog.name(measure.unit)
            }
            _ => None,
        }
    }

    fn measure(&mut self, unit: UnitId) -> Measure {
        self.measures.entry(unit).or_insert_with(|| Measure::declared(unit, &self.catalog)).clone()
    }

    /// What a declaration's `units` say, if it has any.
    fn declared(&mut self, decl: &SignalDecl) -> Option<Quantity> {
        let unit = self.catalog.known(&decl.unit.as_ref()?.text);
        Some(unit.map_or(Quantity::Broken, |unit| Quantity::Known(self.measure(unit))))
    }
}

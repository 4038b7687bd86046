//! Solves each `_linkages` section, and turns its expressions into constants.
//!
//! `table` makes the nodes that the runtime's search works on, `solving` runs that search, and
//! `conflict` explains a failure. A section that takes requests at run time gets state instead.

mod conflict;
mod dependencies;
mod live;
mod operations;
mod search;
mod solving;
mod table;

use std::sync::Arc;

use hwml_rt::linkage::Value;

pub use live::attach;

use crate::constants::Constants;
use crate::design::{Definition, Design, Formula, Linkages, Reference, SignalId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::options::{Expose, Options};
use crate::program::Solved;
use crate::schedule::schedule;
use crate::source::Sources;
use crate::syntax::{ExprKind, Literal, LiteralKind, SignalDecl};
use solving::Solving;

/// Solves the sections, each after the constants that it reads, which may come from others.
pub fn solve(
    design: &mut Design,
    options: &Options,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) -> Vec<Solved> {
    let live = live::sections(design, &options.linkages.requests, diagnostics);
    if design.linkages.is_empty() {
        return Vec::new();
    }
    let sections = design.linkages.clone();
    let firsts: Vec<Option<SignalId>> =
        sections.iter().map(|section| stand_in(design, section)).collect();
    // What else is wrong is reported when these stages run on the solved design.
    let unheard = &mut Diagnostics::default();
    let schedule = schedule(design, &Expose::default(), sources, unheard);
    let mut constants = Constants::unknown(design);
    let mut solving = Solving::new(options.linkages.ties, sources, diagnostics);
    let mut solved: Vec<Option<Solved>> = vec![None; sections.len()];

    let mut by_first: Vec<(SignalId, usize)> =
        (firsts.iter().zip(0..)).filter_map(|(&first, at)| Some((first?, at))).collect();
    by_first.sort_unstable();
    for &id in &schedule.order {
        if let Ok(found) = by_first.binary_search_by_key(&id, |&(first, _)| first) {
            let at = by_first[found].1;
            if schedule.is_cyclic[id] {
                solving.report(
                    design,
                    &sections[at],
                    ring(design, &sections[at], &schedule.is_cyclic),
                );
            } else {
                solved[at] = solving.section(design, &sections[at], &constants, live[at]);
            }
            define(design, &sections[at], solved[at].as_ref());
        }
        if !schedule.is_cyclic[id] {
            constants.add(design, id, unheard);
        }
    }
    for at in (0..sections.len()).filter(|&at| firsts[at].is_none()) {
        solved[at] = solving.section(design, &sections[at], &constants, live[at]);
    }
    let mut solved: Vec<Solved> = solved.into_iter().flatten().collect();
    live::add_holders(design, &mut solved);
    solved
}

/// Makes a section's first expression read all that the section does, and the others read that one,
/// so that the schedule shows when to solve it. Returns the first.
fn stand_in(design: &mut Design, section: &Linkages) -> Option<SignalId> {
    let mut signals = section.expressions.iter().filter_map(|linkage| linkage.signal);
    let first = signals.next()?;
    let mut all = Formula::leaf(ExprKind::Int(0), section.span);
    for (read, span) in section.reads() {
        all.push(ExprKind::Reference(Reference::Signal(read)), span, span);
    }
    design.signals[first].definition = Definition::Formula(all);
    for id in signals {
        let read = ExprKind::Reference(Reference::Signal(first));
        design.signals[id].definition = Definition::Formula(Formula::leaf(read, section.span));
    }
    Some(first)
}

/// The error for a section that reads what is computed from its own values.
fn ring(design: &Design, section: &Linkages, is_cyclic: &[bool]) -> Diagnostic {
    let (read, span) = (section.reads().find(|&(read, _)| is_cyclic[read]))
        .unwrap_or((section.signals.start, section.span));
    let message =
        format!("these linkages read `{}`, which depends on their own solution", design.path(read));
    Diagnostic::new(Code::Cycle, span, message)
        .help("move its formula into the same `_linkages`, which is solved as a whole")
}

/// Gives a section's expressions their values, or marks them as reported.
fn define(design: &mut Design, section: &Linkages, solved: Option<&Solved>) {
    for id in section.expressions.iter().filter_map(|linkage| linkage.signal) {
        design.signals[id].definition = Definition::Broken;
    }
    let Some(solved) = solved else { return };
    for value in solved.values.iter().filter(|value| section.position(value.signal).is_some()) {
        let signal = &mut design.signals[value.signal];
        let first = Some(literal(value.value, signal.span()));
        signal.decl = Arc::new(SignalDecl {
            value: first,
            ..SignalDecl::new(signal.decl.name.clone(), signal.decl.body.clone())
        });
        signal.definition = if solved.live.is_some() && value.node.is_some() {
            // No constant, until `add_holders` gives it its state.
            Definition::Formula(Formula::leaf(ExprKind::Reference(Reference::Tick), signal.span()))
        } else {
            Definition::Literal(literal(value.value, signal.span()))
        };
    }
}

fn literal(value: Value, span: crate::source::Span) -> Literal {
    let kind = match value {
        Value::Int(value) => LiteralKind::Int(value),
        Value::Real(value) => LiteralKind::Float(value),
    };
    Literal { kind, span }
}

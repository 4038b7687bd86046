//! Solves each `_linkages` section, and turns its expressions into constants.
//!
//! `table` makes the nodes that the runtime's search works on, `solving` runs that search, and
//! `conflict` explains a failure. A section that takes requests at run time gets state instead.

mod conflict;
mod live;
mod operations;
mod order;
mod solving;
mod table;

use std::sync::Arc;

use hwml_rt::linkage::{Goal, Node, Value};

pub use live::attach;

use crate::constants::Constants;
use crate::design::{Definition, Design, Formula, Linkages, Reference, SignalId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::options::{Expose, Options};
use crate::schedule::schedule;
use crate::source::Sources;
use crate::syntax::{ExprKind, Literal, LiteralKind, SignalDecl};
use solving::Solving;

/// What a caller asks of the linkages.
#[derive(Clone, Debug, Default)]
pub struct Asked {
    /// The paths of values that the application will constrain at run time.
    pub requests: Vec<String>,
    /// Whether an entry file without `.hwml` in its name is one `_linkages` section.
    pub plain_file: bool,
    /// More constraints, the newest last.
    pub requirements: Vec<String>,
    /// How much to find out about the configurations that tie for best.
    pub ties: Ties,
}

/// How much to find out about the configurations that tie for best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ties {
    /// Nothing.
    #[default]
    Ignore,
    /// How many there are.
    Count,
    /// That, and what they are.
    List,
}

/// A solved section.
#[derive(Clone, Debug)]
pub struct Solved {
    /// Its numbers and expressions, in document order.
    pub values: Vec<SolvedValue>,
    /// Its weak constraints that are not met, the most important first.
    pub misses: Vec<Miss>,
    /// How many configurations tie for best, if that was asked.
    pub solutions: Option<u128>,
    /// Each of those, the chosen one first, if that was asked: a number for each value that varies.
    pub configurations: Vec<Vec<Value>>,
    /// What generated code needs to solve it again, if it takes requests.
    pub live: Option<Live>,
}

/// One named number of a solved section.
#[derive(Clone, Debug)]
pub struct SolvedValue {
    /// Its signal.
    pub signal: SignalId,
    /// Its value in the best configuration.
    pub value: Value,
    /// Its node in the table, if it depends on a variable.
    pub node: Option<u32>,
    /// The state that formulas read it from, if it can change at run time.
    pub holder: Option<SignalId>,
}

/// A weak constraint that the best configuration does not meet.
#[derive(Clone, Debug)]
pub struct Miss {
    /// The value in whose expression it stands; none for a requirement of the caller.
    pub signal: Option<SignalId>,
    /// How it is written.
    pub text: String,
    /// What its left side came to.
    pub value: Value,
    /// What its right side came to.
    pub target: Value,
}

/// The tables of a section that is solved again at run time.
#[derive(Clone, Debug)]
pub struct Live {
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The weak constraints.
    pub goals: Vec<Goal>,
    /// The length of stack that a search needs.
    pub stack: usize,
    /// The least and the greatest value of each node under any requests, if it has a value.
    pub limits: Vec<Option<(Value, Value)>>,
}

impl Miss {
    /// The error as a percentage of the target, unless that is zero.
    pub fn percent(&self) -> Option<f64> {
        let (value, target) = (self.value.to_f64(), self.target.to_f64());
        Some((value - target) / target.abs() * 100.0).filter(|percent| percent.is_finite())
    }

    /// As in `misses 115200 by +0.16%`.
    pub fn describe(&self) -> String {
        let by = match self.percent() {
            Some(percent) if percent.abs() < 0.001 => format!("{percent:+.1e}%"),
            Some(percent) => format!("{percent:+.3}%"),
            None => format!("{:+}", self.value.to_f64() - self.target.to_f64()),
        };
        format!("misses {} by {by}", self.target)
    }
}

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
    let firsts: Vec<Option<SignalId>> = sections
        .iter()
        .map(|section| stand_in(design, section))
        .collect();
    // What else is wrong is reported when these stages run on the solved design.
    let unheard = &mut Diagnostics::default();
    let schedule = schedule(design, &Expose::default(), sources, unheard);
    let mut constants = Constants::unknown(design);
    let mut solving = Solving::new(options.linkages.ties, sources, diagnostics);
    let mut solved: Vec<Option<Solved>> = vec![None; sections.len()];

    let mut by_first: Vec<(SignalId, usize)> = (firsts.iter().zip(0..))
        .filter_map(|(&first, at)| Some((first?, at)))
        .collect();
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
    let mut signals = section
        .expressions
        .iter()
        .filter_map(|linkage| linkage.signal);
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
    let message = format!(
        "these linkages read `{}`, which depends on their own solution",
        design.path(read)
    );
    Diagnostic::new(Code::Cycle, span, message)
        .help("move its formula into the same `_linkages`, which is solved as a whole")
}

/// Gives a section's expressions their values, or marks them as reported.
fn define(design: &mut Design, section: &Linkages, solved: Option<&Solved>) {
    for id in section
        .expressions
        .iter()
        .filter_map(|linkage| linkage.signal)
    {
        design.signals[id].definition = Definition::Broken;
    }
    let Some(solved) = solved else { return };
    for value in solved
        .values
        .iter()
        .filter(|value| section.position(value.signal).is_some())
    {
        let signal = &mut design.signals[value.signal];
        let first = Some(literal(value.value, signal.span()));
        signal.decl = Arc::new(SignalDecl {
            value: first,
            ..SignalDecl::new(signal.decl.name.clone(), signal.decl.body.clone())
        });
        signal.definition = if solved.live.is_some() && value.node.is_some() {
            // No constant, until `add_holders` gives it its state.
            Definition::Formula(Formula::leaf(
                ExprKind::Reference(Reference::Tick),
                signal.span(),
            ))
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

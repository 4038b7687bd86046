//! Finds a comparison with a string that the other side can never hold, such as a misspelt mode.

use std::collections::BTreeSet;
use std::sync::Arc;

use hwml_model::design::{Definition, Design, Formula, Reference, Role, SignalId};
use hwml_model::diagnostic::{Code, Diagnostic, listed, nearest};
use hwml_model::source::Span;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Function, Literal, LiteralKind};
use rustc_hash::FxHashSet;

use crate::constants::{Constants, Known};

/// How many nodes one search may visit before it gives up.
const MOST_VISITED: usize = 2_000;

pub(super) fn check<'a>(
    design: &'a Design,
    constants: &'a Constants,
    formula: &'a Formula,
) -> impl Iterator<Item = Diagnostic> {
    formula.nodes.iter().filter_map(|node| {
        let ExprKind::Binary(BinaryOp::Eq | BinaryOp::Ne, a, b) = node.kind else {
            return None;
        };
        [(a, b), (b, a)].into_iter().find_map(|(other, literal)| {
            match &formula.nodes[literal].kind {
                ExprKind::Text(text) => never_equal(
                    design,
                    constants,
                    formula,
                    other,
                    (text, formula.nodes[literal].mark),
                ),
                _ => None,
            }
        })
    })
}

fn never_equal(
    design: &Design,
    constants: &Constants,
    formula: &Formula,
    other: ExprId,
    (text, span): (&str, Span),
) -> Option<Diagnostic> {
    if matches!(formula.nodes[other].kind, ExprKind::Text(_)) {
        return None;
    }
    let possible = Search::run(design, formula, other).filter(|found| !found.contains(text))?;
    let names = possible.iter().map(|name| &**name);
    let near = nearest(text, names.clone());
    // A constant is often a switch between variants, so only a plain misspelling of it counts.
    if constants.of_nodes(formula)[other] != Known::Varies
        && !near.is_some_and(|near| is_misspelt(text, near))
    {
        return None;
    }
    let choices = listed(names.map(|name| format!("'{name}'")));
    let warning =
        Diagnostic::new(Code::NeverEqual, span, format!("the other side is never `'{text}'`"))
            .also(formula.nodes[other].span, format!("this has only the values {choices}"));
    let inside = Span { start: span.start + 1, end: span.end - 1, ..span };
    // Doubled or escaped quotes make the span longer than the text, and then no edit is offered.
    let near =
        near.filter(|near| inside.range().len() == text.len() && !near.contains(['\'', '"', '\\']));
    Some(warning.did_you_mean(inside, near, || {
        "compare with one of its values, or remove the comparison".to_owned()
    }))
}

/// Whether two words have the same letters, but for their case and their order, or for a doubled letter.
fn is_misspelt(a: &str, b: &str) -> bool {
    let letters = |word: &str| {
        BTreeSet::from_iter(word.to_lowercase().chars().filter(|c| c.is_alphanumeric()))
    };
    let is_digit = |c: &char| c.is_numeric();
    letters(a) == letters(b) && a.chars().filter(is_digit).eq(b.chars().filter(is_digit))
}

/// Collects the strings that can flow into a node.
struct Search<'a> {
    design: &'a Design,
    pending: Vec<(&'a Formula, ExprId)>,
    seen: FxHashSet<SignalId>,
    found: BTreeSet<Arc<str>>,
}

impl<'a> Search<'a> {
    /// `None` if the node may hold any string.
    fn run(design: &'a Design, formula: &'a Formula, id: ExprId) -> Option<BTreeSet<Arc<str>>> {
        let mut search = Self {
            design,
            pending: vec![(formula, id)],
            seen: FxHashSet::default(),
            found: BTreeSet::new(),
        };
        for _ in 0..MOST_VISITED {
            let Some((formula, id)) = search.pending.pop() else {
                return Some(search.found);
            };
            let mut follow = |operands: &[ExprId]| {
                search.pending.extend(operands.iter().map(|&id| (formula, id)))
            };
            match &formula.nodes[id].kind {
                ExprKind::Text(text) => _ = search.found.insert(text.clone()),
                &ExprKind::Conditional(_, a, b) => follow(&[a, b]),
                &ExprKind::Binary(BinaryOp::Comma, _, value) | &ExprKind::Index(value, _) => {
                    follow(&[value])
                }
                ExprKind::Array(values) | ExprKind::Call(Function::Raw, values) => follow(values),
                &ExprKind::Reference(Reference::Signal(signal)) => search.signal(signal)?,
                &ExprKind::Reference(Reference::Prev(signal)) => {
                    search.start_of(signal)?;
                    search.signal(signal)?;
                }
                _ => return None,
            }
        }
        None
    }

    fn signal(&mut self, id: SignalId) -> Option<()> {
        let signal = &self.design.signals[id];
        // Another instance, or the other mode of simulation, may give these other values.
        if signal.is_external || matches!(signal.role, Role::Parameter | Role::Setting) {
            return None;
        }
        match &signal.definition {
            _ if !self.seen.insert(id) => {}
            Definition::Literal(_) if signal.role == Role::Input => return None,
            Definition::Literal(literal) => self.literal(literal)?,
            Definition::Formula(formula) | Definition::Feed(_, formula) => {
                self.pending.push((formula, formula.root()))
            }
            Definition::External | Definition::Broken => return None,
        }
        Some(())
    }

    /// Adds what a signal's `prev.` starts at.
    fn start_of(&mut self, id: SignalId) -> Option<()> {
        let signal = &self.design.signals[id];
        let has_type_default =
            signal.declared_type.as_ref().is_some_and(|ty| ty.scalar().is_none());
        match &signal.decl.value {
            Some(first) => self.literal(first),
            // An output starts where its node does.
            None if has_type_default || matches!(signal.role, Role::Output | Role::Result) => None,
            None => {
                self.found.insert("".into());
                Some(())
            }
        }
    }

    fn literal(&mut self, literal: &Literal) -> Option<()> {
        match &literal.kind {
            LiteralKind::Text(text) => _ = self.found.insert(text.clone()),
            LiteralKind::Array(items) => items.iter().try_for_each(|item| self.literal(item))?,
            _ => return None,
        }
        Some(())
    }
}

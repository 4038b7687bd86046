//! The values of enums, which are written as strings, and the cases of a `match`.

use std::sync::Arc;

use hwml_model::design::{EnumType, Formula, Reference, Type};
use hwml_model::diagnostic::listed;
use hwml_model::op::Scalar;
use hwml_model::source::Span;
use hwml_model::syntax::{Arms, BinaryOp, ExprId, ExprKind, Function, Label};
use rustc_hash::FxHashSet;

use super::errors::{mismatch, no_such_value};
use super::lattice::{described, with_innermost};
use super::partial::Partial;
use super::{Checker, NodeTypes};
use crate::constants::Known;

impl Checker<'_> {
    /// Where the operands of the node `id` need one type and one is an enum, reads the strings among them as its values.
    pub(super) fn name_values(&mut self, formula: &Formula, id: ExprId, types: &mut NodeTypes) {
        let peers: &[ExprId] = match formula.nodes[id].kind {
            ExprKind::Binary(BinaryOp::Eq | BinaryOp::Ne, a, b)
            | ExprKind::Conditional(_, a, b) => &[a, b],
            ExprKind::Array(ref items) => items,
            ExprKind::Call(Function::Delay | Function::Window, ref arguments) => arguments,
            _ => return,
        };
        if let Some(of) = peers.iter().find_map(|&peer| types[peer].innermost().as_enum()).cloned()
        {
            peers.iter().for_each(|&peer| self.read_as(&of, formula, peer, types));
        }
    }

    /// Gives the node `root` the enum `of` for its type, if it only chooses among constant strings.
    pub(super) fn read_as(
        &mut self,
        of: &Arc<EnumType>,
        formula: &Formula,
        root: ExprId,
        types: &mut NodeTypes,
    ) {
        let (mut nodes, mut pending, mut errors) = (Vec::new(), vec![root], Vec::new());
        while let Some(id) = pending.pop() {
            let (node, mut name) = (&formula.nodes[id], None);
            match node.kind {
                _ if *types[id].innermost() != Type::TEXT && id == root => return,
                // A state that is not inferred yet takes its type from this formula.
                _ if *types[id].innermost() == Type::Unknown => continue,
                ExprKind::Conditional(_, a, b) => pending.extend([a, b]),
                ExprKind::Index(array, _) => pending.push(array),
                ExprKind::Array(ref items) => pending.extend(items),
                ExprKind::Text(ref text) => name = Some((text.clone(), unquoted(node.mark, text))),
                ExprKind::Reference(Reference::Signal(signal)) => {
                    match self.constants.of_signal(signal) {
                        Known::Text(text) => name = Some((text.clone(), node.mark)),
                        _ => return,
                    }
                }
                _ => return,
            }
            if let Some((name, span)) = name.filter(|(name, _)| of.position(name).is_none()) {
                let mut error = no_such_value(of, &name, span);
                // A constant's name is not its text.
                error.fixes.retain(|_| matches!(node.kind, ExprKind::Text(_)));
                errors.push(error);
            }
            nodes.push(id);
        }
        let ty = if errors.is_empty() { Type::Enum(of.clone()) } else { Type::Broken };
        nodes.into_iter().for_each(|id| {
            types[id] = if ty == Type::Broken {
                Type::Broken
            } else {
                with_innermost(&types[id], ty.clone())
            }
        });
        self.errors.extend(errors);
    }

    /// The condition of one arm of a `match`. The first arm checks the labels of all.
    pub(super) fn case(
        &mut self,
        at: &Partial<'_>,
        subject: ExprId,
        arms: &Arms,
        arm: usize,
    ) -> Option<Type> {
        let (ty, span) = (at.of(subject), at.span(subject));
        match ty {
            Type::Broken => None,
            Type::Unknown => Some(Type::BOOL),
            _ if arm > 0 => Some(Type::BOOL),
            Type::Enum(of) => self.labels(Some(of), arms, span),
            Type::Scalar(Scalar::Int) => self.labels(None, arms, span),
            _ => {
                let help = "declare it `int` or as an enum of `_types`; or test it with `?:`";
                self.fail(mismatch(
                    span,
                    format!("`match` needs an enum or an `int`, and this is {}", described(ty)),
                    help,
                ))
            }
        }
    }

    /// Checks the labels for a value of the enum `of`, or for an `int`.
    fn labels(&mut self, of: Option<&EnumType>, arms: &Arms, subject: Span) -> Option<Type> {
        let (before, mut seen) = (self.errors.len(), FxHashSet::default());
        for (label, span) in arms.iter().flatten() {
            let is_covered = seen.contains(&Label::Rest) || !seen.insert(label);
            self.errors.extend(match (label, of) {
                (Label::Name(name), Some(of)) if of.position(name).is_none() => {
                    Some(no_such_value(of, name, unquoted(*span, name)))
                }
                (Label::Name(_), None) => Some(mismatch(
                    *span,
                    "the cases of an `int` are whole numbers",
                    "write the number, or make the value an enum of `_types`",
                )),
                (Label::Int(_), Some(of)) => Some(mismatch(
                    *span,
                    format!("the cases of `{}` are its names", of.name.text),
                    format!("they are {}", listed(of.names())),
                )),
                _ => is_covered.then(|| {
                    mismatch(
                        *span,
                        "an earlier case already covers this one",
                        "remove one of them; `_` goes last",
                    )
                }),
            });
        }
        if self.errors.len() > before {
            return None;
        }
        let missing: Vec<&str> = of
            .iter()
            .flat_map(|of| of.names())
            .filter(|&name| !seen.contains(&Label::Name(name.into())))
            .collect();
        match of {
            _ if seen.contains(&Label::Rest) => Some(Type::BOOL),
            Some(_) if missing.is_empty() => Some(Type::BOOL),
            Some(_) => self.fail(mismatch(
                subject,
                format!("this `match` has no case for {}", listed(missing)),
                "add a case for each, or `_ => …` for the rest",
            )),
            None => self.fail(mismatch(
                subject,
                "a `match` on an `int` needs a case for the rest",
                "add `_ => …`",
            )),
        }
    }
}

/// The place of `text` within `span`, which may include quotes.
fn unquoted(span: Span, text: &str) -> Span {
    let quote = (span.end - span.start).saturating_sub(text.len() as u32) / 2;
    Span { start: span.start + quote, end: span.end - quote, ..span }
}

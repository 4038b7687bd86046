//! Parses a formula, and replaces each path in it by the signal that it names.

use super::Elaborator;
use super::lookup::Viewpoint;
use crate::design::{Formula, Reference, Role};
use crate::diagnostic::{Change, Code, Diagnostic};
use crate::source::{SourceStr, Span};
use crate::syntax::{ExprId, ExprKind, Literal, LiteralKind, Operand, Path, parse_formula};

impl Elaborator<'_, '_> {
    /// Parses and resolves `text`, and reports what is wrong with it.
    pub(super) fn formula(&mut self, from: Viewpoint, text: &SourceStr) -> Formula {
        self.formula_with(from, text, None)
    }

    /// As [`Self::formula`], where the name `value` stands for a wire's source.
    pub(super) fn formula_with(
        &mut self,
        from: Viewpoint,
        text: &SourceStr,
        value: Option<&Formula>,
    ) -> Formula {
        let (formula, reports) = self.try_formula(from, text, value);
        for report in reports {
            self.report(from.scope, report);
        }
        formula
    }

    pub(super) fn try_formula(
        &self,
        from: Viewpoint,
        text: &SourceStr,
        value: Option<&Formula>,
    ) -> (Formula, Vec<Diagnostic>) {
        let (mut formula, mut reports) = (Formula::default(), Vec::new());
        let parsed = parse_formula(text, &self.oracle(from.scope), &mut reports);
        parsed.copy_into(&mut formula, |path, span, into| {
            let is_value = path.segments[0].name == "value" && path.ups == 0;
            let (whole, used) = match value.filter(|_| is_value) {
                Some(source) => (splice(source, path.is_prev, span, into, &mut reports), 1),
                None => {
                    let (kind, used) = self.reference(from, path, span, &mut reports);
                    let named = span.until(path.segments[used - 1].span);
                    (into.push(kind, named, named), used)
                }
            };
            path.segments[used..].iter().fold(whole, |whole, field| {
                into.push(
                    ExprKind::Field(whole, field.name.into()),
                    span.until(field.span),
                    field.span,
                )
            })
        });
        (formula, reports)
    }

    /// The meaning of a path, and how many of its segments that takes.
    fn reference(
        &self,
        from: Viewpoint,
        path: &Path<'_>,
        span: Span,
        reports: &mut Vec<Diagnostic>,
    ) -> (ExprKind<Reference>, usize) {
        match self.lookup(from, path) {
            Ok((Reference::Signal(id), used)) if path.is_prev => {
                return (ExprKind::Reference(Reference::Prev(id)), used);
            }
            Ok(_) if path.is_prev => reports.push(self.needs_own_state(
                from,
                path,
                span,
                "is built in, and has no `prev.`",
            )),
            Err(_)
                if path.is_prev && path.segments.len() > 1 && path.segments[0].name == "prev" =>
            {
                reports.push(self.needs_own_state(
                    from,
                    path,
                    span,
                    "has no `prev.` of its own: `prev.` goes back only one tick",
                ))
            }
            Ok((reference, used)) => return (ExprKind::Reference(reference), used),
            Err(miss) => reports.extend(self.explain(miss, from.scope, path, span)),
        }
        (ExprKind::Broken, path.segments.len())
    }

    /// The error for `prev.` of something that only a signal of its own can remember.
    fn needs_own_state(
        &self,
        from: Viewpoint,
        path: &Path<'_>,
        span: Span,
        reason: &str,
    ) -> Diagnostic {
        let mut name = format!("{}Kept", path.segments.last().map_or("", |last| last.name));
        while self.names[from.scope].members.contains_key(name.as_str()) {
            name.push('_');
        }
        let cell = format!("\"{name}\": {{ \"formula\": \"{path}\", \"state\": true }}");
        let reader = from
            .reader
            .map(|id| &self.design.signals[id])
            .filter(|reader| matches!(reader.role, Role::Cell | Role::Node));
        let changes = reader.map(|reader| {
            [
                Change::AddEntry(reader.span(), cell.clone()),
                Change::Replace(span, format!("prev.{name}")),
            ]
        });
        Diagnostic::new(Code::UnknownReference, span, format!("`{path}` {reason}"))
            .help(format!("add `{cell}`, and read `prev.{name}`"))
            .fix(format!("Add `{name}`"), changes.into_iter().flatten())
    }

    /// A formula that may only name a signal or a part of one; `what` says where it stands.
    pub(super) fn source(
        &mut self,
        from: Viewpoint,
        text: &SourceStr,
        what: &str,
        help: &str,
    ) -> Formula {
        let formula = self.formula(from, text);
        if is_broken(&formula) || formula.only_reference().is_some() {
            return formula;
        }
        let message = format!("{what} must name a signal, and `{}` does not", text.text);
        self.report(
            from.scope,
            Diagnostic::new(Code::UnknownReference, text.span, message).help(help),
        );
        Formula::leaf(ExprKind::Broken, text.span)
    }

    /// A bound of a `range` or a `clamp`.
    pub(super) fn bound(&mut self, from: Viewpoint, bound: &Operand) -> Formula {
        match bound {
            Operand::Formula(text) => self.formula(from, text),
            Operand::Literal(Literal { kind, span }) => match *kind {
                LiteralKind::Int(value) => Formula::leaf(ExprKind::Int(value), *span),
                LiteralKind::Float(value) => Formula::leaf(ExprKind::Float(value), *span),
                _ => Formula::leaf(ExprKind::Broken, *span),
            },
        }
    }
}

pub(super) fn is_broken(formula: &Formula) -> bool {
    formula.nodes.iter().any(|node| matches!(node.kind, ExprKind::Broken))
}

/// Makes each read of a signal, from the node `first` on, a read of the tick before.
pub(super) fn delay(formula: &mut Formula, first: ExprId) {
    for node in formula.nodes.tail_mut(first) {
        if let ExprKind::Reference(Reference::Signal(id)) = node.kind {
            node.kind = ExprKind::Reference(Reference::Prev(id));
        }
    }
}

/// Copies a wire's source to where `value` stands in its transform.
fn splice(
    source: &Formula,
    is_prev: bool,
    span: Span,
    into: &mut Formula,
    reports: &mut Vec<Diagnostic>,
) -> ExprId {
    if is_prev && !matches!(source.only_reference(), None | Some(Reference::Signal(_))) {
        let help = "read the source through a cell, and wire that";
        reports.push(
            Diagnostic::new(Code::UnknownReference, span, "this wire's `value` has no `prev.`")
                .help(help),
        );
        return into.push(ExprKind::Broken, span, span);
    }
    let first = into.nodes.next_id();
    let root = source.copy_into(into, |&reference, _, into| {
        into.push(ExprKind::Reference(reference), span, span)
    });
    for node in into.nodes.tail_mut(first) {
        (node.span, node.mark) = (span, span);
    }
    if is_prev {
        delay(into, first);
    }
    root
}

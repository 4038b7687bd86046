//! Parses a formula, and replaces each path in it by the signal that it names.

use hwml_model::design::{Formula, Reference, Role};
use hwml_model::diagnostic::{Change, Code, Diagnostic};
use hwml_model::source::{SourceStr, Span};
use hwml_model::syntax::{ExprId, ExprKind, Literal, LiteralKind, Operand, Path, parse_formula};

use super::Elaborator;
use super::expand::Expansion;
use super::lookup::Viewpoint;
use super::place::Place;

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
        let (formula, reports) =
            Expansion::new(self, from, false).formula(Place::new(from, value), text);
        for report in reports {
            self.report(from.scope, report);
        }
        formula
    }

    /// Resolves `text` without expanding anything, to see what it names. Nothing is reported.
    pub(super) fn outline(
        &mut self,
        from: Viewpoint,
        text: &SourceStr,
    ) -> (Formula, Vec<Diagnostic>) {
        self.without_mentions(|own| {
            Expansion::new(own, from, true).formula(Place::new(from, None), text)
        })
    }

    /// Adds what `path` names, and the fields that it goes on to.
    pub(super) fn push_reference(
        &self,
        place: &Place<'_>,
        path: &Path<'_>,
        span: Span,
        into: &mut Formula,
        reports: &mut Vec<Diagnostic>,
    ) -> ExprId {
        let (whole, used) = match place.given(path) {
            Some(given) => {
                let named = place.span(span.until(path.segments[0].span));
                (given.push(path.is_prev, named, into, reports), 1)
            }
            None => {
                let (kind, used) = self.reference(place.from, path, span, reports);
                let named = place.span(span.until(path.segments[used - 1].span));
                (into.push(kind, named, named), used)
            }
        };
        path.segments[used..].iter().fold(whole, |whole, field| {
            let [span, mark] = [span.until(field.span), field.span].map(|span| place.span(span));
            into.push(ExprKind::Field(whole, field.name.into()), span, mark)
        })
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
        // `cell.ok` names a signal too, though it stands for an array of several.
        let is_path = || {
            parse_formula(text, &self.oracle(from.scope), &mut Vec::new())
                .only_reference()
                .is_some()
        };
        if formula.is_broken() || formula.only_reference().is_some() || is_path() {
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

//! Resolves the formulas of cells, nodes and outputs, and the `range` and `clamp` of every signal.

use hwml_model::design::{Definition, FeedKind, Formula, Role, SignalId};
use hwml_model::diagnostic::{Change, Code, Diagnostic, listed, nearest};
use hwml_model::sorting::Sorting;
use hwml_model::source::SourceStr;
use hwml_model::syntax::{Body, Bounds, ExprKind, Literal, LiteralKind, Operand};

use super::lookup::Viewpoint;
use super::{Elaborator, Member};

impl Elaborator<'_, '_> {
    pub(super) fn define(&mut self) {
        for id in self.design.signals.ids() {
            let signal = &self.design.signals[id];
            if signal.role == Role::Standby {
                continue;
            }
            let (decl, from) = (
                signal.decl.clone(),
                Viewpoint { reader: Some(id), ..Viewpoint::of(signal.scope) },
            );
            if let Body::BareText(text) = &decl.body {
                self.warn_if_formula(from, text);
            }
            let definition = match &decl.body {
                Body::Constant | Body::BareText(_) => decl.value.clone().map(Definition::Literal),
                // It is text, unless `link` finds it to be an expression.
                Body::Linkage(text) => Some(Definition::Literal(Literal {
                    kind: LiteralKind::Text(text.text.clone()),
                    span: text.span,
                })),
                Body::Formula(text) => Some(Definition::Formula(self.formula(from, text))),
                Body::From(name) => {
                    Some(Definition::Feed(FeedKind::From, self.output_source(id, name)))
                }
                Body::Input(_)
                | Body::Parameter { .. }
                | Body::Assignment(_)
                | Body::Built
                | Body::Broken => None,
            };
            let [range, clamp] =
                [&decl.range, &decl.clamp].map(|bounds| Some(self.bounds(from, bounds.as_ref()?)));
            let signal = &mut self.design.signals[id];
            (signal.range, signal.clamp) = (range, clamp);
            if let Some(definition) = definition {
                signal.definition = definition;
            }
        }
    }

    fn bounds(&mut self, from: Viewpoint, bounds: &Bounds<Operand>) -> Box<Bounds<Formula>> {
        let ends = bounds.ends.each_ref().map(|end| Some(self.bound(from, end.as_ref()?)));
        Box::new(Bounds { ends, span: bounds.span })
    }

    fn warn_if_formula(&mut self, from: Viewpoint, text: &SourceStr) {
        let (formula, _) = self.outline(from, text);
        let reads_another = formula
            .references()
            .any(|(reference, _)| reference.signal().is_none_or(|id| Some(id) != from.reader));
        let reads_own_past = formula.nodes.len() > 1 && formula.references().next().is_some();
        if !formula.is_broken() && (reads_another || reads_own_past) {
            let help = format!(
                "write `{{ \"formula\": \"{0}\" }}` to compute it, or `{{ \"value\": \"{0}\" }}` to keep the text",
                text.text
            );
            let warning = Diagnostic::new(
                Code::TextNotFormula,
                text.span,
                "this is text, though it reads like a formula",
            );
            self.report(
                from.scope,
                warning
                    .help(help)
                    .fix("Compute it", [Change::Nest(text.span, "formula")])
                    .fix("Keep the text", [Change::Nest(text.span, "value")]),
            );
        }
    }

    /// The node or input of its own component that an output shows.
    fn output_source(&mut self, output: SignalId, name: &SourceStr) -> Formula {
        let scope = self.design.signals[output].scope;
        let names = &self.names[scope];
        let head = name.text.split(['.', '[']).next().unwrap_or_default().trim();
        if let Some(Member::Signal(_)) = names.members.get(head) {
            return self.source(
                Viewpoint::of(scope),
                name,
                "an output's `from`",
                "compute the value in a node",
            );
        }
        if !names.is_damaged {
            let mut members: Vec<&str> = names.members.keys().map(|name| &**name).collect();
            members.order();
            let message = format!("{} has no node or input `{}`", self.describe(scope), name.text);
            let error =
                Diagnostic::new(Code::UnknownReference, name.span, message).label("not found");
            let port = &self.design.signals[output].decl;
            let error = match nearest(head, members.iter().copied()) {
                Some(near) => {
                    let entry = format!("\"from\": \"{near}\"");
                    // Without a `from`, the name is the output's own key, which must stay.
                    let change = match name.span == port.name.span
                        && self.design.signals[output].role == Role::Output
                    {
                        true => port.add(&entry),
                        false => (head == &*name.text)
                            .then(|| Change::Replace(name.span, near.to_owned())),
                    };
                    error
                        .help(format!("did you mean `{entry}`?"))
                        .fix(format!("Show `{near}`"), change)
                }
                None => error.help(format!(
                    "set the output's `from` to a node or an input; there are {}",
                    listed(members)
                )),
            };
            self.report(scope, error);
        }
        Formula::leaf(ExprKind::Broken, name.span)
    }
}

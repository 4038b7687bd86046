//! Makes hidden signals of the formulas that only the compiler computes: a `value` that is a formula,
//! and a parameter's `requires`. In both, `dt` is the scope's period.

use super::Elaborator;
use super::lookup::Viewpoint;
use crate::design::{Definition, FeedKind, Formula, Reference, Role, ScopeId, SignalId, Type};
use crate::source::{Name, SourceStr};
use crate::syntax::{BinaryOp, Body, ExprKind, Literal, LiteralKind, SignalDecl};

impl Elaborator<'_, '_> {
    pub(super) fn define_compile_time_formulas(&mut self) {
        for id in self.design.signals.ids() {
            let signal = &self.design.signals[id];
            if signal.decl.value_text.is_none() && signal.decl.requires.is_none() {
                continue;
            }
            let (scope, decl) = (signal.scope, signal.decl.clone());
            // The caller may have given it another value.
            if let (Some(text), Some(Literal { kind: LiteralKind::Text(_), .. })) =
                (&decl.value_text, &decl.value)
            {
                self.define_value(id, text);
            }
            if let Some(text) = &decl.requires {
                let formula = self.at_fixed_rate(scope, text);
                let name = Name { text: "requires".into(), span: text.span };
                let hidden = self.add_hidden(scope, SignalDecl::new(name, Body::Built), formula);
                self.design.signals[hidden].declared_type = Some(Type::BOOL);
                self.design.requirements.push((id, hidden));
            }
        }
    }

    /// Reads the `value` of `id` as a formula, if its `type` rules out a string.
    fn define_value(&mut self, id: SignalId, text: &SourceStr) {
        let signal = &self.design.signals[id];
        let is_its_definition =
            matches!(&signal.definition, Definition::Literal(literal) if literal.span == text.span);
        let (scope, role, decl) = (signal.scope, signal.role, signal.decl.clone());
        let definition = match signal.declared_type.clone() {
            Some(Type::Broken) => Definition::Broken,
            Some(ty) if ty.is_numeric() => {
                let formula = self.at_fixed_rate(scope, text);
                let (type_name, unit) = (decl.type_name.clone(), decl.unit.clone());
                let own = SignalDecl {
                    type_name,
                    unit,
                    ..SignalDecl::new(decl.name.clone(), Body::Built)
                };
                let hidden = self.add_hidden(scope, own, formula);
                self.design.value_formulas.push((id, hidden));
                let value =
                    Formula::leaf(ExprKind::Reference(Reference::Signal(hidden)), text.span);
                match role {
                    Role::Cell | Role::Node => Definition::Formula(value),
                    _ => Definition::Feed(FeedKind::Config, value),
                }
            }
            _ => return,
        };
        if is_its_definition {
            self.design.signals[id].definition = definition;
        }
    }

    fn at_fixed_rate(&mut self, scope: ScopeId, text: &SourceStr) -> Formula {
        let rate = self.design.schedules_around(scope).find_map(|(_, schedule)| schedule.rate);
        let (period, mut fixed) = (1.0 / self.design.settings.tick_rate, Formula::default());
        self.formula(Viewpoint::of(scope), text).copy_into(&mut fixed, |&reference, span, into| {
            let mut push = |kind| into.push(kind, span, span);
            let kind = match (reference, rate) {
                (Reference::Dt, None) => {
                    ExprKind::Amount(period, Name { text: "s".into(), span }.into())
                }
                (Reference::Dt, Some(rate)) => {
                    let [one, rate] =
                        [ExprKind::Float(1.0), ExprKind::Reference(Reference::Signal(rate))]
                            .map(&mut push);
                    ExprKind::Binary(BinaryOp::Div, one, rate)
                }
                _ => ExprKind::Reference(reference),
            };
            push(kind)
        });
        fixed
    }
}

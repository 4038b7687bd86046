//! Makes hidden signals of the formulas that only the compiler computes: a `value` that is a formula,
//! and a parameter's `requires`. In both, `dt` is the scope's period.

use hwml_model::design::{Definition, FeedKind, Formula, Reference, Role, ScopeId, SignalId, Type};
use hwml_model::source::{Name, SourceStr};
use hwml_model::syntax::{BinaryOp, ExprKind, Literal, LiteralKind, SignalDecl};

use super::Elaborator;
use super::lookup::Viewpoint;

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
                let hidden = self.add_hidden(scope, SignalDecl::built(name), formula);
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
                let own = SignalDecl { type_name, unit, ..SignalDecl::built(decl.name.clone()) };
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

    /// Resolves `text`, with `1 s * (1 Hz / rate)` for `dt`, which is a constant in seconds.
    fn at_fixed_rate(&mut self, scope: ScopeId, text: &SourceStr) -> Formula {
        let own_rate = self.design.rate_of(scope);
        let (tick_rate, mut fixed) = (self.design.settings.tick_rate, Formula::default());
        self.formula(Viewpoint::of(scope), text).copy_into(&mut fixed, |&reference, span, into| {
            let mut push = |kind| into.push(kind, span, span);
            if reference != Reference::Dt {
                return push(ExprKind::Reference(reference));
            }
            let amount = |value, unit: &str| {
                ExprKind::Amount(value, Name { text: unit.into(), span }.into())
            };
            let rate = own_rate.map_or(amount(tick_rate, "Hz"), |rate| {
                ExprKind::Reference(Reference::Signal(rate))
            });
            let [second, hertz, rate] = [amount(1.0, "s"), amount(1.0, "Hz"), rate].map(&mut push);
            let share = push(ExprKind::Binary(BinaryOp::Div, hertz, rate));
            push(ExprKind::Binary(BinaryOp::Mul, second, share))
        });
        fixed
    }
}

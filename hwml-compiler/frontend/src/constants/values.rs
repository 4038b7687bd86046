//! Puts the results of `value` formulas into the design, and checks what parameters require.

use std::sync::Arc;

use hwml_model::design::{Definition, Design, Reference, SignalId, Type};
use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::profile::RealType;
use hwml_model::source::Span;
use hwml_model::syntax::{Literal, LiteralKind};

use super::{Constants, Known};

impl Constants {
    /// Reports each parameter that fails its `requires`.
    pub fn check_requirements(&self, design: &Design, diagnostics: &mut Diagnostics) {
        for &(id, condition) in &design.requirements {
            if *self.of_signal(condition) != Known::Int(0) {
                continue;
            }
            let (parameter, condition) = (&design.signals[id], design.signals[condition].span());

            let value = self
                .of_signal(id)
                .number()
                .map_or("have this value".to_owned(), |value| format!("be {value}"));
            let message = format!("the parameter `{}` cannot {value}", parameter.name());
            let help = parameter.decl.desc.as_deref().unwrap_or("change the value");
            let error = Diagnostic::new(Code::BadParam, parameter.value_span(), message)
                .also(condition, "this must hold");
            design.report(id, error.help(help), diagnostics);
        }
    }

    /// Makes each `value` formula a literal. Like one that is written out, it is rounded to the profile once.
    pub fn fill_in_values(&self, design: &mut Design, real: RealType) {
        for (id, hidden) in design.value_formulas.clone() {
            let (known, span) = (self.of_signal(hidden), design.signals[hidden].value_span());
            let signal = &mut design.signals[id];
            let value = signal
                .declared_type
                .as_ref()
                .and_then(|ty| literal(&known.without_dust(real), ty, span));
            if signal.formula().and_then(|formula| formula.only_reference())
                == Some(&Reference::Signal(hidden))
            {
                signal.definition = value.clone().map_or(Definition::Broken, Definition::Literal);
            }
            Arc::make_mut(&mut signal.decl).value = value;
        }
    }

    /// Reports the `value` formulas and the requirements that have no result, unless they `have_errors`.
    pub fn report_uncomputed(
        &self,
        design: &Design,
        have_errors: impl Fn(SignalId) -> bool,
        diagnostics: &mut Diagnostics,
    ) {
        let values = design
            .value_formulas
            .iter()
            .filter(|&&(id, _)| design.signals[id].decl.value.is_none());
        let conditions = design
            .requirements
            .iter()
            .filter(|&&(_, hidden)| self.of_signal(hidden).number().is_none());
        for &(_, hidden) in values.chain(conditions).filter(|&&(_, hidden)| !have_errors(hidden)) {
            let Some(formula) = design.signals[hidden].formula() else { continue };
            let error = match self.of_signal(hidden) {
                Known::Broken => continue,
                Known::Varies => self
                    .varying(Code::TypeMismatch, formula, "this formula must be constant")
                    .help("use numbers, constants and parameters; what each tick computes goes in `formula`"),
                _ => Diagnostic::new(Code::TypeMismatch, formula.span(), "this formula has no value before the first tick")
                    .help("look for NaN, a singular matrix or an index outside its array; a struct cannot be read here"),
            };
            design.report(hidden, error, diagnostics);
        }
    }
}

fn literal(known: &Known, ty: &Type, span: Span) -> Option<Literal> {
    let kind = match (known, ty) {
        (Known::Array(items), Type::Array(array)) if items.len() == array.length => {
            LiteralKind::Array(
                items
                    .iter()
                    .map(|item| literal(item, &array.element, span))
                    .collect::<Option<_>>()?,
            )
        }
        (_, Type::Array(_)) => return None,
        (&Known::Int(value), _) if *ty == Type::BOOL => LiteralKind::Bool(value != 0),
        (&Known::Int(value), _) => LiteralKind::Int(value),
        (&Known::Real(value), _) if !value.is_nan() => LiteralKind::Float(value),
        _ => return None,
    };
    Some(Literal { kind, span })
}

//! Reads the values that a test's `vary` may draw, in the type and the unit of what it varies.

use hwml_model::design::{ROOT, Varied};
use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::source::Span;
use hwml_model::syntax::{Literal, LiteralKind, Operand, SpreadDecl};
use hwml_rt::sweep::Spread;

use super::Elaborator;
use super::changes::Target;
use super::given_values::{Holds, floated};

impl Elaborator<'_, '_> {
    pub(super) fn varied(&mut self, target: &Target, decl: &SpreadDecl) -> Option<Varied> {
        let (spread, if_whole, choices) = match decl {
            SpreadDecl::Each(operands) => {
                let choices =
                    Vec::from_iter(operands.iter().map(|value| self.value_for(target, value)));
                let mut choices: Vec<Literal> = choices.into_iter().collect::<Option<_>>()?;
                if choices.iter().any(|choice| matches!(choice.kind, LiteralKind::Float(_))) {
                    choices = choices.iter().map(floated).collect();
                }
                (Spread::Each(choices.len()), None, choices)
            }
            SpreadDecl::Uniform(ends) => {
                let [(low, least), (high, most)] = self.two_numbers(target, ends, false)?;
                if low > high || least > most && least.and(most).is_some() {
                    let span = ends[0].span().to(ends[1].span());
                    return self.refuse(
                        span,
                        "the low end is above the high one",
                        "write `[low, high]`",
                    );
                }
                let whole = least.zip(most).map(|(least, most)| Spread::Whole(least, most));
                match whole.filter(|_| self.holds(target) == Holds::Int) {
                    Some(whole) => (whole, None, Vec::new()),
                    None => (Spread::Uniform(low, high), whole, Vec::new()),
                }
            }
            SpreadDecl::Normal(_) if self.holds(target) == Holds::Int => {
                let message =
                    format!("`{}` is an `int`, so it cannot be normal", self.path_of(target));
                return self.refuse(
                    target.span,
                    &message,
                    "write `[low, high]`, or list values in `each`",
                );
            }
            SpreadDecl::Normal(pair) => match self.two_numbers(target, pair, true)? {
                [(mean, _), (deviation @ 0.0.., _)] => {
                    (Spread::Normal(mean, deviation), None, Vec::new())
                }
                _ => {
                    return self.refuse(
                        pair[1].span(),
                        "a deviation cannot be negative",
                        "write `[mean, deviation]`",
                    );
                }
            },
        };
        Some(Varied {
            signal: target.signal,
            part: target.part(),
            spread,
            if_whole,
            choices,
            carrier: None,
        })
    }

    /// Each number, and the same as an `int` if it is one.
    fn two_numbers(
        &mut self,
        target: &Target,
        pair: &[Operand; 2],
        ends_with_difference: bool,
    ) -> Option<[(f64, Option<i64>); 2]> {
        if !matches!(self.holds(target), Holds::Float | Holds::Int | Holds::Number) {
            let message =
                format!("`{}` is no number, so it has no distribution", self.path_of(target));
            return self.refuse(target.span, &message, "list its values: `{ \"each\": […] }`");
        }
        let mut number = |operand: &Operand, is_difference: bool| match self
            .value_or_difference(target, operand, is_difference)?
            .kind
        {
            LiteralKind::Int(whole) => Some((whole as f64, Some(whole))),
            LiteralKind::Float(number) if number.is_finite() => Some((number, None)),
            _ => self.refuse(
                operand.span(),
                "this must be a finite number",
                "write one such as `2.5`",
            ),
        };
        let (first, second) = (number(&pair[0], false), number(&pair[1], ends_with_difference));
        Some([first?, second?])
    }

    fn refuse<T>(&mut self, span: Span, message: &str, help: &str) -> Option<T> {
        self.report(ROOT, Diagnostic::new(Code::Schema, span, message).help(help));
        None
    }
}

//! Checks the arguments that are durations, and finds what makes each of them seconds.

use hwml_model::diagnostic::{Change, Code, Diagnostic};
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind};
use hwml_model::unit_system::Exponent;

use super::catalog::UnitId;
use super::formula::Walk;
use super::quantity::{Basis, Quantity};

impl Walk<'_, '_> {
    /// Checks `argument` of the call `id`. Where it `may_count`, a number without a unit is a count of ticks.
    pub fn duration(&mut self, id: ExprId, argument: ExprId, may_count: bool) {
        let (call, span) = (self.operator(id), self.span(argument));
        let found = match self.with_open_factors_as_counts(argument) {
            Quantity::Known(found) => found,
            Quantity::Open | Quantity::Literal(_) if !may_count => {
                return self.report_bare_duration(id, argument);
            }
            Quantity::Open | Quantity::Literal(_) | Quantity::Broken | Quantity::Items(_) => return,
        };
        let (message, help) = match self.checker.catalog.conversion(found.unit, UnitId::SECOND) {
            // `dt` is in seconds whatever multiplies it, but `wait_ms / 1000` may be meant as seconds already.
            Ok(conversion)
                if found.basis != Basis::Clock
                    && conversion.factor != 1.0
                    && found.readings.converts_by(1.0 / conversion.factor) =>
            {
                (
                    format!(
                        "the literals here may already convert {} to seconds, and `{call}` would convert again",
                        self.unit(&found)
                    ),
                    "drop the literals; or, if they are a factor, give that a name and the `units` `1`",
                )
            }
            Ok(conversion) => return self.findings.calls.push((id, self.span(id), conversion)),
            Err(_) if may_count && self.checker.catalog.same_dimension(found.unit, UnitId::ONE) => {
                return;
            }
            Err(_) => (
                format!("`{call}` needs a duration, but has {}", self.unit(&found)),
                "write a time, such as `200 ms`",
            ),
        };
        let error = self.with_origins(Diagnostic::new(Code::UnitMismatch, span, message), argument);
        self.findings.diagnostics.push(error.help(help));
    }

    /// The quantity of a duration. In `blinks * 20 ms`, a factor without a unit can only be a count.
    fn with_open_factors_as_counts(&mut self, duration: ExprId) -> Quantity {
        let (mut product, mut factors) = (Quantity::NUMBER, vec![(duration, false)]);
        while let Some((id, divides)) = factors.pop() {
            match (&self.values[id].quantity, &self.formula.nodes[id].kind) {
                (Quantity::Open, &ExprKind::Binary(op @ (BinaryOp::Mul | BinaryOp::Div), a, b)) => {
                    factors.extend([(a, divides), (b, divides != (op == BinaryOp::Div))]);
                }
                (Quantity::Open, _) => {}
                (known, _) if id == duration => return known.clone(),
                (known, _) => {
                    let power = if divides { Exponent::MINUS_ONE } else { Exponent::ONE };
                    product = product.times(known, power, &mut self.checker.catalog);
                }
            }
        }
        product
    }

    fn report_bare_duration(&mut self, id: ExprId, argument: ExprId) {
        let (span, text) = (self.span(argument), self.text(argument));
        let error = Diagnostic::new(
            Code::UnitMismatch,
            span,
            format!("`{}` needs a duration, and this has no unit", self.operator(id)),
        );
        let followed_by = |words: &str| [Change::Replace(span.back(), words.to_owned())];
        let is_number =
            matches!(self.formula.nodes[argument].kind, ExprKind::Int(_) | ExprKind::Float(_))
                && !self.formula.is_parenthesized(argument);
        let is_in_formula = self.span(id) != span
            || self.checker.sources.file(span.file).yaml_string(span).is_some();
        self.findings.diagnostics.push(match is_number {
            true => {
                let error = error.help(format!("write `{text} s` for seconds, `{text} ms` for milliseconds, or `{text} * dt` for ticks"));
                let fixes = [("Seconds", " s"), ("Milliseconds", " ms"), ("Ticks", " * dt")].into_iter().filter(|_| is_in_formula);
                fixes.fold(error, |error, (title, words)| error.fix(title, followed_by(words)))
            }
            false => error.help("declare `units` of time on what it reads, or multiply it by `1 s` or by `dt`"),
        });
    }
}

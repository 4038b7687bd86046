//! The message and the help of each unit error.

use super::agree::{Clash, turns};
use super::catalog::UnitId;
use super::convert::Refusal;
use super::fixes::{self, Operand};
use super::formula::Walk;
use super::quantity::{Basis, Measure};
use crate::design::{Definition, FeedKind, Signal};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{ExprId, ExprKind, Function};
use crate::unit_system::{Conversion, ConversionError, Exponent};

impl Walk<'_, '_> {
    pub fn report_clash(&mut self, id: ExprId, [left, right]: [ExprId; 2], clash: &Clash) {
        let [a, b] = &**clash;
        let (operator, reason) = (self.operator(id), self.difference(a, b));
        let message = format!(
            "`{operator}` needs one unit, but has {} and {}: {reason}",
            self.unit(a),
            self.unit(b)
        );
        let error = self.at_operator(id, message, &[(left, a), (right, b)]);
        if self.checker.sources.file(error.span.file).path.is_none() {
            return self.report_at_feed(error);
        }
        // `speed + position` lacks `* dt` far more often than `/ dt`; and the clock has no declaration to match.
        let lacks_dt =
            matches!(fixes::with_dt(a, b, &mut self.checker.catalog), Some((Exponent::ONE, _)));
        let is_table = matches!(self.formula.nodes[id].kind, ExprKind::Call(Function::Interp, _));
        let mends_left = !is_table && (lacks_dt || a.basis == Basis::Clock);
        let help = if mends_left {
            self.mend(left, Some(id), a, b)
        } else {
            self.mend(right, Some(id), b, a)
        };
        self.push(error, help);
    }

    /// Moves an error in the built-in library, which no one can open or edit, to what feeds it.
    fn report_at_feed(&mut self, mut error: Diagnostic) {
        if let Some((feed, label)) = error.others.pop() {
            (error.span, error.label) = (feed, Some(label));
        }
        self.push(
            error,
            "give the element's inputs one unit where you feed them, as with `to()`".to_owned(),
        );
    }

    pub fn report_mixed_array(&mut self, id: ExprId, array: ExprId, clash: &Clash) {
        let (operator, [a, b]) =
            (self.operator(id), clash.each_ref().map(|measure| self.unit(measure)));
        let message = format!(
            "`{operator}` may pick any element of this array, but they are in {a} and in {b}"
        );
        let error = self.with_origins(self.at_operator(id, message, &[]), array);
        self.push(error, "give the elements one unit, with `to()` or `raw()`".to_owned());
    }

    pub fn report_impure(&mut self, id: ExprId, argument: ExprId, found: &Measure) {
        let is_angle = !self.checker.catalog.unit(found.unit).angle().is_zero();
        let needed = match self.formula.nodes[id].kind {
            ExprKind::Call(Function::Sin | Function::Cos | Function::Tan, _) => {
                "`rad` or a pure number"
            }
            _ => "a pure number here",
        };
        let message =
            format!("`{}` needs {needed}, but has {}", self.operator(id), self.unit(found));
        let error = self.at_operator(id, message, &[(argument, found)]);
        let wanted =
            Measure::plain(if is_angle { UnitId::RADIAN } else { UnitId::ONE }, Basis::Other);
        let help = if self.checker.catalog.same_dimension(found.unit, wanted.unit) {
            self.mend(argument, Some(id), found, &wanted)
        } else {
            let (text, unit) = (self.text(argument), self.unit(found));
            format!(
                "divide it by a named constant in {unit}; or, to take the bare number, write `raw({text})` in place of `{text}`"
            )
        };
        self.push(error, help);
    }

    pub fn report_varying_power(
        &mut self,
        id: ExprId,
        base: ExprId,
        exponent: ExprId,
        found: &Measure,
    ) {
        let message =
            format!("a power of {} has a unit only if its exponent is constant", self.unit(found));
        let error = self
            .at_operator(id, message, &[(base, found)])
            .also(self.span(exponent), "not constant");
        self.push(
            error,
            format!(
                "to raise the bare number, write `raw({0})` in place of `{0}`",
                self.text(base)
            ),
        );
    }

    pub fn report_declared(&mut self, signal: &Signal, is_connection: bool, clash: &Clash) {
        let [wanted, found] = &**clash;
        let what = match signal.definition {
            _ if is_connection => "its source is",
            Definition::Feed(FeedKind::Config, _) => "its `config` gives",
            _ => "its formula gives",
        };
        let (declared, given, reason) =
            (self.unit(wanted), self.unit(found), self.difference(wanted, found));
        let message =
            format!("`{}` is declared {declared}, but {what} {given}: {reason}", signal.name());
        let error = self.at_formula(message, signal, [wanted, found]);
        let catalog = &mut self.checker.catalog;
        let help = if !is_connection {
            self.mend(self.formula.root(), None, found, wanted)
        } else if catalog.conversion(found.unit, wanted.unit).is_ok() {
            let unit = catalog.unit(found.unit).to_string();
            let source = self.text(self.formula.root());
            format!(
                "a connection converts only between declared units: declare `{source}` with `\"units\": \"{unit}\"`"
            )
        } else {
            self.connection_help(signal, found, wanted)
        };
        self.push(error, help);
    }

    pub fn report_connection(
        &mut self,
        signal: &Signal,
        found: &Measure,
        wanted: &Measure,
        error: &ConversionError,
    ) {
        let error = self.at_formula(
            format!("`{}` cannot be fed from here: {error}", signal.name()),
            signal,
            [wanted, found],
        );
        let help = self.connection_help(signal, found, wanted);
        self.push(error, help);
    }

    fn connection_help(&mut self, signal: &Signal, found: &Measure, wanted: &Measure) -> String {
        let catalog = &mut self.checker.catalog;
        if let Some(help) = fixes::celsius_slip([found, wanted], catalog) {
            return help;
        }
        let turn = turns(found, wanted, catalog).0;
        let (factors, constant) = if turn != 1.0 && catalog.same_dimension(found.unit, wanted.unit)
        {
            (
                fixes::times(catalog.scale(found.unit) * turn / catalog.scale(wanted.unit)),
                String::new(),
            )
        } else {
            (
                "* gain".to_owned(),
                format!(", with a named constant: {}", fixes::gain(found, wanted, catalog)),
            )
        };
        let source = self.text(self.formula.root());
        match signal.definition {
            Definition::Feed(FeedKind::From, _) => {
                format!("take it from a node that computes `{source} {factors}`{constant}")
            }
            _ => format!(
                "bind it to `{source} {factors}`, or give the wire `\"transform\": \"value {factors}\"`{constant}"
            ),
        }
    }

    pub fn report_bound(&mut self, signal: &Signal, clash: &Clash) {
        let [wanted, found] = &**clash;
        let (own, bound, reason) =
            (self.unit(wanted), self.unit(found), self.difference(wanted, found));
        let message = format!(
            "`{}` is in {own}, but this bound of it is in {bound}: {reason}",
            signal.name()
        );
        let error = self.at_formula(message, signal, [wanted, found]);
        let help = self.mend(self.formula.root(), None, found, wanted);
        self.push(error, help);
    }

    pub fn report_refusal(
        &mut self,
        id: ExprId,
        argument: ExprId,
        found: &Measure,
        target: UnitId,
        refusal: Refusal,
    ) {
        let wanted = self.checker.measure(target);
        let (from, to) = (self.unit(found), self.unit(&wanted));
        let (call, text) = (self.text(id), self.text(argument));
        let (message, help) = match refusal {
            Refusal::Units(error) => {
                let catalog = &self.checker.catalog;
                let help = if error.only_angles_differ && turns(found, &wanted, catalog).0 == 1.0 {
                    format!(
                        "say how large the angle is: multiply by a named constant, {}",
                        fixes::gain(found, &wanted, &mut self.checker.catalog)
                    )
                } else {
                    let operand = Operand { is_held_tightly: true, ..self.quote(argument, None) };
                    let help = fixes::help(&operand, found, &wanted, &mut self.checker.catalog);
                    help.replacen(
                        &format!("in place of `{text}`"),
                        &format!("in place of `{call}`"),
                        1,
                    )
                };
                (error.to_string(), help)
            }
            Refusal::Twice => (
                format!(
                    "the literals here already turn {from} into another unit, so `to` {to} would convert twice"
                ),
                format!("drop the literals; or write `({text})` in place of `{call}`"),
            ),
            Refusal::LevelOrInterval => (
                format!(
                    "`to` cannot tell whether this {from} is a temperature, which takes an offset in {to}, or a difference"
                ),
                format!(
                    "if it is a temperature, put it in a signal declared {from} and convert that; a difference fits `degC` and `K` as it is"
                ),
            ),
        };
        let error = self.at_operator(id, message, &[(argument, found)]);
        self.push(error, help);
    }

    pub fn report_open_conversion(&mut self, id: ExprId, argument: ExprId) {
        let error = self.at_operator(id, "`to` has no unit to convert from".to_owned(), &[]);
        let help = "declare `units` on every signal and constant in it, or put it in a signal that declares them";
        self.push(error.also(self.span(argument), "this has no unit"), help.to_owned());
    }

    pub fn note_kilograms(&mut self, id: ExprId, conversion: &Conversion) {
        if conversion.kg_as_force {
            let message =
                "`kg` is a mass; converted to or from a force it is read as `kgf`, 9.80665 N";
            let warning = Diagnostic::new(Code::KgAsForce, self.span(id), message);
            self.push(warning, "if a force is meant, write `kgf` for `kg`".to_owned());
        }
    }
}

//! The units of the built-in functions, and of powers.

use hwml_model::source::Name;
use hwml_model::syntax::{ExprId, ExprKind, Function};
use hwml_model::unit_system::Exponent;

use super::agree::fits;
use super::catalog::UnitId;
use super::convert::conversion;
use super::formula::Walk;
use super::quantity::{Basis, Measure, Quantity};
use super::temperature::{Heat, Meeting};
use crate::constants::Known;

impl Walk<'_, '_> {
    pub fn call(&mut self, id: ExprId, function: Function, arguments: &[ExprId]) -> Quantity {
        use Function as F;
        let Some(&first) = arguments.first() else { return Quantity::NUMBER };
        let radians = Quantity::Known(Measure::plain(UnitId::RADIAN, Basis::Other));
        let seconds = Quantity::Known(Measure::plain(UnitId::SECOND, Basis::Clock));
        match function {
            F::Float => self.values[first].quantity.clone(),
            F::Abs => self.operand(first).with_heat(Heat::without_doubt),
            F::Floor | F::Ceil | F::Round | F::Trunc | F::Int => self.operand(first),
            F::Sign => Quantity::NUMBER,
            F::Raw => Quantity::Open,
            F::Min | F::Max | F::Hypot => self.agreeing(id, arguments, Meeting::Choice),
            F::Clamp | F::Deadband | F::Wrap => self.agreeing(id, arguments, Meeting::Limit),
            F::Lowpass | F::Lerp => {
                self.need_pure(id, arguments[2]);
                let meeting = if function == F::Lerp { Meeting::Choice } else { Meeting::Limit };
                self.agreeing(id, &arguments[..2], meeting)
            }
            F::Sqrt => self.values[first].quantity.power(Exponent::HALF, &mut self.checker.catalog),
            F::Pow => self.power(id, first, arguments[1]),
            F::Exp
            | F::Log
            | F::Log2
            | F::Log10
            | F::Sin
            | F::Cos
            | F::Tan
            | F::Sinh
            | F::Cosh
            | F::Tanh => {
                self.need_pure(id, first);
                Quantity::NUMBER
            }
            F::Asin | F::Acos | F::Atan => {
                self.need_pure(id, first);
                radians
            }
            F::Atan2 => {
                self.agreeing(id, arguments, Meeting::Choice);
                radians
            }
            F::Interp => {
                self.agreeing(id, &[arguments[1], first], Meeting::Choice);
                self.any_element(id, arguments[2]).named(&self.checker.catalog)
            }
            F::Interp2 => {
                self.agreeing(id, &[arguments[2], first], Meeting::Choice);
                self.agreeing(id, &[arguments[3], arguments[1]], Meeting::Choice);
                self.any_element(id, arguments[4]).named(&self.checker.catalog)
            }
            F::To => self.to(id, first, arguments[1]),
            F::Wrapdiff => self.agreeing(id, &arguments[..2], Meeting::Subtraction),
            F::Rising | F::Falling | F::Changed | F::Noise | F::Uniform => Quantity::NUMBER,
            F::Elapsed => seconds,
            F::Derivative => {
                self.operand(first).times(&seconds, Exponent::MINUS_ONE, &mut self.checker.catalog)
            }
            F::Held | F::Recently | F::After | F::For => {
                self.duration(id, arguments[arguments.len() - 1], function == F::For);
                Quantity::NUMBER
            }
            F::Delay | F::Window => {
                self.duration(id, arguments[1], true);
                let values = Vec::from_iter(arguments.iter().copied().step_by(2));
                let each = self.agreeing(id, &values, Meeting::Limit);
                if function == F::Window { self.common(each) } else { each }
            }
            F::Sum
            | F::Mean
            | F::Least
            | F::Greatest
            | F::Median
            | F::Any
            | F::All
            | F::Norm
            | F::Argmin
            | F::Argmax
            | F::Dot
            | F::Cross
            | F::Transpose
            | F::Inv
            | F::Solve
            | F::Eye
            | F::Zeros
            | F::Diag
            | F::Expm
            | F::Product
            | F::Slice => self.array_call(id, function, arguments),
            F::Len | F::Comprehension | F::Own => Quantity::Broken,
            F::BufferItem => self.operand(first),
            F::BufferCount | F::BufferDropped => Quantity::Open,
        }
    }

    fn is_pure(&self, measure: &Measure) -> bool {
        let fits = |unit| fits(measure, &Measure::plain(unit, Basis::Other), &self.checker.catalog);
        fits(UnitId::ONE) || fits(UnitId::RADIAN)
    }

    fn need_pure(&mut self, id: ExprId, argument: ExprId) {
        self.convert_to_pure(argument);
        let all = self.operand(argument);
        let each =
            if let Quantity::Items(items) = &all { &**items } else { std::slice::from_ref(&all) };
        let is_impure =
            |item: &&Quantity| matches!(item, Quantity::Known(found) if !self.is_pure(found));
        if let Some(Quantity::Known(found)) = each.iter().find(is_impure) {
            self.report_impure(id, argument, found);
        }
    }

    pub fn power(&mut self, id: ExprId, base: ExprId, exponent: ExprId) -> Quantity {
        self.need_pure(id, exponent);
        let constant = self.number(exponent);
        match (self.operand(base), constant) {
            (Quantity::Literal(readings), Some(power)) => Quantity::Literal(readings.power(power)),
            (Quantity::Literal(_), None) => Quantity::NUMBER,
            (Quantity::Known(found), _) => match constant.and_then(Exponent::near) {
                Some(power) => self.values[base].quantity.power(power, &mut self.checker.catalog),
                None if self.is_pure(&found) => Quantity::NUMBER,
                None if self.known[exponent] != Known::Varies => Quantity::Open,
                None => {
                    self.report_varying_power(id, base, exponent, &found);
                    Quantity::Broken
                }
            },
            (items @ Quantity::Items(_), _) => match constant.and_then(Exponent::near) {
                Some(power) => items.power(power, &mut self.checker.catalog),
                None => Quantity::Open,
            },
            (other, _) => other,
        }
    }

    fn to(&mut self, id: ExprId, argument: ExprId, unit: ExprId) -> Quantity {
        let node = &self.formula.nodes[unit];
        // The types stage reports a unit that is no string literal.
        let ExprKind::Text(text) = &node.kind else {
            return Quantity::Broken;
        };
        let name = Name { text: text.clone(), span: node.span };
        let Some(target) = self.checker.read(&name, &mut self.findings.diagnostics) else {
            return Quantity::Broken;
        };
        let mut result = self.checker.measure(target);
        match self.any_element(id, argument) {
            Quantity::Known(found) => match conversion(&found, target, &self.checker.catalog) {
                Ok(conversion) => {
                    self.note_kilograms(id, &conversion);
                    self.findings.calls.push((id, self.formula.nodes[id].span, conversion));
                    self.check_conversion(argument, &found, target);
                    if !found.heat.is_temperature() && !result.heat.is_difference() {
                        result.heat = found.heat.without_doubt();
                    }
                }
                Err(refusal) => self.report_refusal(id, argument, &found, target, refusal),
            },
            Quantity::Open | Quantity::Literal(_) => self.report_open_conversion(id, argument),
            Quantity::Broken | Quantity::Items(_) => {}
        }
        Quantity::Known(result)
    }
}

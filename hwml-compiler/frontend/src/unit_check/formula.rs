//! The unit of each node of one formula.

use std::sync::Arc;

use hwml_model::design::{Formula, Reference, SignalId, StructType, Type};
use hwml_model::ids::IdVec;
use hwml_model::source::Name;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Function, UnaryOp};
use hwml_model::unit_system::Exponent;
use rustc_hash::FxHashSet;

use super::agree::{fits, meet};
use super::catalog::UnitId;
use super::convert::conversion;
use super::quantity::{Basis, Measure, Quantity};
use super::readings::Readings;
use super::temperature::{Heat, Meeting};
use super::{Checker, Findings, Inferred};
use crate::constants::Known;

/// One pass over a formula.
pub struct Walk<'a, 'd> {
    pub checker: &'a mut Checker<'d>,
    pub findings: &'a mut Findings,
    /// The signal whose formula or bound this is.
    pub signal: SignalId,
    pub formula: &'a Formula,
    pub values: IdVec<ExprId, Inferred>,
    pub known: IdVec<ExprId, Known>,
    /// The nodes whose unit comes only from amounts, and which so take the unit that they meet.
    pub amounts: FxHashSet<ExprId>,
    /// The amounts that have turned out to be differences of temperature.
    pub differences: FxHashSet<ExprId>,
}

/// The struct that a value of this type is, or is an array of.
pub fn structure_of(ty: &Type) -> Option<Arc<StructType>> {
    match ty.innermost() {
        Type::Struct(fields) => Some(fields.clone()),
        _ => None,
    }
}

impl<'a, 'd> Walk<'a, 'd> {
    pub fn run(
        checker: &'a mut Checker<'d>,
        findings: &'a mut Findings,
        signal: SignalId,
        formula: &'a Formula,
    ) -> Self {
        let (values, known) =
            (IdVec::with_capacity(formula.nodes.len()), checker.constants.of_nodes(formula));
        let (amounts, differences) = Default::default();
        let mut walk =
            Self { checker, findings, signal, formula, values, known, amounts, differences };
        for id in formula.nodes.ids() {
            let value = walk.value(id);
            walk.values.push(value);
            walk.note_amount(id);
        }
        walk.check_scale_factors();
        walk
    }

    pub fn operand(&self, id: ExprId) -> Quantity {
        self.values[id].quantity.settled()
    }

    /// The value of a node, if it is a finite constant.
    pub fn number(&self, id: ExprId) -> Option<f64> {
        self.known[id].number().filter(|value| value.is_finite())
    }

    fn value(&mut self, id: ExprId) -> Inferred {
        let kind = &self.formula.nodes[id].kind;

        match *kind {
            ExprKind::Reference(Reference::Signal(signal) | Reference::Prev(signal)) => {
                self.checker.values[signal].clone()
            }
            ExprKind::Reference(Reference::Dt | Reference::Time) => Inferred {
                is_declared: true,
                ..Inferred::of(Quantity::Known(Measure::plain(UnitId::SECOND, Basis::Clock)))
            },
            ExprKind::Field(whole, ref name) => {
                let mut value = self.values[whole].clone();
                let Some(structure) = value.structure.take() else {
                    return value;
                };
                let Some(field) = structure.field(name) else {
                    return Inferred::of(Quantity::Broken);
                };
                value.structure = structure_of(&field.ty);
                if let Some(quantity) = self.checker.declared(&field.decl) {
                    (value.quantity, value.is_declared) = (quantity, true);
                }
                value
            }
            ExprKind::Index(whole, index) => {
                let value = self.values[whole].clone();
                Inferred { quantity: self.element(id, whole, index), ..value }
            }
            _ => {
                let structure = kind
                    .operands()
                    .filter_map(|operand| self.values[operand].structure.as_ref())
                    .last();
                Inferred { structure: structure.cloned(), ..Inferred::of(self.quantity(id)) }
            }
        }
    }

    fn quantity(&mut self, id: ExprId) -> Quantity {
        let constant = self.number(id);
        let as_literal =
            || Quantity::Literal(constant.map_or(Readings::Plain, Readings::of_literal));
        let quantity = match self.formula.nodes[id].kind {
            ExprKind::Reference(Reference::Tick)
            | ExprKind::Text(_)
            | ExprKind::Unary(UnaryOp::BitNot, _) => Quantity::Open,
            ExprKind::Unary(UnaryOp::Neg, a) => {
                self.values[a].quantity.with_heat(|heat| heat.scaled(Some(-1.0)))
            }
            ExprKind::Binary(op, a, b) => self.binary(id, op, a, b),
            ExprKind::Conditional(_, a, b) => self.agreeing(id, &[a, b], Meeting::Choice),
            ExprKind::Call(function, ref arguments) => self.call(id, function, arguments),
            ExprKind::Array(ref items) => self.array(items),
            ExprKind::Amount(_, ref unit) => {
                match self.checker.read(unit, &mut self.findings.diagnostics) {
                    Some(unit) => Quantity::Known(self.checker.measure(unit)),
                    None => Quantity::Broken,
                }
            }
            ExprKind::Case(..) => Quantity::NUMBER,
            ExprKind::Broken => Quantity::Broken,
            ExprKind::Int(_)
            | ExprKind::Bits(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::Reference(_)
            | ExprKind::Unary(..)
            | ExprKind::Index(..)
            | ExprKind::Field(..) => as_literal(),
        };
        match (&self.formula.nodes[id].kind, quantity) {
            // `(1 + 999)` is one literal.
            (ExprKind::Binary(BinaryOp::Add | BinaryOp::Sub, ..), Quantity::Literal(_))
                if constant.is_some() =>
            {
                as_literal()
            }
            (_, quantity) => quantity,
        }
    }

    fn binary(&mut self, id: ExprId, op: BinaryOp, a: ExprId, b: ExprId) -> Quantity {
        match op {
            BinaryOp::Mul => self.product(a, b, Exponent::ONE),
            BinaryOp::Div | BinaryOp::FloorDiv => self.product(a, b, Exponent::MINUS_ONE),
            BinaryOp::Pow => self.power(id, a, b),
            BinaryOp::Add => self.agreeing(id, &[a, b], Meeting::Sum),
            BinaryOp::Sub => {
                let result = self.agreeing(id, &[a, b], Meeting::Subtraction);
                // `t - prev.t` is surely a difference.
                let is_change =
                    self.named_signal(a).is_some() && self.named_signal(a) == self.named_signal(b);
                if is_change { result.with_heat(Heat::without_doubt) } else { result }
            }
            BinaryOp::Rem | BinaryOp::Modulo => self.agreeing(id, &[a, b], Meeting::Limit),
            BinaryOp::Comma => self.operand(b),
            BinaryOp::And | BinaryOp::Or => Quantity::NUMBER,
            _ if op.is_bitwise() => Quantity::Open,
            _ => {
                self.agreeing(id, &[a, b], Meeting::Choice);
                Quantity::NUMBER
            }
        }
    }

    /// `a * b^power`.
    fn product(&mut self, a: ExprId, b: ExprId, power: Exponent) -> Quantity {
        let product = self.values[a].quantity.times(
            &self.values[b].quantity,
            power,
            &mut self.checker.catalog,
        );
        let has_heat =
            matches!(&self.values[a].quantity, Quantity::Known(left) if left.heat != Heat::UNKNOWN);
        let factor = if has_heat {
            self.number(b).map(|factor| factor.powi(power.value() as i32))
        } else {
            self.number(a)
        };
        product.with_heat(|heat| heat.scaled(factor))
    }

    /// The signal that the node reads, now or through `prev.`, if it is only a name.
    pub fn named_signal(&self, id: ExprId) -> Option<SignalId> {
        match self.formula.nodes[id].kind {
            ExprKind::Reference(reference) => reference.signal(),
            _ => None,
        }
    }

    fn call(&mut self, id: ExprId, function: Function, arguments: &[ExprId]) -> Quantity {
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

    /// The operands of `id`, which need one unit.
    fn agreeing(&mut self, id: ExprId, operands: &[ExprId], meeting: Meeting) -> Quantity {
        self.convert_amounts(operands, meeting);
        let mut leader = operands[0];
        let mut so_far = self.operand(leader);
        for &next in &operands[1..] {
            let constants = [leader, next].map(|operand| self.number(operand));
            match meet([&so_far, &self.operand(next)], constants, meeting, &self.checker.catalog) {
                Ok(met) => {
                    if let (Quantity::Known(a), Quantity::Known(b)) = (&so_far, &self.operand(next))
                    {
                        self.check_scales([(leader, a), (next, b)], meeting);
                    }
                    if matches!(so_far, Quantity::Open | Quantity::Literal(_)) {
                        leader = next;
                    }
                    so_far = met;
                }
                Err(clash) => {
                    self.report_clash(id, [leader, next], &clash);
                    return Quantity::Broken;
                }
            }
        }
        so_far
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

    fn power(&mut self, id: ExprId, base: ExprId, exponent: ExprId) -> Quantity {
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

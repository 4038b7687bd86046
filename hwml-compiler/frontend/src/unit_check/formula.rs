//! The unit of each node of one formula.

use std::sync::Arc;

use hwml_model::design::{Formula, Reference, SignalId, StructType, Type};
use hwml_model::ids::IdVec;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, UnaryOp};
use hwml_model::unit_system::Exponent;
use rustc_hash::FxHashSet;

use super::agree::meet;
use super::catalog::UnitId;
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

    /// The operands of `id`, which need one unit.
    pub fn agreeing(&mut self, id: ExprId, operands: &[ExprId], meeting: Meeting) -> Quantity {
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
}

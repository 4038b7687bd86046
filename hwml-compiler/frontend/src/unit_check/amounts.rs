//! Converts numbers with a unit, such as `5 kN`, to the unit that they meet.
//!
//! An amount that cannot be converted keeps its unit, and the usual check then reports the mismatch.

use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Function, UnaryOp};
use hwml_model::unit_system::{Conversion, Unit};

use super::advice::is_conversion_factor;
use super::agree::fits;
use super::catalog::UnitId;
use super::formula::Walk;
use super::quantity::{Basis, Measure, Quantity};
use super::temperature::{Doubt, Heat, Meeting};

impl Walk<'_, '_> {
    /// Notes whether the node `id` is an amount, or only passes amounts on, as `boost ? 5 kN : 0` does.
    pub fn note_amount(&mut self, id: ExprId) {
        let is_amount = match &self.formula.nodes[id].kind {
            ExprKind::Amount(..) => true,
            _ if self.amounts.is_empty() => false,
            _ => {
                let (parts, has_unit) =
                    (self.passed_on(id), |part: &ExprId| self.amounts.contains(part));
                parts.iter().any(has_unit)
                    && parts.iter().all(|part| {
                        has_unit(part)
                            || matches!(self.values[*part].quantity, Quantity::Literal(_))
                    })
            }
        };
        if is_amount && matches!(self.values[id].quantity, Quantity::Known(_)) {
            self.amounts.insert(id);
        }
    }

    /// The operands that a node can be converted by converting.
    fn passed_on(&self, id: ExprId) -> Vec<ExprId> {
        let has_offset =
            matches!(&self.values[id].quantity, Quantity::Known(own) if own.heat.is_temperature());
        match self.formula.nodes[id].kind {
            ExprKind::Unary(UnaryOp::Neg, a) if !has_offset => vec![a],
            ExprKind::Binary(BinaryOp::Add | BinaryOp::Sub, a, b)
            | ExprKind::Conditional(_, a, b) => vec![a, b],
            ExprKind::Call(Function::Min | Function::Max | Function::Clamp, ref all)
            | ExprKind::Array(ref all) => all.clone(),
            _ => Vec::new(),
        }
    }

    /// Converts the amounts among `operands` to the unit of the first that is no amount, or else of the first.
    pub fn convert_amounts(&mut self, operands: &[ExprId], meeting: Meeting) {
        if self.amounts.is_empty() {
            return;
        }
        let measure = |&id: &ExprId| match self.operand(id) {
            Quantity::Known(measure) => Some((id, measure)),
            _ => None,
        };
        let Some((leader, target)) =
            operands.iter().filter_map(measure).min_by_key(|(id, _)| self.amounts.contains(id))
        else {
            return;
        };
        // `2 * time` is open, since the 2 may be a rate. Beside `100 ms`, it can only be a number of seconds.
        let seconds = |&id: &ExprId| match &self.values[id].quantity {
            Quantity::Known(own)
                if own.basis == Basis::Clock
                    && self.amounts.contains(&leader)
                    && self.checker.catalog.same_dimension(own.unit, target.unit) =>
            {
                Some((id, own.clone()))
            }
            _ => None,
        };
        let (leader, target) = operands.iter().find_map(seconds).unwrap_or((leader, target));
        for &operand in operands.iter().filter(|&&operand| operand != leader) {
            // In `300 K - t`, the amount can only be a temperature.
            let is_minuend = meeting == Meeting::Subtraction && operand == operands[0];
            self.convert_amount(
                operand,
                &target,
                if is_minuend { Meeting::Choice } else { meeting },
            );
        }
    }

    /// Converts the node `id`, if it is an amount, to the unit of `target`.
    pub fn convert_amount(&mut self, id: ExprId, target: &Measure, meeting: Meeting) {
        let Quantity::Known(found) = self.operand(id) else { return };
        if !self.amounts.contains(&id) {
            return;
        }
        let catalog = &self.checker.catalog;
        let (is_sum, has_zero) = (
            matches!(meeting, Meeting::Sum | Meeting::Subtraction),
            catalog.unit(found.unit).zero() != 0.0,
        );
        if is_sum && has_zero && !found.heat.is_difference() {
            // `t + 5 degC` keeps its number, and on another scale it is an error.
            if meeting == Meeting::Sum && target.heat.is_temperature() {
                self.differences.extend(self.amounts_in(id));
            }
            return;
        }
        let is_difference = found.heat.is_difference()
            || target.heat.is_difference()
            || (is_sum && catalog.unit(found.unit).is_temperature());
        // In `x_m * 1000 > 1 in`, it is not clear which unit the left side is in.
        let is_converted = target.heat.is_converted()
            || target.readings.first() != 1.0
            || target.readings.of_all_literals().is_some_and(is_conversion_factor);
        let same_zero = catalog.unit(found.unit).zero() == catalog.unit(target.unit).zero();
        if is_converted || (fits(&found, target, catalog) && same_zero && !is_difference) {
            return;
        }
        if is_difference {
            self.differences.extend(self.amounts_in(id));
        }
        let heat = if is_difference {
            Heat::difference(Doubt::None)
        } else {
            self.checker.measure(target.unit).heat
        };
        self.convert_all(
            id,
            Measure { heat, ..Measure::plain(target.unit, target.basis) },
            Unit::conversion_to,
        );
    }

    /// Converts an amount where a pure number is needed, as in `sin(30 deg)`.
    pub fn convert_to_pure(&mut self, id: ExprId) {
        if self.amounts.contains(&id) {
            self.convert_all(
                id,
                Measure::plain(UnitId::ONE, Basis::Other),
                Unit::conversion_ignoring_angles,
            );
        }
    }

    /// Makes `result` the measure of the node `id`, if each amount in it converts to that.
    fn convert_all<E>(
        &mut self,
        id: ExprId,
        result: Measure,
        conversion: fn(&Unit, &Unit) -> Result<Conversion, E>,
    ) {
        let converted = |leaf: ExprId| {
            let node = &self.formula.nodes[leaf];
            let ExprKind::Amount(value, unit) = &node.kind else { return None };
            let conversion =
                conversion(&Unit::parse(&unit.text).ok()?, self.checker.catalog.unit(result.unit))
                    .ok()
                    .filter(|conversion| !conversion.kg_as_force)?;
            let conversion = if self.differences.contains(&leaf) {
                conversion.of_interval()
            } else {
                conversion
            };
            Some((leaf, node.mark, conversion.apply_to_written(*value)))
        };
        if let Some(numbers) =
            self.amounts_in(id).into_iter().map(converted).collect::<Option<Vec<_>>>()
        {
            self.findings.amounts.extend(numbers);
            self.values[id].quantity = Quantity::Known(result);
        }
    }

    fn amounts_in(&self, id: ExprId) -> Vec<ExprId> {
        let (mut leaves, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            match self.formula.nodes[id].kind {
                ExprKind::Amount(..) => leaves.push(id),
                _ => pending.extend(
                    self.passed_on(id).into_iter().filter(|part| self.amounts.contains(part)),
                ),
            }
        }
        leaves
    }
}

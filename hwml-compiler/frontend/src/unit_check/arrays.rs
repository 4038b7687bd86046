//! The units of arrays, and of the functions on whole arrays.
//!
//! The elements of a list may differ in unit, as those of a state vector do. What mixes them up, such
//! as `@`, then has no unit. What adds or compares them needs them to agree.

use hwml_model::syntax::{ExprId, Function};
use hwml_model::unit_system::Exponent;

use super::agree::{Clash, meet};
use super::formula::Walk;
use super::quantity::Quantity;
use super::temperature::{Heat, Meeting};
use crate::constants::Known;

impl Walk<'_, '_> {
    pub fn array(&mut self, items: &[ExprId]) -> Quantity {
        if items.iter().all(|item| self.amounts.contains(item)) {
            self.convert_amounts(items, Meeting::Choice);
        }
        Quantity::of_items(items.iter().map(|&id| self.operand(id)))
    }

    pub fn element(&mut self, id: ExprId, array: ExprId, index: ExprId) -> Quantity {
        match (&self.values[array].quantity, self.number(index)) {
            (Quantity::Items(items), Some(index)) => {
                items.get(index as usize).cloned().unwrap_or(Quantity::Open)
            }
            (Quantity::Items(_), None) if self.known[index] != Known::Varies => Quantity::Open,
            _ => self.any_element(id, array),
        }
    }

    /// The one unit of the elements of `array`, which the node `id` needs them to have.
    pub fn any_element(&mut self, id: ExprId, array: ExprId) -> Quantity {
        let items = match self.operand(array) {
            Quantity::Items(items) => items,
            uniform => return uniform,
        };

        self.shared(&items).unwrap_or_else(|clash| {
            self.report_mixed_array(id, array, &clash);
            Quantity::Broken
        })
    }

    /// The unit of the elements of `array`, or none if they differ.
    pub fn common(&self, quantity: Quantity) -> Quantity {
        let Quantity::Items(items) = quantity else { return quantity };

        let has_no_unit = items.contains(&Quantity::Open);
        self.shared(&items).ok().filter(|_| !has_no_unit).unwrap_or(Quantity::Open)
    }

    fn shared(&self, items: &[Quantity]) -> Result<Quantity, Clash> {
        let join =
            |so_far, item| meet([&so_far, item], [None; 2], Meeting::Choice, &self.checker.catalog);
        items.iter().try_fold(Quantity::NUMBER, join)
    }

    pub fn array_call(&mut self, id: ExprId, function: Function, arguments: &[ExprId]) -> Quantity {
        use Function as F;
        let (first, last) = (arguments[0], arguments[arguments.len() - 1]);
        let [a, b] = [first, last].map(|id| self.common(self.operand(id)));
        let catalog = &mut self.checker.catalog;
        match function {
            F::Product | F::Dot | F::Cross => a.times(&b, Exponent::ONE, catalog),
            F::Solve => b.times(&a, Exponent::MINUS_ONE, catalog),
            F::Inv => a.power(Exponent::MINUS_ONE, catalog),
            F::Transpose | F::Diag => a,
            F::Slice => self.slice(arguments),
            F::Expm => Quantity::Open,
            F::Mean | F::Median | F::Least | F::Greatest => self.any_element(id, first),
            F::Norm => self.any_element(id, first).with_heat(Heat::without_doubt),
            F::Sum => {
                let each = self.any_element(id, first);
                meet([&each; 2], [None; 2], Meeting::Sum, &self.checker.catalog).unwrap_or(each)
            }
            F::Argmin | F::Argmax => {
                self.any_element(id, first);
                Quantity::Open
            }
            _ => Quantity::NUMBER,
        }
    }

    fn slice(&self, arguments: &[ExprId]) -> Quantity {
        let Quantity::Items(items) = self.operand(arguments[0]) else {
            return self.operand(arguments[0]);
        };
        let end = |&end: &ExprId| self.number(end).map(|end| end as usize);
        let ends = end(&arguments[1]).zip(arguments.get(2).map_or(Some(items.len()), end));
        let slice =
            ends.and_then(|(from, to)| items.get(from..to)).filter(|slice| !slice.is_empty());
        slice.map_or(Quantity::Open, |slice| Quantity::of_items(slice.iter().cloned()))
    }
}

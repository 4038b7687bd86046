//! Turns a call of a built-in function into nodes.

use hwml_model::op::Scalar;
use hwml_model::syntax::{ExprId, Form, Function};

use super::formula::Partial;
use super::{Lowering, Parts};
use crate::arithmetic::Calculator;

impl Lowering<'_> {
    /// The call that is node `id` of its formula.
    pub(super) fn call(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        function: Function,
        arguments: &[ExprId],
    ) -> Parts {
        if let Some(value) = self.call_with_memory(at, id, function, arguments) {
            return value;
        }
        if function.form() == Form::Whole {
            return self.array_call(at, id, function, arguments);
        }
        let first = arguments[0];
        match function {
            Function::Raw => at.values[first].clone(),
            Function::Interp | Function::Interp2 => self
                .interp(at, arguments)
                .map_or_else(|| self.placeholder(&at.types[id]), Parts::One),
            Function::To => Parts::One(match self.units.call(self.signal, id, at.span(id)) {
                Some(conversion) => {
                    self.in_other_unit(at.operand(first).0, conversion, at.span(id))
                }
                None => self.operand(at, first, Scalar::Real),
            }),
            _ => {
                self.check_arguments(at, function, arguments);
                let mut operands: Vec<_> =
                    arguments.iter().map(|&argument| at.operand(argument)).collect();
                // A parameter without a type is a `float`, even if it is a number of bits.
                if let (Function::Wrapdiff, [.., bits]) = (function, &mut operands[..]) {
                    bits.0 = self.convert(bits.0, Scalar::Int, bits.1);
                }
                match self.calculator(function.form() != Form::Special).call(function, &operands) {
                    Some((value, _)) => Parts::One(value),
                    None => self.placeholder(&at.types[id]),
                }
            }
        }
    }
}

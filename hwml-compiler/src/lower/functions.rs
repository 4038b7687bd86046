//! Turns a call of a built-in function into nodes.

use super::formula::Partial;
use super::{Lowering, Parts};
use crate::arithmetic::Calculator;
use crate::design::Type;
use crate::diagnostic::{Code, Diagnostic};
use crate::op::{Op, Scalar};
use crate::program::NodeId;
use crate::syntax::{ExprId, Form, Function};

impl Lowering<'_> {
    /// The call that is node `id` of its formula.
    pub(super) fn call(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        function: Function,
        arguments: &[ExprId],
    ) -> Parts {
        let first = arguments[0];
        match function {
            Function::Raw => at.values[first].clone(),
            Function::Interp => self.interp(at, id, arguments),
            Function::To => Parts::One(match self.units.call(self.signal, id, at.span(id)) {
                Some(conversion) => {
                    self.in_other_unit(at.values[first][0], conversion, at.span(id))
                }
                None => self.operand(at, first, Scalar::Real),
            }),
            _ => {
                self.check_arguments(at, function, arguments);
                let operands: Vec<_> =
                    arguments.iter().map(|&argument| at.operand(argument)).collect();
                match self.calculator(function.form() != Form::Special).call(function, &operands) {
                    Some((value, _)) => Parts::One(value),
                    None => self.placeholder(&at.types[id]),
                }
            }
        }
    }

    fn interp(&mut self, at: &Partial<'_>, id: ExprId, arguments: &[ExprId]) -> Parts {
        let x = self.operand(at, arguments[0], Scalar::Real);
        let [mut xs, mut ys] = [arguments[1], arguments[2]]
            .map(|table| self.convert_all(&at.values[table], &Type::FLOAT, at.span(table)));
        if xs.iter().chain(ys.iter()).any(|&point| self.graph.word(point).is_none()) {
            return self.placeholder(&at.types[id]);
        }
        let falls = xs.len() > 1 && self.holds(Op::Gt, xs[0], xs[1]);
        let (step, side) = if falls { (Op::Gt, "below") } else { (Op::Lt, "above") };
        if let Some(turn) = xs.windows(2).position(|pair| !self.holds(step, pair[0], pair[1])) {
            let message = format!(
                "the first table of `interp` must keep rising or keep falling, and element {} is not {side} the one before",
                turn + 1
            );
            let error = Diagnostic::new(Code::TypeMismatch, at.span(arguments[1]), message);
            self.report(error.help("sort the points, and remove repeated ones"));
        }
        if falls {
            [xs, ys] = [xs, ys].map(|table| table.iter().rev().copied().collect());
        }
        Parts::One(self.graph.interp(x, xs.shared(), ys.shared()))
    }

    /// Whether a comparison of two constants is true.
    pub(super) fn holds(&mut self, comparison: Op, a: NodeId, b: NodeId) -> bool {
        let outcome = self.graph.binary(comparison, a, b);
        self.graph.word(outcome) == Some(1)
    }
}

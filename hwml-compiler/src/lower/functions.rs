//! Built-in functions to nodes.

use super::formula::Partial;
use super::{Lowering, Parts};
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
        let (widest, first) = (at.widest(arguments), arguments[0]);
        Parts::One(match (function.form(), function) {
            // An `int` is whole already, and may have more digits than a `float` keeps.
            (Form::Real(op), _) if op.result() == Scalar::Int && widest == Scalar::Int => {
                self.operand(at, first, widest)
            }
            (Form::Real(op), _) => self.apply(at, op, arguments),
            (Form::Numeric(int, real), _) => {
                let op = if widest == Scalar::Int { int } else { real };
                let start = self.apply(at, op, &arguments[..arguments.len().min(2)]);
                arguments.iter().skip(2).fold(start, |so_far, &next| {
                    let next = self.operand(at, next, widest);
                    self.operate(op, so_far, Some(next))
                })
            }
            (_, Function::Raw) => return at.values[first].clone(),
            (_, Function::Float | Function::To) => {
                match self.units.call(self.signal, id, at.span(id)) {
                    Some(conversion) => {
                        self.in_other_unit(at.values[first][0], conversion, at.span(id))
                    }
                    None => self.operand(at, first, Scalar::Real),
                }
            }
            (_, Function::Interp) => return self.interp(at, id, arguments),
            (_, function) => {
                let operands: Vec<NodeId> =
                    arguments.iter().map(|&argument| self.operand(at, argument, widest)).collect();
                self.composite(function, &operands)
            }
        })
    }

    /// One of two operations, by the type of `a`.
    pub(super) fn either(&mut self, (int, real): (Op, Op), a: NodeId, b: NodeId) -> NodeId {
        self.operate(if self.graph.ty(a) == Scalar::Int { int } else { real }, a, Some(b))
    }

    /// `min(max(x, low), high)`, where an end may be open.
    pub(super) fn clamp(&mut self, x: NodeId, [low, high]: [Option<NodeId>; 2]) -> NodeId {
        let raised = low.map_or(x, |low| self.either((Op::IntMax, Op::Max), x, low));
        high.map_or(raised, |high| self.either((Op::IntMin, Op::Min), raised, high))
    }

    /// A function that is defined by a formula.
    fn composite(&mut self, function: Function, operands: &[NodeId]) -> NodeId {
        match (function, operands) {
            (Function::Clamp, &[x, low, high]) => self.clamp(x, [Some(low), Some(high)]),
            (Function::Lerp, &[from, to, share]) | (Function::Lowpass, &[to, from, share]) => {
                let distance = self.either((Op::IntSub, Op::Sub), to, from);
                let step = self.either((Op::IntMul, Op::Mul), share, distance);
                self.either((Op::IntAdd, Op::Add), from, step)
            }
            (Function::Deadband, &[x, width]) => {
                let ty = self.graph.ty(x);
                let size =
                    self.graph.unary(if ty == Scalar::Int { Op::IntAbs } else { Op::Abs }, x);
                let (is_inside, zero) =
                    (self.either((Op::IntLe, Op::Le), size, width), self.graph.zero(ty));
                self.graph.select(is_inside, zero, x)
            }
            _ => unreachable!("`{}` is in the table without a lowering", function.name()),
        }
    }

    fn interp(&mut self, at: &Partial<'_>, id: ExprId, arguments: &[ExprId]) -> Parts {
        let x = self.operand(at, arguments[0], Scalar::Real);
        let [xs, ys] = [arguments[1], arguments[2]]
            .map(|table| self.convert_all(&at.values[table], &Type::FLOAT, at.span(table)));
        if xs.iter().chain(ys.iter()).any(|&point| self.graph.word(point).is_none()) {
            return self.placeholder(&at.types[id]);
        }
        if let Some(fall) = xs.windows(2).position(|pair| !self.holds(Op::Lt, pair[0], pair[1])) {
            let message = format!(
                "the first table of `interp` must rise, and element {} is not above the one before",
                fall + 1
            );
            let error = Diagnostic::new(Code::TypeMismatch, at.span(arguments[1]), message);
            self.report(error.help("sort the points, and remove repeated ones"));
        }
        Parts::One(self.graph.interp(x, xs.shared(), ys.shared()))
    }

    /// Whether a comparison of two constants is true.
    pub(super) fn holds(&mut self, comparison: Op, a: NodeId, b: NodeId) -> bool {
        let outcome = self.graph.binary(comparison, a, b);
        self.graph.word(outcome) == Some(1)
    }
}

//! Turns a call of a function with memory into nodes and states.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::NodeId;
use hwml_model::source::Span;
use hwml_model::syntax::{BinaryOp, ExprId, Function};

use super::formula::Partial;
use super::{Lowering, Parts};
use crate::arithmetic::Calculator;

impl Lowering<'_> {
    /// The call that is node `id` of its formula, or `None` if `function` has no memory.
    pub(super) fn call_with_memory(
        &mut self,
        at: &Partial<'_>,
        id: ExprId,
        function: Function,
        arguments: &[ExprId],
    ) -> Option<Parts> {
        use Function as F;
        Some(Parts::One(match function {
            F::Rising | F::Falling => {
                let (now, before) = self.condition(at, arguments[0]);
                let (on, off) = if function == F::Rising { (now, before) } else { (before, now) };
                let was_off = self.graph.unary(Op::Not, off);
                self.graph.binary(Op::And, on, was_off)
            }
            F::Changed => {
                let (differs, has_run) =
                    (self.differs(&at.values[arguments[0]], at.span(id)), self.has_run());
                self.graph.binary(Op::And, has_run, differs)
            }
            F::Elapsed => {
                let differs = self.differs(&at.values[arguments[0]], at.span(id));
                self.elapsed(differs)
            }
            F::Held => self.held(at, id, arguments),
            F::Recently => self.recently(at, id, arguments),
            F::After | F::For => self.has_lasted(at, id, arguments[0]),
            F::Derivative => self.derivative(at, arguments[0]),
            F::Uniform => self.uniform(),
            F::Noise => self.normal(),
            F::Delay | F::Window => return Some(self.history(at, id, function, arguments)),
            F::BufferItem | F::BufferCount | F::BufferDropped => {
                return Some(self.of_buffer(function));
            }
            _ => return None,
        }))
    }

    /// An argument as a `bool`, on this run and on the one before.
    pub(super) fn condition(&mut self, at: &Partial<'_>, argument: ExprId) -> (NodeId, NodeId) {
        let (now, never) = (self.operand(at, argument, Scalar::Bool), self.graph.bool(false));
        (now, self.before("was", now, never))
    }

    /// A value that is about to be remembered, after the checks that every state gets.
    pub(super) fn fit_to_keep(&mut self, value: &Parts) -> Parts {
        let value = self.checked(value);
        if !self.design.settings.allow_infinity {
            self.refuse_infinity(&value);
        }
        value
    }

    /// Whether any part of `value` is not what it was on the run before.
    fn differs(&mut self, value: &Parts, span: Span) -> NodeId {
        let mut tests = Vec::new();
        for &now in self.fit_to_keep(value).iter() {
            let zero = self.graph.zero_like(now);
            let before = self.before("last", now, zero);
            let differs =
                self.calculator(false).binary(BinaryOp::Ne, (now, span), (before, span)).0;
            tests.push(differs);
        }
        self.graph.join(Op::Or, &tests)
    }

    fn derivative(&mut self, at: &Partial<'_>, argument: ExprId) -> NodeId {
        let (now, span) =
            (self.fit_to_keep(&Parts::One(at.operand(argument).0))[0], at.span(argument));
        let (zero, dt, has_run) = (self.graph.real(0.0), self.dt(), self.has_run());
        let start = self.graph.zero_like(now);
        let before = self.before("last", now, start);
        // The difference of two `int`s is exact, though each may be too large for a `float`.
        let change = self.calculator(false).binary(BinaryOp::Sub, (now, span), (before, span)).0;
        let change = self.convert(change, Scalar::Real, span);
        let (slope, moves) =
            (self.graph.binary(Op::Div, change, dt), self.graph.binary(Op::Gt, dt, zero));
        let is_defined = self.graph.binary(Op::And, has_run, moves);
        self.graph.select(is_defined, slope, zero)
    }
}

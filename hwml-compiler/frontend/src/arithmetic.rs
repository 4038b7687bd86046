//! What each operator and function of a formula means, in the scalar operations of [`Op`].
//!
//! The rules are written once, against [`Calculator`]. `constants` implements it by computing a
//! number, and `lower` by adding a node to the program, so the two cannot disagree.

use hwml_model::op::{Op, Scalar};
use hwml_model::syntax::{BinaryOp, Form, Function, UnaryOp};

/// Something that can carry out scalar operations.
pub(crate) trait Calculator {
    /// A scalar value, or what stands for one.
    type Operand: Copy;

    fn ty(&self, a: Self::Operand) -> Scalar;

    /// `a` as the type `to`.
    fn convert(&mut self, a: Self::Operand, to: Scalar) -> Self::Operand;

    /// `op` on one or two operands that already have its operand type.
    fn operate(&mut self, op: Op, a: Self::Operand, b: Option<Self::Operand>) -> Self::Operand;

    /// `a` if the `bool` `condition` is true, and else `b`, which has the same type.
    fn choose(
        &mut self,
        condition: Self::Operand,
        a: Self::Operand,
        b: Self::Operand,
    ) -> Self::Operand;

    /// The zero of `a`'s type.
    fn zero_like(&mut self, a: Self::Operand) -> Self::Operand;

    /// `op` on one or two operands of any type.
    fn apply(&mut self, op: Op, a: Self::Operand, b: Option<Self::Operand>) -> Self::Operand {
        let a = self.convert(a, op.operand());
        let b = b.map(|b| self.convert(b, op.operand()));
        self.operate(op, a, b)
    }

    /// The type that arithmetic on `operands` is done in: `float` if any is, else `int`.
    fn widest(&self, operands: &[Self::Operand]) -> Scalar {
        operands.iter().map(|&operand| self.ty(operand)).fold(Scalar::Int, Scalar::max)
    }

    /// The first operation for `int`s, and the second for `float`s.
    fn numeric(
        &mut self,
        (int, real): (Op, Op),
        a: Self::Operand,
        b: Option<Self::Operand>,
    ) -> Self::Operand {
        let is_int = self.widest(&[a, b.unwrap_or(a)]) == Scalar::Int;
        self.apply(if is_int { int } else { real }, a, b)
    }

    fn unary(&mut self, op: UnaryOp, a: Self::Operand) -> Self::Operand {
        match op {
            UnaryOp::Neg => self.numeric((Op::IntNeg, Op::Neg), a, None),
            UnaryOp::Not => self.apply(Op::Not, a, None),
            UnaryOp::BitNot => self.apply(Op::BitNot, a, None),
        }
    }

    /// `int ** int` is an `int` here. Unless the exponent is a constant that is not negative, the
    /// caller makes the base a `float` first.
    fn binary(&mut self, op: BinaryOp, a: Self::Operand, b: Self::Operand) -> Self::Operand {
        let equality = match (self.ty(a), self.ty(b)) {
            (Scalar::Text, Scalar::Text) => Some(Op::TextEq),
            (Scalar::Bool, Scalar::Bool) => Some(Op::BoolEq),
            _ => None,
        };
        match (op, equality, op.form()) {
            (BinaryOp::Eq, Some(equal), _) => self.operate(equal, a, Some(b)),
            (BinaryOp::Ne, Some(equal), _) => {
                let is_equal = self.operate(equal, a, Some(b));
                self.operate(Op::Not, is_equal, None)
            }
            (_, _, Form::Single(only)) => self.apply(only, a, Some(b)),
            (_, _, Form::Numeric(int, real)) => self.numeric((int, real), a, Some(b)),
            // The comma.
            (
                _,
                _,
                Form::Special | Form::Memory | Form::Internal | Form::Whole | Form::Expanded,
            ) => b,
        }
    }

    /// A call on scalars. Those that need a table, a unit, a compound value or memory give `None`,
    /// and are left to the caller.
    fn call(&mut self, function: Function, arguments: &[Self::Operand]) -> Option<Self::Operand> {
        let (widest, first, second) =
            (self.widest(arguments), arguments[0], arguments.get(1).copied());
        let mut widened =
            || arguments.iter().map(|&argument| self.convert(argument, widest)).collect::<Vec<_>>();
        Some(match (function.form(), function) {
            // An `int` is whole already, and may have more digits than a `float` keeps.
            (Form::Single(op), _) if op.result() == Scalar::Int && widest == Scalar::Int => {
                widened()[0]
            }
            (Form::Single(op), _) => self.apply(op, first, second),
            (Form::Numeric(int, real), _) => {
                let op = if widest == Scalar::Int { int } else { real };
                let start = self.apply(op, first, second);
                arguments
                    .iter()
                    .skip(2)
                    .fold(start, |so_far, &next| self.apply(op, so_far, Some(next)))
            }
            (Form::Special, Function::Float) => self.convert(first, Scalar::Real),
            (
                Form::Special,
                Function::Interp | Function::Interp2 | Function::To | Function::Raw,
            )
            | (Form::Memory | Form::Internal | Form::Whole | Form::Expanded, _) => return None,
            (Form::Special, _) => {
                let operands = widened();
                self.composite(function, &operands)?
            }
        })
    }

    /// A function that is defined by a formula, on operands of one type.
    fn composite(
        &mut self,
        function: Function,
        operands: &[Self::Operand],
    ) -> Option<Self::Operand> {
        Some(match (function, operands) {
            (Function::Clamp, &[x, low, high]) => self.clamp(x, [Some(low), Some(high)]),
            (Function::Lerp, &[from, to, share]) | (Function::Lowpass, &[to, from, share]) => {
                let distance = self.binary(BinaryOp::Sub, to, from);
                let step = self.binary(BinaryOp::Mul, share, distance);
                self.binary(BinaryOp::Add, from, step)
            }
            (Function::Deadband, &[x, width]) => {
                let size = self.call(Function::Abs, &[x])?;
                let is_inside = self.binary(BinaryOp::Le, size, width);
                let zero = self.zero_like(x);
                self.choose(is_inside, zero, x)
            }
            (Function::Wrap, &[x, low, high]) => self.wrap(x, low, high),
            (Function::Wrapdiff, &[now, before, bits]) => {
                let distance = self.operate(Op::ModularSub, now, Some(before));
                self.operate(Op::SignExtend, distance, Some(bits))
            }
            _ => return None,
        })
    }

    /// `x`, moved into `low..high` by whole spans. A value that is inside already stays exactly as it is.
    fn wrap(&mut self, x: Self::Operand, low: Self::Operand, high: Self::Operand) -> Self::Operand {
        let [above, span] = [x, high].map(|end| self.binary(BinaryOp::Sub, end, low));
        let rest = self.binary(BinaryOp::Modulo, above, span);
        let moved = self.binary(BinaryOp::Add, low, rest);
        if self.ty(x) == Scalar::Int {
            return moved;
        }
        // The sum can round up to `high`.
        let is_at_end = self.binary(BinaryOp::Ge, moved, high);
        let moved = self.choose(is_at_end, low, moved);
        let [from, below] =
            [(BinaryOp::Ge, low), (BinaryOp::Lt, high)].map(|(op, end)| self.binary(op, x, end));
        let is_inside = self.binary(BinaryOp::And, from, below);
        self.choose(is_inside, x, moved)
    }

    /// `min(max(x, low), high)`, where an end may be open.
    fn clamp(
        &mut self,
        x: Self::Operand,
        [low, high]: [Option<Self::Operand>; 2],
    ) -> Self::Operand {
        let raised = low.map_or(x, |low| self.numeric((Op::IntMax, Op::Max), x, Some(low)));
        high.map_or(raised, |high| self.numeric((Op::IntMin, Op::Min), raised, Some(high)))
    }
}

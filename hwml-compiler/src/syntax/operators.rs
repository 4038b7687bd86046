//! Which scalar operation each operator is.

use super::{BinaryOp, UnaryOp};
use crate::op::Op;

impl UnaryOp {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Neg => "-",
            Self::Not => "!",
            Self::BitNot => "~",
        }
    }
}

impl BinaryOp {
    /// The operation on two `int`s and the one on two `float`s, where there is one.
    pub fn operations(self) -> (Option<Op>, Option<Op>) {
        let both = |int: Op, real: Op| (Some(int), Some(real));
        match self {
            Self::Pow => both(Op::IntPow, Op::Pow),
            Self::Mul => both(Op::IntMul, Op::Mul),
            Self::Add => both(Op::IntAdd, Op::Add),
            Self::Sub => both(Op::IntSub, Op::Sub),
            Self::FloorDiv => both(Op::IntFloorDiv, Op::FloorDiv),
            Self::Div => (None, Some(Op::Div)),
            Self::Modulo => both(Op::IntModulo, Op::Modulo),
            Self::Rem => both(Op::IntRem, Op::Rem),
            Self::Le => both(Op::IntLe, Op::Le),
            Self::Lt => both(Op::IntLt, Op::Lt),
            Self::Ge => both(Op::IntGe, Op::Ge),
            Self::Gt => both(Op::IntGt, Op::Gt),
            Self::Eq => both(Op::IntEq, Op::Eq),
            Self::Ne => both(Op::IntNe, Op::Ne),
            Self::Shl => (Some(Op::Shl), None),
            Self::Shr => (Some(Op::Shr), None),
            Self::BitAnd => (Some(Op::BitAnd), None),
            Self::BitXor => (Some(Op::BitXor), None),
            Self::BitOr => (Some(Op::BitOr), None),
            Self::And | Self::Or | Self::Comma => (None, None),
        }
    }
}

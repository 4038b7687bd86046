//! Which scalar operation each operator is.

use super::{BinaryOp, Form, UnaryOp};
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
    /// The scalar operation that it stands for.
    pub fn form(self) -> Form {
        use Form::{Numeric, Single};
        match self {
            Self::Pow => Numeric(Op::IntPow, Op::Pow),
            Self::Mul => Numeric(Op::IntMul, Op::Mul),
            Self::Add => Numeric(Op::IntAdd, Op::Add),
            Self::Sub => Numeric(Op::IntSub, Op::Sub),
            Self::FloorDiv => Numeric(Op::IntFloorDiv, Op::FloorDiv),
            Self::Div => Single(Op::Div),
            Self::Modulo => Numeric(Op::IntModulo, Op::Modulo),
            Self::Rem => Numeric(Op::IntRem, Op::Rem),
            Self::Le => Numeric(Op::IntLe, Op::Le),
            Self::Lt => Numeric(Op::IntLt, Op::Lt),
            Self::Ge => Numeric(Op::IntGe, Op::Ge),
            Self::Gt => Numeric(Op::IntGt, Op::Gt),
            Self::Eq => Numeric(Op::IntEq, Op::Eq),
            Self::Ne => Numeric(Op::IntNe, Op::Ne),
            Self::Shl => Single(Op::Shl),
            Self::Shr => Single(Op::Shr),
            Self::BitAnd => Single(Op::BitAnd),
            Self::BitXor => Single(Op::BitXor),
            Self::BitOr => Single(Op::BitOr),
            Self::And => Single(Op::And),
            Self::Or => Single(Op::Or),
            Self::Comma => Form::Special,
            // The parser makes it a call.
            Self::Product => Form::Whole,
        }
    }
}

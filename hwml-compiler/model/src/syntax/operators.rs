//! The operators: how each is written, how tightly it binds, and which scalar operation it is.

use super::Form;
use crate::op::Op;

/// The prefix operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    /// `-`.
    Neg,
    /// `!`.
    Not,
    /// `~`.
    BitNot,
}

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

macro_rules! binary_ops {
    ($($variant:ident $symbol:literal $binding:literal,)*) => {
        /// The infix operators.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum BinaryOp {
            $(#[doc = concat!("`", $symbol, "`.")] $variant,)*
        }

        impl BinaryOp {
            /// Every operator, each before any whose symbol starts its own.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// How it is written.
            pub fn symbol(self) -> &'static str {
                match self {
                    $(Self::$variant => $symbol,)*
                }
            }

            /// Higher binds tighter.
            pub fn binding(self) -> u8 {
                match self {
                    $(Self::$variant => $binding,)*
                }
            }
        }
    };
}

binary_ops! {
    Pow "**" 12,
    Mul "*" 11,
    Product "@" 11,
    Add "+" 10,
    Sub "-" 10,
    FloorDiv "//" 11,
    Div "/" 11,
    Modulo "%%" 11,
    Rem "%" 11,
    Shl "<<" 9,
    Shr ">>" 9,
    Le "<=" 8,
    Lt "<" 8,
    Ge ">=" 8,
    Gt ">" 8,
    Eq "==" 7,
    Ne "!=" 7,
    And "&&" 3,
    BitAnd "&" 6,
    BitXor "^" 5,
    Or "||" 2,
    BitOr "|" 4,
    Comma "," 0,
}

impl BinaryOp {
    /// Whether it is one of the six comparisons.
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Lt | Self::Le | Self::Gt | Self::Ge | Self::Eq | Self::Ne)
    }

    /// Whether `a self b next c` is a chain of comparisons, as `0 <= x < 10` is in mathematics.
    pub fn chains_with(self, next: Self) -> bool {
        matches!(
            (self, next),
            (Self::Lt | Self::Le, Self::Lt | Self::Le) | (Self::Gt | Self::Ge, Self::Gt | Self::Ge)
        )
    }

    /// Whether it works on the bits of `int`s.
    pub fn is_bitwise(self) -> bool {
        matches!(self, Self::Shl | Self::Shr | Self::BitAnd | Self::BitXor | Self::BitOr)
    }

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

//! The values of constant operands, as exponents, indices and literal factors need them.
//!
//! They are computed in `f64` under every type profile, so that a model's units do not depend on it.

use crate::design::Reference;
use crate::op::{Op, Scalar};
use crate::syntax::{BinaryOp, ExprKind, Form, Function, LiteralKind, UnaryOp};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    /// It can change from tick to tick.
    No,
    /// It is constant, but no plain number, or not worth computing here.
    Opaque,
    Number(f64),
}

impl Constant {
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(value) => Some(value),
            _ => None,
        }
    }

    /// Still constant if it was, with a value that is no longer known.
    pub fn obscured(self) -> Self {
        if self == Self::No { Self::No } else { Self::Opaque }
    }

    pub fn of_literal(literal: &LiteralKind) -> Self {
        match *literal {
            LiteralKind::Int(value) => Self::Number(value as f64),
            LiteralKind::Float(value) => Self::Number(value),
            _ => Self::Opaque,
        }
    }

    /// The constant of a node that is no reference to a signal.
    pub fn of_node(kind: &ExprKind<Reference>, operand: impl Fn(usize) -> Self) -> Self {
        if kind.operands().any(|id| operand(id) == Self::No) {
            return Self::No;
        }
        let number = |id: usize| operand(id).number();
        let binary = |op: Op, a: usize, b: usize| Some(apply(op, number(a)?, number(b)?));
        let value = match *kind {
            ExprKind::Int(value) => Some(value as f64),
            ExprKind::Bits(value) => Some(value as i64 as f64),
            ExprKind::Float(value) | ExprKind::Reference(Reference::Constant(value)) => Some(value),
            ExprKind::Reference(_) => return Self::No,
            ExprKind::Unary(UnaryOp::Neg, a) => binary(Op::Neg, a, a),
            ExprKind::Binary(BinaryOp::Add, a, b) => binary(Op::Add, a, b),
            ExprKind::Binary(BinaryOp::Sub, a, b) => binary(Op::Sub, a, b),
            ExprKind::Binary(BinaryOp::Mul, a, b) => binary(Op::Mul, a, b),
            ExprKind::Binary(BinaryOp::Div, a, b) => binary(Op::Div, a, b),
            ExprKind::Binary(BinaryOp::Pow, a, b) => binary(Op::Pow, a, b),
            ExprKind::Call(Function::Float | Function::Raw, ref arguments) => number(arguments[0]),
            ExprKind::Call(function, ref arguments) => match (function.form(), &arguments[..]) {
                (Form::Real(op) | Form::Numeric(_, op), &[a]) => binary(op, a, a),
                (Form::Real(op) | Form::Numeric(_, op), &[a, b]) => binary(op, a, b),
                _ => None,
            },
            _ => None,
        };
        value.filter(|value| value.is_finite()).map_or(Self::Opaque, Self::Number)
    }
}

fn apply(op: Op, a: f64, b: f64) -> f64 {
    let word = op.apply::<f64, i64>(a.to_bits(), b.to_bits());
    if op.result() == Scalar::Int { word as i64 as f64 } else { f64::from_bits(word) }
}

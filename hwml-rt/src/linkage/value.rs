//! Numbers, and the plain evaluation that defines what a solution is.

use core::fmt;

use super::condition::Condition;
use super::{Node, Op, Rounding};
use crate::{Int, Real};

/// The value of a linkage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// An `int`.
    Int(i64),
    /// A `float`.
    Real(f64),
}

impl Value {
    /// The nearest `f64`.
    pub const fn to_f64(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Real(value) => value,
        }
    }

    /// An `int` as it is; a `float` truncated.
    pub const fn to_i64(self) -> i64 {
        match self {
            Self::Int(value) => value,
            Self::Real(value) => value as i64,
        }
    }

    /// Whether `self := other` holds.
    pub fn meets(self, other: Self) -> bool {
        Condition::EQUAL.holds(self, other)
    }
}

/// The shortest text that reads back as the same number.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int(value) => value.fmt(f),
            Self::Real(value) if value == 0.0 || (1e-4..1e16).contains(&value.abs()) => {
                value.fmt(f)
            }
            Self::Real(value) => write!(f, "{value:e}"),
        }
    }
}

impl Rounding {
    pub(super) fn function(self) -> fn(f64) -> i64 {
        match self {
            Self::Floor => Real::floor,
            Self::Ceil => Real::ceil,
            Self::Round => Real::round,
            Self::Trunc => Real::trunc,
        }
    }
}

impl Node {
    /// The value for these operands. A variable has none of its own.
    pub fn apply(&self, [a, b, c]: [Option<Value>; 3]) -> Option<Value> {
        let value = match self.op {
            Op::Variable => None?,
            Op::Constant(value) => value,
            Op::Select if a? == Value::Int(0) => c?,
            Op::Select => b?,
            Op::First => b.and(a)?,
            Op::Require(relation) => Condition::from(relation).holds(a?, b?).then_some(a?)?,
            op => match (a?, b?) {
                (Value::Int(a), Value::Int(b)) if !self.real => Value::Int(of_ints(op, a, b)?),
                (a, b) => of_reals(op, a.to_f64(), b.to_f64())?,
            },
        };
        if !self.real {
            return Some(value);
        }
        // Adding zero turns -0 into 0, so that an interval of one number holds one value.
        let real = value.to_f64() + 0.0;
        (!real.is_nan()).then_some(Value::Real(real))
    }
}

fn of_ints(op: Op, a: i64, b: i64) -> Option<i64> {
    Some(match op {
        Op::FloorDiv | Op::Rem | Op::Modulo if b == 0 => None?,
        Op::Neg => Int::neg(a),
        Op::Abs => Int::abs(a),
        Op::Add => Int::add(a, b),
        Op::Sub => Int::sub(a, b),
        Op::Mul => Int::mul(a, b),
        Op::FloorDiv => Int::floor_div(a, b),
        Op::Rem => Int::rem(a, b),
        Op::Modulo => Int::modulo(a, b),
        Op::Pow => Int::pow(a, b),
        Op::Min => a.min(b),
        Op::Max => a.max(b),
        Op::And => a & b,
        Op::Or => a | b,
        Op::Xor => a ^ b,
        Op::ShiftLeft => Int::shl(a, b),
        Op::ShiftRight => Int::shr(a, b),
        Op::Less => (a < b).into(),
        Op::Equal => (a == b).into(),
        _ => None?,
    })
}

fn of_reals(op: Op, a: f64, b: f64) -> Option<Value> {
    Some(Value::Real(match op {
        Op::Div if b == 0.0 => None?,
        Op::Pow if a == 0.0 && b < 0.0 => None?,
        Op::Less => return Some(Value::Int((a < b).into())),
        Op::Equal => return Some(Value::Int((a == b).into())),
        Op::ToInt(rounding) => return Some(Value::Int(rounding.function()(a))),
        Op::Neg => -a,
        Op::Abs => Real::abs(a),
        Op::Add => a + b,
        Op::Sub => a - b,
        Op::Mul => a * b,
        Op::Div => a / b,
        Op::Rem => Real::rem(a, b),
        Op::Modulo => Real::modulo(a, b),
        Op::Pow => Real::pow(a, b),
        Op::Min => Real::min(a, b),
        Op::Max => Real::max(a, b),
        Op::Call(function) => function.at(a),
        Op::Hypot => Real::hypot(a, b),
        Op::Atan2 => Real::atan2(a, b),
        _ => None?,
    }))
}

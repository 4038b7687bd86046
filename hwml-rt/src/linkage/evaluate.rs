//! Computes one node from the values of its operands.

use super::condition::Condition;
use super::{Node, Number, Op, Rounding};
use crate::{Int, Real};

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
    pub fn apply(&self, [a, b, c]: [Option<Number>; 3]) -> Option<Number> {
        let value = match self.op {
            Op::Variable => None?,
            Op::Constant(value) => value,
            Op::Select if a? == Number::Int(0) => c?,
            Op::Select => b?,
            Op::First => b.and(a)?,
            Op::Require(relation) => Condition::from(relation).holds(a?, b?).then_some(a?)?,
            op => match (a?, b?) {
                (Number::Int(a), Number::Int(b)) if !self.real => Number::Int(of_ints(op, a, b)?),
                (a, b) => of_reals(op, a.to_f64(), b.to_f64())?,
            },
        };
        if !self.real {
            return Some(value);
        }
        // Adding zero turns -0 into 0, so that an interval of one number holds one value.
        let real = value.to_f64() + 0.0;
        (!real.is_nan()).then_some(Number::Real(real))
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

fn of_reals(op: Op, a: f64, b: f64) -> Option<Number> {
    Some(Number::Real(match op {
        Op::Div if b == 0.0 => None?,
        Op::Pow if a == 0.0 && b < 0.0 => None?,
        Op::Less => return Some(Number::Int((a < b).into())),
        Op::Equal => return Some(Number::Int((a == b).into())),
        Op::ToInt(rounding) => return Some(Number::Int(rounding.function()(a))),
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

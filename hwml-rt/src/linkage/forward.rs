//! Forward propagation: computes a node's interval from those of its operands.

use super::condition::Condition;
use super::range::Range;
use super::{Node, Op};
use crate::interval::{Accuracy, Ints, Reals};

/// The values of `node`, and whether its own operation may fail to give one.
///
/// It is exact where each operand is one number.
pub(super) fn forward(node: &Node, a: &Range, b: &Range, c: &Range) -> (Range, bool) {
    if let Op::Select = node.op {
        return (select(node.real, a, b, c), false);
    }
    if a.is_empty() || b.is_empty() {
        return (Range::EMPTY, true);
    }
    if a.is_point() && b.is_point() {
        let value = node.apply([a.value(), b.value(), None]);
        return (Range::of(value), value.is_none());
    }
    match (node.op, a, b) {
        (Op::First, ..) if node.real => (Range::Real(a.reals()), false),
        (Op::First, ..) => (*a, false),
        (Op::Require(relation), ..) => {
            let condition = Condition::from(relation);
            let mut values = *a;
            if condition.always_holds(a, b) {
                return (values, false);
            }
            values.narrow(&condition.allowed(a, b));
            (values, true)
        }
        (op, Range::Int(a), Range::Int(b)) if !node.real => {
            let divides = matches!(op, Op::FloorDiv | Op::Rem | Op::Modulo);
            (Range::Int(of_ints(op, *a, *b)), divides && b.contains(0))
        }
        (Op::Less, ..) => (Range::Int(a.reals().less(b.reals())), false),
        (Op::Equal, ..) => (Range::Int(a.reals().equal(b.reals())), false),
        (Op::ToInt(rounding), ..) => (Range::Int(a.reals().to_ints(rounding.function())), false),
        (Op::Div, ..) if b.reals().contains(0.0) => {
            let divisor = b.without_zero().reals();
            let values = if divisor.is_empty() { divisor } else { a.reals().div(divisor) };
            (Range::Real(values.numbers()), true)
        }
        (op, ..) => {
            let values = of_reals(op, a.reals(), b.reals());
            (Range::Real(values.numbers()), values.nan)
        }
    }
}

fn select(real: bool, condition: &Range, then: &Range, otherwise: &Range) -> Range {
    let branch = |taken_at: f64, values: &Range| {
        if condition.reals().contains(taken_at) { *values } else { Range::EMPTY }
    };
    match (branch(1.0, then), branch(0.0, otherwise)) {
        (Range::Int(then), Range::Int(otherwise)) if !real => Range::Int(then.hull(otherwise)),
        (then, otherwise) => Range::Real(then.reals().hull(otherwise.reals())),
    }
}

fn of_ints(op: Op, a: Ints, b: Ints) -> Ints {
    match op {
        Op::Neg => a.neg(),
        Op::Abs => a.abs(),
        Op::Add => a.add(b),
        Op::Sub => a.sub(b),
        Op::Mul => a.mul(b),
        Op::FloorDiv => a.floor_div(b),
        Op::Rem => a.rem(b),
        Op::Modulo => a.modulo(b),
        Op::Pow => a.pow(b.lo),
        Op::Min => a.min(b),
        Op::Max => a.max(b),
        Op::And => a.and(b),
        Op::Or => a.or(b),
        Op::Xor => a.xor(b),
        Op::ShiftLeft => a.shift_left(b),
        Op::ShiftRight => a.shift_right(b),
        Op::Less => a.less(b),
        Op::Equal => a.equal(b),
        _ => Ints::EMPTY,
    }
}

fn of_reals(op: Op, a: Reals, b: Reals) -> Reals {
    match op {
        Op::Neg => a.neg(),
        Op::Abs => a.abs(),
        Op::Add => a.add(b),
        Op::Sub => a.sub(b),
        Op::Mul => a.mul(b),
        Op::Div => a.div(b),
        Op::Rem => a.rem(b),
        Op::Modulo => a.modulo(b),
        Op::Pow => a.pow(b, Accuracy::F64).or_nan(a.contains(0.0) && b.lo < 0.0),
        Op::Min => a.min(b),
        Op::Max => a.max(b),
        Op::Call(function) => function.over(a, Accuracy::F64),
        Op::Hypot => a.hypot(b, Accuracy::F64),
        Op::Atan2 => a.atan2(b, Accuracy::F64),
        _ => Reals::EMPTY,
    }
}

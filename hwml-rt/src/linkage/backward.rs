//! Backward propagation: narrows a node's operands from the node's own interval.

use super::condition::Condition;
use super::range::Range;
use super::{Node, Op, Rounding, inverse};
use crate::interval::{Function, Ints, Reals};

/// Returns intervals that hold every `a` and `b` for which `node` gives a member of `result`.
///
/// No argument may be empty. `Select` is handled by the caller, because it also decides which
/// branch needs a value.
pub(super) fn backward(node: &Node, result: &Range, a: &Range, b: &Range) -> (Range, Range) {
    match (node.op, result, a, b) {
        (Op::First, ..) => (*result, Range::ALL),
        (Op::Require(_), ..) if b.is_point() => (*result, Range::ALL),
        (Op::Require(relation), ..) => {
            let right = Condition::from(relation).mirrored().allowed(b, result);
            (*result, right)
        }
        (op, Range::Int(result), Range::Int(a), Range::Int(b)) => {
            let (a, b) = of_ints(op, *result, *a, *b);
            (Range::Int(a), Range::Int(b))
        }
        (op, Range::Int(result), ..) => {
            let (a, b) = of_real_operands(op, *result, a.reals(), b.reals());
            (Range::Real(a), Range::Real(b))
        }
        (op, Range::Real(result), ..) => {
            let divides = matches!(op, Op::Div | Op::Rem | Op::Modulo);
            let right = if divides { b.without_zero().reals() } else { b.reals() };
            if right.is_empty() {
                return (Range::EMPTY, Range::EMPTY);
            }
            let (a, b) = of_reals(op, *result, a.reals(), right);
            (Range::Real(a), Range::Real(b.meet(right)))
        }
    }
}

fn of_ints(op: Op, result: Ints, a: Ints, b: Ints) -> (Ints, Ints) {
    match op {
        Op::Add if b.is_point() => (inverse::addend(result, b), b),
        Op::Add => (inverse::addend(result, b), inverse::addend(result, a)),
        Op::Sub => (inverse::minuend(result, b), inverse::subtrahend(result, a)),
        Op::Mul => {
            let left = a.meet(inverse::factor(a, result, b));
            if left.is_empty() {
                return (left, b);
            }
            (left, inverse::factor(b, result, left))
        }
        Op::Neg => (inverse::subtrahend(result, Ints::point(0)), b),
        Op::Abs => (inverse::signed(a, result), b),
        Op::FloorDiv => inverse::division(result, a, b.without(0)),
        Op::Rem | Op::Modulo if b.is_point() && b.lo > 0 && (a.lo >= 0 || op == Op::Modulo) => {
            (inverse::congruent(a, result, b.lo), b)
        }
        Op::Rem if result.lo > 0 => (Ints::new(result.lo, i64::MAX), b.without(0)),
        Op::Rem if result.hi < 0 => (Ints::new(i64::MIN, result.hi), b.without(0)),
        Op::Rem | Op::Modulo => (a, b.without(0)),
        Op::Pow if b.lo > 0 => (inverse::base(a, result, b.lo), b),
        Op::ShiftRight if b.is_point() && Ints::new(0, 62).contains(b.lo) => {
            (inverse::division(result, a, Ints::point(1 << b.lo)).0, b)
        }
        Op::Min => extreme(a, b, Ints::new(result.lo, i64::MAX), result),
        Op::Max => extreme(a, b, Ints::new(i64::MIN, result.hi), result),
        Op::Less if result.lo == 1 => a.ordered(b, true),
        Op::Less if result.hi == 0 => swapped(b.ordered(a, false)),
        Op::Equal if result.lo == 1 => (b, a),
        Op::Equal if result.hi == 0 => a.distinct(b),
        _ => (a, b),
    }
}

/// Both operands of `min` or `max` are in `either`, and one of them is the result.
fn extreme(a: Ints, b: Ints, either: Ints, result: Ints) -> (Ints, Ints) {
    let beside = |other: Ints| {
        if other.meet(result).is_empty() { result } else { either }
    };
    (beside(b), beside(a))
}

/// For the operations that give an `int` from `float`s.
fn of_real_operands(op: Op, result: Ints, a: Reals, b: Reals) -> (Reals, Reals) {
    match op {
        Op::Less if result.lo == 1 => a.ordered(b, true),
        Op::Less if result.hi == 0 => swapped(b.ordered(a, false)),
        Op::Equal if result.lo == 1 => (b, a),
        Op::Equal if result.hi == 0 => a.distinct(b),
        Op::ToInt(rounding) => {
            let (below, above) = match rounding {
                Rounding::Floor => (0.0, 1.0),
                Rounding::Ceil => (1.0, 0.0),
                Rounding::Round => (0.5, 0.5),
                Rounding::Trunc => (1.0, 1.0),
            };
            let mut before = result.to_reals().add(Reals::new(-below, above));
            if result.lo == i64::MIN {
                before.lo = f64::NEG_INFINITY;
            }
            if result.hi == i64::MAX {
                before.hi = f64::INFINITY;
            }
            (before.unrounded(), b)
        }
        _ => (a, b),
    }
}

fn of_reals(op: Op, result: Reals, a: Reals, b: Reals) -> (Reals, Reals) {
    let exact = result.unrounded();
    // If the inverse operation can give NaN, as in 0 / 0, it says nothing about the operand.
    let solved = |values: Reals| {
        if values.nan { Reals::ALL } else { values.unrounded() }
    };
    let either_sign = |sizes: Reals| a.meet(sizes).hull(a.meet(sizes.neg()));
    match op {
        Op::Neg => (result.neg(), b),
        Op::Abs => (either_sign(result), b),
        Op::Add => (solved(exact.sub(b)), solved(exact.sub(a))),
        Op::Sub => (solved(exact.add(b)), solved(a.sub(exact))),
        Op::Mul => (solved(exact.div(b)), solved(exact.div(a))),
        Op::Div => (solved(exact.mul(b)), solved(a.div(exact))),
        Op::Min => (Reals::new(result.lo, f64::INFINITY), Reals::new(result.lo, f64::INFINITY)),
        Op::Max => {
            (Reals::new(f64::NEG_INFINITY, result.hi), Reals::new(f64::NEG_INFINITY, result.hi))
        }
        Op::Call(Function::Sqrt) => {
            (result.abs().unrounded().mul(exact).unrounded().meet(Function::Sqrt.domain()), b)
        }
        Op::Call(function) => (function.domain(), b),
        _ => (a, b),
    }
}

fn swapped<T>((first, second): (T, T)) -> (T, T) {
    (second, first)
}

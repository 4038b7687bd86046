//! Computes one node of a formula whose operands are constant.

use hwml_model::design::Reference;
use hwml_model::op::Scalar;
use hwml_model::profile::RealType;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Function, Label};

use super::evaluator::{Evaluator, Number};
use super::known::Known;
use crate::arithmetic::Calculator;

/// The value of a node that is no reference, given those of its operands. Where it works on each element, they
/// are one element each.
pub(super) fn evaluate<'k>(
    kind: &ExprKind<Reference>,
    known: &dyn Fn(ExprId) -> &'k Known,
) -> Option<Known> {
    let number = |id: ExprId| Number::of(known(id));
    match *kind {
        ExprKind::Int(value) => Some(Known::Int(value)),
        ExprKind::Bits(bits) => Some(Known::Int(bits as i64)),
        ExprKind::Float(value) => Some(Known::Real(value)),
        ExprKind::Bool(value) => Some(Known::Int(value.into())),
        ExprKind::Text(ref text) => Some(Known::Text(text.clone())),
        ExprKind::Unary(op, a) => Evaluator::run(|evaluator| Some(evaluator.unary(op, number(a)?))),
        ExprKind::Binary(op, a, b) => binary(op, known(a), known(b)),
        ExprKind::Conditional(condition, a, b) => {
            let chosen = if number(condition)?.is_zero() { b } else { a };
            let (Some(a), Some(b)) = (number(a), number(b)) else {
                return Some(known(chosen).clone());
            };
            Evaluator::run(|evaluator| {
                Some(evaluator.convert(number(chosen)?, evaluator.widest(&[a, b])))
            })
        }
        ExprKind::Call(Function::Raw, ref arguments) => Some(known(arguments[0]).clone()),
        ExprKind::Call(Function::Interp, ref arguments) => {
            interp(known(arguments[0]), [known(arguments[1]), known(arguments[2])])
        }
        ExprKind::Call(function, ref arguments) => {
            let arguments: Vec<Number> =
                arguments.iter().copied().map(number).collect::<Option<_>>()?;
            Evaluator::run(|evaluator| evaluator.call(function, &arguments))
        }
        ExprKind::Array(ref items) => {
            Some(Known::Array(items.iter().map(|&id| known(id).clone()).collect()))
        }
        ExprKind::Index(array, index) => match (known(array), known(index)) {
            (Known::Array(items), &Known::Int(index)) => {
                items.get(usize::try_from(index).ok()?).cloned()
            }
            _ => None,
        },
        ExprKind::Case(subject, ref arms, arm) => {
            let own = match known(subject) {
                Known::Text(name) => Label::Name(name.clone()),
                &Known::Int(value) => Label::Int(value),
                _ => return None,
            };
            Some(Known::Int(
                arms[arm].iter().any(|(label, _)| *label == own || *label == Label::Rest).into(),
            ))
        }
        ExprKind::Field(whole, ref name) => match known(whole) {
            Known::Text(value) => Some(Known::Int((value == name).into())),
            _ => None,
        },
        // An amount has no value until it is converted.
        ExprKind::Amount(..) | ExprKind::Reference(_) | ExprKind::Broken => None,
    }
}

fn binary(op: BinaryOp, a: &Known, b: &Known) -> Option<Known> {
    match (op, a, b) {
        (BinaryOp::Comma, ..) => Some(b.clone()),
        (BinaryOp::Eq | BinaryOp::Ne, Known::Text(a), Known::Text(b)) => {
            Some(Known::Int(((a == b) == (op == BinaryOp::Eq)).into()))
        }
        _ => Evaluator::run(|evaluator| {
            let mut left = Number::of(a)?;
            if op == BinaryOp::Pow && !b.is_count() {
                left = evaluator.convert(left, Scalar::Real);
            }
            Some(evaluator.binary(op, left, Number::of(b)?))
        }),
    }
}

fn interp(x: &Known, tables: [&Known; 2]) -> Option<Known> {
    let [xs, ys] = tables.map(|table| match table {
        Known::Array(items) => items.iter().map(|item| item.number().map(f64::to_bits)).collect(),
        _ => None::<Vec<u64>>,
    });
    let (mut xs, mut ys) = xs.zip(ys).filter(|(xs, ys)| xs.len() == ys.len())?;
    if f64::from_bits(*xs.first()?) > f64::from_bits(*xs.last()?) {
        xs.reverse();
        ys.reverse();
    }
    Some(Known::Real(f64::from_bits(RealType::F64.interp(x.number()?.to_bits(), &xs, &ys))))
}

//! Computes one node of a formula whose operands are constant.

use super::Known;
use crate::arithmetic::Calculator;
use crate::design::Reference;
use crate::ids::IdVec;
use crate::op::{Op, Scalar};
use crate::profile::{Profile, RealType};
use crate::syntax::Label;
use crate::syntax::{BinaryOp, ExprId, ExprKind, Function};

/// A number with its type, in `f64` or `i64`.
#[derive(Clone, Copy)]
pub(super) struct Number(Scalar, u64);

/// The calculator for constants.
pub(super) struct Evaluator {
    /// False once an operation has had no value, as `1 // 0` has none.
    is_defined: bool,
}

impl Number {
    pub fn of(known: &Known) -> Option<Self> {
        match *known {
            Known::Int(value) => Some(Self(Scalar::Int, value as u64)),
            Known::Real(value) => Some(Self(Scalar::Real, value.to_bits())),
            Known::Varies | Known::Broken | Known::Opaque | Known::Text(_) | Known::Array(_) => {
                None
            }
        }
    }

    fn known(self) -> Known {
        if self.0 == Scalar::Real {
            Known::Real(f64::from_bits(self.1))
        } else {
            Known::Int(self.1 as i64)
        }
    }

    fn is_zero(self) -> bool {
        self.known().number() == Some(0.0)
    }
}

impl Evaluator {
    /// The result of `calculation`, unless it has none.
    pub fn run(calculation: impl FnOnce(&mut Self) -> Option<Number>) -> Option<Known> {
        let mut evaluator = Self { is_defined: true };
        calculation(&mut evaluator).filter(|_| evaluator.is_defined).map(Number::known)
    }
}

impl Calculator for Evaluator {
    type Operand = Number;

    fn ty(&self, a: Number) -> Scalar {
        a.0
    }

    fn convert(&mut self, a: Number, to: Scalar) -> Number {
        match (a.0, to) {
            (_, Scalar::Bool) => Number(to, (!a.is_zero()).into()),
            (Scalar::Bool | Scalar::Int, Scalar::Real) => self.operate(Op::IntToReal, a, None),
            (Scalar::Real, Scalar::Int) => self.operate(Op::Round, a, None),
            _ => Number(to, a.1),
        }
    }

    fn operate(&mut self, op: Op, a: Number, b: Option<Number>) -> Number {
        let b = b.unwrap_or(a);
        self.is_defined &= !(op.faults_on_zero_divisor() && b.is_zero());
        Number(op.result(), Profile::default().apply(op, a.1, b.1))
    }

    fn choose(&mut self, condition: Number, a: Number, b: Number) -> Number {
        if condition.is_zero() { b } else { a }
    }

    fn zero_like(&mut self, a: Number) -> Number {
        Number(a.0, 0)
    }
}

/// The value of a node that is no reference, given those of the nodes before it.
pub(super) fn evaluate(kind: &ExprKind<Reference>, known: &IdVec<ExprId, Known>) -> Option<Known> {
    let number = |id: ExprId| Number::of(&known[id]);
    match *kind {
        ExprKind::Int(value) => Some(Known::Int(value)),
        ExprKind::Bits(bits) => Some(Known::Int(bits as i64)),
        ExprKind::Float(value) => Some(Known::Real(value)),
        ExprKind::Bool(value) => Some(Known::Int(value.into())),
        ExprKind::Text(ref text) => Some(Known::Text(text.clone())),
        ExprKind::Unary(op, a) => Evaluator::run(|evaluator| Some(evaluator.unary(op, number(a)?))),
        ExprKind::Binary(op, a, b) => binary(op, &known[a], &known[b]),
        ExprKind::Conditional(condition, a, b) => {
            let chosen = if number(condition)?.is_zero() { b } else { a };
            let (Some(a), Some(b)) = (number(a), number(b)) else {
                return Some(known[chosen].clone());
            };
            Evaluator::run(|evaluator| {
                Some(evaluator.convert(number(chosen)?, evaluator.widest(&[a, b])))
            })
        }
        ExprKind::Call(Function::Raw, ref arguments) => Some(known[arguments[0]].clone()),
        ExprKind::Call(Function::Interp, ref arguments) => {
            interp(&known[arguments[0]], [&known[arguments[1]], &known[arguments[2]]])
        }
        ExprKind::Call(function, ref arguments) => {
            let arguments: Vec<Number> =
                arguments.iter().copied().map(number).collect::<Option<_>>()?;
            Evaluator::run(|evaluator| evaluator.call(function, &arguments))
        }
        ExprKind::Array(ref items) => {
            Some(Known::Array(items.iter().map(|&id| known[id].clone()).collect()))
        }
        ExprKind::Index(array, index) => match (&known[array], &known[index]) {
            (Known::Array(items), &Known::Int(index)) => {
                items.get(usize::try_from(index).ok()?).cloned()
            }
            _ => None,
        },
        ExprKind::Case(subject, ref arms, arm) => {
            let own = match &known[subject] {
                Known::Text(name) => Label::Name(name.clone()),
                &Known::Int(value) => Label::Int(value),
                _ => return None,
            };
            Some(Known::Int(
                arms[arm].iter().any(|(label, _)| *label == own || *label == Label::Rest).into(),
            ))
        }
        ExprKind::Field(whole, ref name) => match &known[whole] {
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

//! The calculator that computes with numbers, in `f64` and `i64`.

use hwml_model::op::{Op, Scalar};
use hwml_model::profile::{Profile, RealType};
use hwml_model::reduction::Reduction;

use super::known::Known;
use crate::algebra::ArrayCalculator;
use crate::arithmetic::Calculator;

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

    pub fn known(self) -> Known {
        if self.0 == Scalar::Real {
            Known::Real(f64::from_bits(self.1))
        } else {
            Known::Int(self.1 as i64)
        }
    }

    pub fn is_zero(self) -> bool {
        self.known().number() == Some(0.0)
    }
}

impl Evaluator {
    /// The result of `calculation`, unless it has none.
    pub fn run(calculation: impl FnOnce(&mut Self) -> Option<Number>) -> Option<Known> {
        Self::attempt(calculation).map(Number::known)
    }

    /// As [`Self::run`], for any kind of result.
    pub fn attempt<T>(calculation: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut evaluator = Self { is_defined: true };
        calculation(&mut evaluator).filter(|_| evaluator.is_defined)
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

impl ArrayCalculator for Evaluator {
    fn real_type(&self) -> RealType {
        RealType::F64
    }

    fn constant(&mut self, value: f64, ty: Scalar) -> Number {
        self.convert(Number(Scalar::Real, value.to_bits()), ty)
    }

    fn is_zero(&self, a: Number) -> bool {
        a.is_zero()
    }

    fn is_nan(&mut self, a: Number) -> Number {
        Number(Scalar::Bool, a.known().number().is_some_and(f64::is_nan).into())
    }

    fn reduce(&mut self, reduction: Reduction, lists: [&[Number]; 2]) -> Number {
        let apply = |op, a, b| Profile::default().apply(op, a, b);
        Number(lists[0][0].0, reduction.apply(lists[0].len(), |list, k| lists[list][k].1, apply))
    }

    fn refuse_singular(&mut self, is_singular: Number) {
        self.is_defined &= is_singular.is_zero();
    }
}

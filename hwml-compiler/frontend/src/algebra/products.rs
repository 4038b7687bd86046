//! Products of vectors and matrices, and the functions that only move their elements.

use hwml_model::op::{Op, Scalar};
use hwml_model::reduction::{LONG, Reduction};
use hwml_model::syntax::BinaryOp;

use super::calculator::{ArrayCalculator, Tensor};

/// `a @ b`, for elements of one type.
pub(super) fn product<C: ArrayCalculator>(
    calculator: &mut C,
    a: &Tensor<C::Operand>,
    b: &Tensor<C::Operand>,
) -> Vec<C::Operand> {
    calculator.note_array(&a.items);
    calculator.note_array(&b.items);
    let (inner, columns) = (b.shape[0], transposed(b));
    let mut result = Vec::new();
    for row in a.items.chunks(inner) {
        result.extend(columns.chunks(inner).map(|column| dot(calculator, row, column)));
    }
    result
}

/// The sum of the products that have no constant zero for a factor.
pub(super) fn dot<C: ArrayCalculator>(
    calculator: &mut C,
    a: &[C::Operand],
    b: &[C::Operand],
) -> C::Operand {
    let (add, times) = match calculator.ty(a[0]) {
        Scalar::Int => (Op::IntAdd, Op::IntMul),
        _ => (Op::Add, Op::Mul),
    };
    let (mut left, mut right) = (Vec::with_capacity(a.len()), Vec::with_capacity(a.len()));
    for (&x, &y) in a.iter().zip(b) {
        if !calculator.is_zero(x) && !calculator.is_zero(y) {
            left.push(x);
            right.push(y);
        }
    }
    if left.len() >= LONG {
        return calculator.reduce(Reduction::Dot(add, times), [&left, &right]);
    }
    let sum = left.into_iter().zip(right).fold(None, |sum, (x, y)| {
        let term = calculator.operate(times, x, Some(y));
        Some(sum.map_or(term, |sum| calculator.operate(add, sum, Some(term))))
    });
    sum.unwrap_or_else(|| calculator.zero_like(a[0]))
}

pub(super) fn cross<C: ArrayCalculator>(
    calculator: &mut C,
    a: &[C::Operand],
    b: &[C::Operand],
) -> Vec<C::Operand> {
    let element = |(j, k): (usize, usize)| {
        let [plus, minus] =
            [(j, k), (k, j)].map(|(j, k)| calculator.binary(BinaryOp::Mul, a[j], b[k]));
        calculator.binary(BinaryOp::Sub, plus, minus)
    };
    [(1, 2), (2, 0), (0, 1)].map(element).into()
}

/// The elements of a vector or a matrix, column by column.
pub(super) fn transposed<T: Copy>(a: &Tensor<T>) -> Vec<T> {
    let width = a.items.len() / a.shape[0];
    (0..width).flat_map(|column| a.items[column..].iter().step_by(width).copied()).collect()
}

/// The matrix that has the vector `a` on its diagonal, or the diagonal of the matrix `a`.
pub(super) fn diagonal<C: ArrayCalculator>(
    calculator: &mut C,
    a: &Tensor<C::Operand>,
) -> Vec<C::Operand> {
    if let [rows, columns] = a.shape[..] {
        return a.items.iter().step_by(columns + 1).take(rows.min(columns)).copied().collect();
    }
    let length = a.items.len();
    let mut matrix = vec![calculator.zero_like(a.items[0]); length * length];
    matrix.iter_mut().step_by(length + 1).zip(&a.items).for_each(|(slot, &item)| *slot = item);
    matrix
}

//! What the functions on whole arrays need of whoever carries them out.

use hwml_model::op::{Op, Scalar};
use hwml_model::profile::RealType;
use hwml_model::reduction::{LONG, Reduction};

use crate::arithmetic::Calculator;

/// An array's length at each level, outermost first. A scalar's is empty.
pub(crate) type Shape = Vec<usize>;

/// An array, row by row.
pub(crate) struct Tensor<T> {
    pub shape: Shape,
    pub items: Vec<T>,
}

/// A [`Calculator`] for arrays.
pub(crate) trait ArrayCalculator: Calculator {
    /// The number behind `float`.
    fn real_type(&self) -> RealType;

    /// `value` as a constant `int` or `float`.
    fn constant(&mut self, value: f64, ty: Scalar) -> Self::Operand;

    /// Whether `a` is a constant that is zero.
    fn is_zero(&self, a: Self::Operand) -> bool;

    /// Whether `a` is NaN, in a tick that goes on.
    fn is_nan(&mut self, a: Self::Operand) -> Self::Operand;

    /// A reduction of at least [`LONG`] items.
    fn reduce(&mut self, reduction: Reduction, lists: [&[Self::Operand]; 2]) -> Self::Operand;

    /// Leaves the calculation without a value if `is_singular`.
    fn refuse_singular(&mut self, is_singular: Self::Operand);

    /// Notes a step's result, which the next step reads as a whole.
    fn note_array(&mut self, _items: &[Self::Operand]) {}

    /// `op` on one or more `items` of its own type. A short list goes from left to right.
    fn fold(&mut self, op: Op, items: &[Self::Operand]) -> Self::Operand {
        if items.len() >= LONG {
            return self.reduce(Reduction::Fold(op), [items; 2]);
        }
        items[1..].iter().fold(items[0], |so_far, &item| self.operate(op, so_far, Some(item)))
    }

    /// Each of `items` as the type `to`.
    fn convert_each(&mut self, items: &[Self::Operand], to: Scalar) -> Vec<Self::Operand> {
        items.iter().map(|&item| self.convert(item, to)).collect()
    }
}

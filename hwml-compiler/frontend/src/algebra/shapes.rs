//! The shapes that the functions on whole arrays take and give, and what they cost.

use hwml_model::reduction::LONG;
use hwml_model::syntax::Function;

use super::calculator::Shape;

/// The shape of a call's result, or else what the function needs, to follow "needs" in an error.
/// It is not for `eye`, `zeros` and slices, whose shapes follow from values.
pub(crate) fn result_shape(function: Function, shapes: &[Shape]) -> Result<Shape, &'static str> {
    use Function as F;
    let (a, b) = (&shapes[0][..], &shapes[shapes.len() - 1][..]);
    match (function, a, b) {
        (F::Product | F::Dot, [rows @ .., inner], [other, columns @ ..])
            if rows.len() < 2 && columns.len() < 2 =>
        {
            let shape = (inner == other).then(|| [rows, columns].concat());
            shape.ok_or("as many columns on the left as rows on the right")
        }
        (F::Product | F::Dot, ..) => Err("vectors or matrices"),
        (F::Cross, [3], [3]) => Ok(vec![3]),
        (F::Cross, ..) => Err("two vectors of 3 elements"),
        (F::Transpose, [_] | [_, _], _) => Ok(a.iter().rev().copied().collect()),
        (F::Diag, &[length], _) => Ok(vec![length; 2]),
        (F::Diag, &[rows, columns], _) => Ok(vec![rows.min(columns)]),
        (F::Transpose | F::Diag, ..) => Err("a vector or a matrix"),
        (F::Inv | F::Expm | F::Solve, [rows, columns], [other] | [other, _])
            if rows == columns && rows == other =>
        {
            Ok(b.to_vec())
        }
        (F::Inv | F::Expm, ..) => Err("a square matrix"),
        (F::Solve, ..) => Err("a square matrix, and a vector or a matrix with as many rows"),
        (_, [], _) => Err("an array"),
        _ => Ok(Vec::new()),
    }
}

/// How many elements an array of `shape` has.
pub(crate) fn size(shape: &[usize]) -> u64 {
    shape.iter().fold(1, |size: u64, &length| size.saturating_mul(length as u64))
}

/// About how many scalar operations a call becomes, given the shapes of its arguments and its result.
pub(crate) fn work(function: Function, shapes: &[Shape], result: &[usize]) -> u64 {
    let inner = shapes.first().and_then(|shape| shape.last()).map_or(1, |&inner| inner as u64);
    let per_element = match function {
        // The terms of a long product are listed, but are no operations of their own.
        Function::Product | Function::Dot if inner >= LONG as u64 => inner / 4,
        Function::Product | Function::Dot => 2 * inner,
        Function::Solve => inner * (inner + 4),
        Function::Inv | Function::Expm => 4 * inner,
        _ => 1,
    };
    let read = shapes.iter().map(|shape| size(shape)).fold(0, u64::saturating_add);
    size(result).saturating_mul(per_element).saturating_add(read)
}

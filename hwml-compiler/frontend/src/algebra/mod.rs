//! What each function on whole arrays means, in scalar operations.
//!
//! As in `arithmetic`, the rules are written once, and both `constants` and `lower` carry them out.

mod calculator;
mod elimination;
mod products;
mod reductions;
mod shapes;

pub(crate) use calculator::{ArrayCalculator, Shape, Tensor};
pub(crate) use shapes::{result_shape, size, work};

use hwml_model::op::{Op, Scalar};
use hwml_model::syntax::Function;

/// The elements of a call's result. The shapes of `arguments` must have a [`result_shape`].
/// Gives `None` for a function that reads no array's elements, and for `expm`.
pub(crate) fn call<C: ArrayCalculator>(
    calculator: &mut C,
    function: Function,
    arguments: &[Tensor<C::Operand>],
) -> Option<Vec<C::Operand>> {
    use Function as F;
    let firsts = Vec::from_iter(arguments.iter().map(|argument| argument.items[0]));
    let ty = match function {
        F::Transpose => return Some(products::transposed(&arguments[0])),
        F::Any | F::All => Scalar::Bool,
        F::Mean | F::Median | F::Norm | F::Inv | F::Solve => Scalar::Real,
        _ => calculator.widest(&firsts),
    };
    let converted = |Tensor { shape, items }: &Tensor<C::Operand>| Tensor {
        shape: shape.clone(),
        items: calculator.convert_each(items, ty),
    };
    let arguments = Vec::from_iter(arguments.iter().map(converted));
    let (a, b) = (&arguments[0], &arguments[arguments.len() - 1]);
    let either = |int: Op, real: Op| if ty == Scalar::Int { int } else { real };
    let (least, greatest) = (either(Op::IntMin, Op::Min), either(Op::IntMax, Op::Max));
    let scalar = match function {
        F::Product | F::Dot => return Some(products::product(calculator, a, b)),
        F::Cross => return Some(products::cross(calculator, &a.items, &b.items)),
        F::Diag => return Some(products::diagonal(calculator, a)),
        F::Solve => return Some(elimination::solve(calculator, a, &b.items)),
        F::Inv => {
            let ones = vec![calculator.constant(1.0, ty); a.shape[0]];
            let identity =
                products::diagonal(calculator, &Tensor { shape: vec![ones.len()], items: ones });
            return Some(elimination::solve(calculator, a, &identity));
        }
        F::Sum => calculator.fold(either(Op::IntAdd, Op::Add), &a.items),
        F::Least => calculator.fold(least, &a.items),
        F::Greatest => calculator.fold(greatest, &a.items),
        F::Any => calculator.fold(Op::Or, &a.items),
        F::All => calculator.fold(Op::And, &a.items),
        F::Argmin => reductions::position(calculator, least, &a.items),
        F::Argmax => reductions::position(calculator, greatest, &a.items),
        F::Mean => reductions::mean(calculator, &a.items),
        F::Median => reductions::median(calculator, &a.items),
        F::Norm => reductions::norm(calculator, &a.items),
        _ => return None,
    };
    Some(vec![scalar])
}

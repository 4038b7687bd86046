//! The reductions that are more than one operation over all elements.

use hwml_model::op::{Op, Scalar};
use hwml_model::reduction::{LONG, Reduction, middle};
use hwml_model::syntax::{BinaryOp, Function};

use super::calculator::ArrayCalculator;
use super::products::dot;

/// The first position of the item that `extreme` picks, which is a NaN if there is one.
pub(super) fn position<C: ArrayCalculator>(
    calculator: &mut C,
    extreme: Op,
    items: &[C::Operand],
) -> C::Operand {
    let wanted = calculator.fold(extreme, items);
    let last = calculator.constant((items.len() - 1) as f64, Scalar::Int);
    let candidate = |(index, &item): (usize, &C::Operand)| {
        let (is_equal, is_nan) =
            (calculator.binary(BinaryOp::Eq, item, wanted), calculator.is_nan(item));
        let is_wanted = calculator.operate(Op::Or, is_equal, Some(is_nan));
        let index = calculator.constant(index as f64, Scalar::Int);
        calculator.choose(is_wanted, index, last)
    };
    let candidates = Vec::from_iter(items.iter().enumerate().map(candidate));
    calculator.fold(Op::IntMin, &candidates)
}

pub(super) fn mean<C: ArrayCalculator>(calculator: &mut C, items: &[C::Operand]) -> C::Operand {
    let (real, count) = (calculator.real_type(), items.len() as f64);
    let divisor = calculator.constant(count, Scalar::Real);
    let share_of_sum = |calculator: &mut C, items: &[C::Operand]| {
        let sum = calculator.fold(Op::Add, items);
        calculator.operate(Op::Div, sum, Some(divisor))
    };
    if real.is_floating() {
        return share_of_sum(calculator, items);
    }
    // In fixed point the sum may saturate. So each item is divided first, short of a tiny rest.
    let grain = calculator.constant(count * real.resolution(), Scalar::Real);
    let split = |&item: &C::Operand| {
        let rest = calculator.operate(Op::Rem, item, Some(grain));
        let multiple = calculator.operate(Op::Sub, item, Some(rest));
        (calculator.operate(Op::Div, multiple, Some(divisor)), rest)
    };
    let (shares, rests): (Vec<_>, Vec<_>) = items.iter().map(split).unzip();
    let (most, rest) = (calculator.fold(Op::Add, &shares), share_of_sum(calculator, &rests));
    calculator.operate(Op::Add, most, Some(rest))
}

pub(super) fn norm<C: ArrayCalculator>(calculator: &mut C, items: &[C::Operand]) -> C::Operand {
    if calculator.real_type().is_floating() {
        let squares = dot(calculator, items, items);
        return calculator.operate(Op::Sqrt, squares, None);
    }
    // In fixed point a square may saturate or vanish.
    let length = calculator.fold(Op::Hypot, items);
    calculator.operate(Op::Abs, length, None)
}

pub(super) fn median<C: ArrayCalculator>(calculator: &mut C, items: &[C::Operand]) -> C::Operand {
    let sorted = (items.len() < LONG).then(|| sorted(calculator, items));
    let mut pick = |is_upper: bool| match &sorted {
        Some(sorted) => sorted[middle(items.len(), is_upper)],
        None => calculator.reduce(Reduction::Middle(Op::Le, is_upper), [items; 2]),
    };
    if items.len() % 2 == 1 {
        return pick(false);
    }
    let [lower, upper] = [false, true].map(pick);
    let half = calculator.constant(0.5, Scalar::Real);
    let [first, second] = [lower, upper].map(|end| calculator.operate(Op::Mul, end, Some(half)));
    let between = calculator.operate(Op::Add, first, Some(second));
    // Rounding the halves must not take it past either end.
    calculator.composite(Function::Clamp, &[between, lower, upper]).unwrap_or(between)
}

/// Batcher's merge exchange (Knuth, The Art of Computer Programming, algorithm 5.2.2 M). It is
/// only `min` and `max`, so a NaN spreads, and the bounds can follow it.
fn sorted<C: ArrayCalculator>(calculator: &mut C, items: &[C::Operand]) -> Vec<C::Operand> {
    let (mut items, half) = (items.to_vec(), items.len().next_power_of_two() / 2);
    let halvings = || std::iter::successors(Some(half), |step| Some(step / 2));
    for bit in halvings().take_while(|&bit| bit > 0) {
        let merges = halvings().take_while(|&step| step > bit).map(|step| (step - bit, bit));
        for (distance, wanted) in [(bit, 0)].into_iter().chain(merges) {
            for low in (0..items.len() - distance).filter(|low| low & bit == wanted) {
                let (a, b) = (items[low], items[low + distance]);
                [items[low], items[low + distance]] =
                    [Op::Min, Op::Max].map(|op| calculator.operate(op, a, Some(b)));
            }
        }
    }
    items
}

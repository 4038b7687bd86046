//! `solve` and `inv`: Gaussian elimination with partial pivoting (Golub and Van Loan, Matrix
//! Computations, section 3.4). Rows are exchanged by selects, so every tick takes the same steps.

use hwml_model::op::{Op, Scalar};

use super::calculator::{ArrayCalculator, Tensor};
use super::products::dot;

/// The rows of the matrix, each followed by those of the right-hand sides. Left of the diagonal
/// they keep the multipliers.
type Rows<T> = Vec<Vec<T>>;

/// The `x` for which `a @ x` has the elements `b`.
pub(super) fn solve<C: ArrayCalculator>(
    calculator: &mut C,
    a: &Tensor<C::Operand>,
    b: &[C::Operand],
) -> Vec<C::Operand> {
    let (size, width) = (a.shape[0], b.len() / a.shape[0]);
    let joined = a.items.chunks(size).zip(b.chunks(width)).map(|(a, b)| [a, b].concat());
    let mut rows: Rows<_> = joined.collect();
    for step in 0..size {
        calculator.note_array(&rows[step..].concat());
        raise_pivot(calculator, &mut rows, step);
        check_pivot(calculator, &rows, step);
        let (done, below) = rows.split_at_mut(step + 1);
        let top = &done[step];
        calculator.note_array(top);
        for row in below {
            if !calculator.is_zero(row[step]) {
                row[step] = calculator.operate(Op::Div, row[step], Some(top[step]));
            }
            for column in step + 1..top.len() {
                row[column] = less(calculator, row[column], &[row[step]], &[top[column]]);
            }
        }
    }
    for step in (0..size).rev() {
        for column in size..size + width {
            let solved = Vec::from_iter(rows[step + 1..].iter().map(|row| row[column]));
            let rest = less(calculator, rows[step][column], &rows[step][step + 1..size], &solved);
            rows[step][column] = calculator.operate(Op::Div, rest, Some(rows[step][step]));
        }
    }
    rows.iter().flat_map(|row| &row[size..]).copied().collect()
}

/// `value - dot(a, b)`.
fn less<C: ArrayCalculator>(
    calculator: &mut C,
    value: C::Operand,
    a: &[C::Operand],
    b: &[C::Operand],
) -> C::Operand {
    match (!a.is_empty()).then(|| dot(calculator, a, b)) {
        Some(taken) if !calculator.is_zero(taken) => {
            calculator.operate(Op::Sub, value, Some(taken))
        }
        _ => value,
    }
}

/// Exchanges the row `step` with the first one from there on that is largest in that column.
fn raise_pivot<C: ArrayCalculator>(calculator: &mut C, rows: &mut Rows<C::Operand>, step: usize) {
    let old_top = rows[step].clone();
    let mut largest = calculator.operate(Op::Abs, old_top[step], None);
    let mut rivals = Vec::new();
    for index in step + 1..rows.len() {
        if calculator.is_zero(rows[index][step]) {
            continue;
        }
        let size = calculator.operate(Op::Abs, rows[index][step], None);
        let is_larger = calculator.operate(Op::Gt, size, Some(largest));
        largest = calculator.choose(is_larger, size, largest);
        rows[step] = either(calculator, is_larger, &rows[index], &rows[step]);
        rivals.push((index, is_larger));
    }
    // Of the rows that were the largest so far, the last one wins.
    let mut is_open = None;
    for (index, is_larger) in rivals.into_iter().rev() {
        let is_smaller = calculator.operate(Op::Not, is_larger, None);
        let [wins, stays_open] = [is_larger, is_smaller].map(|condition| {
            is_open.map_or(condition, |open| calculator.operate(Op::And, open, Some(condition)))
        });
        is_open = Some(stays_open);
        rows[index] = either(calculator, wins, &old_top, &rows[index]);
    }
}

fn either<C: ArrayCalculator>(
    calculator: &mut C,
    condition: C::Operand,
    a: &[C::Operand],
    b: &[C::Operand],
) -> Vec<C::Operand> {
    a.iter().zip(b).map(|(&a, &b)| calculator.choose(condition, a, b)).collect()
}

/// Refuses a pivot that is no larger than the rounding errors of what was subtracted from it.
/// Dividing by one would give a huge number that means nothing.
fn check_pivot<C: ArrayCalculator>(calculator: &mut C, rows: &Rows<C::Operand>, step: usize) {
    let (real, row) = (calculator.real_type(), &rows[step]);
    let mut errors = Vec::new();
    for (&multiplier, above) in row.iter().zip(&rows[..step]) {
        if calculator.is_zero(multiplier) || calculator.is_zero(above[step]) {
            continue;
        }
        let size = calculator.operate(Op::Abs, above[step], None);
        // A float's error is a share of its value. In fixed point, a product's is at least one step.
        errors.push(if real.is_floating() {
            let multiplier = calculator.operate(Op::Abs, multiplier, None);
            calculator.operate(Op::Mul, multiplier, Some(size))
        } else {
            let one = calculator.constant(1.0, Scalar::Real);
            calculator.operate(Op::Max, size, Some(one))
        });
    }
    let limit = if errors.is_empty() {
        calculator.zero_like(row[step])
    } else {
        let share = calculator.constant(rows.len() as f64 * real.resolution(), Scalar::Real);
        let error = calculator.fold(Op::Add, &errors);
        calculator.operate(Op::Mul, error, Some(share))
    };
    let size = calculator.operate(Op::Abs, row[step], None);
    let is_singular = calculator.operate(Op::Le, size, Some(limit));
    calculator.refuse_singular(is_singular);
}

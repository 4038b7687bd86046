//! The exponential of a matrix, by scaling and squaring (Moler and Van Loan, "Nineteen Dubious Ways
//! to Compute the Exponential of a Matrix", method 3).

/// With a norm of at most 1, the terms of the series after this one are below the rounding.
const TERMS: u32 = 18;

/// More squarings than this would leave no digit of the result right.
const MOST_SQUARINGS: f64 = 50.0;

/// `matrix` has `size` rows, one after the other. Gives `None` if it is too large or not finite.
pub(super) fn exponential(mut matrix: Vec<f64>, size: usize) -> Option<Vec<f64>> {
    let row_sums = matrix.chunks(size).map(|row| row.iter().map(|x| x.abs()).sum::<f64>());
    let squarings = libm::log2(row_sums.fold(1.0, f64::max)).ceil();
    if squarings > MOST_SQUARINGS || matrix.iter().any(|x| x.is_nan()) {
        return None;
    }
    matrix.iter_mut().for_each(|x| *x /= libm::exp2(squarings));
    let mut result = vec![0.0; size * size];
    // Horner's rule: I + A (I + A / 2 (I + A / 3 (…))).
    for term in (1..=TERMS + 1).rev() {
        result = product(&matrix, &result, size);
        result.iter_mut().for_each(|x| *x /= f64::from(term));
        result.iter_mut().step_by(size + 1).for_each(|x| *x += 1.0);
    }
    Some((0..squarings as u32).fold(result, |power, _| product(&power, &power, size)))
}

fn product(a: &[f64], b: &[f64], size: usize) -> Vec<f64> {
    let mut result = vec![0.0; size * size];
    for (sums, row) in result.chunks_mut(size).zip(a.chunks(size)) {
        for (factor, other) in row.iter().zip(b.chunks(size)) {
            sums.iter_mut().zip(other).for_each(|(sum, x)| *sum += factor * x);
        }
    }
    result
}

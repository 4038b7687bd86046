//! Makes the analysis of a loop converge. When a state's interval keeps growing, this guesses where
//! it will stop, and the next pass tests the guess.

use hwml_model::op::Scalar;
use hwml_rt::interval::{Ints, Reals};

use super::interval::Interval;
use super::numbers::Numbers;

/// How often an end is moved to the limit of a geometric series.
const EXTRAPOLATIONS: i32 = 4;
/// How often it is moved to the next landmark, before it goes to the last one.
const LANDMARKS: u32 = 10;

/// The history of one end. The lower end is followed as the upper end of the negation.
#[derive(Clone, Copy, Default)]
struct End {
    last_step: Option<f64>,
    extrapolations: i32,
    landmarks: u32,
}

impl End {
    /// The next guess for a bound that one more tick has moved from `from` to `to`.
    fn advance(&mut self, from: f64, to: f64, landmarks: impl Iterator<Item = f64> + Clone) -> f64 {
        if to <= from {
            return from;
        }
        let step = to - from;
        let Some(before) = self.last_step.take() else {
            self.last_step = Some(step);
            return to;
        };
        let ahead = landmarks.filter(move |&landmark| landmark >= to);
        // A step can be shorter than the last by rounding alone, so a series gets few tries.
        if self.extrapolations < EXTRAPOLATIONS
            && (step < before * (1.0 - 1e-7) || self.extrapolations > 0)
        {
            let limit = if step < before { to + step * step / (before - step) } else { to };
            let margin = (limit.abs() + (limit - to)) * 1e-9 * 1e3f64.powi(self.extrapolations);
            let near = |landmark: &f64| {
                self.extrapolations == 0 && (landmark - limit).abs() <= 1e3 * margin
            };
            let landmark = ahead.clone().find(near);
            self.extrapolations += 1;
            if (limit + margin).is_finite() {
                return landmark.unwrap_or(limit + margin);
            }
        }
        self.landmarks += 1;
        let landmark = if self.landmarks <= LANDMARKS {
            ahead.reduce(f64::min)
        } else {
            ahead.reduce(f64::max)
        };
        landmark.unwrap_or(f64::INFINITY)
    }
}

/// The history of one state.
#[derive(Clone, Copy, Default)]
pub(super) struct Widening {
    low: End,
    high: End,
}

impl Widening {
    /// An interval that holds `grown`, which one more tick has made of `known`.
    ///
    /// `landmarks` are sizes at which a loop may well stop: the limits of what it reads.
    pub fn advance(
        &mut self,
        known: Interval,
        grown: Interval,
        landmarks: &[f64],
        numbers: &Numbers,
    ) -> Interval {
        let (from, to) = (known.reals(), grown.reals());
        if from.is_empty() {
            return grown;
        }
        let either_sign = landmarks.iter().flat_map(|&size| [size, -size]);
        let lo = -self.low.advance(-from.lo, -to.lo, either_sign.clone());
        let hi = self.high.advance(from.hi, to.hi, either_sign);
        let guess = match grown {
            Interval::Int(_) => Interval::Int(Ints::new(lo as i64, hi as i64).meet(numbers.ints)),
            Interval::Real(_) => {
                Interval::Real(numbers.round(Reals::new(lo, hi))).meet(numbers.any(Scalar::Real))
            }
        };
        grown.hull(guess)
    }
}

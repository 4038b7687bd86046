//! The rules of a test that every back end shares: each run's values, and how its results count.
//!
//! A value is computed from the seed and the run's number, and no generator is carried from one
//! run to the next. So runs can be made in any order, on any thread or machine, or alone.

use core::f64::consts::TAU;

use crate::Real;
use crate::wide::{next_seed, random_bits};

/// Where a varied value comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spread {
    /// Uniform between a low and a high end.
    Uniform(f64, f64),
    /// Each whole number from a low to a high end is equally likely.
    Whole(i64, i64),
    /// Normal, with a mean and a standard deviation.
    Normal(f64, f64),
    /// Each of so many choices in turn.
    Each(usize),
}

/// One run's value of a [`Variable`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drawn {
    /// Of [`Spread::Uniform`] or [`Spread::Normal`].
    Real(f64),
    /// Of [`Spread::Whole`].
    Whole(i64),
    /// Of [`Spread::Each`]: the choice's position.
    Choice(usize),
}

impl Drawn {
    /// A word that tells it from the variable's other values.
    pub fn key(self) -> u64 {
        match self {
            Self::Real(number) => number.to_bits(),
            Self::Whole(number) => number as u64,
            Self::Choice(choice) => choice as u64,
        }
    }
}

/// Something that a test varies.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// Where its values come from.
    pub spread: Spread,
    /// Tells its random numbers from those of the others.
    stream: i64,
}

/// Stirs `word` into a random number.
pub const fn mix(so_far: i64, word: u64) -> i64 {
    random_bits(next_seed(so_far ^ word as i64), 64)
}

/// What tells the noise of `run` from that of the others. Run 0 has the noise of a plain run.
pub const fn noise_key(run: u64) -> i64 {
    if run == 0 { 0 } else { mix(0, run) }
}

impl Variable {
    /// Its values follow from its `name`, so they stay when another variable is added.
    pub fn new(name: &str, spread: Spread) -> Self {
        Self { spread, stream: name.bytes().map(u64::from).fold(0, mix) }
    }
}

/// The runs of one test.
#[derive(Clone, Copy, Debug)]
pub struct Draws<'a> {
    /// What the test varies, in the order written.
    pub variables: &'a [Variable],
    /// Where the random numbers start.
    pub seed: u64,
    /// How many runs each combination of choices gets.
    pub runs_each: u64,
}

/// How many combinations of choices `variables` have, if that can be counted.
fn combinations(variables: &[Variable]) -> Option<u64> {
    variables.iter().try_fold(1_u64, |product, variable| match variable.spread {
        Spread::Each(count) => product.checked_mul(count as u64),
        Spread::Uniform(..) | Spread::Whole(..) | Spread::Normal(..) => Some(product),
    })
}

/// A random number's upper 53 bits, as a number in [0, 1).
fn share(random: i64) -> f64 {
    (random as u64 >> 11) as f64 / (1_u64 << 53) as f64
}

impl Draws<'_> {
    /// How many runs there are, unless they are too many to number.
    pub fn count(&self) -> Option<u64> {
        let count = combinations(self.variables)?.checked_mul(self.runs_each);
        count.filter(|&count| i64::try_from(count).is_ok())
    }

    /// The value of the variable at `position` in `run`.
    pub fn value(&self, run: u64, position: usize) -> Drawn {
        let Variable { spread, stream } = self.variables[position];
        let random = mix(mix(stream, self.seed), run);
        match spread {
            // The weights keep the widest interval from overflowing.
            Spread::Uniform(low, high) => {
                let value = (1.0 - share(random)) * low + share(random) * high;
                Drawn::Real(value.at_least(low).at_most(high))
            }
            Spread::Whole(low, high) => {
                let count = u128::from(high.abs_diff(low)) + 1;
                let offset = (u128::from(random as u64) * count) >> 64;
                Drawn::Whole(low.wrapping_add(offset as i64))
            }
            // The Box-Muller transform, as for `noise()`.
            Spread::Normal(mean, deviation) => {
                let radius = Real::sqrt(-2.0 * Real::log(1.0 - share(random)));
                Drawn::Real(mean + deviation * radius * Real::cos(TAU * share(mix(random, 1))))
            }
            Spread::Each(count) => {
                let faster = combinations(&self.variables[position + 1..]).unwrap_or(u64::MAX);
                let turn = run / self.runs_each.max(1) / faster.max(1);
                Drawn::Choice((turn % count.max(1) as u64) as usize)
            }
        }
    }
}

/// On which ticks a check must be true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Demand {
    /// On every one.
    Always,
    /// On at least one.
    Eventually,
    /// On the last.
    Finally,
}

impl Demand {
    /// Every demand.
    pub const ALL: [Self; 3] = [Self::Always, Self::Eventually, Self::Finally];

    /// Its key in a test.
    pub fn name(self) -> &'static str {
        match self {
            Self::Always => "always",
            Self::Eventually => "eventually",
            Self::Finally => "finally",
        }
    }

    /// Whether it is met after a tick on which its formula `holds`. `so_far` is `None` on the first.
    #[inline]
    pub fn after(self, so_far: Option<bool>, holds: bool) -> bool {
        match self {
            Self::Always => so_far.unwrap_or(true) && holds,
            Self::Eventually => so_far.unwrap_or(false) || holds,
            Self::Finally => holds,
        }
    }

    /// How it was missed, up to the number of the tick that shows it.
    pub fn miss(self) -> &'static str {
        match self {
            Self::Always => "is false on tick",
            Self::Eventually => "is never true up to the last tick,",
            Self::Finally => "is false on the last tick,",
        }
    }
}

/// The spread of some finite numbers, in constant memory.
#[derive(Clone, Copy, Debug)]
pub struct Moments {
    /// How many there are.
    pub count: u64,
    /// The least.
    pub least: f64,
    /// The greatest.
    pub greatest: f64,
    /// Their mean.
    pub mean: f64,
    /// The sum of their squared distances from the mean, by Welford's method.
    squares: f64,
}

impl Moments {
    /// Those of no numbers.
    pub const EMPTY: Self = Self {
        count: 0,
        least: f64::INFINITY,
        greatest: f64::NEG_INFINITY,
        mean: 0.0,
        squares: 0.0,
    };

    /// Takes in `number`, if it is finite.
    pub fn add(&mut self, number: f64) {
        if number.is_finite() {
            self.count += 1;
            (self.least, self.greatest) = (self.least.min(number), self.greatest.max(number));
            let distance = number - self.mean;
            self.mean += distance / self.count as f64;
            self.squares += distance * (number - self.mean);
        }
    }

    /// The sample's standard deviation; 0 for a single number.
    pub fn deviation(&self) -> f64 {
        Real::sqrt(self.squares / self.count.saturating_sub(1).max(1) as f64)
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    fn values(spreads: &[Spread], position: usize, runs_each: u64) -> Vec<f64> {
        let names = ["a", "b", "c"].into_iter();
        let variables: Vec<_> = names.zip(spreads).map(|(a, &b)| Variable::new(a, b)).collect();
        let draws = Draws { variables: &variables, seed: 3, runs_each };
        let number = |run| match draws.value(run, position) {
            Drawn::Real(value) => value,
            Drawn::Whole(value) => value as f64,
            Drawn::Choice(choice) => choice as f64,
        };
        (0..draws.count().unwrap()).map(number).collect()
    }

    fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
        let count = values.len() as f64;
        values.sum::<f64>() / count
    }

    #[test]
    fn the_last_choice_changes_fastest_and_each_combination_gets_its_runs_in_a_row() {
        let spreads = [Spread::Each(2), Spread::Uniform(0.0, 1.0), Spread::Each(3)];
        assert_eq!(values(&spreads, 0, 2), [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1].map(f64::from));
        assert_eq!(values(&spreads, 2, 2), [0, 0, 1, 1, 2, 2, 0, 0, 1, 1, 2, 2].map(f64::from));
    }

    // Each bound is about five standard errors wide.
    #[test]
    fn random_values_have_their_distribution_and_are_independent() {
        let spreads = [Spread::Normal(10.0, 2.0), Spread::Uniform(-1.0, 3.0), Spread::Whole(1, 3)];
        let [normal, uniform, whole] = [0, 1, 2].map(|at| values(&spreads, at, 40_000));
        let standard = || normal.iter().map(|value| (value - 10.0) / 2.0);
        assert!(mean(standard()).abs() < 0.025);
        assert!((mean(standard().map(|z| z * z)) - 1.0).abs() < 0.035);
        assert!((mean(standard().map(|z| z * z * z * z)) - 3.0).abs() < 0.25);
        assert!(uniform.iter().all(|value| (-1.0..=3.0).contains(value)));
        assert!((mean(uniform.iter().copied()) - 1.0).abs() < 0.03);
        assert!(mean(standard().zip(&uniform).map(|(z, u)| z * (u - 1.0))).abs() < 0.03);
        for face in [1.0, 2.0, 3.0] {
            let share = mean(whole.iter().map(|&value| f64::from(value == face)));
            assert!((share - 1.0 / 3.0).abs() < 0.012, "{face}: {share}");
        }
    }

    #[test]
    fn the_widest_intervals_do_not_overflow() {
        let spreads = [Spread::Uniform(f64::MIN, f64::MAX), Spread::Whole(i64::MIN, i64::MAX)];
        for values in [0, 1].map(|position| values(&spreads, position, 50)) {
            assert!(values.iter().all(|value| value.is_finite()));
            assert!(values.iter().any(|&a| a < 0.0) && values.iter().any(|&a| a > 0.0));
        }
    }
}

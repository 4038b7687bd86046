//! Bounds on variables, and on the sums and differences of any two (Miné, "The octagon abstract
//! domain", 2006). The zones of timed automata are the part of it that has only differences.
//!
//! A bound that follows from those of its two variables is not stored (Jourdan, "Sparsity
//! preserving algorithms for octagons", 2016), so unrelated variables cost little.

use super::form::Variable;
use crate::outward;

/// A variable or its negation: twice the variable, plus 1 if it is negated.
pub type Literal = usize;

#[inline(always)]
pub fn literal(variable: Variable, factor: f64) -> Literal {
    2 * variable + (factor < 0.0) as usize
}

#[inline(always)]
fn position(a: Literal, b: Literal) -> usize {
    if a < b { b * (b + 1) / 2 + a } else { a * (a + 1) / 2 + b }
}

#[derive(Clone, Debug, Default)]
pub struct Octagon {
    /// The upper bound of the sum of each two literals.
    sums: Vec<f64>,
    /// The upper bound of each literal.
    tops: Vec<f64>,
    /// For each variable, whether it is a whole number.
    pub is_whole: Vec<bool>,
    /// For each variable, whether a bound relates it to another.
    pub is_related: Vec<bool>,
    /// The bounds that have been looked at.
    pub work: u64,
}

impl Octagon {
    /// A new variable, which lies between `lo` and `hi`.
    pub fn add_variable(&mut self, lo: f64, hi: f64, is_whole: bool) -> Variable {
        let up = self.tops.len();
        self.sums.resize(position(up + 1, up + 1) + 1, f64::INFINITY);
        self.sums[position(up, up + 1)] = 0.0;
        for (literal, top) in [(up, hi), (up + 1, -lo)] {
            self.sums[position(literal, literal)] = outward::add(top, top);
            self.tops.push(top.max(f64::MIN));
        }
        self.is_whole.push(is_whole);
        self.is_related.push(false);
        up / 2
    }

    #[inline(always)]
    pub fn top(&self, literal: Literal) -> f64 {
        self.tops[literal]
    }

    /// The stored bound of `a + b`, which may be above the sum of their own.
    #[inline(always)]
    pub fn sum(&self, a: Literal, b: Literal) -> f64 {
        self.sums[position(a, b)]
    }

    /// Assumes that `a <= limit`. False if nothing is left.
    pub fn limit(&mut self, a: Literal, limit: f64) -> bool {
        if limit >= self.tops[a] {
            return true;
        }
        let is_possible = self.lower_top(a, limit);
        let twice = outward::add(self.tops[a], self.tops[a]);
        if self.is_related[a / 2] {
            return is_possible && self.close(a, a, twice);
        }
        self.sums[position(a, a)] = twice;
        is_possible
    }

    /// Assumes that `a + b <= limit`, for two different variables. False if nothing is left.
    pub fn relate(&mut self, a: Literal, b: Literal, limit: f64) -> bool {
        let is_whole = self.is_whole[a / 2] && self.is_whole[b / 2];
        let limit = if is_whole { limit.floor() } else { limit }.max(f64::MIN);
        if limit >= self.sum(a, b) || limit >= outward::add(self.tops[a], self.tops[b]) {
            return true;
        }
        (self.is_related[a / 2], self.is_related[b / 2]) = (true, true);
        // A variable's own bound takes the new edge twice, once in each direction.
        self.close(a, b, limit) && self.close(a, b, limit)
    }

    fn lower_top(&mut self, a: Literal, limit: f64) -> bool {
        let limit = if self.is_whole[a / 2] { limit.floor() } else { limit }.max(f64::MIN);
        if limit < self.tops[a] {
            self.tops[a] = limit;
        }
        self.tops[a] >= -self.tops[a ^ 1]
    }

    /// Tightens each `i + j` by `(i - a) + (a + b) + (j - b)`.
    fn close(&mut self, a: Literal, b: Literal, limit: f64) -> bool {
        let (before, after) = (self.neighbours(a ^ 1), self.neighbours(b ^ 1));
        self.work += (self.tops.len() + before.len() * after.len()) as u64;
        for &(i, first) in &before {
            let so_far = outward::add(first, limit);
            for &(j, last) in &after {
                let (bound, at) = (outward::add(so_far, last), position(i, j));
                if bound < self.sums[at] {
                    self.sums[at] = bound;
                    if i == j ^ 1 || (i == j && !self.lower_top(i, outward::div(bound, 2.0))) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// The literals whose sum with `a` has a bound.
    fn neighbours(&self, a: Literal) -> Vec<(Literal, f64)> {
        let (mut found, mut other, count) = (Vec::with_capacity(8), 0, self.tops.len());
        let sums = self.sums.as_slice();
        while other < count {
            let bound = sums[position(a, other)];
            if bound < f64::INFINITY {
                found.push((other, bound));
            }
            other += 1;
        }
        found
    }
}

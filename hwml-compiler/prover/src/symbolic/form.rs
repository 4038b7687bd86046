//! Linear forms: a sum of variables times factors, plus an interval.

use hwml_rt::interval::Reals;

use crate::outward;

/// A variable of some [`super::Constraints`].
pub type Variable = usize;

/// The most variables of a form. Further ones are replaced by their intervals.
const MOST_TERMS: usize = 16;

/// The greatest magnitude of each variable, which bounds what a rounded factor loses.
pub type Sizes<'a> = &'a dyn Fn(Variable) -> f64;

/// Its value is `Σ factor * variable` plus some member of `rest`, in exact arithmetic.
#[derive(Clone, Copy, Debug)]
pub struct Form {
    /// In the order of their variables, and no factor is zero.
    terms: [(Variable, f64); MOST_TERMS],
    count: usize,
    pub rest: Reals,
}

impl Form {
    pub fn constant(rest: Reals) -> Self {
        Self { terms: [(0, 0.0); MOST_TERMS], count: 0, rest }
    }

    pub fn term(variable: Variable, factor: f64) -> Self {
        let mut form = Self::constant(Reals::point(0.0));
        (form.terms[0], form.count) = ((variable, factor), 1);
        form
    }

    #[inline(always)]
    pub fn terms(&self) -> &[(Variable, f64)] {
        self.terms.split_at(self.count).0
    }

    pub fn factor(&self, variable: Variable) -> f64 {
        self.terms().iter().find(|term| term.0 == variable).map_or(0.0, |term| term.1)
    }

    /// Whether its variables decide its value.
    #[inline(always)]
    pub fn is_exact(&self) -> bool {
        self.rest.lo == self.rest.hi
    }

    pub fn shifted(mut self, by: Reals) -> Self {
        self.rest =
            Reals::new(-outward::add(-self.rest.lo, -by.lo), outward::add(self.rest.hi, by.hi));
        self
    }

    pub fn negated(mut self) -> Self {
        let mut at = 0;
        while at < self.count {
            self.terms[at].1 = -self.terms[at].1;
            at += 1;
        }
        self.rest = Reals::new(-self.rest.hi, -self.rest.lo);
        self
    }

    /// Without the term at `position`.
    pub fn without(mut self, position: usize) -> Self {
        self.terms.copy_within(position + 1..self.count, position);
        self.count -= 1;
        self
    }

    pub fn plus(&self, other: &Self, sizes: Sizes<'_>) -> Self {
        if other.count == 0 {
            return self.shifted(other.rest);
        }
        let mut sum = Self::constant(self.rest).shifted(other.rest);
        let (mut own, mut others) = (0, 0);
        while own < self.count || others < other.count {
            let left = if own < self.count { self.terms[own] } else { (usize::MAX, 0.0) };
            let right = if others < other.count { other.terms[others] } else { (usize::MAX, 0.0) };
            let (variable, a, b) = if left.0 < right.0 {
                (left.0, left.1, 0.0)
            } else {
                (right.0, if left.0 == right.0 { left.1 } else { 0.0 }, right.1)
            };
            own += (left.0 == variable) as usize;
            others += (right.0 == variable) as usize;
            sum.push(variable, -outward::add(-a, -b), outward::add(a, b), sizes);
        }
        sum
    }

    pub fn minus(&self, other: &Self, sizes: Sizes<'_>) -> Self {
        self.plus(&other.negated(), sizes)
    }

    /// `factor` is finite.
    pub fn times(&self, factor: f64, sizes: Sizes<'_>) -> Self {
        self.scaled(factor, outward::mul, sizes)
    }

    /// `divisor` is finite and not zero.
    pub fn over(&self, divisor: f64, sizes: Sizes<'_>) -> Self {
        self.scaled(divisor, outward::div, sizes)
    }

    fn scaled(&self, by: f64, up: fn(f64, f64) -> f64, sizes: Sizes<'_>) -> Self {
        let (form, by) = if by < 0.0 { (self.negated(), -by) } else { (*self, by) };
        if by == 1.0 {
            return form;
        }
        let mut result = Self::constant(Reals::new(-up(-form.rest.lo, by), up(form.rest.hi, by)));
        for &(variable, factor) in form.terms() {
            result.push(variable, -up(-factor, by), up(factor, by), sizes);
        }
        result
    }

    /// Adds a last term, whose factor lies between `least` and `most`.
    fn push(&mut self, variable: Variable, least: f64, most: f64, sizes: Sizes<'_>) {
        let fits = self.count < MOST_TERMS && least > f64::MIN && most < f64::MAX;
        if fits && most != 0.0 {
            self.terms[self.count] = (variable, most);
            self.count += 1;
        }
        let doubt = if fits { outward::add(most, -least) } else { most.max(-least) };
        if doubt != 0.0 {
            let lost = outward::mul(doubt, sizes(variable));
            *self = self.shifted(Reals::new(-lost, lost));
        }
    }
}

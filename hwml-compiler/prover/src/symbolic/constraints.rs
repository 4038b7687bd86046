//! What one case has assumed about its variables: an octagon, and the linear facts that do not fit
//! in one.

use hwml_rt::interval::Reals;

use super::form::{Form, Variable};
use super::octagon::{Octagon, literal};
use crate::numbers::Numbers;
use crate::outward;

/// The most variables of a case.
const MOST_VARIABLES: usize = 80;
/// The most facts that it keeps beside its octagon.
const MOST_FACTS: usize = 48;
/// The longest fact from which bounds on pairs are drawn.
const MOST_PAIRED: usize = 4;

/// Every variable is a whole number, or a `float` of the profile. An infinite `float` stands for
/// some number beyond the finite ones, which keeps comparisons right.
#[derive(Clone, Debug)]
pub struct Constraints {
    numbers: Numbers,
    pub octagon: Octagon,
    /// Each has a member that is at most zero.
    pub(super) facts: Vec<Form>,
}

impl Constraints {
    pub(crate) fn new(numbers: Numbers) -> Self {
        Self { numbers, octagon: Octagon::default(), facts: Vec::new() }
    }

    pub fn variable_count(&self) -> usize {
        self.octagon.is_whole.len()
    }

    /// A new variable with these values, unless there are too many.
    pub fn add_variable(&mut self, values: Reals, is_whole: bool) -> Option<Variable> {
        (self.variable_count() < MOST_VARIABLES)
            .then(|| self.octagon.add_variable(values.lo, values.hi, is_whole))
    }

    /// Whether the value of some variable bears on that of another.
    pub fn is_relational(&self) -> bool {
        !self.facts.is_empty() || self.octagon.is_related.contains(&true)
    }

    pub fn size(&self, variable: Variable) -> f64 {
        self.octagon.top(2 * variable).max(self.octagon.top(2 * variable + 1))
    }

    pub fn sum(&self, a: &Form, b: &Form) -> Form {
        a.plus(b, &|variable| self.size(variable))
    }

    pub fn difference(&self, a: &Form, b: &Form) -> Form {
        a.minus(b, &|variable| self.size(variable))
    }

    pub fn product(&self, form: &Form, factor: f64) -> Form {
        form.times(factor, &|variable| self.size(variable))
    }

    pub fn quotient(&self, form: &Form, divisor: f64) -> Form {
        form.over(divisor, &|variable| self.size(variable))
    }

    /// The values that `form` may have.
    pub fn values(&mut self, form: &Form) -> Reals {
        match *form.terms() {
            [] => form.rest,
            _ => Reals::new(-self.top(&form.negated()), self.top(form)),
        }
    }

    /// An upper bound of `form`.
    pub fn top(&mut self, form: &Form) -> f64 {
        let mut top = self.top_in_octagon(form);
        if let [(variable, factor), _, ..] = *form.terms() {
            self.octagon.work += 4 * (form.terms().len() + self.facts.len()) as u64;
            // Taking away a multiple of what is at most zero can only raise it.
            for fact in &self.facts {
                let share = factor / fact.factor(variable);
                if share > 0.0 && share < f64::INFINITY {
                    let rest = self.difference(form, &self.product(fact, share));
                    self.octagon.work += 40;
                    top = top.min(self.top_in_octagon(&rest));
                }
            }
        }
        top
    }

    /// Bounds the terms in pairs, those first whose relation gains most, and the rest alone.
    pub(super) fn top_in_octagon(&self, form: &Form) -> f64 {
        let (octagon, mut top) = (&self.octagon, form.rest.hi);
        let mut terms = match *form.terms() {
            [] => return top,
            [(variable, factor)] => {
                let own = octagon.top(literal(variable, factor));
                return outward::add(top, outward::mul(factor.abs(), own));
            }
            ref terms => Vec::from_iter(terms.iter().map(|&(v, f)| (literal(v, f), f.abs()))),
        };
        loop {
            let (mut best, mut most) = (None, 0.0);
            for first in 1..terms.len() {
                for second in 0..first {
                    let ((a, of_a), (b, of_b)) = (terms[first], terms[second]);
                    let gain = octagon.top(a) + octagon.top(b) - octagon.sum(a, b);
                    if gain > most && of_a > 0.0 && of_b > 0.0 {
                        (best, most) = (Some([first, second]), gain);
                    }
                }
            }
            let Some(pair @ [first, second]) = best else { break };
            let share = terms[first].1.min(terms[second].1);
            let together = octagon.sum(terms[first].0, terms[second].0);
            top = outward::add(top, outward::mul(share, together));
            for at in pair {
                let (own, factor) = terms[at];
                terms[at].1 = factor - share;
                let lost = outward::add(factor, -share) + outward::add(-factor, share);
                top = outward::add(top, outward::mul(lost, self.size(own / 2)));
            }
        }
        for (own, factor) in terms {
            top = outward::add(top, outward::mul(factor, octagon.top(own)));
        }
        top
    }

    /// Assumes that `form` is at most zero, or with `strict` below it. False if it cannot be.
    pub fn assume(&mut self, form: &Form, strict: bool) -> bool {
        let count = form.terms().len();
        if count > 1 && self.top(&form.negated()) < 0.0 {
            return false;
        }
        let fits = match *form.terms() {
            [] => return if strict { form.rest.lo < 0.0 } else { form.rest.lo <= 0.0 },
            [_] => true,
            [(_, a), (_, b)] => a.abs() == b.abs(),
            _ => false,
        };
        if !fits && self.facts.len() < MOST_FACTS && form.rest.lo > f64::NEG_INFINITY {
            let mut fact = *form;
            fact.rest.hi = fact.rest.lo;
            self.facts.push(fact);
        }
        self.draw_from(form, strict)
    }

    /// Draws from each fact again, since what was assumed after it may make it say more.
    pub fn recall_facts(&mut self) -> bool {
        (0..self.facts.len()).all(|at| self.draw_from(&{ self.facts[at] }, false))
    }

    /// Adds to the octagon what follows from `form` for each variable, and for each pair.
    fn draw_from(&mut self, form: &Form, strict: bool) -> bool {
        let terms = form.terms();
        self.octagon.work += 8 * (terms.len() * terms.len()) as u64;
        for (at, &(variable, factor)) in terms.iter().enumerate() {
            let (own, others) = (literal(variable, factor), form.without(at).negated());
            let mut limit = outward::div(self.top_in_octagon(&others), factor.abs());
            if strict && limit.is_finite() {
                limit = self.just_below(limit, variable);
            }
            if !self.octagon.limit(own, limit) {
                return false;
            }
            for (second, &(partner, weight)) in terms[..at].iter().enumerate() {
                if weight.abs() != factor.abs() || terms.len() > MOST_PAIRED {
                    continue;
                }
                let limit = self.top_in_octagon(&others.without(second));
                // Two different numbers are at least the least `f64` apart.
                let limit = match outward::div(limit, factor.abs()) {
                    0.0 if strict => 0f64.next_down(),
                    limit => limit,
                };
                if !self.octagon.relate(own, literal(partner, weight), limit) {
                    return false;
                }
            }
        }
        true
    }

    /// An upper bound of those values of `variable`, or of its negation, that are below `limit`.
    fn just_below(&self, limit: f64, variable: Variable) -> f64 {
        if !self.octagon.is_whole[variable] {
            self.numbers.without(Reals::new(f64::NEG_INFINITY, limit), limit).hi.max(f64::MIN)
        } else if limit.abs() < outward::EXACT {
            limit.ceil() - 1.0
        } else {
            limit
        }
    }
}

//! Finds that several linear facts contradict each other, by Fourier-Motzkin elimination (Kroening
//! and Strichman, "Decision Procedures", 2016, section 5.4). Its rows are [`Form`]s, which account
//! for their own rounding, so it needs no exact fractions.

use hwml_model::sorting::Sorting;
use hwml_rt::interval::Reals;

use super::constraints::Constraints;
use super::form::{Form, Variable};
use crate::outward;

/// The most rows. Dropping the longest ones can only hide a contradiction.
const MOST_ROWS: usize = 200;

impl Constraints {
    /// Whether no values meet all that has been assumed. It may miss that.
    pub fn is_contradictory(&mut self) -> bool {
        if self.facts.is_empty() {
            return false;
        }
        let (mut variables, mut rows) = self.rows();
        let sides = |rows: &[Form], variable: Variable| {
            let count = |sign: f64| rows.iter().filter(|r| sign * r.factor(variable) > 0.0).count();
            count(1.0) * count(-1.0)
        };
        while let Some(at) = (0..variables.len()).min_by_key(|&at| sides(&rows, variables[at])) {
            self.octagon.work += (8 * rows.len() * variables.len()) as u64;
            let variable = variables.swap_remove(at);
            rows = self.without_variable(rows, variable);
            if rows.iter().any(|row| self.top_in_octagon(&row.negated()) < 0.0) {
                return true;
            }
            rows.retain(|row| !row.terms().is_empty() && row.rest.lo > f64::NEG_INFINITY);
            rows.order_by_key(|row| row.terms().len());
            rows.truncate(MOST_ROWS);
        }
        false
    }

    /// The variables of the facts, and all that is known about those.
    fn rows(&self) -> (Vec<Variable>, Vec<Form>) {
        let mut variables: Vec<Variable> =
            self.facts.iter().flat_map(|fact| fact.terms().iter().map(|term| term.0)).collect();
        variables.order();
        variables.dedup();
        let literals: Vec<usize> = variables.iter().flat_map(|&v| [2 * v, 2 * v + 1]).collect();
        let form = |literal: usize| Form::term(literal / 2, [1.0, -1.0][literal % 2]);
        let mut rows = self.facts.clone();
        for (at, &a) in literals.iter().enumerate() {
            let top = self.octagon.top(a);
            rows.extend(top.is_finite().then(|| form(a).shifted(Reals::point(-top))));
            for &b in &literals[..at & !1] {
                let limit = self.octagon.sum(a, b);
                if limit < outward::add(top, self.octagon.top(b)) {
                    rows.push(self.sum(&form(a), &form(b)).shifted(Reals::point(-limit)));
                }
            }
        }
        (variables, rows)
    }

    /// The rows without `variable`, and the sum of each two that bound it from opposite sides.
    fn without_variable(&mut self, rows: Vec<Form>, variable: Variable) -> Vec<Form> {
        let side = |sign: f64| {
            let bounding = rows.iter().filter(|row| sign * row.factor(variable) > 0.0);
            Vec::from_iter(bounding.map(|row| self.quotient(row, row.factor(variable).abs())))
        };
        let (above, below) = (side(1.0), side(-1.0));
        let mut kept: Vec<Form> =
            rows.into_iter().filter(|row| row.factor(variable) == 0.0).collect();
        let pairs = above.iter().flat_map(|a| below.iter().map(move |b| (a, b)));
        for (a, b) in pairs.take(4 * MOST_ROWS) {
            let row = self.sum(a, b);
            self.octagon.work += 120;
            // The rows of the octagon are among those kept, so what follows from them is no news.
            if self.top_in_octagon(&row) <= 0.0 && !row.terms().is_empty() {
                continue;
            }
            self.octagon.work += 2 * kept.len() as u64;
            match kept.iter_mut().find(|other| other.terms() == row.terms()) {
                Some(other) if other.rest.lo < row.rest.lo => *other = row,
                Some(_) => {}
                None => kept.push(row),
            }
        }
        kept
    }
}

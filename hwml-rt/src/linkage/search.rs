//! The depth-first search: it solves each part by splitting one variable down to single values.
//!
//! It recurses once for each variable. The halves not yet tried wait on the workspace's stack.

use super::condition::{Condition, Gap};
use super::solver::Purpose;
use super::{Failure, Solver};
use crate::interval::Ints;

impl Solver<'_> {
    /// Searches all variables within their intervals, and then restores the intervals.
    pub(super) fn search(&mut self, purpose: &mut Purpose<'_>) -> Result<u128, Failure> {
        self.finished = false;
        self.lift_to(0);
        let saved = self.save()?;
        if matches!(purpose, Purpose::Improve) {
            self.settle_the_rest()?;
        }
        let found = if self.propagate()? { self.search_parts(0, purpose)? } else { 0 };
        if found > 0 && matches!(purpose, Purpose::Find) {
            self.keep()?;
        }
        self.restore(saved);
        self.stack_top = saved;
        Ok(found)
    }

    /// Searches the variables of `depth`, one part after the other.
    fn search_parts(&mut self, depth: u32, purpose: &mut Purpose<'_>) -> Result<u128, Failure> {
        let mut product = 1u128;
        loop {
            if !self.find_parts()? {
                return Ok(0);
            }
            let Some(part) = self.next_part(depth) else {
                return self.arrive(purpose, product);
            };
            let (done, inner) = (depth + 1, depth + 2);
            let listing = matches!(purpose, Purpose::List(_));
            for at in 0..self.variables.len() {
                let inside = listing || self.part_of(at as u32) == Some(part);
                if let Some(variable) = self.variables.get_mut(at)
                    && inside
                    && variable.depth == depth
                {
                    variable.depth = inner;
                }
            }
            let found = match purpose {
                Purpose::Improve if self.part_of_goal() != Some(part) => {
                    self.split(inner, &mut Purpose::Find)?
                }
                _ => self.split(inner, purpose)?,
            };
            if found == 0 {
                return Ok(0);
            }
            self.lift_to(done);
            product = product.checked_mul(found).ok_or(Failure::Limit)?;
        }
    }

    /// Handles a solution of the variables being searched, and returns how many it counts as.
    fn arrive(&mut self, purpose: &mut Purpose<'_>, count: u128) -> Result<u128, Failure> {
        match purpose {
            Purpose::Find | Purpose::Count => return Ok(count),
            Purpose::Improve => {
                self.keep()?;
                self.patience = self.patience.saturating_sub(1);
                self.finished = !self.ask_for_better() || self.patience == 0;
            }
            Purpose::List(show) => {
                self.keep()?;
                show(self);
            }
        }
        Ok(0)
    }

    /// Takes the variables' values as the best configuration.
    fn keep(&mut self) -> Result<(), Failure> {
        for variable in self.variables.iter_mut() {
            variable.best = variable.domain.lo;
        }
        self.confirmed()
    }

    /// Tightens the current goal so that only a configuration nearer than the last confirmed one
    /// meets it. False if the goal is already met exactly.
    pub(super) fn ask_for_better(&mut self) -> bool {
        let Some(band) = self.goal.and_then(|at| self.bands.get_mut(at)) else {
            return false;
        };
        let (left, right) = band.sides(self.slots);
        let better =
            (left.value().zip(right.value())).and_then(|(a, b)| Condition::nearer_than(a, b));
        better.map(|better| band.condition = better).is_some()
    }

    /// Searches the part whose variables are of `depth`, by trying the values of one of them.
    fn split(&mut self, depth: u32, purpose: &mut Purpose<'_>) -> Result<u128, Failure> {
        let Some(chosen) = self.next_variable(depth) else {
            return Err(Failure::Unconfirmed);
        };
        let Some(&variable) = self.variables.get(chosen) else {
            return Err(Failure::Unconfirmed);
        };
        let free = self.slots.get(chosen).is_some_and(|own| !own.risky);
        if free && matches!(purpose, Purpose::Count) {
            self.set_domain(chosen, Ints::point(variable.domain.lo));
            return Ok(u128::from(variable.domain.width()) + 1);
        }

        let saved = self.save()?;
        let waiting = self.stack_top;
        // `Find` starts at the best value so far, which often still works. Others start near 0.
        let first = variable.domain.nearest(if matches!(purpose, Purpose::Find) {
            variable.best
        } else {
            0
        });
        self.defer(variable.domain.meet(Ints::below(first)))?;
        self.defer(variable.domain.meet(Ints::above(first)))?;
        self.defer(Ints::point(first))?;

        let mut total = 0u128;
        while self.stack_top > waiting && !self.finished {
            self.stack_top -= 1;
            let values = self.stack.get(self.stack_top).copied().unwrap_or(Ints::EMPTY);
            self.restore(saved);
            self.set_domain(chosen, values);
            if !self.propagate()? {
                continue;
            }
            let values = self.variables.get(chosen).map_or(values, |own| own.domain);
            if !values.is_point() {
                self.halve(chosen, values, purpose)?;
                continue;
            }
            self.lift_to(depth);
            let found = self.search_parts(depth, purpose)?;
            total = total.checked_add(found).ok_or(Failure::Limit)?;
            if found > 0 && matches!(purpose, Purpose::Find) {
                self.stack_top = saved;
                return Ok(total);
            }
        }
        self.restore(saved);
        self.stack_top = saved;
        Ok(total)
    }

    /// Pushes both halves of `values` on the stack, the more promising one on top.
    fn halve(&mut self, chosen: usize, values: Ints, purpose: &Purpose<'_>) -> Result<(), Failure> {
        let middle = values.lo.wrapping_add_unsigned(values.width() / 2);
        let low = Ints::new(values.lo, middle);
        let high = values.meet(Ints::above(middle));
        let (mut sooner, mut later) = if middle < 0 { (high, low) } else { (low, high) };
        if matches!(purpose, Purpose::Improve) {
            let gap = self.least_gap(chosen, sooner)?;
            if gap != Gap::ZERO && self.least_gap(chosen, later)? < gap {
                (sooner, later) = (later, sooner);
            }
        }
        self.defer(later)?;
        self.defer(sooner)
    }

    /// A lower limit on the current goal's gap while the `chosen` variable is in `values`.
    fn least_gap(&mut self, chosen: usize, values: Ints) -> Result<Gap, Failure> {
        self.set_domain(chosen, values);
        let possible = self.spread()?;
        let band = self.goal.and_then(|at| self.bands.get(at));
        Ok(band.filter(|_| possible).map_or(Gap::ANY, |band| {
            let (left, right) = band.sides(self.slots);
            Gap::least(&left, &right)
        }))
    }

    /// Moves every variable of a greater depth back to `depth`.
    fn lift_to(&mut self, depth: u32) {
        for variable in self.variables.iter_mut() {
            variable.depth = variable.depth.min(depth);
        }
    }

    /// Fixes each variable that cannot affect the current goal at its best value so far.
    fn settle_the_rest(&mut self) -> Result<(), Failure> {
        if self.find_parts()? {
            let part = self.part_of_goal();
            for at in 0..self.variables.len() {
                let apart = self.part_of(at as u32) != part;
                if let Some(variable) = self.variables.get_mut(at).filter(|_| apart) {
                    variable.domain = Ints::point(variable.best);
                }
            }
        }
        Ok(())
    }

    pub(super) fn set_domain(&mut self, position: usize, values: Ints) {
        if let Some(variable) = self.variables.get_mut(position) {
            variable.domain = values;
        }
    }

    fn defer(&mut self, values: Ints) -> Result<(), Failure> {
        if !values.is_empty() {
            *self.stack.get_mut(self.stack_top).ok_or(Failure::Limit)? = values;
            self.stack_top += 1;
        }
        Ok(())
    }

    /// Pushes the variables' intervals on the stack, and returns where they start.
    fn save(&mut self) -> Result<usize, Failure> {
        let start = self.stack_top;
        self.stack_top += self.variables.len();
        let space = self.stack.get_mut(start..self.stack_top).ok_or(Failure::Limit)?;
        for (saved, variable) in space.iter_mut().zip(&*self.variables) {
            *saved = variable.domain;
        }
        Ok(start)
    }

    fn restore(&mut self, start: usize) {
        let saved = self.stack.get(start..).unwrap_or_default();
        for (variable, saved) in self.variables.iter_mut().zip(saved) {
            variable.domain = *saved;
        }
    }
}

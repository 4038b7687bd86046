//! The solver's steps: find any solution, get as near as possible to each goal, then break ties.

use super::condition::{Condition, Gap};
use super::workspace::{Target, slot};
use super::{Band, Goal, Node, Number, Problem, Request, Slot, Variable, Workspace};
use crate::interval::Ints;

/// The default work budget, in steps. A pass over the table takes one step for each node.
pub const BUDGET: u64 = 50_000_000;

/// A search for better configurations is interrupted after this many improvements.
const PATIENCE: u32 = 48;
/// How many steps of bisection on the gap follow such an interruption.
const HALVINGS: u32 = 6;

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// No configuration meets the strong constraints.
    Unsatisfiable,
    /// The work budget, or the workspace, ran out before the answer was proven.
    Limit,
    /// Evaluation with ordinary numbers rejected the answer: a bug in the table or the search.
    Unconfirmed,
}

/// Solves one problem.
#[derive(Debug)]
pub struct Solver<'a> {
    pub(super) nodes: &'a [Node],
    goals: &'a [Goal],
    pub(super) slots: &'a mut [Slot],
    pub(super) variables: &'a mut [Variable],
    pub(super) bands: &'a mut [Band],
    pub(super) active_bands: usize,
    /// The current goal: the band whose gap is being minimized.
    pub(super) goal: Option<usize>,
    /// The current goal is met, or `patience` has run out, so the search can stop.
    pub(super) finished: bool,
    /// How many more improvements the current search may make.
    pub(super) patience: u32,
    pub(super) stack: &'a mut [Ints],
    pub(super) stack_top: usize,
    budget: u64,
}

/// What a search does with each solution. It returns a count of them for `Find` and `Count`, and 0
/// otherwise.
pub(super) enum Purpose<'a> {
    /// Stops at the first solution, and leaves the variables at its values.
    Find,
    /// Saves each solution as the best so far, then searches on for one nearer to the goal.
    Improve,
    /// Counts every solution. The counts of separate parts are multiplied.
    Count,
    /// Passes every solution to this function.
    List(&'a mut dyn FnMut(&Solver<'_>)),
}

impl<'a> Solver<'a> {
    /// A solver that may take `budget` steps in all.
    ///
    /// # Errors
    /// [`Failure::Limit`] if the workspace is too small.
    pub fn new(
        problem: Problem<'a>,
        workspace: Workspace<'a>,
        budget: u64,
    ) -> Result<Self, Failure> {
        let slots = workspace.slots.get_mut(..problem.nodes.len());
        let variables = workspace.variables.get_mut(..problem.variables());
        Ok(Self {
            nodes: problem.nodes,
            goals: problem.goals,
            slots: slots.ok_or(Failure::Limit)?,
            variables: variables.ok_or(Failure::Limit)?,
            bands: workspace.bands,
            active_bands: 0,
            goal: None,
            finished: false,
            patience: 0,
            stack: workspace.stack,
            stack_top: 0,
            budget,
        })
    }

    /// The steps not yet spent.
    pub fn budget(&self) -> u64 {
        self.budget
    }

    /// A node's value in the configuration last found.
    pub fn value(&self, node: u32) -> Option<Number> {
        slot(self.slots, node).range.value()
    }

    /// Finds any configuration that meets the strong constraints.
    ///
    /// # Errors
    /// If there is none, or the budget runs out. The methods below fail in the same ways.
    pub fn satisfy(&mut self, requests: &[Request]) -> Result<(), Failure> {
        self.reset();
        for request in requests {
            if let Some(relation) = request.relation {
                self.add_band(request.node, Target::Number(request.target), relation.into())?;
            }
        }
        if self.propagate()? && self.search(&mut Purpose::Find)? > 0 {
            Ok(())
        } else {
            Err(Failure::Unsatisfiable)
        }
    }

    /// Finds the best configuration. `requests` go from the oldest to the newest.
    pub fn solve(&mut self, requests: &[Request]) -> Result<(), Failure> {
        self.meet_goals(requests)?;
        self.break_ties()
    }

    /// Counts the configurations that tie for best.
    pub fn count(&mut self, requests: &[Request]) -> Result<u128, Failure> {
        self.meet_goals(requests)?;
        self.search(&mut Purpose::Count)
    }

    /// Shows each configuration that ties for best, in no particular order.
    pub fn list(
        &mut self,
        requests: &[Request],
        show: &mut dyn FnMut(&Solver<'_>),
    ) -> Result<(), Failure> {
        self.meet_goals(requests)?;
        self.search(&mut Purpose::List(show)).map(drop)
    }

    /// The length of stack that this problem needs, with any requests.
    pub fn stack_needed(&mut self) -> Result<usize, Failure> {
        self.reset();
        self.propagate()?;
        let bits = |variable: &Variable| 64 - variable.domain.width().leading_zeros() as usize;
        Ok(super::stack_size(self.variables.len(), self.variables.iter().map(bits).sum()))
    }

    /// The lowest and highest value that a required node can have, whatever the requests. Call
    /// [`Solver::stack_needed`] first.
    pub fn limits(&self, node: u32) -> Option<(Number, Number)> {
        let range = slot(self.slots, node).range;
        (!range.is_empty()).then(|| range.ends())
    }

    fn reset(&mut self) {
        self.variables.fill(Variable::NEW);
        (self.active_bands, self.goal, self.stack_top) = (0, None, 0);
    }

    /// Optimizes each goal in turn. Afterwards only the best configurations meet all the bands.
    fn meet_goals(&mut self, requests: &[Request]) -> Result<(), Failure> {
        self.satisfy(requests)?;
        for request in requests.iter().rev().filter(|request| request.relation.is_none()) {
            self.approach(request.node, Target::Number(request.target))?;
        }
        for goal in self.goals {
            self.approach(goal.value, Target::Node(goal.target))?;
        }
        Ok(())
    }

    /// Brings each variable in turn as near to zero as possible, preferring `n` to `-n`.
    fn break_ties(&mut self) -> Result<(), Failure> {
        for at in 0..self.variables.len() {
            let best = |solver: &Self| solver.variables.get(at).map_or(0, |own| own.best);
            if self.variables.get(at).is_some_and(|own| own.domain.is_point()) {
                continue;
            }
            self.approach(at as u32, Target::Number(Number::Int(0)))?;
            self.active_bands -= 1;
            let domain = self.variables.get(at).map_or(Ints::EMPTY, |own| own.domain);
            if let Some(opposite) =
                best(self).checked_neg().filter(|&value| value > 0 && domain.contains(value))
            {
                self.set_domain(at, Ints::point(opposite));
                self.search(&mut Purpose::Find)?;
            }
            self.set_domain(at, Ints::point(best(self)));
        }
        self.confirmed()
    }

    /// Makes `node` as near to `target` as can be, and adds a band that keeps it there.
    fn approach(&mut self, node: u32, target: Target) -> Result<(), Failure> {
        let at = self.active_bands;
        self.add_band(node, target, Band::NEW.condition)?;
        self.goal = Some(at);
        self.improve(at)?;
        self.goal = None;

        let (a, b) = self.best_sides(at)?;
        self.set_condition(at, Condition::as_near_as(a, b));
        self.propagate().map(drop)
    }

    /// Finds the configuration with the smallest gap between the sides of the band at `at`.
    ///
    /// A search may creep along a slope, finding one tiny improvement after another. It is then
    /// interrupted, and the gap is bisected a few times before the next search starts.
    fn improve(&mut self, at: usize) -> Result<(), Failure> {
        let mut too_near = Gap::ZERO;
        loop {
            self.best_sides(at)?;
            self.patience = PATIENCE;
            if self.ask_for_better() {
                self.search(&mut Purpose::Improve)?;
            }
            if self.patience > 0 {
                return Ok(());
            }
            for _ in 0..HALVINGS {
                let (a, b) = self.best_sides(at)?;
                let gap = too_near.halfway_to(Gap::between(a, b));
                self.set_condition(at, Condition::Within { gap, tolerant: false });
                if self.search(&mut Purpose::Find)? == 0 {
                    too_near = gap;
                }
            }
        }
    }

    /// Lifts the condition of the band at `at`, and returns its sides in the best configuration.
    fn best_sides(&mut self, at: usize) -> Result<(Number, Number), Failure> {
        self.set_condition(at, Band::NEW.condition);
        self.confirmed()?;
        let (left, right) = self.bands.get(at).ok_or(Failure::Limit)?.sides(self.slots);
        left.value().zip(right.value()).ok_or(Failure::Unconfirmed)
    }

    fn set_condition(&mut self, at: usize, condition: Condition) {
        if let Some(band) = self.bands.get_mut(at) {
            band.condition = condition;
        }
    }

    fn add_band(&mut self, node: u32, target: Target, condition: Condition) -> Result<(), Failure> {
        *self.bands.get_mut(self.active_bands).ok_or(Failure::Limit)? =
            Band { node, target, condition };
        self.active_bands += 1;
        Ok(())
    }

    /// Confirms the best configuration, at the cost of one pass.
    pub(super) fn confirmed(&mut self) -> Result<(), Failure> {
        self.spend()?;
        if self.confirm() { Ok(()) } else { Err(Failure::Unconfirmed) }
    }

    /// Takes the cost of one pass over the table from the budget.
    pub(super) fn spend(&mut self) -> Result<(), Failure> {
        let cost = (self.nodes.len() + self.active_bands) as u64 + 1;
        if self.budget < cost {
            return Err(Failure::Limit);
        }
        self.budget -= cost;
        Ok(())
    }
}

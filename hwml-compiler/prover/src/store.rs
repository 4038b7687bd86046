//! Holds an interval for each node, and computes one node's interval from those of its operands.
//!
//! A branch of `?:`, `&&` or `||` is evaluated again with its condition assumed, so
//! `x > 10 ? 10 : x` is at most 10. A small step limit, the *fuel*, bounds what this costs for each
//! node.

use hwml_model::op::Op;
use hwml_model::program::{Lists, NodeId, NodeKind, Nodes};
use hwml_model::reduction::Reduction;
use hwml_rt::arrays::fold;
use hwml_rt::interval::{Ints, Reals};

use super::interval::{Interval, Intervals};
use super::numbers::Numbers;
use super::outcomes::{Fact, Outcomes};

/// How many nodes may be looked at again for one condition.
const FUEL: u32 = 64;
/// How far below a condition, or a branch, that goes.
const DEPTH: u32 = 6;

/// Nodes, and what is known about them.
pub(super) struct Store<'a> {
    pub nodes: &'a Nodes,
    pub lists: &'a Lists,
    pub numbers: Numbers,
    pub values: Intervals,
    /// The comparisons whose results are assumed.
    pub facts: Vec<Fact>,
    /// The steps taken so far.
    pub work: u64,
    /// The values that assumptions have replaced.
    trail: Vec<(NodeId, Interval)>,
    fuel: u32,
}

impl<'a> Store<'a> {
    pub fn new(nodes: &'a Nodes, lists: &'a Lists, numbers: Numbers, values: Intervals) -> Self {
        Self {
            nodes,
            lists,
            numbers,
            values,
            facts: Vec::new(),
            work: 0,
            trail: Vec::new(),
            fuel: 0,
        }
    }

    /// The values of a node. A leaf keeps those it has.
    pub fn evaluate(&mut self, id: NodeId) -> Interval {
        self.fuel = FUEL;
        self.by_cases(id, DEPTH)
    }

    /// Narrows a node to `allowed` for good, and its operands to suit. Returns the nodes that changed, or
    /// `None` if the node cannot have such a value.
    pub fn suppose(&mut self, id: NodeId, allowed: Interval) -> Option<Vec<NodeId>> {
        self.fuel = FUEL;
        let is_possible = self.assume(id, allowed, DEPTH);
        let changed = self.trail.drain(..).map(|(changed, _)| changed).collect();
        is_possible.then_some(changed)
    }

    /// The values of `id` when `condition` is `holds`.
    pub fn evaluate_given(&mut self, condition: NodeId, holds: bool, id: NodeId) -> Interval {
        self.fuel = FUEL;
        self.given(condition, holds, id, DEPTH)
    }

    fn by_cases(&mut self, id: NodeId, depth: u32) -> Interval {
        let (condition, then, otherwise) = match self.nodes[id].kind {
            NodeKind::Select(condition, then, otherwise) => {
                (condition, Some(then), Some(otherwise))
            }
            NodeKind::Binary(Op::And, condition, then) => (condition, Some(then), None),
            NodeKind::Binary(Op::Or, condition, otherwise) => (condition, None, Some(otherwise)),
            _ => return self.plainly(id),
        };
        let possible = self.values[condition].ints();
        let mut case = |holds: bool, branch: Option<NodeId>| match branch {
            _ if !possible.contains(holds.into()) => Interval::NONE,
            Some(branch) => self.given(condition, holds, branch, depth),
            None => Interval::truth(holds),
        };
        case(true, then).hull(case(false, otherwise))
    }

    /// The values of `branch` when `condition` is `holds`.
    fn given(&mut self, condition: NodeId, holds: bool, branch: NodeId, depth: u32) -> Interval {
        self.work += 1;
        if depth == 0 || matches!(self.nodes[branch].kind, NodeKind::Constant(_)) {
            return self.values[branch];
        }
        let (trail, facts) = (self.trail.len(), self.facts.len());
        let value = if self.assume(condition, Interval::truth(holds), DEPTH) {
            let oldest = self.trail.iter().map(|&(id, _)| id).min();
            self.refresh(branch, oldest.unwrap_or(branch), depth);
            self.values[branch]
        } else {
            Interval::NONE
        };
        for (id, before) in self.trail.drain(trail..).rev() {
            self.values[id] = before;
        }
        self.facts.truncate(facts);
        value
    }

    /// Narrows a node to `allowed`, and its operands to suit. False if it has no such value.
    fn assume(&mut self, id: NodeId, allowed: Interval, depth: u32) -> bool {
        let narrowed = self.values[id].meet(allowed);
        if narrowed.is_none() {
            return false;
        }
        if narrowed == self.values[id] || !self.spend() {
            return true;
        }
        self.replace(id, narrowed);
        if let Some(fact) = self.fact(id) {
            self.facts.push(fact);
            // Whatever reads the two sides may now be known better.
            for side in [fact.left, fact.right] {
                if self.nodes[side].constant().is_none() {
                    self.replace(side, self.values[side]);
                }
            }
        }
        let mut operands = self.operands_given(id).into_iter().flatten();
        depth == 0 || operands.all(|(operand, allowed)| self.assume(operand, allowed, depth - 1))
    }

    /// Evaluates a node again if it rests on an assumption, and tells whether it does.
    fn refresh(&mut self, id: NodeId, oldest: NodeId, depth: u32) -> bool {
        if id < oldest {
            return false;
        }
        let assumed = self.trail.iter().any(|&(changed, _)| changed == id);
        let (first, second, lazy) = match self.nodes[id].kind {
            NodeKind::Select(condition, ..) | NodeKind::Binary(Op::And | Op::Or, condition, _) => {
                (condition, None, true)
            }
            NodeKind::Binary(_, a, b) => (a, Some(b), false),
            NodeKind::Unary(_, a) | NodeKind::Pick(a, _) | NodeKind::Interp(a, ..) => {
                (a, None, false)
            }
            NodeKind::Constant(_)
            | NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Clock(_)
            | NodeKind::Load(..)
            | NodeKind::Store(..)
            | NodeKind::Reduce(..)
            | NodeKind::Loop(_) => return assumed,
        };
        if depth == 0 || !self.spend() {
            return assumed;
        }
        let mut stale = self.refresh(first, oldest, depth - 1);
        stale |= second.is_some_and(|second| self.refresh(second, oldest, depth - 1));
        if !stale && !lazy {
            return assumed;
        }
        let fresh = self.by_cases(id, depth - 1).meet(self.values[id]);
        let changed = fresh != self.values[id];
        if changed {
            self.replace(id, fresh);
        }
        assumed || changed
    }

    fn spend(&mut self) -> bool {
        self.work += 1;
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    fn replace(&mut self, id: NodeId, value: Interval) {
        self.trail.push((id, std::mem::replace(&mut self.values[id], value)));
    }

    /// The values of a node from those of its operands, with nothing assumed for it.
    pub fn plainly(&mut self, id: NodeId) -> Interval {
        self.work += 1 + self.facts.len() as u64 / 64;
        let values = &self.values;
        match self.nodes[id].kind {
            NodeKind::Unary(op, a) => self.numbers.apply(op, values[a], values[a]),
            NodeKind::Binary(op, a, b) => self.binary(op, a, b),
            NodeKind::Select(condition, then, otherwise) => match values[condition].decided() {
                Some(holds) => values[if holds { then } else { otherwise }],
                None => values[then].hull(values[otherwise]),
            },
            NodeKind::Pick(index, list) => {
                let (items, index) = (&self.lists[list], values[index].ints());
                let inside = index.meet(Ints::new(0, items.len() as i64 - 1));
                let first = items.first().filter(|_| inside != index);
                let picked = items
                    .get(inside.lo as usize..=inside.hi as usize)
                    .filter(|_| !inside.is_empty());
                let picked = picked.unwrap_or_default();
                self.work += picked.len() as u64 / 4;
                (picked.iter().chain(first))
                    .fold(Interval::NONE, |all, &item| all.hull(values[item]))
            }
            // A ring's `Prev` has the values of all its slots.
            NodeKind::Load(value, _) | NodeKind::Store(_, _, value) => values[value],
            NodeKind::Interp(x, xs, ys) => {
                let [xs, ys] = [xs, ys].map(|list| {
                    self.lists[list].iter().map(|&item| values[item]).collect::<Vec<_>>()
                });
                self.work += 4 * xs.len() as u64;
                self.numbers.interp(values[x].reals(), &xs, &ys)
            }
            NodeKind::Reduce(reduction, a, b) => {
                let (a, b) = (&self.lists[a], &self.lists[b]);
                self.work += a.len() as u64;
                self.reduce(reduction, a, b)
            }
            NodeKind::Constant(_)
            | NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Clock(_)
            | NodeKind::Loop(_) => values[id],
        }
    }

    fn reduce(&self, reduction: Reduction, a: &[NodeId], b: &[NodeId]) -> Interval {
        let item = |k: usize| self.values[a[k]];
        match reduction {
            Reduction::Fold(op) => fold(a.len(), item, |x, y| self.numbers.apply(op, x, y)),
            Reduction::Dot(op, times) => {
                let product = |k: usize| self.binary(times, a[k], b[k]);
                fold(a.len(), product, |x, y| self.numbers.apply(op, x, y))
            }
            Reduction::Middle(..) => (0..a.len()).map(item).fold(Interval::NONE, Interval::hull),
        }
    }

    /// An operation on two nodes, with what is known about how they relate.
    fn binary(&self, op: Op, a: NodeId, b: NodeId) -> Interval {
        let plain = self.numbers.apply(op, self.values[a], self.values[b]);
        if plain.is_none() {
            return plain;
        }
        match op {
            Op::Mul if a == b => {
                self.numbers.apply(Op::Pow, self.values[a], Interval::Real(Reals::point(2.0)))
            }
            Op::IntMul if a == b => plain.meet(Interval::Int(Ints::above(-1))),
            Op::Add | Op::IntAdd => self.with_feedback(plain, a, b, false),
            Op::Sub | Op::IntSub => {
                let signs = self.known_outcomes(a, b).signs(plain, &self.numbers);
                self.with_feedback(signs, a, b, true)
            }
            _ => match Outcomes::of_comparison(op) {
                Some(holding) => plain.meet(self.known_outcomes(a, b).truth(holding)),
                None => plain,
            },
        }
    }
}

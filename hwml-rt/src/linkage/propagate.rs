//! Passes over the table: intervals forward and backward, and plain evaluation.
//!
//! The loops count by hand because iterators are slow in the unoptimised macro.

use super::backward::backward;
use super::forward::forward;
use super::range::Range;
use super::workspace::{Slot, Target, slot};
use super::{Failure, Node, Number, Op, Solver};
use crate::interval::Ints;

/// Narrowing stops after this many rounds, even if it still makes progress, and the search splits a
/// variable.
const ROUNDS: u32 = 24;

impl Solver<'_> {
    /// Narrows the variables. False if no solution is left.
    pub(super) fn propagate(&mut self) -> Result<bool, Failure> {
        if !self.spread()? {
            return Ok(false);
        }
        let mut round = 0;
        loop {
            self.spend()?;
            if !(self.apply_bands() && self.pull()) {
                return Ok(false);
            }
            round += 1;
            if !self.store_domains() || round == ROUNDS {
                return Ok(true);
            }
            if !self.push() {
                return Ok(false);
            }
        }
    }

    /// Computes each node afresh from the variables. False if a required one has no value.
    pub(super) fn spread(&mut self) -> Result<bool, Failure> {
        self.spend()?;
        let (nodes, slots) = (self.nodes, &mut *self.slots);
        let mut at = 0;
        while at < nodes.len() && at < slots.len() {
            let node = &nodes[at];
            let (range, risky, sure, open) = match node.op {
                Op::Variable if at < self.variables.len() => {
                    let domain = self.variables[at].domain;
                    (Range::Int(domain), false, true, !domain.is_point())
                }
                Op::Constant(value) => (Range::of(Some(value)), false, true, false),
                _ => {
                    let [a, b, c] = node.operands;
                    let (a, b, c) = (slot(slots, a), slot(slots, b), slot(slots, c));
                    let (range, mut risky) = forward(node, &a.range, &b.range, &c.range);
                    let sure = !risky && a.sure && b.sure && c.sure;
                    if let Op::Select = node.op {
                        risky = !(b.sure && c.sure);
                    }
                    (range, risky, sure, a.open || b.open || c.open)
                }
            };
            if node.required && range.is_empty() {
                return Ok(false);
            }
            let own = &mut slots[at];
            (own.range, own.needed) = (range, node.required);
            (own.risky, own.sure, own.open) = (risky, sure, open);
            (own.changed, own.tight) = (false, risky);
            at += 1;
        }
        Ok(true)
    }

    /// Narrows each node whose operands have changed.
    fn push(&mut self) -> bool {
        let (nodes, slots) = (self.nodes, &mut *self.slots);
        let mut at = self.variables.len();
        while at < nodes.len() && at < slots.len() {
            let node = &nodes[at];
            let [a, b, c] = node.operands;
            let (a, b, c) = (slot(slots, a), slot(slots, b), slot(slots, c));
            if slots[at].open && (a.changed || b.changed || c.changed) {
                let (range, _) = forward(node, &a.range, &b.range, &c.range);
                let own = &mut slots[at];
                own.changed |= own.range.narrow(&range);
                if own.needed && own.range.is_empty() {
                    return false;
                }
            }
            at += 1;
        }
        while at > 0 {
            at -= 1;
            if at < slots.len() {
                slots[at].changed = false;
            }
        }
        true
    }

    /// Narrows the operands of each needed node, last to first.
    fn pull(&mut self) -> bool {
        let (nodes, slots) = (self.nodes, &mut *self.slots);
        let mut at = nodes.len();
        while at > self.variables.len() {
            at -= 1;
            if at >= nodes.len() || at >= slots.len() || !(slots[at].needed && slots[at].open) {
                continue;
            }
            let (node, own) = (&nodes[at], &slots[at]);
            let [a, b, _] = node.operands;
            let (left, right) = (&slot(slots, a).range, &slot(slots, b).range);
            let possible = if let Op::Select = node.op {
                pull_select(slots, node, slots[at].range)
            } else if left.is_empty() || right.is_empty() {
                false
            } else if own.tight {
                let (left, right) = backward(node, &own.range, left, right);
                demand(slots, a, &left) && demand(slots, b, &right)
            } else {
                demand(slots, a, &Range::ALL) && demand(slots, b, &Range::ALL)
            };
            if !possible {
                return false;
            }
        }
        true
    }

    fn apply_bands(&mut self) -> bool {
        let mut at = 0;
        while at < self.active_bands && at < self.bands.len() {
            let band = &self.bands[at];
            let (left, right) = band.sides(self.slots);
            if !demand(self.slots, band.node, &band.condition.allowed(&left, &right)) {
                return false;
            }
            if let Target::Node(target) = band.target
                && !right.is_point()
                && !demand(self.slots, target, &band.condition.mirrored().allowed(&right, &left))
            {
                return false;
            }
            at += 1;
        }
        true
    }

    /// Copies each variable's interval from its node. False if none has changed.
    fn store_domains(&mut self) -> bool {
        let (mut at, mut changed) = (0, false);
        while at < self.variables.len() && at < self.slots.len() {
            if let Range::Int(domain) = self.slots[at].range {
                self.variables[at].domain = domain;
                changed |= self.slots[at].changed;
            }
            at += 1;
        }
        changed
    }

    /// Evaluates the best configuration with ordinary numbers; true if it meets every constraint.
    pub(super) fn confirm(&mut self) -> bool {
        let mut complete = true;
        for (at, node) in self.nodes.iter().enumerate() {
            let value = match self.variables.get(at) {
                Some(variable) => Some(Number::Int(variable.best)),
                None => node.apply(node.operands.map(|operand| self.value(operand))),
            };
            complete &= value.is_some() || !node.required;
            if let Some(own) = self.slots.get_mut(at) {
                own.range = Range::of(value);
            }
        }
        let mut bands = self.bands.iter().take(self.active_bands);
        complete
            && bands.all(|band| {
                let (left, right) = band.sides(self.slots);
                (left.value().zip(right.value())).is_some_and(|(a, b)| band.condition.holds(a, b))
            })
    }
}

/// Notes that the node at `position` must have a value in `allowed`. False if it cannot.
fn demand(slots: &mut [Slot], position: u32, allowed: &Range) -> bool {
    if position as usize >= slots.len() {
        return false;
    }
    let own = &mut slots[position as usize];
    own.needed = true;
    if own.range.narrow(allowed) {
        (own.changed, own.tight) = (true, true);
    }
    !own.range.is_empty()
}

fn pull_select(slots: &mut [Slot], node: &Node, result: Range) -> bool {
    let [condition, then, otherwise] = node.operands;
    let suits = |branch: u32| slot(slots, branch).range.overlaps(&result);
    let choices = Range::Int(Ints::truth(suits(otherwise), suits(then)));
    demand(slots, condition, &choices)
        && match slot(slots, condition).range.value() {
            Some(Number::Int(0)) => demand(slots, otherwise, &result),
            Some(_) => demand(slots, then, &result),
            None => true,
        }
}

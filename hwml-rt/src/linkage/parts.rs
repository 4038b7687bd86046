//! Splits a problem into parts: groups of variables that no undecided constraint connects.
//!
//! For example, two UARTs on one clock are one part until the clock is chosen. After that each is
//! searched alone, so their costs add where a plain search would multiply them.

use super::workspace::{Slot, slot};
use super::{Failure, Solver};

/// When choosing a variable to split, the current goal counts as this many constraints.
const GOAL_WEIGHT: u16 = 4;

impl Solver<'_> {
    /// Groups the nodes into parts, by union-find. False if the variables leave no solution.
    ///
    /// A constraint whose variables are all chosen is tested exactly.
    pub(super) fn find_parts(&mut self) -> Result<bool, Failure> {
        if !self.spread()? {
            return Ok(false);
        }
        let slots = &mut *self.slots;
        for (own, at) in slots.iter_mut().zip(0..) {
            own.link = at;
            own.risky &= own.open;
            own.weight = own.risky.into();
        }
        for (at, band) in self.bands.iter().enumerate().take(self.active_bands) {
            let (left, right) = band.sides(slots);
            let [a, b] = band.nodes();
            let open = slot(slots, a).open || slot(slots, b).open;
            let holds = band.condition.always_holds(&left, &right);
            if !open && !holds {
                return Ok(false);
            }
            if self.goal == Some(at) {
                join(slots, &[a, b], GOAL_WEIGHT);
            } else if !holds {
                join(slots, &[a, b], 1);
            }
        }
        for (at, node) in self.nodes.iter().enumerate().rev() {
            let own = *slot(slots, at as u32);
            if own.risky && at >= self.variables.len() {
                let [a, b, c] = node.operands;
                join(slots, &[at as u32, a, b, c], own.weight);
            }
        }
        Ok(true)
    }

    /// The part of the node at `position`, if it is open.
    pub(super) fn part_of(&self, position: u32) -> Option<u32> {
        slot(self.slots, position).open.then(|| first_of_part(self.slots, position))
    }

    /// The part that decides the current goal, if that is still open.
    pub(super) fn part_of_goal(&self) -> Option<u32> {
        let [a, b] = self.bands.get(self.goal?)?.nodes();
        self.part_of(a).or(self.part_of(b))
    }

    /// The part to search next among the variables of `depth`. The goal's part comes last, so that
    /// each solution of it completes a solution of the whole problem.
    pub(super) fn next_part(&self, depth: u32) -> Option<u32> {
        let last = self.part_of_goal();
        let parts = (self.variables.iter().zip(0..))
            .filter(|(variable, _)| variable.depth == depth)
            .filter_map(|(_, at)| self.part_of(at));
        parts.min_by_key(|&part| Some(part) == last)
    }

    /// The variable of `depth` to split first: one with few values, on which much depends.
    pub(super) fn next_variable(&self, depth: u32) -> Option<usize> {
        let open = (self.variables.iter().zip(&*self.slots).enumerate())
            .filter(|(_, (variable, _))| variable.depth == depth && !variable.domain.is_point());
        let cheapest = open.min_by_key(|(_, (variable, own))| {
            let weight = u64::from(own.weight).saturating_pow(3);
            (u128::from(variable.domain.width()) << 48)
                .checked_div(weight.into())
                .unwrap_or(u128::MAX)
        });
        cheapest.map(|(at, _)| at)
    }
}

/// Puts the open ones of `nodes` in one part, and notes that `weight` more constraints need them.
fn join(slots: &mut [Slot], nodes: &[u32], weight: u16) {
    let (mut part, mut previous) = (None, None);
    for &node in nodes {
        if previous.replace(node) == Some(node) || !slot(slots, node).open {
            continue;
        }
        if let Some(own) = slots.get_mut(node as usize) {
            own.risky = true;
            own.weight = own.weight.saturating_add(weight);
        }
        let found = shorten_links(slots, node);
        let other = part.unwrap_or(found);
        part = Some(found.min(other));
        for later in [found.max(other), node] {
            if let Some(own) = slots.get_mut(later as usize) {
                own.link = found.min(other);
            }
        }
    }
}

fn first_of_part(slots: &[Slot], mut position: u32) -> u32 {
    while slot(slots, position).link < position {
        position = slot(slots, position).link;
    }
    position
}

/// As [`first_of_part`], but also shortens the links that it follows (path halving).
fn shorten_links(slots: &mut [Slot], mut position: u32) -> u32 {
    while slot(slots, position).link < position {
        let further = slot(slots, slot(slots, position).link).link;
        if let Some(own) = slots.get_mut(position as usize) {
            own.link = further;
        }
        position = further;
    }
    position
}

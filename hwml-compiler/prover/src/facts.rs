//! Remembers comparisons whose result is known. Once `a < b` is assumed, `b - a` is positive and
//! `a >= b` is false, whatever the intervals of `a` and `b` are.

use hwml_model::program::{NodeId, NodeKind};

use super::outcomes::{Fact, Outcomes};
use super::store::Store;

impl Store<'_> {
    /// What a node says about its two sides, if it is a comparison whose result is known.
    pub fn fact(&self, id: NodeId) -> Option<Fact> {
        let NodeKind::Binary(op, left, right) = self.nodes[id].kind else {
            return None;
        };
        let outcomes = Outcomes::of_comparison(op)?.given(self.values[id].decided()?);
        // An interval holds all that an order says about a constant.
        let has_constant = [left, right].iter().any(|&side| self.nodes[side].constant().is_some());
        if has_constant && outcomes.has(Outcomes::LESS) != outcomes.has(Outcomes::GREATER) {
            return None;
        }
        Some(Fact { left, right, outcomes })
    }

    /// How two nodes can compare, by the facts about just these two.
    pub fn known_outcomes(&self, a: NodeId, b: NodeId) -> Outcomes {
        let mut possible = Outcomes::ALL;
        if a == b {
            possible = Outcomes(Outcomes::EQUAL.0 | Outcomes::UNORDERED.0);
        }
        for fact in &self.facts {
            if (fact.left, fact.right) == (a, b) {
                possible.0 &= fact.outcomes.0;
            } else if (fact.left, fact.right) == (b, a) {
                possible.0 &= fact.outcomes.mirrored().0;
            }
        }
        if possible != Outcomes::ALL && !self.may_be_nan(a) && !self.may_be_nan(b) {
            possible = possible.without(Outcomes::UNORDERED);
        }
        possible
    }

    pub fn may_be_nan(&self, id: NodeId) -> bool {
        self.values[id].reals().nan
    }
}

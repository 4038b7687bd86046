//! Comparisons whose results are known, and what they say about the same two nodes.

use hwml_rt::interval::{Ints, Reals};

use super::numbers::Numbers;
use super::store::Store;
use super::value::Value;
use crate::op::Op;
use crate::program::{NodeId, NodeKind};

/// A set of ways in which two values can compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Outcomes(u8);

/// A comparison whose result is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fact {
    pub left: NodeId,
    pub right: NodeId,
    outcomes: Outcomes,
}

impl Outcomes {
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const GREATER: Self = Self(4);
    /// A side is NaN.
    pub const UNORDERED: Self = Self(8);
    const ALL: Self = Self(15);

    /// Those for which `op` is true, if it is a comparison.
    pub fn of_comparison(op: Op) -> Option<Self> {
        Some(match op {
            Op::Lt | Op::IntLt => Self::LESS,
            Op::Gt | Op::IntGt => Self::GREATER,
            Op::Le | Op::IntLe => Self(Self::LESS.0 | Self::EQUAL.0),
            Op::Ge | Op::IntGe => Self(Self::GREATER.0 | Self::EQUAL.0),
            Op::Eq | Op::IntEq | Op::BoolEq | Op::TextEq => Self::EQUAL,
            Op::Ne | Op::IntNe => Self::EQUAL.given(false),
            _ => return None,
        })
    }

    /// These if `holds`, else all others.
    pub fn given(self, holds: bool) -> Self {
        if holds { self } else { Self::ALL.without(self) }
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// With the sides exchanged.
    pub fn mirrored(self) -> Self {
        Self(self.0 & 0b1010 | (self.0 & 1) << 2 | (self.0 & 4) >> 2)
    }

    /// The results of a comparison that is true for `holding`.
    pub fn truth(self, holding: Self) -> Value {
        Value::Int(Ints::truth(self.has(holding.given(false)), self.has(holding)))
    }

    /// Those of the `differences` of the two sides that have a fitting sign.
    pub fn signs(self, differences: Value, numbers: &Numbers) -> Value {
        if self == Self::ALL {
            return differences;
        }
        let (below, above) = (self.has(Self::LESS), self.has(Self::GREATER));
        differences.meet(match differences {
            Value::Int(_) => {
                let signs =
                    Ints::new(if below { i64::MIN } else { 0 }, if above { i64::MAX } else { 0 });
                Value::Int(if self.has(Self::EQUAL) { signs } else { signs.without(0) })
            }
            Value::Real(_) => {
                let end = |open: bool| if open { f64::INFINITY } else { 0.0 };
                let signs = Reals::new(-end(below), end(above)).or_nan(true);
                // The difference of two unequal numbers never rounds to zero.
                Value::Real(if self.has(Self::EQUAL) { signs } else { numbers.without(signs, 0.0) })
            }
        })
    }
}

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

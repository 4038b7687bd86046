//! The ways in which two values can compare: less, equal, greater, or unordered.

use hwml_model::op::Op;
use hwml_model::program::NodeId;
use hwml_rt::interval::{Ints, Reals};

use super::interval::Interval;
use super::numbers::Numbers;

/// A set of ways in which two values can compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Outcomes(pub u8);

/// A comparison whose result is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fact {
    pub left: NodeId,
    pub right: NodeId,
    pub outcomes: Outcomes,
}

impl Outcomes {
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const GREATER: Self = Self(4);
    /// A side is NaN.
    pub const UNORDERED: Self = Self(8);
    pub const ALL: Self = Self(15);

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
    pub fn truth(self, holding: Self) -> Interval {
        Interval::Int(Ints::truth(self.has(holding.given(false)), self.has(holding)))
    }

    /// Those of the `differences` of the two sides that have a fitting sign.
    pub fn signs(self, differences: Interval, numbers: &Numbers) -> Interval {
        if self == Self::ALL {
            return differences;
        }
        let (below, above) = (self.has(Self::LESS), self.has(Self::GREATER));
        differences.meet(match differences {
            Interval::Int(_) => {
                let signs =
                    Ints::new(if below { i64::MIN } else { 0 }, if above { i64::MAX } else { 0 });
                Interval::Int(if self.has(Self::EQUAL) { signs } else { signs.without(0) })
            }
            Interval::Real(_) => {
                let end = |open: bool| if open { f64::INFINITY } else { 0.0 };
                let signs = Reals::new(-end(below), end(above)).or_nan(true);
                // The difference of two unequal numbers never rounds to zero.
                Interval::Real(if self.has(Self::EQUAL) {
                    signs
                } else {
                    numbers.without(signs, 0.0)
                })
            }
        })
    }
}

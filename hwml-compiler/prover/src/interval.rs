//! The interval of one scalar.

use hwml_model::ids::IdVec;
use hwml_model::op::Scalar;
use hwml_model::profile::RealType;
use hwml_model::program::NodeId;
use hwml_rt::interval::{Ints, Reals};

use super::outward;

/// An interval for each node.
pub(super) type Intervals = IdVec<NodeId, Interval>;

/// The values that a node may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Interval {
    /// Of an `int`, of a `bool` as 0 and 1, or of a string as its word.
    Int(Ints),
    /// Of a `float`.
    Real(Reals),
}

impl Interval {
    /// No value of any type: what is known contradicts itself.
    pub const NONE: Self = Self::Int(Ints::EMPTY);

    pub fn truth(holds: bool) -> Self {
        Self::Int(Ints::point(holds.into()))
    }

    #[inline(always)]
    pub fn ints(self) -> Ints {
        match self {
            Self::Int(ints) => ints,
            Self::Real(_) => Ints::ALL,
        }
    }

    /// An `int` gives the nearest numbers, so its signs are exact.
    #[inline(always)]
    pub fn reals(self) -> Reals {
        match self {
            Self::Int(ints) => ints.to_reals(),
            Self::Real(reals) => reals,
        }
    }

    /// Numbers that hold all of it, however large an `int` is. A timer that may have saturated has
    /// no upper end.
    pub fn span(self, ty: Scalar) -> Reals {
        match self {
            Self::Int(ints) if ty == Scalar::Wide && ints.hi == i64::MAX => {
                Reals::new(outward::of_ints(ints).lo, f64::INFINITY)
            }
            Self::Int(ints) => outward::of_ints(ints),
            Self::Real(reals) => reals,
        }
    }

    #[inline(always)]
    pub fn is_none(self) -> bool {
        match self {
            Self::Int(ints) => ints.is_empty(),
            Self::Real(reals) => reals.is_empty() && !reals.nan,
        }
    }

    /// The value of a `bool`, if it is known.
    pub fn decided(self) -> Option<bool> {
        let ints = self.ints();
        ints.is_point().then_some(ints.lo != 0)
    }

    /// Whether, as the witness of a check, it may fail the check.
    pub fn may_fail(self) -> bool {
        match self {
            Self::Int(truth) => truth.contains(1),
            Self::Real(reals) => reals.nan,
        }
    }

    /// The word of the member that is nearest to `wanted`.
    pub fn nearest_word(self, wanted: f64, real: RealType) -> u64 {
        match self {
            Self::Int(ints) => ints.nearest(wanted as i64) as u64,
            Self::Real(Reals { lo, hi, .. }) => {
                // A large number reads better than infinity, and is less likely to fault.
                let wanted = if wanted.is_infinite() { 1e9f64.copysign(wanted) } else { wanted };
                real.word(wanted.max(lo).min(hi) + 0.0)
            }
        }
    }

    /// The numbers in it that are within `reach` of its member nearest to zero.
    pub fn near_zero(self, reach: f64) -> Reals {
        let Reals { lo, hi, .. } = self.reals();
        Reals::new(lo.max(hi.min(0.0) - reach), hi.min(lo.max(0.0) + reach))
    }

    pub fn without_nan(self) -> Self {
        match self {
            Self::Real(reals) => Self::Real(reals.numbers()),
            ints => ints,
        }
    }

    pub fn meet(self, other: Self) -> Self {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Self::Int(a.meet(b)),
            (Self::Real(a), Self::Real(b)) => {
                let both = a.meet(b);
                // Comparisons rely on the one form of the empty interval.
                Self::Real(if both.is_empty() { Reals::EMPTY.or_nan(both.nan) } else { both })
            }
            _ => Self::NONE,
        }
    }

    pub fn hull(self, other: Self) -> Self {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Self::Int(a.hull(b)),
            (a, b) => Self::Real(a.reals().hull(b.reals())),
        }
    }
}

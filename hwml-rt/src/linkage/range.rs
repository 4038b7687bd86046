//! The values that a node may still take.

use super::Number;
use crate::interval::{Ints, Reals};

/// Beyond this not every integer is an `f64`.
const EXACT: f64 = (1u64 << 53) as f64;

/// An interval of either type. It never holds NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Range {
    Int(Ints),
    Real(Reals),
}

impl Range {
    pub const EMPTY: Self = Self::Int(Ints::EMPTY);
    /// Narrows nothing.
    pub const ALL: Self = Self::Int(Ints::ALL);

    pub fn of(value: Option<Number>) -> Self {
        match value {
            Some(Number::Int(value)) => Self::Int(Ints::point(value)),
            Some(Number::Real(value)) => Self::Real(Reals::point(value).numbers()),
            None => Self::EMPTY,
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Int(ints) => ints.lo > ints.hi,
            Self::Real(reals) => reals.lo > reals.hi,
        }
    }

    #[inline(always)]
    pub fn is_point(&self) -> bool {
        match self {
            Self::Int(ints) => ints.lo == ints.hi,
            Self::Real(reals) => reals.lo == reals.hi,
        }
    }

    /// The least and the greatest member.
    pub fn ends(&self) -> (Number, Number) {
        match self {
            Self::Int(ints) => (Number::Int(ints.lo), Number::Int(ints.hi)),
            Self::Real(reals) => (Number::Real(reals.lo), Number::Real(reals.hi)),
        }
    }

    /// The member, if there is just one.
    pub fn value(&self) -> Option<Number> {
        if self.is_point() { Some(self.ends().0) } else { None }
    }

    #[inline(always)]
    pub fn reals(&self) -> Reals {
        match self {
            Self::Int(ints) => ints.to_reals(),
            Self::Real(reals) => *reals,
        }
    }

    /// Drops the members that `allowed` lacks, and tells whether there were any.
    pub fn narrow(&mut self, allowed: &Self) -> bool {
        match (self, allowed) {
            (Self::Int(own), Self::Int(allowed)) => narrow_ints(own, *allowed),
            (Self::Int(own), Self::Real(allowed)) => narrow_ints(own, ints_within(allowed)),
            (Self::Real(own), Self::Real(allowed)) => {
                let narrower = allowed.lo > own.lo || allowed.hi < own.hi;
                if narrower {
                    *own = own.meet(*allowed);
                }
                narrower
            }
            // A real is narrowed by an integer range only when that is `ALL` or `EMPTY`.
            (Self::Real(own), Self::Int(allowed)) => {
                if allowed.is_empty() {
                    *own = Reals::EMPTY;
                }
                allowed.is_empty()
            }
        }
    }

    /// Whether some member is also in `other`.
    pub fn overlaps(mut self, other: &Self) -> bool {
        self.narrow(other);
        !self.is_empty()
    }

    /// Drops zero if it is an end.
    pub fn without_zero(self) -> Self {
        match self {
            Self::Int(ints) => Self::Int(ints.without(0)),
            Self::Real(reals) => Self::Real(reals.without(0.0)),
        }
    }
}

#[inline(always)]
fn narrow_ints(own: &mut Ints, allowed: Ints) -> bool {
    let narrower = allowed.lo > own.lo || allowed.hi < own.hi;
    if narrower {
        *own = own.meet(allowed);
    }
    narrower
}

/// Holds every integer whose nearest `f64` is in `reals`.
fn ints_within(reals: &Reals) -> Ints {
    if reals.lo > reals.hi {
        return Ints::EMPTY;
    }
    let (mut lo, mut hi) = (reals.lo as i64, reals.hi as i64);
    if reals.lo <= -EXACT || reals.lo >= EXACT {
        lo = reals.lo.next_down() as i64;
    } else if (lo as f64) < reals.lo {
        lo += 1;
    }
    if reals.hi <= -EXACT || reals.hi >= EXACT {
        hi = reals.hi.next_up() as i64;
    } else if (hi as f64) > reals.hi {
        hi -= 1;
    }
    Ints { lo, hi }
}

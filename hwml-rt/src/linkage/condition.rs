//! Constraints between two numbers, and between two intervals.

use super::range::Range;
use super::{Number, Relation};
use crate::interval::{Ints, Reals};

/// Two reals count as equal if they differ by at most this fraction of the larger.
const TOLERANCE: f64 = 1e-12;
/// The relative margin for rounding errors in a comparison.
const ROUNDING: f64 = 1e-15;
/// A gap between reals counts as smaller only if it shrinks by this fraction of their size. That is
/// well below [`TOLERANCE`], and far enough above [`ROUNDING`] for intervals to rule out a tie.
const PROGRESS: f64 = 1e-14;

/// What must hold between a left and a right side.
#[derive(Clone, Copy, Debug)]
pub(super) enum Condition {
    /// The left is below the right, or with `reversed` above.
    Order { strict: bool, reversed: bool },
    /// The sides are at most `gap` apart. If `tolerant`, reals also get [`TOLERANCE`].
    Within { gap: Gap, tolerant: bool },
}

/// A distance between two `int`s, or else two `float`s.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Gap {
    int: u64,
    real: f64,
}

impl Gap {
    pub const ZERO: Self = Self { int: 0, real: 0.0 };
    pub const ANY: Self = Self { int: u64::MAX, real: f64::INFINITY };

    pub fn between(a: Number, b: Number) -> Self {
        match (a, b) {
            (Number::Int(a), Number::Int(b)) => Self { int: a.abs_diff(b), ..Self::ZERO },
            _ => Self { real: distance(a.to_f64(), b.to_f64()), ..Self::ZERO },
        }
    }

    pub fn halfway_to(self, other: Self) -> Self {
        Self { int: self.int.midpoint(other.int), real: self.real.midpoint(other.real) }
    }

    /// The smallest distance between a member of `a` and a member of `b`.
    pub fn least(a: &Range, b: &Range) -> Self {
        let ((a_lo, a_hi), (b_lo, b_hi)) = (a.ends(), b.ends());
        if a.is_empty() || b.is_empty() {
            Self::ANY
        } else if below(a_hi, b_lo) {
            Self::between(a_hi, b_lo)
        } else if below(b_hi, a_lo) {
            Self::between(b_hi, a_lo)
        } else {
            Self::ZERO
        }
    }
}

impl From<Relation> for Condition {
    #[inline(always)]
    fn from(relation: Relation) -> Self {
        let (strict, reversed) = match relation {
            Relation::Less => (true, false),
            Relation::AtMost => (false, false),
            Relation::Greater => (true, true),
            Relation::AtLeast => (false, true),
            Relation::Equal => return Self::EQUAL,
        };
        Self::Order { strict, reversed }
    }
}

impl Condition {
    pub const EQUAL: Self = Self::Within { gap: Gap::ZERO, tolerant: true };

    /// The condition that two sides are no further apart than `a` and `b` are.
    pub fn as_near_as(a: Number, b: Number) -> Self {
        let mut gap = Gap::ZERO;
        if !a.meets(b) {
            gap = Gap::between(a, b);
            // Rounding may have made this gap look smaller than an equal one, so allow for that.
            gap.real += ROUNDING * size(a, b);
        }
        Self::Within { gap, tolerant: true }
    }

    /// The condition that two sides are nearer than `a` and `b`; `None` if those count as equal.
    pub fn nearer_than(a: Number, b: Number) -> Option<Self> {
        let Gap { int, real } = Gap::between(a, b);
        let margin = PROGRESS * size(a, b);
        let gap = Gap {
            int: int.saturating_sub(1),
            real: if real.is_finite() { (real - margin).next_down().max(0.0) } else { f64::MAX },
        };
        (!a.meets(b)).then_some(Self::Within { gap, tolerant: false })
    }

    pub fn holds(&self, a: Number, b: Number) -> bool {
        match *self {
            Self::Order { strict, reversed } => {
                let (low, high) = if reversed { (b, a) } else { (a, b) };
                if strict {
                    below(low, high) && !low.meets(high)
                } else {
                    below(low, high) || low.meets(high)
                }
            }
            Self::Within { gap, tolerant } => {
                if let (Number::Int(a), Number::Int(b)) = (a, b) {
                    return a.abs_diff(b) <= gap.int;
                }
                let size = size(a, b);
                let slack = if tolerant && size.is_finite() { TOLERANCE * size } else { 0.0 };
                distance(a.to_f64(), b.to_f64()) <= gap.real + slack
            }
        }
    }

    /// Whether it holds for all members.
    pub fn always_holds(&self, a: &Range, b: &Range) -> bool {
        let ((a_lo, a_hi), (b_lo, b_hi)) = (a.ends(), b.ends());
        match self {
            Self::Order { reversed: false, .. } => self.holds(a_hi, b_lo),
            Self::Order { reversed: true, .. } => self.holds(a_lo, b_hi),
            Self::Within { .. } => self.holds(a_hi, b_lo) && self.holds(a_lo, b_hi),
        }
    }

    /// The same condition with the sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Order { strict, reversed } => Self::Order { strict, reversed: !reversed },
            within => within,
        }
    }

    /// An interval of every left side that meets the condition with some member of `right`. `left`
    /// only gives the type.
    pub fn allowed(&self, left: &Range, right: &Range) -> Range {
        if let (Range::Int(_), Range::Int(right)) = (left, right) {
            return Range::Int(self.allowed_ints(*right));
        }
        let right = right.reals();
        Range::Real(match *self {
            Self::Order { strict, reversed } => {
                let slack = if strict { ROUNDING - TOLERANCE } else { ROUNDING + TOLERANCE };
                let limits = right.widened(slack, if strict { 0.0 } else { f64::MIN_POSITIVE });
                if reversed {
                    Reals::new(limits.lo, f64::INFINITY)
                } else {
                    Reals::new(f64::NEG_INFINITY, limits.hi)
                }
            }
            Self::Within { gap, tolerant } => {
                let slack = if tolerant { ROUNDING + TOLERANCE } else { ROUNDING };
                if gap.real == f64::INFINITY {
                    Reals::ALL
                } else {
                    right.widened(slack, gap.real * (1.0 + slack) + f64::MIN_POSITIVE)
                }
            }
        })
    }

    fn allowed_ints(&self, right: Ints) -> Ints {
        match *self {
            Self::Order { strict: true, reversed: false } => Ints::below(right.hi),
            Self::Order { strict: true, reversed: true } => Ints::above(right.lo),
            Self::Order { reversed: false, .. } => Ints::new(i64::MIN, right.hi),
            Self::Order { reversed: true, .. } => Ints::new(right.lo, i64::MAX),
            Self::Within { gap, .. } => Ints::new(
                right.lo.saturating_sub_unsigned(gap.int),
                right.hi.saturating_add_unsigned(gap.int),
            ),
        }
    }
}

fn below(a: Number, b: Number) -> bool {
    match (a, b) {
        (Number::Int(a), Number::Int(b)) => a < b,
        _ => a.to_f64() < b.to_f64(),
    }
}

fn distance(a: f64, b: f64) -> f64 {
    // Equal infinities would give NaN.
    if a == b { 0.0 } else { (a - b).abs() }
}

fn size(a: Number, b: Number) -> f64 {
    a.to_f64().abs().max(b.to_f64().abs())
}

impl Number {
    /// Whether `self := other` holds.
    pub fn meets(self, other: Self) -> bool {
        Condition::EQUAL.holds(self, other)
    }
}

//! Describes a type profile's numbers to the analysis, which itself computes in `f64`: their
//! limits, their spacing, and how results round.

use hwml_model::op::Scalar;
use hwml_model::profile::{Profile, RealType};
use hwml_model::program::IntervalText;
use hwml_rt::interval::{Accuracy, Ints, Reals};

use super::interval::Interval;

/// How a `float` is held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    F64,
    F32,
    /// Multiples of `step` from `-limit` to just under `limit`.
    Fixed {
        step: f64,
        limit: f64,
    },
}

/// The numbers that an analysis computes in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Numbers {
    pub format: Format,
    /// Every `int`.
    pub ints: Ints,
    /// Whether the program is followed without its profile's limits, to see where it would pass them.
    pub is_unlimited: bool,
    /// Reads the constants.
    pub real: RealType,
}

impl Numbers {
    pub fn of(profile: Profile) -> Self {
        let real = profile.real;
        let format = if real == RealType::F64 {
            Format::F64
        } else if real.is_floating() {
            Format::F32
        } else {
            let limit = -real.rounded(f64::MIN);
            Format::Fixed { step: real.value(1), limit }
        };
        let ints = profile.int.range();
        Self { format, ints: Ints::new(*ints.start(), *ints.end()), is_unlimited: false, real }
    }

    /// The same constants, in arithmetic that is as good as unlimited.
    pub fn unlimited(mut self) -> Self {
        (self.format, self.ints, self.is_unlimited) = (Format::F64, Ints::ALL, true);
        self
    }

    /// The numbers that `interp` has for its steps. In fixed point they hold any difference.
    pub fn with_headroom(mut self) -> Self {
        if let Format::Fixed { limit, .. } = &mut self.format {
            *limit *= 4.0;
        }
        self
    }

    /// The gap between the numbers of the profile just above `size`.
    pub fn spacing(&self, size: f64) -> f64 {
        match self.format {
            Format::F64 => size.next_up() - size,
            Format::F32 => ((size as f32).next_up() - size as f32).into(),
            Format::Fixed { step, .. } => step,
        }
    }

    /// Every value of a type.
    pub fn any(&self, ty: Scalar) -> Interval {
        match ty {
            Scalar::Bool => Interval::Int(Ints::BOOL),
            Scalar::Int => Interval::Int(self.ints),
            Scalar::Text | Scalar::Wide => Interval::Int(Ints::ALL),
            Scalar::Real => Interval::Real(self.round(Reals::ALL.or_nan(true))),
        }
    }

    /// Every finite `float`.
    pub fn finite(&self) -> Reals {
        let most = match self.format {
            Format::F64 => f64::MAX,
            Format::F32 => f32::MAX.into(),
            Format::Fixed { .. } => return self.round(Reals::ALL),
        };
        Reals::new(-most, most)
    }

    pub fn constant(&self, ty: Scalar, word: u64) -> Interval {
        if ty != Scalar::Real {
            return Interval::Int(Ints::point(word as i64));
        }
        let near = self.real.value(word);
        let bits = word as i64;
        Interval::Real(if self.real.is_floating() || bits as f64 as i128 == i128::from(bits) {
            Reals::point(near)
        } else {
            Reals::new(near.next_down(), near.next_up())
        })
    }

    /// The profile's results of an operation, from those in `f64`.
    pub fn round(&self, near: Reals) -> Reals {
        match self.format {
            Format::F64 => near,
            // Rounding to `f64` first changes no basic operation, and functions have a margin.
            Format::F32 => {
                Reals::new(f64::from(near.lo as f32), f64::from(near.hi as f32)).or_nan(near.nan)
            }
            Format::Fixed { step, limit } => {
                // Where a float has NaN, fixed point has some number.
                let near = if near.nan { Reals::ALL } else { near };
                let all = Reals::new(near.lo - step / 2.0, near.hi + step / 2.0);
                let grid = self.inward(all.unrounded());
                let most = limit - step;
                let surely_reached = if most < limit { most } else { limit.next_down() };
                Reals::new(grid.lo.clamp(-limit, surely_reached), grid.hi.clamp(-limit, most))
            }
        }
    }

    /// Moves the ends inward to numbers of the profile.
    pub fn inward(&self, reals: Reals) -> Reals {
        let (lo, hi) = match self.format {
            Format::F64 => return reals,
            Format::F32 => {
                let (lo, hi) = (reals.lo as f32, reals.hi as f32);
                let lo = if f64::from(lo) < reals.lo { lo.next_up() } else { lo };
                let hi = if f64::from(hi) > reals.hi { hi.next_down() } else { hi };
                (lo.into(), hi.into())
            }
            Format::Fixed { step, .. } => {
                ((reals.lo / step).ceil() * step, (reals.hi / step).floor() * step)
            }
        };
        Reals::new(lo, hi).or_nan(reals.nan)
    }

    /// Drops `value` if it is an end.
    pub fn without(&self, reals: Reals, value: f64) -> Reals {
        match self.format {
            // At this magnitude `f64` is coarser than the profile, so stepping inward would skip
            // real values.
            Format::Fixed { step, .. } if value.abs() * f64::EPSILON >= step => reals,
            _ => self.inward(reals.without(value)),
        }
    }

    /// The error of one rounding, where nothing overflows or saturates.
    pub fn rounding(&self) -> Accuracy {
        let (relative, absolute) = match self.format {
            Format::F64 => (f64::EPSILON, f64::MIN_POSITIVE),
            Format::F32 => (f32::EPSILON.into(), f32::MIN_POSITIVE.into()),
            Format::Fixed { step, .. } => (f64::EPSILON, step / 2.0),
        };
        Accuracy { relative, absolute }
    }

    /// The error of a function. In fixed point `tan` and `pow` add `relative` to it.
    pub fn accuracy(&self, relative: f64) -> Accuracy {
        match self.format {
            Format::F64 => Accuracy::F64,
            Format::F32 => Accuracy::F32,
            Format::Fixed { step, .. } => {
                Accuracy { relative: Accuracy::F64.relative + relative, absolute: step }
            }
        }
    }

    /// Whether no member can have overflowed or saturated.
    pub fn is_ordinary(&self, value: Interval) -> bool {
        match value {
            Interval::Int(ints) => self.ints.lo < ints.lo && ints.hi < self.ints.hi,
            Interval::Real(reals) => {
                reals.lo > self.finite().lo && reals.hi < self.finite().hi.next_down()
            }
        }
    }

    /// Whether the least `int` or fixed-point number, whose negation saturates, is no member.
    pub fn negates_exactly(&self, value: Interval) -> bool {
        match (value, self.format) {
            (Interval::Int(ints), _) => ints.lo > self.ints.lo,
            (Interval::Real(reals), Format::Fixed { limit, .. }) => reals.lo > -limit,
            _ => true,
        }
    }

    /// An interval that holds every exact result which rounds or saturates into `results`.
    pub fn unrounded(&self, results: Reals) -> Reals {
        let (Accuracy { relative, absolute }, finite) = (self.rounding(), self.finite());
        let within = Reals::new(results.lo.min(finite.hi), results.hi.max(finite.lo));
        let mut exact = within.widened(2.0 * relative, absolute);
        if results.lo <= finite.lo {
            exact.lo = f64::NEG_INFINITY;
        }
        if results.hi >= finite.hi.next_down() {
            exact.hi = f64::INFINITY;
        }
        exact
    }

    /// The shortest text that reads back as the same number of the profile.
    pub fn spell(&self, value: f64) -> String {
        let value = value + 0.0;
        let text = if self.format == Format::F32 {
            format!("{:?}", value as f32)
        } else {
            format!("{value:?}")
        };
        text.strip_suffix(".0").unwrap_or(&text).to_owned()
    }

    /// An interval as it is printed. None for a string.
    pub fn text(&self, values: Interval, ty: Scalar) -> Option<IntervalText> {
        let ends = match values {
            _ if ty == Scalar::Text => return None,
            _ if values.reals().is_empty() => [None, None],
            Interval::Int(ints) => [(ints.lo, self.ints.lo), (ints.hi, self.ints.hi)]
                .map(|(end, limit)| (end != limit).then(|| end.to_string())),
            Interval::Real(reals) => {
                [reals.lo, reals.hi].map(|end| end.is_finite().then(|| self.spell(end)))
            }
        };
        Some(IntervalText { ends })
    }

    /// Saturates the results of 64-bit arithmetic.
    pub fn saturate(&self, ints: Ints) -> Ints {
        Ints::new(self.ints.nearest(ints.lo), self.ints.nearest(ints.hi))
    }
}

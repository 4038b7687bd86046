//! Temperatures: a level on a scale with a zero, or an interval without one.

use super::agree::Meeting;

/// What a value of the dimension temperature is. Values of other dimensions are `Unsure`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Heat {
    /// A reading on its unit's scale, with constants adding up to `shift` added to it.
    Level { shift: f64 },
    /// A difference of two readings.
    Interval,
    /// A product such as `W * K/W`, which may be either.
    Unsure,
}

/// What formulas add to reach an absolute scale from `degC` and from `degF`.
const ABSOLUTE_OFFSETS: [f64; 2] = [273.15, 459.67];
/// What they add to convert between `degF` and the others.
const FAHRENHEIT_OFFSETS: [f64; 3] = [32.0, 255.37, 491.67];

fn is_among(shift: f64, offsets: &[f64]) -> bool {
    offsets.iter().any(|offset| (shift - offset).abs() <= 0.5)
}

impl Heat {
    pub const LEVEL: Self = Self::Level { shift: 0.0 };

    /// Whether it can only be a reading on its unit's own scale. `t + 273.15` may be on another,
    /// and `t - 25` may be an interval.
    pub fn is_tied_to_scale(self) -> bool {
        matches!(self, Self::Level { shift }
            if shift >= 0.0 && !is_among(shift, &ABSOLUTE_OFFSETS) && !is_among(shift, &FAHRENHEIT_OFFSETS))
    }

    /// Whether constants have plainly moved it to or from an absolute scale.
    pub fn is_converted(self) -> bool {
        matches!(self, Self::Level { shift } if is_among(shift.abs(), &ABSOLUTE_OFFSETS))
    }

    /// The result of meeting a value without a unit, which is `constant` if that is known.
    pub fn with_open(self, meeting: Meeting, is_left: bool, constant: Option<f64>) -> Self {
        let Self::Level { shift } = self else {
            return self;
        };
        match (meeting, constant) {
            (Meeting::Difference, _) if !is_left => Self::Interval,
            (Meeting::Difference, Some(constant)) => Self::Level {
                shift: shift - constant,
            },
            (Meeting::Sum, Some(constant)) => Self::Level {
                shift: shift + constant,
            },
            _ => self,
        }
    }

    pub fn with(self, other: Self, meeting: Meeting) -> Self {
        match (self, other, meeting) {
            (_, _, Meeting::Limit) => self,
            (_, Self::Level { .. }, Meeting::Difference) => Self::Interval,
            (Self::Level { .. }, Self::Unsure, Meeting::Difference) => Self::Unsure,
            (Self::Level { .. }, Self::Level { .. }, _) if other.is_tied_to_scale() => other,
            (Self::Level { .. }, _, _) => self,
            (_, Self::Level { .. }, _) => other,
            (Self::Interval, Self::Interval, _) => Self::Interval,
            (Self::Interval, _, Meeting::Choice) | (_, Self::Interval, Meeting::Choice) => {
                Self::Interval
            }
            _ => Self::Unsure,
        }
    }
}

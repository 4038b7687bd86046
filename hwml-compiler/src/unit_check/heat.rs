//! Temperatures: a level on a scale with a zero, or an interval without one.

/// What a value of the dimension temperature is. Values of other dimensions are `Unsure`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Heat {
    /// A reading on a scale with a zero.
    Level(Shift),
    /// A difference of two readings.
    Interval,
    /// A product such as `W * K/W`, which may be either.
    Unsure,
}

/// What the constants that were added to a reading may have done to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shift {
    /// It is still on its unit's scale.
    None,
    /// `t * 1.8 + 32` may be on another scale, and `t - 25` may be an interval.
    Possible,
    /// It has plainly been moved to or from an absolute scale.
    Converted,
}

impl Shift {
    fn by(constant: f64) -> Self {
        /// 32 °F in kelvins, rounded down: no two scales' zeros are closer.
        const LEAST_OFFSET: f64 = 17.0;
        if [273.15, 459.67].iter().any(|offset| (constant.abs() - offset).abs() <= 0.5) {
            Self::Converted
        } else if (0.0..LEAST_OFFSET).contains(&constant) {
            Self::None
        } else {
            Self::Possible
        }
    }
}

impl Heat {
    pub const LEVEL: Self = Self::Level(Shift::None);

    /// Whether it can only be a reading on its unit's own scale.
    pub fn is_tied_to_scale(self) -> bool {
        self == Self::LEVEL
    }

    pub fn is_converted(self) -> bool {
        self == Self::Level(Shift::Converted)
    }

    /// The result of meeting a value without a unit, which is `constant` if that is known.
    pub fn with_open(self, meeting: Meeting, is_left: bool, constant: Option<f64>) -> Self {
        let Self::Level(shift) = self else {
            return self;
        };
        match (meeting, constant) {
            (Meeting::Difference, _) if !is_left => Self::Interval,
            (Meeting::Difference, Some(constant)) => Self::Level(shift.max(Shift::by(-constant))),
            (Meeting::Sum, Some(constant)) => Self::Level(shift.max(Shift::by(constant))),
            _ => self,
        }
    }

    pub fn with(self, other: Self, meeting: Meeting) -> Self {
        match (self, other, meeting) {
            (_, _, Meeting::Limit) => self,
            (_, Self::Level(_), Meeting::Difference) => Self::Interval,
            (Self::Level(_), Self::Unsure, Meeting::Difference) => Self::Unsure,
            (Self::Level(_), Self::Level(_), _) if other.is_tied_to_scale() => other,
            (Self::Level(_), _, _) => self,
            (_, Self::Level(_), _) => other,
            (Self::Interval, Self::Interval, _) => Self::Interval,
            (Self::Interval, _, Meeting::Choice) | (_, Self::Interval, Meeting::Choice) => {
                Self::Interval
            }
            _ => Self::Unsure,
        }
    }
}

/// How two values meet. Only temperatures tell these apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    Sum,
    Difference,
    /// The result is one of the two, or lies between them.
    Choice,
    /// The result is the first, limited or smoothed by the second.
    Limit,
}

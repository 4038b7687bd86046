//! The two kinds of value whose dimension is temperature.
//!
//! A *temperature* is a point on a scale, and takes an offset when it is converted. A *difference*
//! takes none. A sum of temperatures is a temperature if their weights add up to 1, as in
//! `2 * t - prev.t`, and a difference if they add up to 0.

use hwml_model::design::SignalId;

/// How close weights must be to count as equal. It allows for a literal such as 0.5556.
const TOLERANCE: f64 = 1e-3;

/// How two values that need one unit are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    Sum,
    Subtraction,
    /// The result is one of the two, or lies between them.
    Choice,
    /// The result is the first, limited or smoothed by the second.
    Limit,
}

/// What a value is, and how its number follows from the temperatures in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heat {
    pub kind: Kind,
    /// How much its number rises if every temperature in it rises by 1 K, if that is known.
    weight: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Temperature(Offset),
    Difference(Doubt),
    /// A quotient such as `1 / (1 / t25 + …)` in kelvins, which is probably an absolute temperature.
    Quotient,
    /// A product such as `W * K/W`, which may be either. Values of other dimensions are this too.
    Unknown,
}

/// What has been added to a temperature, apart from differences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Offset {
    /// Nothing, or a small constant.
    None,
    /// A signal without a unit. The result is on the same scale, or is a difference.
    Open,
    /// A constant that may have changed the scale or the kind, as in `t * 1.8 + 32` or `t - 25`.
    Large,
    /// 273.15 or 459.67, which plainly moves it to or from an absolute scale.
    Converting,
}

/// Whether a difference may have been meant as a temperature less an offset, as `probe - trim` may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    None,
    /// It is one temperature less another.
    Possible,
    /// It is that, and this signal declares it in `degC` or `degF`.
    Declared(SignalId),
}

impl Offset {
    fn of(constant: Option<f64>) -> Self {
        /// 32 °F in kelvins, rounded down: no two scales' zeros are closer.
        const LEAST_OFFSET: f64 = 17.0;
        match constant {
            None => Self::Open,
            Some(constant)
                if [273.15, 459.67].iter().any(|offset| (constant.abs() - offset).abs() <= 0.5) =>
            {
                Self::Converting
            }
            Some(0.0..LEAST_OFFSET) => Self::None,
            Some(_) => Self::Large,
        }
    }
}

impl Heat {
    pub const UNKNOWN: Self = Self { kind: Kind::Unknown, weight: None };
    pub const QUOTIENT: Self = Self { kind: Kind::Quotient, weight: None };

    /// One temperature, on a scale whose degree is `degree` kelvins.
    pub fn temperature(degree: f64) -> Self {
        Self { kind: Kind::Temperature(Offset::None), weight: Some(1.0 / degree) }
    }

    pub fn difference(doubt: Doubt) -> Self {
        Self { kind: Kind::Difference(doubt), weight: Some(0.0) }
    }

    pub fn is_temperature(self) -> bool {
        matches!(self.kind, Kind::Temperature(_))
    }

    pub fn is_difference(self) -> bool {
        matches!(self.kind, Kind::Difference(_))
    }

    /// Whether it is a temperature that is still on its unit's own scale.
    pub fn is_on_own_scale(self) -> bool {
        matches!(self.kind, Kind::Temperature(Offset::None | Offset::Open))
    }

    /// Whether it can be nothing but one temperature, on the scale whose degree is `degree` kelvins.
    pub fn is_plain_temperature(self, degree: f64) -> bool {
        self.kind == Kind::Temperature(Offset::None)
            && self.weight.is_none_or(|weight| is_near(weight * degree, 1.0))
    }

    pub fn is_converted(self) -> bool {
        self.kind == Kind::Temperature(Offset::Converting)
    }

    /// The signal that declares this difference as if it were a temperature.
    pub fn doubtful_signal(self) -> Option<SignalId> {
        match self.kind {
            Kind::Difference(Doubt::Declared(signal)) => Some(signal),
            _ => None,
        }
    }

    /// The same value, now that something shows a difference to be meant as one.
    pub fn without_doubt(self) -> Self {
        if self.is_difference() {
            Self { kind: Kind::Difference(Doubt::None), ..self }
        } else {
            self
        }
    }

    /// The value times a pure number, which is `factor` if that is constant.
    pub fn scaled(self, factor: Option<f64>) -> Self {
        let weight = self
            .weight
            .and_then(|weight| if weight == 0.0 { Some(0.0) } else { Some(weight * factor?) });
        Self { weight, ..self.without_doubt() }
    }

    /// The value as other formulas see it. A signal is taken as one temperature or one difference,
    /// so that `probe + trim` in a signal of its own does not count twice.
    pub fn named(self, degree: f64) -> Self {
        let weight = match self.kind {
            Kind::Difference(_) => Some(0.0),
            Kind::Temperature(Offset::None) if self.is_plain_temperature(degree) => return self,
            _ => self.weight.filter(|weight| is_near(weight * degree, 1.0)),
        };
        match self.kind {
            Kind::Temperature(Offset::None) => {
                Self { kind: Kind::Temperature(Offset::Open), weight }
            }
            kind => Self { kind, weight },
        }
    }

    /// The result of meeting a value without a unit, which is `constant` if that is known.
    pub fn with_open(
        self,
        meeting: Meeting,
        is_left: bool,
        constant: Option<f64>,
        degree: f64,
    ) -> Self {
        let offset = match meeting {
            Meeting::Choice | Meeting::Limit => return self,
            Meeting::Sum => Offset::of(constant),
            Meeting::Subtraction => Offset::of(constant.map(|constant| -constant)),
        };
        let is_subtracted = meeting == Meeting::Subtraction && !is_left;
        // The open value may itself stand for temperatures, so only a weight of 0 or 1 is trusted.
        let weight = self.weight.filter(|&weight| weight == 0.0 || is_near(weight * degree, 1.0));
        match self.kind {
            Kind::Temperature(_)
                if is_subtracted || self.weight.is_some_and(|weight| weight < 0.0) =>
            {
                Self::difference(Doubt::None)
            }
            Kind::Temperature(before) => {
                Self { kind: Kind::Temperature(before.max(offset)), weight }
            }
            Kind::Difference(Doubt::Declared(_))
                if offset == Offset::Converting && !is_subtracted =>
            {
                Self { kind: Kind::Temperature(offset), ..Self::temperature(degree) }
            }
            Kind::Difference(_) => Self { weight: weight.filter(|&weight| weight == 0.0), ..self },
            Kind::Quotient | Kind::Unknown => Self::UNKNOWN,
        }
    }

    /// The result of meeting `other`, in a unit whose degree is `degree` kelvins.
    pub fn with(self, other: Self, meeting: Meeting, degree: f64) -> Self {
        let by_kinds = self.kind.with(other.kind, meeting);
        let (a, b) = match (self.weight.zip(other.weight), meeting) {
            (_, Meeting::Limit) => return self,
            (None, _) => {
                return Self {
                    kind: by_kinds,
                    weight: matches!(by_kinds, Kind::Difference(_)).then_some(0.0),
                };
            }
            (Some((a, b)), Meeting::Choice) => {
                return Self { kind: by_kinds, weight: (a == b).then_some(a) };
            }
            (Some((a, b)), Meeting::Sum) => (a, b),
            (Some((a, b)), Meeting::Subtraction) => (a, -b),
        };
        let count = (a + b) * degree;
        match by_kinds {
            Kind::Difference(doubt) if is_near(a, -b) => Self::difference(doubt),
            _ if is_near(a, -b) => Self::difference(Doubt::None),
            Kind::Difference(_) if count > 0.5 && is_near(count, count.round()) => {
                let offset =
                    if let Kind::Temperature(offset) = self.kind { offset } else { Offset::None };
                Self { kind: Kind::Temperature(offset), weight: Some(a + b) }
            }
            kind => Self { kind, weight: Some(a + b) },
        }
    }
}

impl Kind {
    /// The likeliest kind of a result whose weights do not decide it.
    fn with(self, other: Self, meeting: Meeting) -> Self {
        use Kind::{Difference, Quotient, Temperature, Unknown};
        match (self, other, meeting) {
            (_, _, Meeting::Limit) => self,
            (Temperature(_), Temperature(_), Meeting::Subtraction) => Difference(Doubt::Possible),
            (_, Temperature(_), Meeting::Subtraction) => Difference(Doubt::None),
            (Temperature(_), Quotient | Unknown, Meeting::Subtraction) => Unknown,
            (Temperature(_), Temperature(Offset::None | Offset::Open), _) => other,
            (Temperature(_), _, _) => self,
            (_, Temperature(_), _) => other,
            (Difference(a), Difference(b), _) => Difference(a.max(b)),
            (Difference(doubt), _, Meeting::Choice) | (_, Difference(doubt), Meeting::Choice) => {
                Difference(doubt)
            }
            (Quotient, Quotient, Meeting::Choice) | (Quotient, Difference(_), _) => Quotient,
            _ => Unknown,
        }
    }
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= TOLERANCE * a.abs().max(b.abs())
}

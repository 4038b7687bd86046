//! Turning a number in one unit into the same quantity in another.

use std::fmt;

use super::Unit;
use super::dimension::FORCE;
use super::factor::Factor;
use super::table::{KILOGRAM_FORCE, ZERO_STEPS};

/// `value * factor + offset`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conversion {
    /// The exact ratio of the two units, rounded once.
    pub factor: f64,
    /// Zero, except between temperature scales.
    pub offset: f64,
    /// The factor as a numerator and a denominator, if it is a fraction of whole numbers.
    pub ratio: Option<(u64, u64)>,
    /// Whether `kg` was read as a force, which deserves the warning `kg-as-force`.
    pub kg_as_force: bool,
}

impl Conversion {
    /// Converts one value.
    pub fn apply(&self, value: f64) -> f64 {
        // Adding a zero offset would turn -0 into 0.
        if self.offset == 0.0 { value * self.factor } else { value * self.factor + self.offset }
    }

    /// As [`Self::apply`], for a number that a person wrote. A result within rounding of a short
    /// decimal is that decimal, so that 0.3 `mm` is 0.0003 `m`, and 32 `degF` is 0 `degC`.
    pub fn apply_to_written(&self, value: f64) -> f64 {
        let plain = self.apply(value);
        let rounding = 4.0 * f64::EPSILON * (plain.abs() + self.offset.abs());
        let short = [0.0, format!("{plain:.11e}").parse().unwrap_or(plain)];
        short
            .into_iter()
            .find(|short| {
                (short - plain).abs() <= rounding && !self.is_identity() && plain.is_finite()
            })
            .unwrap_or(plain)
    }

    /// Whether every value stays as it is.
    pub fn is_identity(&self) -> bool {
        self.factor == 1.0 && self.offset == 0.0
    }

    /// The same conversion for a difference of two values, which takes no offset.
    pub fn of_interval(self) -> Self {
        Self { offset: 0.0, ..self }
    }
}

/// Why one unit does not convert to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConversionError {
    from: String,
    to: String,
    /// The dimensions agree, and only the angles in the two units differ.
    pub only_angles_differ: bool,
}

impl fmt::Display for ConversionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = if self.only_angles_differ {
            "they differ by an angle"
        } else {
            "they measure different things"
        };
        write!(f, "`{}` does not convert to `{}`: {reason}", self.from, self.to)
    }
}

impl std::error::Error for ConversionError {}

impl Unit {
    /// The conversion between two declared units.
    pub fn conversion_to(&self, target: &Unit) -> Result<Conversion, ConversionError> {
        let conversion = self.conversion_ignoring_angles(target)?;
        // A torque is an energy per radian, so `Nm/A` and `V*s/rad` are one unit.
        let with_torques = |unit: &Unit| unit.angle.value() - unit.torques();
        if self.angle != target.angle && with_torques(self) != with_torques(target) {
            return Err(self.refusal(target, true));
        }
        Ok(conversion)
    }

    /// The conversion with `rad` read as 1, for a unit that was inferred: `rad/s * m` is a speed.
    pub fn conversion_ignoring_angles(&self, target: &Unit) -> Result<Conversion, ConversionError> {
        let (from, to) = if self.dimension == target.dimension {
            (self.factor, target.factor)
        } else if self.is_named("kg") && target.dimension.is(FORCE) {
            (KILOGRAM_FORCE, target.factor)
        } else if self.dimension.is(FORCE) && target.is_named("kg") {
            (self.factor, KILOGRAM_FORCE)
        } else {
            return Err(self.refusal(target, false));
        };
        let shift = if self.is_temperature() && target.is_temperature() {
            self.zero - target.zero
        } else {
            0
        };
        let offset = match shift.unsigned_abs() {
            0 => 0.0,
            steps => Factor::decimal(steps.into(), 0).over(ZERO_STEPS).times(to.inverse()).value(),
        };
        Ok(Conversion {
            factor: if from == to { 1.0 } else { from.times(to.inverse()).value() },
            ratio: from.times(to.inverse()).as_fraction(),
            offset: if shift < 0 { -offset } else { offset },
            kg_as_force: self.dimension != target.dimension,
        })
    }

    fn refusal(&self, target: &Unit, only_angles_differ: bool) -> ConversionError {
        ConversionError { from: self.to_string(), to: target.to_string(), only_angles_differ }
    }
}

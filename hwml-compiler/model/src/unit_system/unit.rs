//! A unit, and the products and powers of units.

use std::fmt;

use super::Exponent;
use super::dimension::{self, Dimension};
use super::factor::Factor;
use super::table::{self, Trait};

/// A unit as declared, or a product of such.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// The text it was read from.
    pub(super) written: Option<Box<str>>,
    /// The names it is a product of, in the order of their first use.
    pub(super) names: Vec<(String, Exponent)>,
    pub(super) dimension: Dimension,
    pub(super) factor: Factor,
    pub(super) angle: Exponent,
    pub(super) cycles: Exponent,
    /// As in `Trait::Zero`; 0 for anything but a lone `degC` or `degF`.
    pub(super) zero: i32,
    /// Whether it was written with a name whose Rust ports are plain numbers.
    pub(super) is_plain_at_ports: bool,
}

impl Unit {
    /// The unit of a pure number.
    pub fn one() -> Unit {
        Unit {
            written: None,
            names: Vec::new(),
            dimension: Dimension::si(dimension::PURE),
            factor: Factor::ONE,
            angle: Exponent::ZERO,
            cycles: Exponent::ZERO,
            zero: 0,
            is_plain_at_ports: false,
        }
    }

    /// The unit of a single name, such as `mm`.
    pub fn named(name: &str) -> Unit {
        let unit = Unit { names: vec![(name.to_owned(), Exponent::ONE)], ..Unit::one() };
        let Some(row) = table::find(name) else {
            return Unit { dimension: Dimension::unknown(name), ..unit };
        };
        let unit = Unit { dimension: Dimension::si(row.dimension), factor: row.factor, ..unit };
        match row.special {
            Trait::Plain | Trait::Difference => unit,
            Trait::Angle => Unit { angle: Exponent::ONE, ..unit },
            Trait::Cycles => Unit { cycles: Exponent::ONE, ..unit },
            Trait::Zero(zero) => Unit { zero, ..unit },
        }
    }

    /// `self * other^power`, or `None` if that is absurdly large.
    pub fn times_power(&self, other: &Unit, power: Exponent) -> Option<Unit> {
        let mut names = self.names.clone();
        dimension::multiply_names(&mut names, &other.names, power)?;
        if let [(name, Exponent::ONE)] = names.as_slice() {
            return Some(Unit::named(name));
        }
        Some(Unit {
            written: None,
            names,
            dimension: self.dimension.times(&other.dimension, power)?,
            factor: self.factor.times(other.factor.power(power)),
            angle: self.angle.plus(other.angle.times(power)?)?,
            cycles: self.cycles.plus(other.cycles.times(power)?)?,
            zero: 0,
            is_plain_at_ports: false,
        })
    }

    /// `self^power`, or `None` if that is absurdly large.
    pub fn power(&self, power: Exponent) -> Option<Unit> {
        Unit::one().times_power(self, power)
    }

    /// What the unit measures.
    pub fn dimension(&self) -> &Dimension {
        &self.dimension
    }

    /// The unit's size in SI units: 0.001 for `mm`.
    pub fn scale(&self) -> f64 {
        self.factor.value()
    }

    /// The exponent of the angles in it: 1 for `rpm`, -1 for `Nm/deg`.
    pub fn angle(&self) -> Exponent {
        self.angle
    }

    /// The exponent of the `Hz` in it.
    pub fn cycles(&self) -> Exponent {
        self.cycles
    }

    /// The names it is a product of, with their exponents.
    pub fn names(&self) -> impl Iterator<Item = (&str, Exponent)> {
        self.names.iter().map(|(name, exponent)| (name.as_str(), *exponent))
    }

    /// The names in it that the table does not have.
    pub fn unknown_names(&self) -> impl Iterator<Item = &str> {
        self.names().map(|(name, _)| name).filter(|name| table::find(name).is_none())
    }

    /// Whether it is just this name.
    pub fn is_named(&self, wanted: &str) -> bool {
        matches!(self.names.as_slice(), [(name, Exponent::ONE)] if name == wanted)
    }

    /// Whether it is a temperature scale. Inside a compound, as in `degC/s`, a degree is only a size.
    pub fn is_temperature(&self) -> bool {
        self.names.len() == 1
            && self.dimension.is(dimension::TEMPERATURE)
            && !self.is_temperature_difference()
    }

    /// Whether it is `deltaC` or `deltaF`.
    pub fn is_temperature_difference(&self) -> bool {
        let is_difference =
            |name: &str| table::find(name).is_some_and(|row| row.special == Trait::Difference);
        self.dimension.is(dimension::TEMPERATURE)
            && matches!(&self.names[..], [(name, _)] if is_difference(name))
    }

    /// The power of torque in it: 1 for `Nm/A` and for `lb-ft`, and 0 for `J`.
    pub(super) fn torques(&self) -> f64 {
        let has = |dimension, exponent| {
            self.names()
                .any(|(name, own)| own == exponent && Unit::named(name).dimension.is(dimension))
        };
        let is_torque = |&(name, exponent): &(&str, Exponent)| {
            name.ends_with("Nm")
                || (Unit::named(name).dimension.is(dimension::FORCE)
                    && has(dimension::LENGTH, exponent))
        };
        self.names().filter(is_torque).map(|(_, exponent)| exponent.value()).sum()
    }

    /// The same unit with `name` in place of each of `old`, if it has any of them.
    pub fn with_name(&self, old: &[&str], name: &str) -> Option<Unit> {
        self.names().find(|(own, _)| old.contains(own))?;
        self.names().try_fold(Unit::one(), |unit, (own, exponent)| {
            unit.times_power(&Unit::named(if old.contains(&own) { name } else { own }), exponent)
        })
    }

    /// Where the scale's zero lies, in kelvins: 273.15 for `degC`, and 0 for all but temperatures.
    pub fn zero(&self) -> f64 {
        f64::from(self.zero) / table::ZERO_STEPS as f64
    }
}

/// Every named unit of the table: its spellings, and whether it takes prefixes.
pub fn named_units() -> impl Iterator<Item = (&'static [&'static str], bool)> {
    table::UNITS.iter().map(|row| (row.spellings, row.takes_prefixes))
}

/// The unit as it was written, or else in a form that [`Unit::parse`] reads.
impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(written) = &self.written {
            return f.write_str(written);
        }
        let raised = |name: &str, exponent| match exponent {
            Exponent::ONE => name.to_owned(),
            _ => format!("{name}^{exponent}"),
        };
        let (above, below): (Vec<_>, Vec<_>) =
            self.names().partition(|(_, exponent)| exponent.value() > 0.0);
        let above: Vec<_> =
            above.into_iter().map(|(name, exponent)| raised(name, exponent)).collect();
        let below: Vec<_> =
            below.into_iter().map(|(name, exponent)| raised(name, exponent.negated())).collect();
        f.write_str(&if above.is_empty() { "1".to_owned() } else { above.join("*") })?;
        match below.as_slice() {
            [] => Ok(()),
            [only] => write!(f, "/{only}"),
            _ => write!(f, "/({})", below.join("*")),
        }
    }
}

//! What is known of a value's unit, and how products and powers carry it.

use std::rc::Rc;

use hwml_model::unit_system::{Exponent, Unit};

use super::catalog::{Catalog, UnitId};
use super::readings::Readings;
use super::temperature::{Doubt, Heat};

#[derive(Clone, Debug, PartialEq)]
pub enum Quantity {
    /// It fits anything, and so does a product with it.
    Open,
    /// Like `Open`, after an error: even `to()` takes it.
    Broken,
    /// It fits anything in a sum. As a factor it is a pure number, or the conversion.
    Literal(Readings),
    Known(Measure),
    /// An array whose elements differ. No element is `Items` again.
    Items(Rc<[Quantity]>),
}

/// A value with a unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Measure {
    pub unit: UnitId,
    pub readings: Readings,
    pub basis: Basis,
    pub heat: Heat,
    /// Whether the product that is still being read has a literal factor.
    pub has_literal: bool,
}

/// What the factors of a product are, its literals aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    /// Only `dt` and `time`: a literal factor is a rate.
    Clock,
    /// Counts, and perhaps the clock: a literal factor is a calibration.
    Count,
    /// Only times and frequencies: literals may turn their cycles into an angle, as in `60 / period`.
    Timing,
    Other,
}

impl Basis {
    fn of(unit: &Unit) -> Self {
        let is_timing = |name: &str| {
            let named = Unit::named(name);
            named.angle().is_zero()
                && matches!(
                    named.dimension().whole_si_exponents(),
                    Some([0, 0, 1 | -1, 0, 0, 0, 0])
                )
        };
        let is_counted = unit.names().any(|name| name == ("count", Exponent::ONE));
        match unit.names().all(|(name, _)| name == "count" || is_timing(name)) {
            true if is_counted => Self::Count,
            true if unit.names().next().is_some() => Self::Timing,
            _ => Self::Other,
        }
    }

    pub fn with(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Clock, only) | (only, Self::Clock) => only,
            _ => Self::Other,
        }
    }
}

impl Measure {
    pub fn plain(unit: UnitId, basis: Basis) -> Self {
        Self { unit, readings: Readings::Plain, basis, heat: Heat::UNKNOWN, has_literal: false }
    }

    pub fn declared(id: UnitId, catalog: &Catalog) -> Self {
        let unit = catalog.unit(id);
        let heat = match (unit.is_temperature(), unit.is_temperature_difference()) {
            (true, _) => Heat::temperature(catalog.scale(id)),
            (_, true) => Heat::difference(Doubt::None),
            _ => Heat::UNKNOWN,
        };
        Self { heat, ..Self::plain(id, Basis::of(unit)) }
    }

    /// `self * other^power`.
    pub fn times(&self, other: &Self, power: Exponent, catalog: &mut Catalog) -> Option<Self> {
        let unit = catalog.product(self.unit, other.unit, power)?;
        // A weighted temperature stays what it was.
        let weighted = |own: &Self, weight: &Self| {
            (own.heat != Heat::UNKNOWN && catalog.unit(weight.unit).names().next().is_none())
                .then_some(own.heat)
        };
        let heat =
            weighted(self, other).or(weighted(other, self).filter(|_| power == Exponent::ONE));
        // Dividing by a coefficient such as `1/K`, or taking a root, gives kelvins counted from absolute zero.
        let result = catalog.unit(unit);
        let is_quotient = power != Exponent::ONE
            && catalog.unit(other.unit).dimension().has_temperature()
            && result.is_temperature()
            && result.zero() == 0.0;
        Some(Self {
            unit,
            readings: self.readings.times(&other.readings.power(power.value())),
            basis: self.basis.with(other.basis),
            heat: heat.unwrap_or(if is_quotient { Heat::QUOTIENT } else { Heat::UNKNOWN }),
            has_literal: self.has_literal || other.has_literal,
        })
    }
}

impl Quantity {
    /// A comparison, a sine and the like: a literal that is never the conversion.
    pub const NUMBER: Self = Self::Literal(Readings::Plain);

    /// The quantity of an array of `items`.
    pub fn of_items(items: impl Iterator<Item = Self>) -> Self {
        let item = |item: Self| match item.settled() {
            Self::Items(_) => Self::Open,
            Self::Literal(_) => Self::NUMBER,
            other => other,
        };
        let items: Vec<Self> = items.map(item).collect();
        match items.split_first() {
            Some((first, rest)) if rest.iter().all(|item| item == first) => first.clone(),
            _ => Self::Items(items.into()),
        }
    }

    /// The quantity once its chain of factors has ended.
    pub fn settled(&self) -> Self {
        match self {
            Self::Known(measure) if measure.has_literal => match measure.basis {
                Basis::Clock | Basis::Count => Self::Open,
                _ => Self::Known(Measure { has_literal: false, ..measure.clone() }),
            },
            _ => self.clone(),
        }
    }

    /// The quantity as other formulas see it in a signal without `units`.
    pub fn named(&self, catalog: &Catalog) -> Self {
        match self.settled() {
            Self::Literal(_) => Self::Open,
            Self::Known(measure) => {
                let basis =
                    if measure.basis == Basis::Clock { Basis::Timing } else { measure.basis };
                Self::Known(Measure {
                    basis,
                    heat: measure.heat.named(catalog.scale(measure.unit)),
                    ..measure
                })
            }
            Self::Items(items) => {
                Self::Items(items.iter().map(|item| item.named(catalog)).collect())
            }
            other => other,
        }
    }

    /// The same quantity, with `change` applied to what kind of temperature it is.
    pub fn with_heat(&self, change: impl FnOnce(Heat) -> Heat) -> Self {
        match self {
            Self::Known(measure) => {
                Self::Known(Measure { heat: change(measure.heat), ..measure.clone() })
            }
            _ => self.clone(),
        }
    }

    /// `self * other^power`.
    pub fn times(&self, other: &Self, power: Exponent, catalog: &mut Catalog) -> Self {
        let with_literal = |measure: &Measure, literal: &Readings| {
            Self::Known(Measure {
                readings: measure.readings.times(literal),
                has_literal: true,
                ..measure.clone()
            })
        };
        match (self, other) {
            (Self::Broken, _) | (_, Self::Broken) => Self::Broken,
            (Self::Items(a), Self::Items(b)) => {
                Self::of_items(a.iter().zip(b.iter()).map(|(a, b)| a.times(b, power, catalog)))
            }
            (Self::Items(a), _) => Self::of_items(a.iter().map(|a| a.times(other, power, catalog))),
            (_, Self::Items(b)) => Self::of_items(b.iter().map(|b| self.times(b, power, catalog))),
            (Self::Open, _) | (_, Self::Open) => Self::Open,
            (Self::Literal(a), Self::Literal(b)) => Self::Literal(a.times(&b.power(power.value()))),
            (Self::Known(a), Self::Literal(b)) => with_literal(a, &b.power(power.value())),
            (Self::Literal(a), Self::Known(_)) => match other.power(power, catalog) {
                Self::Known(b) => with_literal(&b, a),
                open => open,
            },
            (Self::Known(a), Self::Known(b)) => {
                a.times(b, power, catalog).map_or(Self::Open, Self::Known)
            }
        }
    }

    pub fn power(&self, power: Exponent, catalog: &mut Catalog) -> Self {
        match self {
            Self::Known(base) if power != Exponent::ONE => {
                let one = Measure::plain(UnitId::ONE, base.basis);
                one.times(base, power, catalog).map_or(Self::Open, Self::Known)
            }
            Self::Literal(readings) => Self::Literal(readings.power(power.value())),
            Self::Items(items) => {
                Self::of_items(items.iter().map(|item| item.power(power, catalog)))
            }
            _ => self.clone(),
        }
    }
}

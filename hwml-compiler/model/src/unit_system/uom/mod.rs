//! Which `uom` quantity stands for a unit at a port.

mod factors;
mod quantities;

use std::sync::OnceLock;

use super::dimension::{ENERGY, FORCE};
use super::{Exponent, Unit};

/// A unit as `uom` sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UomUnit {
    /// The quantity's name, such as `Force`, if its dimension has one.
    pub quantity: Option<&'static str>,
    /// The exponents of its `ISQ` dimension.
    pub exponents: [i32; 7],
    /// The `uom` unit whose factor replaces [`UomUnit::scale`], such as `pound_force`.
    pub own_factor: Option<&'static str>,
    /// One unit in SI units.
    pub scale: f64,
    /// What is added to a temperature before it is scaled.
    pub offset: f64,
}

/// `typenum` names exponents well beyond this.
const LARGEST_EXPONENT: i32 = 100;

impl Unit {
    /// `None` for a unit that stays a plain number: `count`, one with an unknown name or a root, or
    /// one with a name that an earlier release did not know.
    pub fn in_uom(&self, is_interval: bool) -> Option<UomUnit> {
        let exponents = self.dimension.whole_si_exponents()?;
        if self.is_plain_at_ports
            || self.is_named("count")
            || exponents.iter().any(|exponent| exponent.abs() > LARGEST_EXPONENT)
        {
            return None;
        }
        let (quantity, scale) = (self.quantity_name(exponents, is_interval), self.scale());
        let candidates = own_factors().iter().filter(|(name, ..)| Some(*name) == quantity);
        let same_size = candidates.filter(|(.., unit)| (unit.scale() / scale - 1.0).abs() < 1e-14);
        // `mL` and `cm³` differ by an ulp in `uom`, so the same spelling wins.
        let spelt = |unit: &Unit| {
            unit.power(Exponent::ONE)
                .map(|unit| unit.to_string().replace(['\u{b5}', '\u{3bc}'], "u"))
        };
        let own_factor =
            same_size.min_by_key(|(.., unit)| spelt(unit) != spelt(self)).map(|row| row.1);
        // Both offsets have two decimals: 273.15 and 459.67.
        let offset = if is_interval { 0.0 } else { (self.zero() / scale * 100.0).round() / 100.0 };
        Some(UomUnit { quantity, exponents, own_factor, scale, offset })
    }

    fn quantity_name(&self, exponents: [i32; 7], is_interval: bool) -> Option<&'static str> {
        let is_lever = |name: &str| name.ends_with("Nm") || Unit::named(name).dimension.is(FORCE);
        let is_just =
            |ending: &str| matches!(&self.names[..], [(name, _)] if name.ends_with(ending));
        Some(match (exponents, self.angle.as_whole()) {
            ([0, 0, 0, 0, 0, 0, 0], Some(1)) => "Angle",
            ([0, 0, -1, 0, 0, 0, 0], Some(1)) => "AngularVelocity",
            ([0, 0, -2, 0, 0, 0, 0], Some(1)) => "AngularAcceleration",
            ([0, 0, -3, 0, 0, 0, 0], Some(1)) => "AngularJerk",
            ([0, 0, 1, 0, 0, 0, 0], Some(1)) => "AngularAbsement",
            ([-1, 0, 0, 0, 0, 0, 0], Some(1)) => "Curvature",
            ([0, 0, 0, 0, 0, 0, 0], _) if is_just("sr") => "SolidAngle",
            ([0, 0, -1, 0, 0, 0, 0], _) if is_just("Bq") => "Radioactivity",
            _ if self.is_temperature() && !is_interval => "ThermodynamicTemperature",
            _ if self.dimension.is(ENERGY) && self.names().any(|(name, _)| is_lever(name)) => {
                "Torque"
            }
            _ => quantities::BY_DIMENSION.iter().find(|row| row.0 == exponents)?.1,
        })
    }
}

fn own_factors() -> &'static [(&'static str, &'static str, Unit)] {
    static UNITS: OnceLock<Vec<(&str, &str, Unit)>> = OnceLock::new();
    UNITS.get_or_init(|| {
        let parsed =
            |&(quantity, name, spelling)| Some((quantity, name, Unit::parse(spelling).ok()?));
        factors::OWN_FACTORS.iter().filter_map(parsed).collect()
    })
}

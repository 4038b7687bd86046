//! Finds the conversion that a call of `to()` makes, or why it makes none.

use std::f64::consts::TAU;

use hwml_model::unit_system::{Conversion, ConversionError, Exponent, Unit};

use super::agree::turns;
use super::catalog::{Catalog, UnitId};
use super::quantity::{Basis, Measure};
use super::temperature::{Kind, Offset};

/// Why `to()` does not convert a value that has a unit.
pub enum Refusal {
    Units(ConversionError),
    /// Its literals have converted it already. Multiplied by this, it is in the wanted unit.
    Twice(Option<f64>),
    /// It is a temperature, and the wanted unit is that of a difference.
    NoDifference,
    /// It may be a temperature, which takes an offset, or a difference, which takes none.
    UnknownKind,
}

pub fn conversion(
    found: &Measure,
    target: UnitId,
    catalog: &Catalog,
) -> Result<Conversion, Refusal> {
    let (from, to) = (catalog.unit(found.unit), catalog.unit(target));
    // `speed / radius` is plainly in `rad/s`; `1 / period` and a ratio of counts are not.
    let radians_are_one = !catalog.is_written(found.unit)
        && found.basis == Basis::Other
        && turns(found, &Measure::plain(target, Basis::Other), catalog).0 == 1.0;
    let conversion =
        if radians_are_one { from.conversion_ignoring_angles(to) } else { from.conversion_to(to) };
    let mut conversion = conversion.map_err(Refusal::Units)?;
    if conversion.factor != 1.0 && found.readings.converts_by(1.0 / conversion.factor) {
        return Err(Refusal::Twice(Some(1.0)));
    }
    if let Some(ratio) = converted_elsewhere(found, from) {
        return Err(Refusal::Twice(Some(conversion.factor * ratio)));
    }
    if is_no_difference(found, target, catalog) {
        return Err(Refusal::NoDifference);
    }
    conversion.factor *= found.readings.first();
    match found.heat.kind {
        Kind::Difference(_) => Ok(conversion.of_interval()),
        _ if conversion.offset == 0.0 => Ok(conversion),
        Kind::Quotient | Kind::Unknown => Err(Refusal::UnknownKind),
        Kind::Temperature(Offset::Converting) => Err(Refusal::Twice(None)),
        Kind::Temperature(_) => Ok(conversion),
    }
}

/// Whether `found` is plainly a temperature in `degC` or `degF`, while `wanted` is `deltaC` or `deltaF`.
pub fn is_no_difference(found: &Measure, wanted: UnitId, catalog: &Catalog) -> bool {
    let unit = catalog.unit(found.unit);
    catalog.unit(wanted).is_temperature_difference()
        && unit.zero() != 0.0
        && found.heat.is_plain_temperature(unit.scale())
}

/// If the literals of `found` convert a name in its `unit` to a third unit, how much larger that is.
///
/// Only conversions that no one would use as a gain count: 2π or 25.4, but not 1000 or 60.
fn converted_elsewhere(found: &Measure, unit: &Unit) -> Option<f64> {
    const DEGREE: f64 = TAU / 360.0;
    const INCH: f64 = 0.0254;
    let sizes_after = |name: &str| match name {
        "rev" => &[1.0, DEGREE][..],
        "deg" | "°" => &[1.0, TAU],
        "rad" => &[DEGREE, TAU],
        "rpm" => &[1.0],
        "in" => &[1.0, 1e-2, 1e-3],
        "mm" => &[INCH],
        _ => &[],
    };
    let names = unit.names().filter(|&(_, exponent)| exponent == Exponent::ONE);
    let mut ratios = names.flat_map(|(name, _)| {
        sizes_after(name).iter().map(|size| size / Unit::named(name).scale())
    });
    ratios.find(|&ratio| found.readings.converts_by(ratio))
}

//! Finds the conversion that a call of `to()` makes, or why it makes none.

use super::agree::turns;
use super::catalog::{Catalog, UnitId};
use super::heat::Heat;
use super::quantity::{Basis, Measure};
use crate::unit_system::{Conversion, ConversionError};

/// Why `to()` does not convert a value that has a unit.
pub enum Refusal {
    Units(ConversionError),
    /// Its literals have converted it already.
    Twice,
    /// It may be a temperature, which takes an offset, or an interval, which takes none.
    LevelOrInterval,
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
        return Err(Refusal::Twice);
    }
    conversion.factor *= found.readings.first();
    match found.heat {
        Heat::Interval => Ok(conversion.of_interval()),
        _ if conversion.offset == 0.0 => Ok(conversion),
        Heat::Unsure => Err(Refusal::LevelOrInterval),
        heat if heat.is_converted() => Err(Refusal::Twice),
        _ => Ok(conversion),
    }
}

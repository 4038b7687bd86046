//! Units: their spelling, dimensions, exact sizes and conversions.
//!
//! The rules for units in a model's formulas are in `unit_check`.

mod conversion;
mod dimension;
mod exponent;
mod factor;
mod parse;
mod spelling;
mod table;
#[cfg(test)]
mod tests;
mod unit;
mod uom;
mod words;

pub use conversion::{Conversion, ConversionError};
pub use dimension::Dimension;
pub use exponent::{Exponent, gcd};
pub use parse::UnitError;
pub use spelling::likely_meanings;
pub use unit::{Unit, named_units};
pub use uom::UomUnit;

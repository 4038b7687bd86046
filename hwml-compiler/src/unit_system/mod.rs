//! The vocabulary of units: their spelling, dimensions, exact sizes and conversions.
//!
//! The rules that a model's formulas must follow are a stage of their own, `units`.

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

pub use conversion::{Conversion, ConversionError};
pub use dimension::Dimension;
pub use exponent::Exponent;
pub use parse::UnitError;
pub use spelling::likely_meaning;
pub use unit::{Unit, named_units};
pub use uom::UomUnit;

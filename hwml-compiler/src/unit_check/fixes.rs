//! The edit that makes an operand fit a unit.

use std::f64::consts::{PI, TAU};

use super::agree::{fits, turns};
use super::catalog::{Catalog, UnitId};
use super::convert::conversion;

use super::quantity::{Basis, Measure};
use super::readings::Readings;
use crate::unit_system::Exponent;

/// An operand as the file spells it.
pub struct Operand {
    pub text: String,
    /// Whether it needs parentheses to be a factor.
    pub is_loose: bool,
    /// Whether a product in its place needs parentheses, as after `%`.
    pub is_held_tightly: bool,
    /// FMFL has neither `to()` nor `dt`.
    pub is_fmfl: bool,
}

impl Operand {
    fn then(&self, factors: &str) -> String {
        let product = if self.is_loose {
            format!("({}) {factors}", self.text)
        } else {
            format!("{} {factors}", self.text)
        };
        if self.is_held_tightly { format!("({product})") } else { product }
    }
}

/// The power of `dt` that gives `found` the dimension of `wanted`, and the product.
pub fn with_dt(
    found: &Measure,
    wanted: &Measure,
    catalog: &mut Catalog,
) -> Option<(Exponent, Measure)> {
    [Exponent::ONE, Exponent::MINUS_ONE].into_iter().find_map(|power| {
        let product = found.times(&Measure::plain(UnitId::SECOND, Basis::Clock), power, catalog)?;
        catalog.same_dimension(product.unit, wanted.unit).then_some((power, product))
    })
}

/// The help for an `operand` that is in `found` where `wanted` is needed.
pub fn help(operand: &Operand, found: &Measure, wanted: &Measure, catalog: &mut Catalog) -> String {
    if let Some(help) = celsius_slip([found, wanted], catalog) {
        return help;
    }
    let (from, to) = (catalog.unit(found.unit).to_string(), catalog.unit(wanted.unit).to_string());
    let write = |mended: &str| format!("write `{mended}` in place of `{}`", operand.text);
    if let Some(mended) = converted(operand, found, wanted, catalog) {
        let remark = if !catalog.same_dimension(found.unit, wanted.unit) {
            "; `kg` is a mass in a formula, and that reads it as `kgf`".to_owned()
        } else if turns(found, wanted, catalog).0 != 1.0 {
            "; beside an angle, 1 Hz is one turn a second".to_owned()
        } else if found.readings != Readings::Plain
            && !found.readings.converts_by(catalog.scale(wanted.unit) / catalog.scale(found.unit))
        {
            let factor = times(catalog.scale(found.unit) / catalog.scale(wanted.unit));
            format!(
                "; but if a literal there was meant to convert, correct it: from `{from}` to `{to}` is `{factor}`"
            )
        } else if found.heat.is_tied_to_scale() && wanted.heat.is_tied_to_scale() {
            "; but if one of the two is a difference of temperatures, declare it in the other's unit".to_owned()
        } else {
            String::new()
        };
        return write(&mended) + &remark;
    }
    if let Some((power, product)) = with_dt(found, wanted, catalog).filter(|_| !operand.is_fmfl) {
        let text = operand.then(if power == Exponent::ONE { "* dt" } else { "/ dt" });
        if fits(&product, wanted, catalog) {
            return write(&text);
        }
        if let Some(mended) =
            converted(&Operand { text, is_loose: false, ..*operand }, &product, wanted, catalog)
        {
            return write(&mended);
        }
    }
    let gain = gain(found, wanted, catalog);
    let write = write(&operand.then("* gain"));
    match found.readings {
        Readings::Plain => format!("{write}, with a named constant: {gain}"),
        _ => format!(
            "a literal has no unit: replace one that stands for a physical constant by a named one, {gain}; or add that, and {write}"
        ),
    }
}

/// The declaration of a constant that turns `found` into `wanted`.
pub fn gain(found: &Measure, wanted: &Measure, catalog: &mut Catalog) -> String {
    let unit = catalog.product(wanted.unit, found.unit, Exponent::MINUS_ONE);
    let unit = unit.map_or("…".to_owned(), |unit| catalog.unit(unit).to_string());
    format!("`\"gain\": {{\"value\": …, \"units\": \"{unit}\"}}`")
}

/// The help where `C` or `F` meets a temperature.
pub fn celsius_slip(pair: [&Measure; 2], catalog: &Catalog) -> Option<String> {
    let units = pair.map(|measure| catalog.unit(measure.unit));
    let is_used = |name: &str| units.iter().any(|unit| unit.is_named(name));
    let (name, meaning) =
        [("C", "coulomb"), ("F", "farad")].into_iter().find(|(name, _)| is_used(name))?;
    let help = format!("`{name}` is the {meaning}; for a temperature, declare `deg{name}`");
    units.iter().any(|unit| unit.is_temperature()).then_some(help)
}

/// The operand in the unit of `wanted`, by `to()` where that works and else by literals.
fn converted(
    operand: &Operand,
    found: &Measure,
    wanted: &Measure,
    catalog: &Catalog,
) -> Option<String> {
    let by_to = conversion(found, wanted.unit, catalog).ok();
    if by_to.is_some() && !operand.is_fmfl && wanted.readings.first() == 1.0 {
        return Some(format!("to({}, '{}')", operand.text, catalog.unit(wanted.unit)));
    }
    if !catalog.same_dimension(found.unit, wanted.unit) {
        return None;
    }
    let size = |measure: &Measure| catalog.scale(measure.unit) * measure.readings.first();
    let factor = size(found) * turns(found, wanted, catalog).0 / size(wanted);
    let factor = if found.readings.converts_by(1.0 / factor) { 1.0 } else { factor };
    let scales = catalog.unit(found.unit).conversion_to(catalog.unit(wanted.unit)).ok();
    let both_levels = found.heat.is_tied_to_scale() && wanted.heat.is_tied_to_scale();
    let offset = scales.filter(|_| both_levels).map_or(0.0, |conversion| conversion.offset);
    if offset == 0.0 {
        return Some(operand.then(&times(factor)));
    }
    let scaled = if factor == 1.0 { operand.text.clone() } else { operand.then(&times(factor)) };
    Some(format!("({scaled} {} {})", if offset < 0.0 { '-' } else { '+' }, digits(offset.abs())))
}

/// `* factor`, as people write it.
pub fn times(factor: f64) -> String {
    let is = |value: f64| (factor / value - 1.0).abs() < 1e-12;
    let with_pi = [
        (TAU, "* 2 * PI"),
        (1.0 / TAU, "/ (2 * PI)"),
        (PI / 180.0, "* PI / 180"),
        (180.0 / PI, "* 180 / PI"),
    ];
    match with_pi.into_iter().find(|&(value, _)| is(value)) {
        Some((_, spelt)) => spelt.to_owned(),
        None if factor < 1.0 && digits(1.0 / factor).len() <= digits(factor).len() => {
            format!("/ {}", digits(1.0 / factor))
        }
        None => format!("* {}", digits(factor)),
    }
}

/// Twelve digits, which hides the rounding of a derived scale.
fn digits(value: f64) -> String {
    let rounded: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    if (1e-6..1e15).contains(&rounded) { rounded.to_string() } else { format!("{rounded:e}") }
}

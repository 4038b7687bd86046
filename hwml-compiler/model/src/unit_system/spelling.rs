//! Guesses which unit an unknown name was meant to be.
//!
//! Letter case changes a symbol's meaning (`t` is a tonne and `T` a tesla), and a final `s` may be a
//! second (`Nms`). So there is no guess by likeness: each one is listed, and says what it measures.

use super::dimension::{LENGTH, TIME};
use super::table;

/// A name in lower case, a unit that it may mean, and what that unit measures.
#[rustfmt::skip]
const GUESSES: &[(&str, &str, &str)] = &[
    ("mm", "mm", "a length"), ("cm", "cm", "a length"), ("km", "km", "a length"), ("ft", "ft", "a length"),
    ("kg", "kg", "a mass"), ("pound", "lbf", "a force"), ("pound", "lbm", "a mass"),
    ("pounds", "lbf", "a force"), ("pounds", "lbm", "a mass"), ("lbf", "lbf", "a force"),
    ("mins", "min", "a time"), ("hz", "Hz", "a frequency"), ("khz", "kHz", "a frequency"),
    ("rad", "rad", "an angle"), ("deg", "deg", "an angle"), ("revs", "rev", "an angle"),
    ("turn", "rev", "an angle"), ("turns", "rev", "an angle"),
    ("rpm", "rpm", "an angular speed"), ("rps", "rev/s", "an angular speed"), ("dps", "deg/s", "an angular speed"),
    ("kmh", "km/h", "a speed"), ("kph", "kph", "a speed"), ("mph", "mph", "a speed"), ("mps", "m/s", "a speed"),
    ("kn", "knot", "a speed"), ("kt", "knot", "a speed"), ("kts", "knot", "a speed"),
    ("lpm", "L/min", "a flow"), ("gpm", "gal/min", "a flow"), ("pct", "%", "a ratio"), ("ratio", "1", "a ratio"),
    ("ppm", "ppm", "a ratio"), ("kw", "kW", "a power"), ("hp", "hp", "a power"), ("wh", "Wh", "an energy"),
    ("kwh", "kWh", "an energy"), ("pa", "Pa", "a pressure"), ("kpa", "kPa", "a pressure"), ("hpa", "hPa", "a pressure"),
    ("psi", "psi", "a pressure"), ("mmhg", "mmHg", "a pressure"), ("degc", "degC", "a temperature"),
    ("degf", "degF", "a temperature"), ("v", "V", "a voltage"), ("mv", "mV", "a voltage"), ("ma", "mA", "a current"),
    ("mah", "mAh", "a charge"), ("kohm", "kohm", "a resistance"), ("nms", "Nm*s", "a torque times a time"),
    ("pas", "Pa*s", "a viscosity"),
];

/// The units that `name` may stand for, each with what it measures.
pub fn likely_meanings(name: &str) -> Vec<(String, &'static str)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    // `m2` is an area, but `N2` is a gas.
    let takes_powers = table::find(stem).is_some_and(|row| [LENGTH, TIME].contains(&row.dimension));
    if takes_powers && name.ends_with(|c: char| c.is_ascii_digit()) {
        return vec![(format!("{stem}^{}", &name[stem.len()..]), "a power of that unit")];
    }
    let lower = name.to_lowercase();
    let guesses = GUESSES.iter().filter(|(known, ..)| *known == lower);
    guesses.map(|&(_, unit, measures)| (unit.to_owned(), measures)).collect()
}

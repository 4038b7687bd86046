//! Guesses which unit an unknown name was meant to be.

use super::table;

/// Names in everyday use, in lower case and singular, with the spelling that hwml knows.
#[rustfmt::skip]
const EVERYDAY: &[(&str, &str)] = &[
    ("meter", "m"), ("metre", "m"), ("millimeter", "mm"), ("millimetre", "mm"), ("micron", "um"), ("inch", "in"),
    ("inche", "in"), ("foot", "ft"), ("feet", "ft"), ("mile", "mi"), ("liter", "L"), ("litre", "L"), ("gram", "g"),
    ("kilogram", "kg"), ("kg", "kg"), ("sec", "s"), ("second", "s"), ("msec", "ms"), ("millisecond", "ms"),
    ("minute", "min"), ("hr", "h"), ("hour", "h"), ("hertz", "Hz"), ("khz", "kHz"), ("radian", "rad"),
    ("degree", "deg"), ("turn", "rev"), ("revolution", "rev"), ("rps", "rev/s"), ("dps", "deg/s"),
    ("percent", "%"), ("pct", "%"), ("ratio", "1"), ("newton", "N"), ("kn", "kN"), ("pound", "lbs"),
    ("joule", "J"), ("watt", "W"), ("kw", "kW"), ("kwh", "kWh"), ("kpa", "kPa"), ("kelvin", "K"),
    ("celsius", "degC"), ("fahrenheit", "degF"), ("amp", "A"), ("ampere", "A"), ("ma", "mA"), ("mah", "mAh"),
    ("volt", "V"), ("kohm", "kohm"), ("mph", "mi/h"), ("kph", "km/h"), ("kmh", "km/h"), ("mps", "m/s"),
    ("lpm", "L/min"),
];

/// The known spelling that `name` most likely stands for.
pub fn likely_meaning(name: &str) -> Option<String> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    if stem.len() < name.len()
        && name.ends_with(|c: char| c.is_ascii_digit())
        && table::find(stem).is_some()
    {
        return Some(format!("{stem}^{}", &name[stem.len()..]));
    }
    let lower = name.to_lowercase();
    let singular = lower.strip_suffix('s').filter(|singular| singular.len() > 1).unwrap_or(&lower);
    let is_meant = |known: &str| known == lower || known == singular;
    let everyday = EVERYDAY.iter().find(|(word, _)| is_meant(word)).map(|&(_, unit)| unit);
    let mut spellings = table::UNITS.iter().flat_map(|row| row.spellings).copied();
    everyday.or_else(|| spellings.find(|known| is_meant(&known.to_lowercase()))).map(str::to_owned)
}

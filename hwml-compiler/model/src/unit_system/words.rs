//! Units spelt out as words, as instruments and people write them: `Volt`, `milliseconds`, `degrees`.

use super::table;

/// Each word in lower case and in the singular, with its symbol. Words with two meanings are left out:
/// a pound may be a force or a mass, and a turn an angle or a winding.
#[rustfmt::skip]
const WORDS: &[(&str, &str)] = &[
    ("meter", "m"), ("metre", "m"), ("micron", "um"), ("inch", "in"), ("inches", "in"), ("foot", "ft"),
    ("feet", "ft"), ("mile", "mi"), ("liter", "L"), ("litre", "L"), ("gallon", "gal"), ("knot", "knot"),
    ("gram", "g"), ("second", "s"), ("sec", "s"), ("msec", "ms"), ("usec", "us"), ("nsec", "ns"),
    ("minute", "min"), ("hour", "h"), ("hr", "h"), ("hertz", "Hz"), ("radian", "rad"), ("degree", "deg"),
    ("revolution", "rev"), ("count", "count"), ("percent", "%"), ("newton", "N"),
    ("joule", "J"), ("watt", "W"), ("horsepower", "hp"), ("pascal", "Pa"), ("bar", "bar"),
    ("kelvin", "K"), ("celsius", "degC"), ("fahrenheit", "degF"), ("ampere", "A"), ("amp", "A"),
    ("coulomb", "C"), ("volt", "V"), ("ohm", "ohm"), ("kilohm", "kohm"), ("megohm", "Mohm"),
    ("siemens", "S"), ("farad", "F"), ("henry", "H"), ("weber", "Wb"), ("tesla", "T"), ("mole", "mol"),
    ("candela", "cd"), ("lumen", "lm"), ("lux", "lx"),
];

#[rustfmt::skip]
const PREFIXES: &[(&str, &str)] = &[
    ("", ""), ("pico", "p"), ("nano", "n"), ("micro", "u"), ("milli", "m"), ("centi", "c"), ("hecto", "h"),
    ("kilo", "k"), ("mega", "M"), ("giga", "G"),
];

/// The symbol for a word in any letter case, singular or plural, with or without a prefix.
pub(super) fn symbol(word: &str) -> Option<String> {
    let word = word.to_lowercase();
    PREFIXES.iter().find_map(|&(prefix, short)| {
        let rest = word.strip_prefix(prefix)?;
        let is_meant = |known: &str| rest == known || rest.strip_suffix('s') == Some(known);
        let &(_, symbol) = WORDS.iter().find(|(known, _)| is_meant(known))?;
        let takes_prefix =
            table::UNITS.iter().any(|row| row.takes_prefixes && row.spellings.contains(&symbol));
        (short.is_empty() || takes_prefix).then(|| [short, symbol].concat())
    })
}

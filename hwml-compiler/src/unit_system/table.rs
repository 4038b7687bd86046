//! Every named unit and prefix, with its exact definition.

use super::dimension::{
    CHARGE, DOSE, ENERGY, FORCE, LENGTH, LUMINOUS, MASS, PRESSURE, PURE, RATE, SiExponents,
    TEMPERATURE, TIME,
};
use super::factor::Factor;

/// What a name says beyond its dimension and size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Trait {
    Plain,
    /// It has an angle in it.
    Angle,
    /// It counts cycles, which become turns where they meet an angle.
    Cycles,
    /// A temperature scale whose zero lies this many ninths of a hundredth of a kelvin above absolute zero.
    Zero(i32),
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Named {
    pub spellings: &'static [&'static str],
    pub dimension: SiExponents,
    pub factor: Factor,
    pub takes_prefixes: bool,
    pub special: Trait,
}

const fn unit(spellings: &'static [&'static str], dimension: SiExponents, factor: Factor) -> Named {
    Named { spellings, dimension, factor, takes_prefixes: false, special: Trait::Plain }
}

const fn metric(
    spellings: &'static [&'static str],
    dimension: SiExponents,
    factor: Factor,
) -> Named {
    Named { takes_prefixes: true, ..unit(spellings, dimension, factor) }
}

const fn si(spellings: &'static [&'static str], dimension: SiExponents) -> Named {
    metric(spellings, dimension, Factor::ONE)
}

impl Named {
    const fn with(self, special: Trait) -> Self {
        Self { special, ..self }
    }
}

/// The steps of `Trait::Zero` in a kelvin; both 273.15 K and 459.67 °R are whole in them.
pub(super) const ZERO_STEPS: u128 = 900;
/// In 1e-5 m/s².
const GRAVITY: u128 = 980_665;
/// In 1e-8 kg.
const POUND: u128 = 45_359_237;
pub(super) const KILOGRAM_FORCE: Factor = Factor::decimal(GRAVITY, -5);

pub(super) const UNITS: &[Named] = &[
    si(&["m"], LENGTH),
    unit(&["in"], LENGTH, Factor::decimal(254, -4)),
    unit(&["ft"], LENGTH, Factor::decimal(3048, -4)),
    unit(&["mi"], LENGTH, Factor::decimal(1_609_344, -3)),
    metric(&["L", "l"], [3, 0, 0, 0, 0, 0, 0], Factor::decimal(1, -3)),
    metric(&["g"], MASS, Factor::decimal(1, -3)),
    unit(&["lbm"], MASS, Factor::decimal(POUND, -8)),
    si(&["s"], TIME),
    unit(&["min"], TIME, Factor::decimal(60, 0)),
    unit(&["h"], TIME, Factor::decimal(3600, 0)),
    si(&["Hz"], RATE).with(Trait::Cycles),
    si(&["rad"], PURE).with(Trait::Angle),
    unit(&["deg", "°", "º"], PURE, Factor::ONE.times_pi().over(180)).with(Trait::Angle),
    unit(&["rev"], PURE, Factor::decimal(2, 0).times_pi()).with(Trait::Angle),
    unit(&["rpm"], RATE, Factor::ONE.times_pi().over(30)).with(Trait::Angle),
    unit(&["count"], PURE, Factor::ONE),
    unit(&["%"], PURE, Factor::decimal(1, -2)),
    si(&["N"], FORCE),
    unit(&["lbs", "lb", "lbf"], FORCE, Factor::decimal(POUND * GRAVITY, -13)),
    unit(&["kgf"], FORCE, KILOGRAM_FORCE),
    si(&["Nm"], ENERGY),
    si(&["J"], ENERGY),
    metric(&["Wh"], ENERGY, Factor::decimal(3600, 0)),
    si(&["W"], [2, 1, -3, 0, 0, 0, 0]),
    si(&["Pa"], PRESSURE),
    metric(&["bar"], PRESSURE, Factor::decimal(1, 5)),
    unit(&["psi"], PRESSURE, Factor::decimal(POUND * GRAVITY, -5).over(254 * 254)),
    si(&["K"], TEMPERATURE),
    unit(&["degC", "°C", "ºC", "℃"], TEMPERATURE, Factor::ONE).with(Trait::Zero(27_315 * 9)),
    unit(&["degF", "°F", "ºF", "℉"], TEMPERATURE, Factor::decimal(5, 0).over(9))
        .with(Trait::Zero(45_967 * 5)),
    si(&["A"], [0, 0, 0, 1, 0, 0, 0]),
    si(&["C"], CHARGE),
    metric(&["Ah"], CHARGE, Factor::decimal(3600, 0)),
    si(&["V"], [2, 1, -3, -1, 0, 0, 0]),
    si(&["ohm", "\u{3a9}", "\u{2126}"], [2, 1, -3, -2, 0, 0, 0]),
    si(&["S"], [-2, -1, 3, 2, 0, 0, 0]),
    si(&["F"], [-2, -1, 4, 2, 0, 0, 0]),
    si(&["H"], [2, 1, -2, -2, 0, 0, 0]),
    si(&["Wb"], [2, 1, -2, -1, 0, 0, 0]),
    si(&["T"], [0, 1, -2, -1, 0, 0, 0]),
    si(&["mol"], [0, 0, 0, 0, 0, 1, 0]),
    si(&["kat"], [0, 0, -1, 0, 0, 1, 0]),
    si(&["cd"], LUMINOUS),
    si(&["sr"], PURE),
    si(&["lm"], LUMINOUS),
    si(&["lx"], [-2, 0, 0, 0, 0, 0, 1]),
    si(&["Bq"], RATE),
    si(&["Gy"], DOSE),
    si(&["Sv"], DOSE),
];

/// Without ronto, ronna, quecto and quetta, so that `RH` is no inductance.
#[rustfmt::skip]
pub(super) const PREFIXES: &[(&str, i32)] = &[
     ("y", -24), ("z", -21), ("a", -18), ("f", -15), ("p", -12), ("n", -9),
    ("u", -6), ("\u{b5}", -6), ("\u{3bc}", -6), ("m", -3), ("c", -2), ("d", -1), ("da", 1), ("h", 2),
    ("k", 3), ("M", 6), ("G", 9), ("T", 12), ("P", 15), ("E", 18), ("Z", 21), ("Y", 24),
];

/// The row for a name, its prefix multiplied in. A whole name wins over a prefixed one: `min`, `cd`.
pub(super) fn find(name: &str) -> Option<Named> {
    let row = |name: &str| UNITS.iter().find(|row| row.spellings.contains(&name));
    row(name).copied().or_else(|| {
        PREFIXES.iter().find_map(|&(prefix, ten)| {
            let row = row(name.strip_prefix(prefix)?).filter(|row| row.takes_prefixes)?;
            Some(Named { factor: row.factor.times(Factor::decimal(1, ten)), ..*row })
        })
    })
}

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
    /// A difference of two temperatures.
    Difference,
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub(super) struct Named {
    pub spellings: &'static [&'static str],
    pub dimension: SiExponents,
    pub factor: Factor,
    pub takes_prefixes: bool,
    pub special: Trait,
    /// Whether a Rust port in this unit is a plain number. See [`Named::plain_at_ports`].
    pub is_plain_at_ports: bool,
}

const fn unit(spellings: &'static [&'static str], dimension: SiExponents, factor: Factor) -> Named {
    Named {
        spellings,
        dimension,
        factor,
        takes_prefixes: false,
        special: Trait::Plain,
        is_plain_at_ports: false,
    }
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

    /// For a name that an earlier release did not know. Ports in it were plain numbers, and programs
    /// that use those ports must keep compiling.
    const fn plain_at_ports(self) -> Self {
        Self { is_plain_at_ports: true, ..self }
    }
}

/// The steps of `Trait::Zero` in a kelvin; both 273.15 K and 459.67 °R are whole in them.
pub(super) const ZERO_STEPS: u128 = 900;
/// In 1e-5 m/s².
const GRAVITY: u128 = 980_665;
/// In 1e-8 kg.
const POUND: u128 = 45_359_237;
/// A millimetre of mercury, in 1e-9 Pa.
const MERCURY: u128 = 133_322_387_415;
const VOLUME: SiExponents = [3, 0, 0, 0, 0, 0, 0];
const SPEED: SiExponents = [1, 0, -1, 0, 0, 0, 0];
const POWER: SiExponents = [2, 1, -3, 0, 0, 0, 0];
pub(super) const KILOGRAM_FORCE: Factor = Factor::decimal(GRAVITY, -5);

pub(super) const UNITS: &[Named] = &[
    si(&["m"], LENGTH),
    unit(&["in"], LENGTH, Factor::decimal(254, -4)),
    unit(&["ft"], LENGTH, Factor::decimal(3048, -4)),
    unit(&["mi"], LENGTH, Factor::decimal(1_609_344, -3)),
    metric(&["L", "l"], VOLUME, Factor::decimal(1, -3)),
    unit(&["gal"], VOLUME, Factor::decimal(3_785_411_784, -12)).plain_at_ports(),
    unit(&["kph"], SPEED, Factor::decimal(1, 3).over(3600)).plain_at_ports(),
    unit(&["mph"], SPEED, Factor::decimal(44_704, -5)).plain_at_ports(),
    unit(&["knot"], SPEED, Factor::decimal(1852, 0).over(3600)).plain_at_ports(),
    unit(&["gn"], [1, 0, -2, 0, 0, 0, 0], Factor::decimal(GRAVITY, -5)).plain_at_ports(),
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
    unit(&["krpm"], RATE, Factor::decimal(1, 3).times_pi().over(30))
        .with(Trait::Angle)
        .plain_at_ports(),
    unit(&["count"], PURE, Factor::ONE),
    unit(&["%"], PURE, Factor::decimal(1, -2)),
    unit(&["ppm"], PURE, Factor::decimal(1, -6)).plain_at_ports(),
    unit(&["ppb"], PURE, Factor::decimal(1, -9)).plain_at_ports(),
    si(&["N"], FORCE),
    unit(&["lbs", "lb", "lbf"], FORCE, Factor::decimal(POUND * GRAVITY, -13)),
    unit(&["kgf"], FORCE, KILOGRAM_FORCE),
    si(&["Nm"], ENERGY),
    si(&["J"], ENERGY),
    metric(&["Wh"], ENERGY, Factor::decimal(3600, 0)),
    si(&["W"], POWER),
    unit(&["hp"], POWER, Factor::decimal(550 * 3048 * POUND * GRAVITY, -17)).plain_at_ports(),
    si(&["Pa"], PRESSURE),
    metric(&["bar"], PRESSURE, Factor::decimal(1, 5)),
    unit(&["psi"], PRESSURE, Factor::decimal(POUND * GRAVITY, -5).over(254 * 254)),
    unit(&["atm"], PRESSURE, Factor::decimal(101_325, 0)).plain_at_ports(),
    metric(&["torr", "Torr"], PRESSURE, Factor::decimal(101_325, 0).over(760)).plain_at_ports(),
    unit(&["mmHg"], PRESSURE, Factor::decimal(MERCURY, -9)).plain_at_ports(),
    unit(&["inHg"], PRESSURE, Factor::decimal(MERCURY * 254, -10)).plain_at_ports(),
    si(&["K"], TEMPERATURE),
    unit(&["degC", "°C", "ºC", "℃"], TEMPERATURE, Factor::ONE).with(Trait::Zero(27_315 * 9)),
    unit(&["degF", "°F", "ºF", "℉"], TEMPERATURE, Factor::decimal(5, 0).over(9))
        .with(Trait::Zero(45_967 * 5)),
    unit(&["deltaC", "Δ°C"], TEMPERATURE, Factor::ONE).with(Trait::Difference),
    unit(&["deltaF", "Δ°F"], TEMPERATURE, Factor::decimal(5, 0).over(9)).with(Trait::Difference),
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

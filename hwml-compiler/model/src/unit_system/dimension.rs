//! What a unit measures, whatever its size.

use super::Exponent;
use crate::sorting::Sorting;

/// Exponents of length, mass, time, current, temperature, amount and luminous intensity.
pub(super) type SiExponents = [i8; 7];

/// The exponents of the seven SI base quantities, and of each unknown name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dimension {
    si: [Exponent; 7],
    /// Sorted by name, without zero exponents.
    unknown: Vec<(String, Exponent)>,
}

pub(super) const PURE: SiExponents = [0; 7];
pub(super) const LENGTH: SiExponents = [1, 0, 0, 0, 0, 0, 0];
pub(super) const MASS: SiExponents = [0, 1, 0, 0, 0, 0, 0];
pub(super) const TIME: SiExponents = [0, 0, 1, 0, 0, 0, 0];
pub(super) const TEMPERATURE: SiExponents = [0, 0, 0, 0, 1, 0, 0];
pub(super) const RATE: SiExponents = [0, 0, -1, 0, 0, 0, 0];
pub(super) const FORCE: SiExponents = [1, 1, -2, 0, 0, 0, 0];
pub(super) const ENERGY: SiExponents = [2, 1, -2, 0, 0, 0, 0];
pub(super) const PRESSURE: SiExponents = [-1, 1, -2, 0, 0, 0, 0];
pub(super) const CHARGE: SiExponents = [0, 0, 1, 1, 0, 0, 0];
pub(super) const DOSE: SiExponents = [2, 0, -2, 0, 0, 0, 0];
pub(super) const LUMINOUS: SiExponents = [0, 0, 0, 0, 0, 0, 1];

impl Dimension {
    pub(super) fn si(exponents: SiExponents) -> Self {
        Self { si: exponents.map(Exponent::whole), unknown: Vec::new() }
    }

    pub(super) fn unknown(name: &str) -> Self {
        Self { unknown: vec![(name.to_owned(), Exponent::ONE)], ..Self::si(PURE) }
    }

    /// `self * other^power`.
    pub(super) fn times(&self, other: &Self, power: Exponent) -> Option<Self> {
        let mut product = self.clone();
        for (own, theirs) in product.si.iter_mut().zip(other.si) {
            if !theirs.is_zero() {
                *own = own.plus(theirs.times(power)?)?;
            }
        }
        multiply_names(&mut product.unknown, &other.unknown, power)?;
        product.unknown.order_by(|a, b| a.0.cmp(&b.0));
        Some(product)
    }

    /// Whether this is the dimension of a pure number. Angles are.
    pub fn is_pure(&self) -> bool {
        self.is(PURE)
    }

    /// Whether temperature is one of its factors.
    pub fn has_temperature(&self) -> bool {
        !self.si[4].is_zero()
    }

    pub(super) fn is(&self, exponents: SiExponents) -> bool {
        self.unknown.is_empty() && self.si == exponents.map(Exponent::whole)
    }

    /// The exponents of length, mass, time, current, temperature, amount and luminous intensity,
    /// if all are whole and no name is unknown.
    pub fn whole_si_exponents(&self) -> Option<[i32; 7]> {
        let mut whole = [0; 7];
        for (whole, exponent) in whole.iter_mut().zip(self.si) {
            *whole = exponent.as_whole()?;
        }
        self.unknown.is_empty().then_some(whole)
    }
}

/// More different names than this in one unit are refused, which keeps every product cheap.
const MOST_NAMES: usize = 32;

/// Multiplies a product of named powers by `other^power`; names that cancel leave it.
pub(super) fn multiply_names(
    names: &mut Vec<(String, Exponent)>,
    other: &[(String, Exponent)],
    power: Exponent,
) -> Option<()> {
    for (name, exponent) in other {
        let exponent = exponent.times(power)?;
        match names.iter_mut().find(|(own, _)| own == name) {
            Some((_, own)) => *own = own.plus(exponent)?,
            None => names.push((name.clone(), exponent)),
        }
    }
    names.retain(|(_, exponent)| !exponent.is_zero());
    (names.len() <= MOST_NAMES).then_some(())
}

//! The scales that a value may be in, given that a literal factor may be a unit conversion.
//!
//! With `x` in `m`, `x * 1000` may be a thousand times that length, in `m`, or the same length in
//! `mm`. Each possibility is a *reading*: the size of its unit divided by that of `m`, here 1 and
//! 0.001.

use std::rc::Rc;

/// How far literals may be from the conversion that they stand for.
const LITERAL_TOLERANCE: f64 = 1.000_001e-3;
/// How far rounding can move two spellings of one scale apart.
const ROUNDING: f64 = 1e-9;
/// With more readings than this, almost any scale is among them.
const MOST_READINGS: usize = 128;

#[derive(Clone, Debug, PartialEq)]
pub enum Readings {
    /// Only 1: the value is in its unit.
    Plain,
    /// 1 and one more, as a single literal gives them. This is common, and needs no allocation.
    Two([f64; 2]),
    /// Those that take the fewest literals as conversions come first.
    Listed(Rc<[f64]>),
    /// Too many to list.
    Any,
}

impl Readings {
    pub fn of_literal(value: f64) -> Self {
        let reading = 1.0 / value.abs();
        if reading.is_normal() && reading != 1.0 { Self::Two([1.0, reading]) } else { Self::Plain }
    }

    fn from_list(list: Vec<f64>) -> Self {
        match list[..] {
            [1.0] => Self::Plain,
            [1.0, other] => Self::Two([1.0, other]),
            [] => Self::Any,
            _ => Self::Listed(list.into()),
        }
    }

    fn list(&self) -> &[f64] {
        match self {
            Self::Two(two) => two,
            Self::Listed(list) => list,
            Self::Plain | Self::Any => &[1.0],
        }
    }

    /// The reading that `to()` converts from.
    pub fn first(&self) -> f64 {
        self.list()[0]
    }

    /// The reading in which every literal factor is part of a conversion, if there are any.
    pub fn of_all_literals(&self) -> Option<f64> {
        self.list().last().copied().filter(|&reading| reading != 1.0 && self.first() == 1.0)
    }

    /// Whether literals can stand for the conversion to a unit `ratio` times as large.
    pub fn converts_by(&self, ratio: f64) -> bool {
        self.list().iter().any(|&reading| reading != 1.0 && near(reading, ratio, LITERAL_TOLERANCE))
    }

    pub fn power(&self, exponent: f64) -> Self {
        match self {
            Self::Two([_, reading]) if exponent == -1.0 => Self::of_literal(*reading),
            Self::Two(_) | Self::Listed(_) if exponent != 1.0 => {
                let raised = self.list().iter().map(|&reading| libm::pow(reading, exponent));
                Self::from_list(raised.filter(|reading| reading.is_normal()).collect())
            }
            _ => self.clone(),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        let (own, theirs) = match (self, other) {
            (Self::Any, _) | (_, Self::Any) => return Self::Any,
            (Self::Plain, only) | (only, Self::Plain) => return only.clone(),
            _ => (self.list(), other.list()),
        };
        let mut list: Vec<f64> = Vec::new();
        for product in theirs.iter().flat_map(|b| own.iter().map(move |a| a * b)) {
            if product.is_normal() && !list.iter().any(|&known| near(known, product, ROUNDING)) {
                list.push(product);
            }
            if list.len() > MOST_READINGS {
                return Self::Any;
            }
        }
        Self::from_list(list)
    }

    /// The readings that `other` has too, where `other`'s unit is `ratio` times as large.
    pub fn shared_with(&self, other: &Self, ratio: f64) -> Option<Self> {
        let agree = |own: f64, theirs: f64| {
            let tolerance = if own == 1.0 && theirs == 1.0 { ROUNDING } else { LITERAL_TOLERANCE };
            near(own, theirs * ratio, tolerance)
        };
        match (self, other) {
            (Self::Plain, Self::Plain) => agree(1.0, 1.0).then_some(Self::Plain),
            (_, Self::Any) => Some(self.clone()),
            (Self::Any, _) => {
                Some(Self::from_list(other.list().iter().map(|theirs| theirs * ratio).collect()))
            }
            _ => {
                let is_shared = |own: &f64| other.list().iter().any(|&theirs| agree(*own, theirs));
                let shared: Vec<f64> = self.list().iter().copied().filter(is_shared).collect();
                (!shared.is_empty()).then(|| Self::from_list(shared))
            }
        }
    }
}

fn near(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * a.max(b)
}

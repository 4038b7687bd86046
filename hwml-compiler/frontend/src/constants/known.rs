//! What is known of one value before any tick.

use std::sync::Arc;

use hwml_model::profile::RealType;
use hwml_model::syntax::{Literal, LiteralKind};
use hwml_model::unit_system::Conversion;

/// What is known of a value before any tick.
#[derive(Clone, Debug, PartialEq)]
pub enum Known {
    /// It depends on an input, the state or the clock.
    Varies,
    /// It depends on something that has been reported.
    Broken,
    /// It is constant, but its value is not computed here: a struct, or a converted unit.
    Opaque,
    /// An `int`, or a `bool` as 0 or 1.
    Int(i64),
    /// A `float`.
    Real(f64),
    /// A `string`.
    Text(Arc<str>),
    /// A constant array.
    Array(Arc<[Known]>),
}

impl Known {
    /// The value that a document spells out.
    pub fn of_literal(literal: &Literal) -> Self {
        match &literal.kind {
            LiteralKind::Bool(value) => Self::Int((*value).into()),
            LiteralKind::Int(value) => Self::Int(*value),
            LiteralKind::Float(value) => Self::Real(*value),
            LiteralKind::Text(text) => Self::Text(text.clone()),
            LiteralKind::Array(items) => Self::Array(items.iter().map(Self::of_literal).collect()),
            LiteralKind::Object(_) => Self::Opaque,
        }
    }

    /// Whether it is an `int` that is not negative. Only such an exponent makes `int ** n` an `int`.
    pub fn is_count(&self) -> bool {
        matches!(self, Self::Int(0..))
    }

    /// The value of a whole number, even if it is a `float`.
    pub fn whole(&self) -> Option<i64> {
        match *self {
            Self::Int(value) => Some(value),
            Self::Real(value) => Some(value as i64).filter(|&whole| whole as f64 == value),
            _ => None,
        }
    }

    /// The value as `what`, which is a whole number of at least `least`; `None` if it has been reported.
    /// The error is a message and a help.
    pub fn count(&self, what: &str, least: i64) -> Result<Option<usize>, (String, &'static str)> {
        match (self, self.number()) {
            (Self::Broken, _) => Ok(None),
            (_, Some(number)) if number.fract() == 0.0 && number >= least as f64 => {
                Ok(Some(number as usize))
            }
            (_, Some(number)) => Err((
                format!("{what} must be a whole number of at least {least}, and this is {number}"),
                "correct it, or round it with `round()`",
            )),
            (_, None) => Err((
                format!("{what} must be a constant number"),
                "use numbers, constants, parameters and `len()`",
            )),
        }
    }

    /// The same shape with `change` applied to each element, unless that fails for one.
    pub fn map(&self, change: &impl Fn(&Self) -> Option<Self>) -> Option<Self> {
        match self {
            Self::Array(items) => {
                items.iter().map(|item| item.map(change)).collect::<Option<_>>().map(Self::Array)
            }
            _ => change(self),
        }
    }

    /// Numbers in another unit.
    pub fn converted(&self, conversion: Conversion) -> Self {
        self.map(&|item| Some(Self::Real(conversion.apply_to_written(item.number()?))))
            .unwrap_or(Self::Opaque)
    }

    /// A computed array with its dust rounded to `real` already, so that nothing warns of that. Dust is
    /// tiny beside the largest element, as what is left of `sin(PI)` or of a mode that has died out.
    pub fn without_dust(&self, real: RealType) -> Self {
        let sizes = self.elements().into_iter().filter_map(Self::number).map(f64::abs);
        let limit = (1e-6 * sizes.fold(0.0, f64::max)).min(100.0 * real.value(1));
        let swept = self.map(&|item| match *item {
            Self::Real(value) if value.abs() < limit => Some(Self::Real(real.rounded(value))),
            _ => Some(item.clone()),
        });
        swept.unwrap_or(Self::Opaque)
    }

    /// The length at each level, by the first element.
    pub fn shape(&self) -> Vec<usize> {
        let (mut shape, mut level) = (Vec::new(), self);
        while let Self::Array(items) = level {
            shape.push(items.len());
            level = &items[0];
        }
        shape
    }

    /// The elements, row by row.
    pub fn elements(&self) -> Vec<&Self> {
        match self {
            Self::Array(items) if matches!(items[0], Self::Array(_)) => {
                items.iter().flat_map(Self::elements).collect()
            }
            Self::Array(items) => items.iter().collect(),
            _ => vec![self],
        }
    }

    /// The value of `shape` that has `elements`, row by row.
    pub fn of_elements(shape: &[usize], elements: &mut dyn Iterator<Item = Self>) -> Self {
        match shape.split_first() {
            Some((&length, inner)) => {
                Self::Array((0..length).map(|_| Self::of_elements(inner, elements)).collect())
            }
            None => elements.next().unwrap_or(Self::Opaque),
        }
    }

    /// The value of a number.
    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Int(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }
}

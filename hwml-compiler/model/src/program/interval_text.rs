//! A derived interval, ready to be printed.

use std::fmt;

use crate::design::EnumType;

/// The least and the greatest value of a number, or of a `bool` as 0 and 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntervalText {
    /// Each end as a JSON number; `None` where nothing bounds it.
    pub ends: [Option<String>; 2],
}

impl IntervalText {
    /// The values of the enum `of` whose positions lie in it.
    pub fn names_in<'e>(&self, of: &'e EnumType) -> Vec<&'e str> {
        let [low, high] = self.ends.each_ref().map(|end| end.as_ref()?.parse::<i64>().ok());
        let positions = low.unwrap_or(0)..=high.unwrap_or(i64::MAX);
        (0..)
            .zip(of.names())
            .filter(|(at, _)| positions.contains(at))
            .map(|(_, name)| name)
            .collect()
    }
}

impl fmt::Display for IntervalText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lo, hi] = self.ends.each_ref().map(Option::as_deref);
        write!(f, "[{}, {}]", lo.unwrap_or("-inf"), hi.unwrap_or("inf"))
    }
}

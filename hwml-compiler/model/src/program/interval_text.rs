//! A derived interval, ready to be printed.

use std::fmt;

/// The least and the greatest value of a number, or of a `bool` as 0 and 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntervalText {
    /// Each end as a JSON number; `None` where nothing bounds it.
    pub ends: [Option<String>; 2],
}

impl fmt::Display for IntervalText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lo, hi] = self.ends.each_ref().map(Option::as_deref);
        write!(f, "[{}, {}]", lo.unwrap_or("-inf"), hi.unwrap_or("inf"))
    }
}

//! The operations that make one scalar of a long array.

use hwml_rt::arrays;

use crate::op::Op;

/// An array of at least this many elements is *long*: its reductions are single operations, and
/// generated code loops over it. Shorter ones are spelt out, which is faster and easier to prove.
pub const LONG: usize = 32;

/// An operation on a list of scalars, or for a dot product on two lists of one length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reduction {
    /// Joins the items with this operation, in the order of `hwml_rt::arrays::fold`.
    Fold(Op),
    /// Multiplies each pair of items with the second operation, and joins the products with the first.
    Dot(Op, Op),
    /// The middle item in the order of this `<=`. Of two, it is the upper one if the flag is set.
    Middle(Op, bool),
}

impl Reduction {
    /// Its value for `count` items. `item` gives the word at a position of list 0 or 1, and `apply` is
    /// [`Op::apply`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn apply(
        self,
        count: usize,
        item: impl Fn(usize, usize) -> u64,
        apply: impl Fn(Op, u64, u64) -> u64,
    ) -> u64 {
        match self {
            Self::Fold(join) => arrays::fold(count, |k| item(0, k), |a, b| apply(join, a, b)),
            Self::Dot(join, times) => arrays::fold(
                count,
                |k| apply(times, item(0, k), item(1, k)),
                |a, b| apply(join, a, b),
            ),
            Self::Middle(at_most, is_upper) => {
                let mut items = Vec::from_iter((0..count).map(|k| item(0, k)));
                let is_at_most = |a, b| apply(at_most, a, b) != 0;
                arrays::nth(&mut items, middle(count, is_upper), is_at_most).unwrap_or_default()
            }
        }
    }
}

/// The rank of the middle one of `count` items, or of the lower or the upper of the two.
pub fn middle(count: usize, is_upper: bool) -> usize {
    (count - usize::from(!is_upper)) / 2
}

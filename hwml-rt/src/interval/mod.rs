//! Interval arithmetic, shared by the linkage search and the compiler's bounds analysis.
//!
//! If `x` is in `a` and `y` is in `b`, then `a.add(b)` contains `x + y` as this crate computes it,
//! with its rounding and saturation. The same goes for every operation. Rounding and saturation
//! keep numbers in order, so the basic operations need no outward rounding: the ends of their
//! results are values that really occur.

mod bits;
mod functions;
mod ints;
mod reals;

pub use functions::{Accuracy, Function};
pub use ints::Ints;
pub use reals::Reals;

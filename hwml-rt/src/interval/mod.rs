//! Interval arithmetic, shared by the linkage search and the compiler's bounds analysis.
//!
//! An operation on intervals holds every result that the same operation gives on their members,
//! as this crate computes it: rounding and saturation included. Both are monotonic, so the basic
//! operations need no outward rounding, and their ends are values that really occur.

mod bits;
mod functions;
mod ints;
mod reals;

pub use functions::{Accuracy, Function};
pub use ints::Ints;
pub use reals::Reals;

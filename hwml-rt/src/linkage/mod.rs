//! The search that solves linkages, at compile time and at run time.
//!
//! A [`Problem`] is a flat table of nodes over 64-bit integer variables. The [`Solver`] keeps an
//! interval of possible values for each node, and narrows them all. When that stalls, it splits a
//! variable's interval and tries each piece. Parts of the problem that share no undecided variable
//! are solved separately.
//!
//! Intervals are used only to rule configurations out. Every answer is confirmed by evaluating the
//! table with ordinary numbers.

mod backward;
mod condition;
mod evaluate;
mod forward;
mod inverse;
mod number;
mod parts;
mod problem;
mod propagate;
mod range;
mod requests;
mod search;
mod solver;
mod workspace;

pub use number::Number;
pub use problem::{Goal, Node, Op, Problem, Relation, Request, Rounding};
pub use requests::{Constraint, MOST_REQUESTS, RequestError, Requests, Ticket};
pub use solver::{BUDGET, Failure, Solver};
pub use workspace::{Band, Slot, Variable, Workspace, stack_size};

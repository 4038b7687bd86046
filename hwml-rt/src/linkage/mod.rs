//! The search that solves linkages, at compile time and at run time.
//!
//! A [`Problem`] is a flat table of nodes over 64-bit variables. The [`Solver`] narrows an interval
//! for each node, splits a variable's interval when that stalls, and treats parts of the problem
//! that share no open variable one by one. Intervals only ever rule configurations out: an answer
//! stands when plain evaluation confirms it.

mod backward;
mod condition;
mod forward;
mod inverse;
mod parts;
mod problem;
mod propagate;
mod range;
mod requests;
mod search;
mod solver;
mod value;
mod workspace;

pub use problem::{Goal, Node, Op, Problem, Relation, Request, Rounding};
pub use requests::{Constraint, MOST_REQUESTS, RequestError, Requests, Ticket};
pub use solver::{BUDGET, Failure, Solver};
pub use value::Value;
pub use workspace::{Band, Slot, Variable, Workspace, stack_size};

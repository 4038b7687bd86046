//! Symbolic execution of one tick (King, "Symbolic execution and program testing", 1976).
//!
//! A number that is not known is a linear [`Form`] over variables, with its rounding as an interval
//! (Miné, "Symbolic methods to enhance the precision of numerical abstract domains", 2006). Each
//! comparison that is still open splits the tick into two cases, and each case keeps what it has
//! assumed as [`Constraints`]. So the comparisons of a continuous input are free choices, but
//! consistent ones.
//!
//! The proofs by linear relations, the search of the states and the search for a counterexample
//! all take their ticks apart with a [`Case`].

mod arithmetic;
mod case;
mod constraints;
mod elimination;
mod evaluate;
mod extremes;
mod form;
mod octagon;
mod order;

pub(super) use case::{Case, Graph, Value};
pub(super) use constraints::Constraints;
pub(super) use form::Form;

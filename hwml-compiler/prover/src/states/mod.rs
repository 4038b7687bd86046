//! Searches the states that an assertion depends on.
//!
//! `extract` makes a `system` of the assertion's cone of influence, and `regions` divides the values
//! of each state where they are compared. `reach` proves the assertion by visiting every state that
//! can be reached, on the parts that `clauses` and `focus` pick. `search` looks for a run that breaks
//! it, with `choices` for its inputs and `leap` to get past long timers.

mod choices;
mod clauses;
mod extract;
mod focus;
mod leap;
mod reach;
mod regions;
mod search;
mod system;
mod thresholds;
mod zone;

pub(super) use reach::{Grain, prove};
pub(super) use search::{Order, search};
pub(super) use system::Extraction;

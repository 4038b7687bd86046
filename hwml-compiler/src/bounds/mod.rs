//! An interval for every node, and what follows from it: proofs, warnings, fewer run-time tests.
//!
//! `analysis` derives the intervals, with `store` for one node and `widen` for loops. `prove` takes
//! on the assertions that intervals alone do not settle, and `counter` looks for inputs that break
//! the rest. Each user analyses only the nodes that it needs.

mod analysis;
mod assertions;
mod counter;
mod explain;
mod facts;
mod feedback;
mod interval;
mod leaves;
mod lints;
mod narrow;
mod numbers;
mod order;
mod prove;
mod prune;
mod refute;
mod simulate;
mod store;
#[cfg(test)]
mod tests;
mod transfer;
mod unroll;
mod value;
mod widen;

pub use interval::{Bounds, Interval};
pub use prune::prune;

use crate::design::SignalId;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::program::Program;

/// Proves the assertions, and gives the warnings that rest on intervals.
pub fn check(program: &mut Program, diagnostics: &mut Diagnostics) {
    program.fixed_rate_assertions = assertions::check(program, diagnostics);
    if diagnostics.is_on(Code::OutOfRange) {
        lints::ranges_never_met(program, diagnostics);
    }
    if diagnostics.is_on(Code::PossibleNan) {
        lints::possible_nans(program, diagnostics);
    }
    if diagnostics.is_on(Code::Saturates) {
        lints::saturations(program, diagnostics);
    }
}

fn report(
    program: &Program,
    signal: SignalId,
    diagnostic: Diagnostic,
    diagnostics: &mut Diagnostics,
) {
    diagnostics.push_in(
        &program.scopes[program.signals[signal].scope].instance,
        diagnostic,
    );
}

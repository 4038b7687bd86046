//! Derives an interval for every node, and uses the intervals to prove assertions, to warn, and to
//! drop run-time tests that cannot fail.
//!
//! `analysis` derives the intervals: `store` evaluates one node, and `widen` makes loops converge.
//! `prove` handles the assertions that intervals alone do not settle, and `counterexample` looks
//! for inputs that break the rest. Each caller analyses only the nodes that it needs.

mod analysis;
mod assertions;
mod counterexample;
mod derive;
mod explain;
mod facts;
mod feedback;
mod interval;
mod leaves;
mod lints;
mod narrow;
mod numbers;
mod outcomes;
mod prove;
mod prune;
mod refute;
mod relations;

mod store;
#[cfg(test)]
mod tests;
mod transfer;
mod unroll;
mod widen;

pub use derive::Bounds;

use crate::design::Design;
use crate::diagnostic::Diagnostics;
use crate::program::Program;

/// Proves the assertions, and gives the warnings that rest on intervals.
pub fn check(program: &mut Program, design: &Design, diagnostics: &mut Diagnostics) {
    program.fixed_rate_assertions = assertions::check(program, diagnostics);
    lints::check(program, design, diagnostics);
}

/// Readies a program for code generation: notes its outputs' intervals, then drops idle tests.
pub fn finish(program: &mut Program) {
    let shown = (program.outputs.iter().copied())
        .chain(program.exposed.iter().map(|exposed| exposed.signal));
    let parts = shown.flat_map(|id| program.signals[id].parts.iter().copied());
    let bounds = Bounds::derive(program, parts.clone());
    let bounded = |node| {
        let interval =
            bounds.at_fixed_rate(node).filter(|interval| interval.ends != [None, None])?;
        Some((node, (interval, bounds.with_measured_steps(node))))
    };
    program.output_bounds = parts.filter_map(bounded).collect();
    prune::prune(program);
}

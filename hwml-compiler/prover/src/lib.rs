//! Derives an interval for every node, and uses the intervals to prove assertions, to warn, and to
//! drop run-time tests that cannot fail.
//!
//! `analysis` derives the intervals: `store` evaluates one node, and `widen` makes loops converge.
//! `linear` bounds the stable loops that this leaves open. Each caller analyses only the nodes that
//! it needs.
//!
//! `claims` tries the methods of proof on each assertion: induction in `prove`, and the search of
//! the states in `states`. `falsify` looks for a run that breaks the rest.

mod analysis;
mod assertions;
mod bisect;
mod budget;
mod claims;
mod cone;
mod derive;
mod dice;
mod explain;
mod facts;
mod falsify;
mod feedback;
mod interval;
mod leaves;
mod linear;
mod linear_relations;
mod lints;
mod narrow;
mod numbers;
mod outcomes;
mod outward;
mod prove;
mod prune;
mod refute;
mod relations;
mod states;
mod store;
mod symbolic;
mod target;
#[cfg(test)]
mod tests;
mod transfer;
mod unroll;
mod widen;

pub use derive::Bounds;

use hwml_model::design::Design;
use hwml_model::diagnostic::Diagnostics;
use hwml_model::program::Program;

/// Proves the assertions, and gives the warnings that rest on intervals.
pub fn check(program: &mut Program, design: &Design, diagnostics: &mut Diagnostics) {
    let verdicts = assertions::check(program, diagnostics);
    program.fixed_rate_assertions = verdicts.at_fixed_rate;
    program.counterexamples = verdicts.counterexamples;
    lints::check(program, design, diagnostics);
}

/// Readies a program for code generation: notes its outputs' intervals, then drops idle tests.
pub fn finish(program: &mut Program) {
    let parts = program.shown().flat_map(|id| program.signals[id].parts.iter().copied());
    let bounds = Bounds::new(program, parts.clone(), false);
    let bounded = |node| {
        let interval =
            bounds.at_fixed_rate(node).filter(|interval| interval.ends != [None, None])?;
        Some((node, (interval, bounds.with_measured_steps(node))))
    };
    program.output_bounds = parts.filter_map(bounded).collect();
    prune::prune(program);
}

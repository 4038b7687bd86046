//! Proves that a case is impossible by the linear relations between its numbers, such as that the
//! middle of three sensors lies between the other two.
//!
//! It splits on each comparison and asks a linear solver about each branch, as in lazy satisfiability
//! modulo theories (Kroening and Strichman, "Decision Procedures", 2016, chapter 3).

use hwml_model::profile::Profile;

use super::refute::Verdict;
use super::symbolic::{Case, Graph};
use super::unroll::Unrolled;

/// Tries to refute that the first root is false while the others are true. It pays from `budget`.
pub(super) fn refute(unrolled: &Unrolled, profile: Profile, budget: &mut u64) -> Verdict {
    let Unrolled { nodes, lists, values, roots, .. } = unrolled;
    let mut case = Case::new(Graph { profile, nodes, lists, values });
    loop {
        case.begin_afresh();
        let mut wanted = roots.iter().enumerate();
        let is_possible = wanted.all(|(at, &root)| case.holds(root) == Some(at > 0))
            && !case.constraints.is_contradictory();
        if !case.pay(budget) {
            return Verdict::Spent;
        } else if is_possible {
            return Verdict::Open(values.clone());
        } else if !case.advance() {
            return Verdict::Refuted;
        }
    }
}

//! Looks for a run that breaks an assertion, so that "false" can be told from "not proven".
//!
//! The methods only suggest runs. A run counts once [`Target::confirm`] has executed it.

mod resonance;
mod sampling;

use super::budget::share;
use super::prove::Suspects;
use super::states::{self, Extraction, Order};
use super::target::{Target, Witness};

/// The steps for each method, in the order in which they are tried.
const BUDGETS: [u64; 4] = [600_000, 1_000_000, 3_000_000, 5_000_000];

/// `suspects` are inputs that the proof by induction could not rule out.
pub(super) fn falsify(
    target: &Target<'_>,
    suspects: &Suspects,
    budget: &mut u64,
) -> Option<Witness> {
    let extraction = Extraction { program: target.program, values: target.values, faultless: true };
    let system = extraction.system(target.claim, &[], budget);
    let search = |order: Order, share: &mut u64| states::search(&system, target, order, share);
    share(budget, BUDGETS[0], |share| search(Order::Shortest, share))
        .or_else(|| share(budget, BUDGETS[1], |share| sampling::sample(target, suspects, share)))
        .or_else(|| share(budget, BUDGETS[2], |share| resonance::resonate(target, share)))
        .or_else(|| share(budget, BUDGETS[3], |share| search(Order::Newest, share)))
}

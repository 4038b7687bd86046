//! Bounds stable linear loops, such as a second-order filter, a chain of them, or a PI controller
//! around a linear plant. Intervals alone grow without end in those.
//!
//! The greatest output of a linear system is the sum of the magnitudes of its impulse response,
//! times the greatest input (Oppenheim and Willsky, "Signals and Systems", 1997, section 2.3.7).
//! Each rounding is one more small input (Oppenheim and Schafer, "Discrete-Time Signal Processing",
//! 2010, section 6.9). `rows` reads the linear nodes, `network` finds the stable parts among them,
//! and `response` sums their responses.

mod network;
mod response;
mod rows;

use std::collections::BTreeSet;

use hwml_model::ids::IdVec;
use hwml_model::program::{NodeId, NodeKind, Program};

use super::analysis::{Analysis, Findings, Plan};
use super::budget::share;
use super::interval::{Interval, Intervals};
use super::leaves::Trust;
use super::numbers::Numbers;
use network::Network;
use rows::Rows;

/// The steps for a whole program. One is about one multiplication and addition.
const BUDGET: u64 = 40_000_000;
/// How often what was found may give a further filter its input, through an `abs` or the like.
const STAGES: usize = 3;
/// How often a network is tried again without the nodes that have left their linear range.
const RETRIES: usize = 3;

/// As [`Analysis::run`], with the bounds of the stable linear loops.
pub(super) fn analyse(
    program: &Program,
    plan: &Plan,
    trust: Trust,
    numbers_only: &IdVec<NodeId, bool>,
) -> Findings {
    let numbers = Numbers::of(program.profile);
    let mut findings = Analysis::run(program, plan, numbers, trust, numbers_only);
    let (mut budget, mut ceilings) = (BUDGET, Intervals::default());
    for _ in 0..STAGES {
        let rows = Rows::read(program, plan, &findings.values);
        let found = bounds(&rows, &numbers, &mut budget);
        if found.is_empty() {
            break;
        } else if ceilings.is_empty() {
            ceilings = program.nodes.iter().map(|node| numbers.any(node.ty)).collect();
        }
        // A `prev` gets its bounds from what is stored in it, so that its loop settles.
        for (id, values) in found {
            if !matches!(program.nodes[id].kind, NodeKind::Prev(_)) {
                ceilings[id] = ceilings[id].meet(values);
            }
        }
        let better = Analysis::run_below(program, plan, numbers, trust, numbers_only, &ceilings);
        let has_shrunk = |id: NodeId| {
            let [old, new] = [&findings, &better].map(|findings| findings.values[id].reals());
            new.hi - new.lo < 0.99 * (old.hi - old.lo)
        };
        let goes_on = rows.outside_operands().any(has_shrunk);
        findings = better.meet(&findings);
        if !goes_on {
            break;
        }
    }
    findings
}

/// What the responses say of each node.
fn bounds(rows: &Rows<'_>, numbers: &Numbers, budget: &mut u64) -> Vec<(NodeId, Interval)> {
    let mut found = Vec::new();
    for pace in 0..rows.pace_count() {
        // A limit in a loop is first taken as an input of its own, and then as never reached.
        for passes_limits in
            [false, true].into_iter().filter(|&passes| !passes || rows.has_limits())
        {
            let mut excluded = BTreeSet::new();
            let mut settled = BTreeSet::new();
            for _ in 0..RETRIES {
                let known = excluded.len();
                for network in Network::all(rows, pace, passes_limits, &excluded, budget) {
                    if passes_limits != network.has_limits() || settled.contains(&network.ids[0]) {
                        continue;
                    }
                    let most = *budget / 2;
                    let spans =
                        share(budget, most, |share| response::spans(&network, numbers, share));
                    let failed =
                        spans.as_ref().map_or(Vec::new(), |spans| network.failures(spans, numbers));
                    if failed.is_empty() {
                        settled.insert(network.ids[0]);
                        let spans = spans
                            .into_iter()
                            .flatten()
                            .map(|span| Interval::Real(numbers.inward(span)));
                        found.extend(network.ids.iter().copied().zip(spans));
                    }
                    excluded.extend(failed);
                }
                if excluded.len() == known {
                    break;
                }
            }
        }
    }
    found
}

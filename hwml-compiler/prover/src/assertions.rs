//! Proves each `_assert`, and reports those that stay unproven.
//!
//! The cheap methods go first, for steps of any length and then at the fixed rate. What they leave
//! is searched for a counterexample, and only what has none gets the costly search of its states.

use std::cell::Cell;

use hwml_model::design::SignalId;
use hwml_model::diagnostic::Diagnostics;
use hwml_model::program::{Counterexample, NodeId, NodeKind, Program};

use super::analysis::Plan;
use super::claims::{Basis, Budget, Claim, Effort, Standing};
use super::cone::cone;
use super::explain::Explanation;
use super::falsify::falsify;
use super::leaves::Trust;
use super::target::Target;

/// The steps for all thorough inductions of a model.
const INDUCTION_BUDGET: u64 = 5_000_000;
/// The steps for all its coarse searches and linear relations, and as many again at the fixed rate.
const SEARCH_BUDGET: u64 = 12_000_000;
/// The steps that each claim adds to both.
const EXTRA_BUDGET: u64 = 1_000;
/// The steps to look for all counterexamples of a model.
const FALSIFY_BUDGET: u64 = 30_000_000;
/// The operations that may be executed to confirm them.
const CONFIRM_BUDGET: u64 = 150_000_000;
/// The steps for all its fine searches, and as many again at the fixed rate.
const FINE_BUDGET: u64 = 14_000_000;

/// What the assertions of a program have come to.
#[derive(Default)]
pub(super) struct Verdicts {
    /// Those that are proven only for ticks of one period.
    pub at_fixed_rate: Vec<SignalId>,
    pub counterexamples: Vec<Counterexample>,
}

pub(super) fn check(program: &Program, diagnostics: &mut Diagnostics) -> Verdicts {
    let mut claims = Claim::all(program);
    if claims.is_empty() {
        return Verdicts::default();
    }
    let roots = || claims.iter().map(|claim| claim.node);
    // The checks matter to know whether a count of ticks can skip a value, and as givens.
    let plan = Plan::new(program, roots().chain(program.checks.iter().map(|check| check.witness)));
    let is_clock = |id: &NodeId| matches!(program.nodes[*id].kind, NodeKind::Clock(_));
    let reads_clock = cone(program, roots(), &mut 0).iter().any(is_clock);

    let extra = EXTRA_BUDGET * claims.len() as u64;
    let mut budget =
        Budget { inductions: INDUCTION_BUDGET + extra, searches: SEARCH_BUDGET + extra };
    let mut bases = vec![Basis::new(program, &plan, Trust::Ranges)];
    bases[0].prove_all(&mut claims, Effort::Cheap, &mut budget);
    if reads_clock && claims.iter().any(Claim::is_open) {
        bases.push(Basis::new(program, &plan, Trust::RangesAndRate));
        budget = Budget {
            inductions: budget.inductions.max(INDUCTION_BUDGET / 2),
            searches: SEARCH_BUDGET + extra,
        };
        bases[1].prove_all(&mut claims, Effort::Cheap, &mut budget);
    }

    let (values, allowance) = (&bases[bases.len() - 1].values, &Cell::new(CONFIRM_BUDGET));
    let target = |claim: &Claim, budget: &mut u64| {
        let nodes =
            if *budget > 0 { cone(program, [claim.node], budget) } else { vec![claim.node] };
        let is_input = |id: &NodeId| matches!(program.nodes[*id].kind, NodeKind::Input(_));
        let inputs = nodes.iter().copied().filter(is_input).collect();
        Target {
            program,
            values,
            assertion: claim.assertion,
            claim: claim.node,
            nodes,
            inputs,
            allowance,
        }
    };
    let (mut verdicts, mut budget) = (Verdicts::default(), FALSIFY_BUDGET);
    for claim in &mut claims {
        let Standing::Open(doubt) = &claim.standing else { continue };
        let is_known = |known: &Counterexample| known.assertion == claim.assertion;
        if verdicts.counterexamples.last().is_some_and(is_known) {
            claim.standing = Standing::Broken;
        } else if budget > 0 {
            let target = &target(claim, &mut budget);
            if let Some(witness) = falsify(target, &doubt.suspects, &mut budget) {
                let explanation = Explanation::new(target, claim.premise);
                program.report(claim.assertion, explanation.broken_by(&witness), diagnostics);
                verdicts.counterexamples.push(witness.counterexample);
                claim.standing = Standing::Broken;
            }
        }
    }

    for basis in &bases {
        let mut budget = Budget { inductions: INDUCTION_BUDGET / 5, searches: FINE_BUDGET };
        basis.prove_all(&mut claims, Effort::Fine, &mut budget);
    }
    let mut budget = FINE_BUDGET;
    for own in claims.chunk_by(|a, b| a.assertion == b.assertion) {
        let open = own.iter().find_map(|claim| match &claim.standing {
            Standing::Open(doubt) => Some((claim, doubt)),
            _ => None,
        });
        match open {
            _ if own.iter().any(|claim| matches!(claim.standing, Standing::Broken)) => {}
            Some((claim, doubt)) => {
                let target = &target(claim, &mut budget);
                let explanation = Explanation::new(target, claim.premise);
                program.report(claim.assertion, explanation.unproven(doubt.spent), diagnostics);
            }
            None if own
                .iter()
                .any(|claim| matches!(claim.standing, Standing::Proven(Trust::RangesAndRate))) =>
            {
                verdicts.at_fixed_rate.push(own[0].assertion)
            }
            None => {}
        }
    }
    verdicts
}

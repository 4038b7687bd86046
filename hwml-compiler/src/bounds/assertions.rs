//! Proves each `_assert`, and reports those that stay unproven.

use super::analysis::{Analysis, Findings, Plan, checked_nodes};
use super::counterexample::{self, Hunt, cone};
use super::explain::Explanation;
use super::leaves::Trust;
use super::numbers::Numbers;
use super::prove::{Doubt, Prover};
use crate::design::{Role, SignalId};
use crate::diagnostic::Diagnostics;
use crate::program::Clock;
use crate::program::{NodeId, NodeKind, Program};

/// The limits, in nodes and steps, of a quick first attempt. Every assertion gets one, however
/// costly the others are.
const QUICK: (usize, u64) = (48, 3_000);
/// The nodes that a thorough try follows.
const REACH: usize = 1_500;
/// The steps for a thorough try at one assertion.
const BUDGET: u64 = 1_000_000;
/// The steps for all thorough tries of a model, and those that each assertion adds.
const MODEL_BUDGET: (u64, u64) = (5_000_000, 1_000);
/// How many proven assertions, the nearest in the document, may help to prove another.
const NEIGHBOURS: usize = 16;

/// An assertion, and why it is not proven yet.
struct Claim {
    signal: SignalId,
    node: NodeId,
    doubt: Option<Doubt>,
}

/// Returns the assertions that are proven only for ticks of one period.
pub(super) fn check(program: &Program, diagnostics: &mut Diagnostics) -> Vec<SignalId> {
    let assertions =
        (program.signals.entries()).filter(|(_, signal)| signal.role == Role::Assertion);
    let mut claims: Vec<Claim> = assertions
        .filter_map(|(id, signal)| {
            Some(Claim { signal: id, node: *signal.parts.first()?, doubt: Some(Doubt::default()) })
        })
        .collect();
    if claims.is_empty() {
        return Vec::new();
    }
    // The other nodes matter only to know whether `tick` can skip a value.
    let counts_ticks = program.nodes.iter().any(|node| node.kind == NodeKind::Clock(Clock::Tick));
    let witnesses = program.checks.iter().filter(|_| counts_ticks).map(|check| check.witness);
    let plan = Plan::new(program, claims.iter().map(|claim| claim.node).chain(witnesses));
    let (numbers, checked) = (Numbers::of(program.profile), checked_nodes(program));
    let mut budget = MODEL_BUDGET.0 + MODEL_BUDGET.1 * claims.len() as u64;
    let mut prove_all = |claims: &mut [Claim], trust: Trust| {
        let findings = Analysis::run(program, &plan, numbers, trust, &checked);
        let may_fault = |findings: &Findings| {
            program.checks.iter().any(|check| findings.may_fail(check.witness))
        };
        // With measured steps, a bad step can fault tick 0, so the first good tick may have any
        // number.
        let faultless = counts_ticks && trust == Trust::RangesAndRate && !may_fault(&findings);
        prove_each(
            &Prover { program, numbers, values: &findings.values, faultless, reach: REACH },
            claims,
            &mut budget,
        );
        findings
    };

    let mut findings = prove_all(&mut claims, Trust::Ranges);
    let open: Vec<usize> = (0..claims.len()).filter(|&at| claims[at].doubt.is_some()).collect();
    if !open.is_empty() && (plan.reads_step || counts_ticks) {
        findings = prove_all(&mut claims, Trust::RangesAndRate);
    }

    let (mut at_fixed_rate, mut budget) = (Vec::new(), 4 * counterexample::BUDGET);
    for claim in open.into_iter().map(|at| &claims[at]) {
        let Some(doubt) = &claim.doubt else {
            at_fixed_rate.push(claim.signal);
            continue;
        };
        let mut share = budget.min(counterexample::BUDGET);
        budget -= share;
        let nodes =
            if share > 0 { cone(program, claim.node, &mut share) } else { vec![claim.node] };
        let values = &findings.values;
        let hunt = Hunt { program, values, claim: claim.node, nodes: &nodes };
        let found = (share > 0).then(|| hunt.run(&doubt.suspects, &mut share)).flatten();
        budget += share;
        let explanation = Explanation { program, values, assertion: claim.signal };
        let diagnostic = match found {
            Some(run) => explanation.broken_by(&run),
            None => explanation.unproven(&nodes, doubt.spent),
        };
        program.report(claim.signal, diagnostic, diagnostics);
    }
    at_fixed_rate
}

/// Tries each open claim alone, and then with the help of those proven, as long as that helps.
fn prove_each(prover: &Prover<'_>, claims: &mut [Claim], budget: &mut u64) {
    let quick = Prover { reach: QUICK.0, ..*prover };
    for claim in claims.iter_mut().filter(|claim| claim.doubt.is_some()) {
        if quick.prove(claim.node, &[], &mut { QUICK.1 }).is_ok() {
            claim.doubt = None;
        }
    }
    let mut tried_with: Vec<Option<Vec<NodeId>>> = vec![None; claims.len()];
    let mut progress = true;
    while std::mem::take(&mut progress) {
        for at in 0..claims.len() {
            if claims[at].doubt.is_none() || (*budget == 0 && tried_with[at].is_some()) {
                continue;
            }
            let helpers = if tried_with[at].is_some() {
                lemmas(prover.program, claims, at, budget)
            } else {
                Vec::new()
            };
            if tried_with[at].as_ref() == Some(&helpers) {
                continue;
            }
            let mut share = BUDGET.min(*budget);
            *budget -= share;
            let result = prover.prove(claims[at].node, &helpers, &mut share);
            *budget += share;
            progress = true;
            if result.is_ok() || tried_with[at].is_none() {
                claims[at].doubt = result.err();
            }
            tried_with[at] = Some(helpers);
        }
    }
}

/// The proven claims near the one at `at` that read some state that it reads too.
fn lemmas(program: &Program, claims: &[Claim], at: usize, budget: &mut u64) -> Vec<NodeId> {
    let near = &claims[at.saturating_sub(NEIGHBOURS)..claims.len().min(at + NEIGHBOURS)];
    let mut states = cone(program, claims[at].node, budget);
    states.retain(|&id| matches!(program.nodes[id].kind, NodeKind::Prev(_)));
    let proven = near.iter().filter(|claim| claim.doubt.is_none() && !states.is_empty());
    let shares_state = |&node: &NodeId| {
        cone(program, node, budget).iter().any(|id| states.binary_search(id).is_ok())
    };
    proven.map(|claim| claim.node).filter(shares_state).collect()
}

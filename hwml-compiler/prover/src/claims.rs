//! The claims of a program, and the order in which the methods of proof are tried on them.

use hwml_model::design::{Role, SignalId};
use hwml_model::program::{NodeId, NodeKind, Premise, Program};
use hwml_model::sorting::Sorting;

use super::analysis::{Plan, checked_nodes};
use super::budget::share;
use super::cone::cone;
use super::interval::Intervals;
use super::leaves::Trust;
use super::linear;
use super::numbers::Numbers;
use super::prove::{Doubt, Method, Prover};
use super::states::{self, Extraction, Grain};

/// The limits, in nodes and steps, of a quick first induction. Every claim gets one, however costly
/// the others are.
const QUICK: (usize, u64) = (48, 3_000);
/// The nodes that a thorough induction follows.
const REACH: usize = 1_500;
/// The steps for one induction.
const INDUCTION_STEPS: u64 = 1_000_000;
/// The steps for one coarse search of the states.
const COARSE_STEPS: u64 = 2_500_000;
/// The steps for one fine search.
const FINE_STEPS: u64 = 7_000_000;
/// How many proven claims, the nearest in the document, may help to prove another.
const NEIGHBOURS: usize = 16;

/// A `bool` that must be true on every tick: an assertion, or one of its premises.
pub(super) struct Claim {
    pub assertion: SignalId,
    pub premise: Option<Premise>,
    pub node: NodeId,
    /// A node that implies `node`. In a faster scope, it is the one that each run computes.
    of_each_run: NodeId,
    pub standing: Standing,
}

pub(super) enum Standing {
    Open(Doubt),
    Proven(Trust),
    Broken,
}

/// The steps that are left for a model. They are kept apart, so that no method starves another.
pub(super) struct Budget {
    pub inductions: u64,
    pub searches: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Cheap,
    Fine,
}

impl Claim {
    fn new(assertion: SignalId, node: NodeId) -> Self {
        Self {
            assertion,
            premise: None,
            node,
            of_each_run: node,
            standing: Standing::Open(Doubt::default()),
        }
    }

    /// The claims of the assertions in document order, each after its premises.
    pub fn all(program: &Program) -> Vec<Self> {
        let premise = |&premise: &Premise| Self {
            premise: Some(premise),
            ..Self::new(premise.assertion, premise.holds)
        };
        let mut claims: Vec<Self> = program.premises.iter().map(premise).collect();
        for (id, signal) in
            program.signals.entries().filter(|(_, signal)| signal.role == Role::Assertion)
        {
            if let (Some(&node), Some(&inner)) = (signal.parts.first(), signal.computed.first()) {
                let of_each_run = if program.is_repeated(inner) { inner } else { node };
                claims.push(Self { of_each_run, ..Self::new(id, node) });
            }
        }
        claims.order_by_key(|claim| claim.assertion);
        claims
    }

    pub fn is_open(&self) -> bool {
        matches!(self.standing, Standing::Open(_))
    }
}

/// What all proofs under one [`Trust`] rest on.
pub(super) struct Basis<'a> {
    program: &'a Program,
    trust: Trust,
    /// The values of each node on every tick.
    pub values: Intervals,
    /// Whether no tick can fault.
    pub faultless: bool,
}

impl<'a> Basis<'a> {
    /// `plan` has the claims and the checks.
    pub fn new(program: &'a Program, plan: &Plan, trust: Trust) -> Self {
        let findings = linear::analyse(program, plan, trust, &checked_nodes(program));
        // With measured steps, a bad step can fault any tick.
        let faultless = trust == Trust::RangesAndRate
            && !program.checks.iter().any(|check| findings.may_fail(check.witness));
        Self { program, trust, values: findings.values, faultless }
    }

    pub fn prover(&self, reach: usize, method: Method) -> Prover<'_> {
        let Self { program, ref values, faultless, .. } = *self;
        Prover { program, numbers: Numbers::of(program.profile), values, faultless, reach, method }
    }

    pub fn extraction(&self) -> Extraction<'_> {
        Extraction { program: self.program, values: &self.values, faultless: self.faultless }
    }

    /// Tries each open claim alone, and then with the help of those proven, as long as that helps.
    pub fn prove_all(&self, claims: &mut [Claim], effort: Effort, budget: &mut Budget) {
        let quick = self.prover(QUICK.0, Method::Intervals);
        for claim in claims.iter_mut().filter(|claim| claim.is_open() && effort == Effort::Cheap) {
            if quick.prove(claim.node, &[], &mut { QUICK.1 }).is_ok() {
                claim.standing = Standing::Proven(self.trust);
            }
        }
        let mut tried_with: Vec<Option<Vec<NodeId>>> = vec![None; claims.len()];
        let mut progress = true;
        while std::mem::take(&mut progress) {
            for at in 0..claims.len() {
                if !claims[at].is_open()
                    || (budget.inductions + budget.searches == 0 && tried_with[at].is_some())
                {
                    continue;
                }
                let is_first = tried_with[at].is_none();
                let helpers = match is_first && effort == Effort::Cheap {
                    true => Vec::new(),
                    false => self.lemmas(claims, at, budget),
                };
                if tried_with[at].as_ref() == Some(&helpers) {
                    continue;
                }
                progress = true;
                match (self.prove(&claims[at], &helpers, effort, budget), &mut claims[at].standing)
                {
                    (Ok(()), standing) => *standing = Standing::Proven(self.trust),
                    (Err(doubt), Standing::Open(known)) if effort == Effort::Fine => {
                        known.spent = doubt.spent
                    }
                    (Err(doubt), standing) if is_first => *standing = Standing::Open(doubt),
                    _ => {}
                }
                tried_with[at] = Some(helpers);
            }
        }
    }

    fn prove(
        &self,
        claim: &Claim,
        lemmas: &[NodeId],
        effort: Effort,
        budget: &mut Budget,
    ) -> Result<(), Doubt> {
        let induce = |method: Method, budget: &mut u64| {
            share(budget, INDUCTION_STEPS, |share| {
                self.prover(REACH, method).prove(claim.node, lemmas, share)
            })
        };
        // Half of what is left stays for the claims after this one.
        let most = (budget.searches / 2).max(COARSE_STEPS);
        let searched =
            share(&mut budget.searches, most, |share| self.search(claim, lemmas, effort, share));
        match (searched, effort) {
            (Ok(()), _) => Ok(()),
            (Err(_), Effort::Cheap) => {
                induce(Method::Intervals, &mut budget.inductions).or_else(|doubt| {
                    induce(Method::Relations, &mut budget.searches).map_err(|_| doubt)
                })
            }
            // What has been proven since the cheap methods ran may help an induction too.
            _ if !lemmas.is_empty()
                && induce(Method::Intervals, &mut budget.inductions).is_ok() =>
            {
                Ok(())
            }
            (Err(spent), Effort::Fine) => Err(Doubt { spent, ..Doubt::default() }),
        }
    }

    /// Searches the states of a claim. `Err` tells whether the budget was too small.
    fn search(
        &self,
        claim: &Claim,
        lemmas: &[NodeId],
        effort: Effort,
        budget: &mut u64,
    ) -> Result<(), bool> {
        if *budget == 0 {
            return Err(true);
        }
        let (grain, most) = match effort {
            Effort::Cheap => (Grain::Coarse, COARSE_STEPS),
            Effort::Fine => (Grain::Fine, FINE_STEPS),
        };
        let system = self.extraction().system(claim.of_each_run, lemmas, budget);
        let clauses = system.clauses();
        // Many clauses are quicker one by one, unless the whole is simple.
        let is_long = clauses.as_ref().is_some_and(|clauses| clauses.len() > 2);
        let mut prove =
            |system: &_, most| share(budget, most, |share| states::prove(system, grain, share));
        prove(&system, if is_long { most / 8 } else { most }).or_else(|spent| match clauses {
            Some(mut clauses) if spent => clauses.try_for_each(|clause| prove(&clause, most)),
            _ => Err(spent),
        })
    }

    /// The proven claims near the one at `at` that read some state that it reads too.
    fn lemmas(&self, claims: &[Claim], at: usize, budget: &mut Budget) -> Vec<NodeId> {
        let program = self.program;
        let near = &claims[at.saturating_sub(NEIGHBOURS)..claims.len().min(at + NEIGHBOURS)];
        let budget =
            if budget.inductions > 0 { &mut budget.inductions } else { &mut budget.searches };
        if *budget == 0 {
            return Vec::new();
        }
        let mut states = cone(program, [claims[at].node], budget);
        states.retain(|&id| matches!(program.nodes[id].kind, NodeKind::Prev(_)));
        // What holds only at the fixed rate is no help with other steps.
        let helps = |claim: &&Claim| match claim.standing {
            Standing::Proven(trust) => trust == self.trust || trust == Trust::Ranges,
            Standing::Open(_) | Standing::Broken => false,
        };
        let shares_state = |&node: &NodeId| {
            cone(program, [node], budget).iter().any(|id| states.binary_search(id).is_ok())
        };
        let proven = near.iter().filter(helps).filter(|_| !states.is_empty());
        proven.map(|claim| claim.node).filter(shares_state).collect()
    }
}

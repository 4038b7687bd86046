//! Proves an assertion for every tick: by its interval, by cases, or by induction over `prev`
//! (Sheeran, Singh and Stålmarck, "Checking safety properties using induction and a SAT-solver", 2000).

use hwml_model::program::{Clock, NodeId, NodeKind, Program};

use super::budget::share;
use super::interval::{Interval, Intervals};
use super::linear_relations;
use super::numbers::Numbers;
use super::refute::{Verdict, refute};
use super::unroll::{Moment, Unrolled, Window};

/// The most earlier ticks that an induction looks at, for each [`Method`].
const INDUCTION: [usize; 2] = [3, 8];

/// Input values that might break an assertion, each with how many ticks earlier it is needed.
pub(super) type Suspects = Vec<(Moment, Interval)>;

/// Why an assertion is not proven.
#[derive(Clone, Debug, Default)]
pub(super) struct Doubt {
    pub suspects: Suspects,
    /// Whether the work ran out.
    pub spent: bool,
}

/// How the cases of an induction are ruled out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// By `refute`.
    Intervals,
    /// By `linear_relations`.
    Relations,
}

/// What proofs rest on.
#[derive(Clone, Copy)]
pub(super) struct Prover<'a> {
    pub program: &'a Program,
    pub numbers: Numbers,
    /// The values of each node on every tick.
    pub values: &'a Intervals,
    /// Whether no tick can fault.
    pub faultless: bool,
    /// How many nodes, the nearest to the claim, a proof follows.
    pub reach: usize,
    pub method: Method,
}

impl Prover<'_> {
    /// Proves that `claim` is always true, given that `lemmas` are. It pays from `budget`.
    pub fn prove(&self, claim: NodeId, lemmas: &[NodeId], budget: &mut u64) -> Result<(), Doubt> {
        if !self.values[claim].ints().contains(0) {
            return Ok(());
        }
        let mut doubt = Doubt::default();
        for earlier in 0..=INDUCTION[self.method as usize] {
            if *budget == 0 {
                doubt.spent = true;
                break;
            }
            // The step: if it held on so many ticks in a row, it holds on the next.
            let (step, graph) = share(budget, *budget / 3, |share| {
                self.attempt(claim, lemmas, earlier, false, share)
            });
            doubt.spent |= matches!(step, Verdict::Spent);
            let has_memory = graph
                .nodes
                .iter()
                .any(|node| matches!(node.kind, NodeKind::Prev(_) | NodeKind::Clock(Clock::Tick)));
            // The base, one tick further into the run each time.
            let (verdict, graph) = match step {
                Verdict::Refuted => return Ok(()),
                _ if !has_memory && earlier == 0 => (step, graph),
                _ => self.attempt(claim, lemmas, earlier, true, budget),
            };
            match verdict {
                Verdict::Refuted => continue,
                Verdict::Spent => doubt.spent = true,
                Verdict::Open(values) => {
                    let is_input = |&((id, _), _): &(Moment, Interval)| {
                        matches!(self.program.nodes[id].kind, NodeKind::Input(_))
                    };
                    doubt.suspects =
                        graph.moments.into_iter().zip(values).filter(is_input).collect();
                }
            }
            break;
        }
        Err(doubt)
    }

    /// Tries to refute that `claim` is false after being true on the `earlier` ticks.
    fn attempt(
        &self,
        claim: NodeId,
        lemmas: &[NodeId],
        earlier: usize,
        from_start: bool,
        budget: &mut u64,
    ) -> (Verdict, Unrolled) {
        let window = Window { earlier, from_start, faultless: self.faultless, reach: self.reach };
        let claims = [claim].into_iter().chain(lemmas.iter().copied());
        let roots: Vec<Moment> =
            claims.flat_map(|id| (0..=earlier).map(move |age| (id, age))).collect();
        let graph = Unrolled::new(self.program, self.values, window, &roots);
        *budget = budget.saturating_sub(graph.nodes.len() as u64);
        let verdict = match self.method {
            Method::Intervals => refute(&graph, self.numbers, budget),
            Method::Relations => linear_relations::refute(&graph, self.program.profile, budget),
        };
        (verdict, graph)
    }
}

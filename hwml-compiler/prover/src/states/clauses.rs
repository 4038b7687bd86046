//! Takes a claim about many like things, such as `!any(tooHot) || stopped`, apart into one claim for
//! each. Each of those depends on far fewer states than the whole.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind};
use hwml_rt::interval::Ints;

use super::system::System;
use crate::interval::Interval;

/// How many clauses are worth a proof each.
const COUNTS: std::ops::RangeInclusive<usize> = 2..=64;

/// A node, and the value that it is claimed to have.
type Literal = (NodeId, bool);

impl System {
    /// Systems whose claims together are this one's. None if it does not come apart.
    pub(crate) fn clauses(&self) -> Option<impl ExactSizeIterator<Item = Self>> {
        let mut alternatives = self.terms((self.claim, true), Op::Or);
        let parts = |at: usize| self.terms(alternatives[at], Op::And);
        let widest =
            (0..alternatives.len().min(*COUNTS.end())).max_by_key(|&at| parts(at).len())?;
        let parts = Some(parts(widest)).filter(|parts| COUNTS.contains(&parts.len()))?;
        alternatives.remove(widest);
        Some(parts.into_iter().map(move |part| {
            let mut system = self.clone();
            let mut node = |kind| system.add(kind, Scalar::Bool, Interval::Int(Ints::BOOL));
            let mut claim = None;
            for &(id, holds) in [&part].into_iter().chain(&alternatives) {
                let term = if holds { id } else { node(NodeKind::Unary(Op::Not, id)) };
                claim =
                    Some(claim.map_or(term, |so_far| node(NodeKind::Binary(Op::Or, so_far, term))));
            }
            system.claim = claim.unwrap_or(self.claim);
            system.with_free(&[])
        }))
    }

    /// The literals that `join`, which is `&&` or `||`, makes `whole` of.
    fn terms(&self, whole: Literal, join: Op) -> Vec<Literal> {
        let (mut terms, mut pending) = (Vec::new(), vec![whole]);
        while let Some((id, holds)) = pending.pop() {
            let has_room = terms.len() + pending.len() <= *COUNTS.end();
            match self.nodes[id].kind {
                NodeKind::Unary(Op::Not, inner) => pending.push((inner, !holds)),
                NodeKind::Binary(op @ (Op::And | Op::Or), a, b)
                    if (op == join) == holds && has_room =>
                {
                    pending.extend([(b, holds), (a, holds)])
                }
                _ => terms.push((id, holds)),
            }
        }
        terms
    }
}

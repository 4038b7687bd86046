//! The least or the greatest of many values. A case for each that may be it is far fewer than the
//! two cases of every step.

use hwml_model::op::Op;
use hwml_model::program::{NodeId, NodeKind};

use super::case::{Case, Value};

/// The fewest and the most items that are taken at once.
const ITEMS: (usize, usize) = (4, 32);

/// True for a `min`, and false for a `max`.
#[inline(always)]
pub(super) fn picks_least(op: Op) -> Option<bool> {
    match op {
        Op::Min | Op::AtMost | Op::IntMin => Some(true),
        Op::Max | Op::AtLeast | Op::IntMax => Some(false),
        _ => None,
    }
}

impl Case<'_> {
    /// The first operand of each step of `op` from `id` down, with the second.
    fn steps_down(&self, id: NodeId, op: Op) -> impl Iterator<Item = (NodeId, NodeId)> {
        let step = move |id: NodeId| match self.graph.nodes[id].kind {
            NodeKind::Binary(same, a, b) if same == op => Some((a, b)),
            _ => None,
        };
        std::iter::successors(step(id), move |&(first, _)| step(first))
    }

    pub(super) fn is_long_chain(&self, id: NodeId, op: Op) -> bool {
        self.steps_down(id, op).nth(ITEMS.0 - 2).is_some()
    }

    /// What a chain of `op` that ends in `id` joins, in order.
    pub(super) fn chain(&self, id: NodeId, op: Op) -> Vec<NodeId> {
        let steps = Vec::from_iter(self.steps_down(id, op).take(ITEMS.1 - 1));
        let first = steps.last().map(|step| step.0);
        first.into_iter().chain(steps.iter().rev().map(|step| step.1)).collect()
    }

    /// The value of the node `id`, which joins `items` by `op`. A tie goes to the earlier item.
    pub(super) fn extreme(&mut self, id: NodeId, op: Op, items: &[Value]) -> Option<Value> {
        let (ty, profile) = (op.operand(), self.graph.profile);
        let word = |item: &Value| if let Value::Word(word) = *item { Some(word) } else { None };
        if let Some(words) = items.iter().map(word).collect::<Option<Vec<u64>>>() {
            return words.into_iter().reduce(|a, b| profile.apply(op, a, b)).map(Value::Word);
        } else if items.iter().any(|&item| self.may_be_nan(item, ty)) {
            return self.loosely(id, self.graph.values[id]);
        }
        let chosen = (1..items.len()).find(|_| self.choose()).unwrap_or(0);
        for (at, &other) in items.iter().enumerate().filter(|&(at, _)| at != chosen) {
            let [low, high] =
                if picks_least(op)? { [items[chosen], other] } else { [other, items[chosen]] };
            self.assume_below(low, high, ty, at < chosen)?;
        }
        Some(items[chosen])
    }
}

//! Proves that a case is impossible. It narrows intervals forward and backward until one is empty,
//! and splits the case in two when narrowing stalls.

use std::collections::VecDeque;

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Clock, NodeId, NodeKind};
use hwml_rt::interval::{Ints, Reals};

use super::interval::{Interval, Intervals};
use super::numbers::Numbers;
use super::store::Store;
use super::unroll::Unrolled;

/// The most passes forward and back before a case is split.
const ROUNDS: u32 = 6;
/// How often numbers are halved in one case before it counts as possible.
const HALVINGS: u32 = 24;

/// How a refutation ended.
pub(super) enum Verdict {
    /// Every case contradicts itself.
    Refuted,
    /// This case, with these values for the nodes, could not be ruled out.
    Open(Intervals),
    /// The work ran out.
    Spent,
}

/// Tries to refute that the first root is false while the others are true. It pays from `budget`.
pub(super) fn refute(graph: &Unrolled, numbers: Numbers, budget: &mut u64) -> Verdict {
    let mut start = graph.values.clone();
    for (position, &root) in graph.roots.iter().enumerate() {
        start[root] = start[root].meet(Interval::truth(position > 0));
    }
    let mut store = Store::new(&graph.nodes, &graph.lists, numbers, Intervals::default());
    let mut cases = vec![(start, 0)];
    let verdict = loop {
        let Some((values, halvings)) = cases.pop() else {
            break Verdict::Refuted;
        };
        if store.work >= *budget {
            break Verdict::Spent;
        }
        store.values = values;
        if !store.is_consistent() {
            continue;
        }
        let (id, parts, halvings) = match store.next_split(&graph.roots, &graph.values) {
            Some((id, parts)) if graph.nodes[id].ty == Scalar::Bool => (id, parts, halvings),
            Some((id, parts)) if halvings < HALVINGS => (id, parts, halvings + 1),
            _ => break Verdict::Open(std::mem::take(&mut store.values)),
        };
        for part in parts {
            let mut values = store.values.clone();
            values[id] = part;
            cases.push((values, halvings));
        }
    };
    *budget = budget.saturating_sub(store.work);
    verdict
}

impl Store<'_> {
    /// Narrows all nodes to suit each other. False if one is left without a value.
    fn is_consistent(&mut self) -> bool {
        for _ in 0..ROUNDS {
            let before = self.values.clone();
            for id in self.nodes.ids().rev() {
                self.work += 1;
                for (operand, allowed) in self.operands_given(id).into_iter().flatten() {
                    self.values[operand] = self.values[operand].meet(allowed);
                }
            }
            self.facts = self.nodes.ids().filter_map(|id| self.fact(id)).collect();
            for id in self.nodes.ids() {
                let known = self.values[id].meet(self.plainly(id));
                self.values[id] = known.meet(self.by_order(id));
                if self.values[id].is_none() {
                    return false;
                }
            }
            if self.values == before {
                break;
            }
        }
        true
    }

    /// The open `bool` nearest to the roots that bears on them; else the widest such number.
    fn next_split(
        &self,
        roots: &[NodeId],
        at_first: &Intervals,
    ) -> Option<(NodeId, [Interval; 2])> {
        let mut seen = self.nodes.parallel(false);
        let mut pending: VecDeque<NodeId> = roots.iter().copied().collect();
        let mut widest: Option<(f64, NodeId, [Interval; 2])> = None;
        while let Some(id) = pending.pop_front() {
            if std::mem::replace(&mut seen[id], true) {
                continue;
            }
            let (node, truth) = (self.nodes[id], |id: NodeId| self.values[id].decided());
            match node.kind {
                _ if node.ty == Scalar::Bool && truth(id).is_none() => {
                    return Some((id, [false, true].map(Interval::truth)));
                }
                NodeKind::Select(condition, then, otherwise) => {
                    pending.push_back(condition);
                    pending
                        .extend(truth(condition).map(|holds| if holds { then } else { otherwise }));
                }
                NodeKind::Binary(op @ (Op::And | Op::Or), a, b) => {
                    let settles = |&operand: &NodeId| truth(operand) == Some(op == Op::Or);
                    match [a, b].into_iter().find(settles) {
                        Some(enough) => pending.push_back(enough),
                        None => pending.extend([a, b]),
                    }
                }
                NodeKind::Input(_)
                | NodeKind::Prev(_)
                | NodeKind::Clock(Clock::Dt | Clock::Tick | Clock::IsMeasured | Clock::Phase(_)) => {
                    let width = |value: Interval| value.reals().hi / 2.0 - value.reals().lo / 2.0;
                    let share = (width(self.values[id]) / width(at_first[id])).min(1.0);
                    if let Some(halves) = self.halves(self.values[id])
                        && widest.is_none_or(|(most, ..)| share > most)
                    {
                        widest = Some((share, id, halves));
                    }
                }
                _ => pending.extend(node.operands(self.lists)),
            }
        }
        widest.map(|(_, id, halves)| (id, halves))
    }

    fn halves(&self, value: Interval) -> Option<[Interval; 2]> {
        match value {
            Interval::Int(ints) if !ints.is_point() => {
                let middle = ints.lo.saturating_add_unsigned(ints.width() / 2);
                Some(
                    [Ints::new(middle + 1, ints.hi), Ints::new(ints.lo, middle)].map(Interval::Int),
                )
            }
            Interval::Real(reals) => {
                let middle =
                    if reals.has_infinity() { 0.0 } else { reals.lo / 2.0 + reals.hi / 2.0 };
                let halves =
                    [Reals::new(middle, reals.hi), Reals::new(reals.lo, middle).or_nan(reals.nan)];
                let on_grid = |half: Reals| value.meet(Interval::Real(self.numbers.inward(half)));
                (reals.lo < middle && middle < reals.hi).then(|| halves.map(on_grid))
            }
            Interval::Int(_) => None,
        }
    }
}

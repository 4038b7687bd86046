//! Reads the `float` nodes that are linear in their operands, and the states between them.

use std::collections::BTreeMap;

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, NodeKind, Program, RegionId, State};
use hwml_rt::interval::Reals;

use crate::analysis::Plan;
use crate::interval::Intervals;

/// How a node's result may differ from the exact sum.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Error {
    None,
    OfSum,
    OfProduct,
    /// It is exact only while it stays inside these limits.
    Limited(Reals),
}

/// How one node is computed. `T` stands for a node.
#[derive(Clone, Copy)]
pub(super) enum Row<T> {
    /// The value that `next` had on the last run of `pace`, and at first `initial`.
    Memory { next: T, initial: f64, pace: usize },
    /// Two operands, each times a factor.
    Sum([(T, f64); 2], Error),
}

impl<T: Copy> Row<T> {
    pub fn operands(&self) -> [T; 2] {
        match *self {
            Self::Memory { next, .. } => [next; 2],
            Self::Sum(terms, _) => terms.map(|term| term.0),
        }
    }
}

/// When a state moves on, and when it is reset. States with one pace do both together, so that
/// they form one system however seldom that runs.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pace {
    home: RegionId,
    /// Each condition on which it is stored, with the resets that act on the ticks when it is not.
    gates: Vec<(NodeId, Vec<NodeId>)>,
    /// The resets that act before it is read.
    resets: Vec<NodeId>,
}

pub(super) struct Rows<'a> {
    program: &'a Program,
    pub values: &'a Intervals,
    pub rows: BTreeMap<NodeId, Row<NodeId>>,
    paces: BTreeMap<Pace, usize>,
}

impl<'a> Rows<'a> {
    pub fn read(program: &'a Program, plan: &Plan, values: &'a Intervals) -> Self {
        let mut rows = Self { program, values, rows: BTreeMap::new(), paces: BTreeMap::new() };
        let is_float = |id: &NodeId| program.nodes[*id].ty == Scalar::Real;
        for (id, is_in_loop) in plan.nodes().filter(|(id, _)| is_float(id)) {
            if rows.factor(id).is_none()
                && let Some(row) = rows.memory(id).or_else(|| rows.sum(id, is_in_loop))
            {
                rows.rows.insert(id, row);
            }
        }
        rows
    }

    pub fn pace_count(&self) -> usize {
        self.paces.len()
    }

    pub fn has_limits(&self) -> bool {
        self.rows.values().any(|row| matches!(row, Row::Sum(_, Error::Limited(_))))
    }

    /// The operands that are not linear themselves, or may belong to another pace.
    pub fn outside_operands(&self) -> impl Iterator<Item = NodeId> {
        self.rows.values().flat_map(Row::operands).filter(|id| match self.rows.get(id) {
            None | Some(Row::Sum(_, Error::Limited(_))) => true,
            Some(Row::Memory { .. }) => self.paces.len() > 1,
            Some(Row::Sum(..)) => false,
        })
    }

    /// The value of a node that has only one.
    fn factor(&self, id: NodeId) -> Option<f64> {
        let Reals { lo, hi, nan } = self.values[id].reals();
        (lo == hi && lo.is_finite() && !nan).then_some(lo)
    }

    fn sum(&self, id: NodeId, is_in_loop: bool) -> Option<Row<NodeId>> {
        let scaled =
            |a: NodeId, factor: f64, error: Error| Row::Sum([(a, factor), (a, 0.0)], error);
        let limit =
            |id: NodeId| Some(self.values[id].reals()).filter(|limit| !limit.nan && is_in_loop);
        Some(match self.program.nodes[id].kind {
            NodeKind::Unary(Op::Checked, a) => scaled(a, 1.0, Error::None),
            NodeKind::Unary(Op::Neg, a) => scaled(a, -1.0, Error::None),
            NodeKind::Select(condition, then, otherwise) => {
                let holds = self.values[condition].decided()?;
                scaled(if holds { then } else { otherwise }, 1.0, Error::None)
            }
            NodeKind::Binary(Op::Add, a, b) => Row::Sum([(a, 1.0), (b, 1.0)], Error::OfSum),
            NodeKind::Binary(Op::Sub, a, b) => Row::Sum([(a, 1.0), (b, -1.0)], Error::OfSum),
            NodeKind::Binary(Op::Mul, a, b) => match self.factor(a) {
                Some(factor) => scaled(b, factor, Error::OfProduct),
                None => scaled(a, self.factor(b)?, Error::OfProduct),
            },
            NodeKind::Binary(Op::Div, a, b) => scaled(
                a,
                Some(1.0 / self.factor(b)?).filter(|factor| factor.is_normal())?,
                Error::OfProduct,
            ),
            NodeKind::Binary(Op::Min | Op::AtMost, a, b) => {
                scaled(a, 1.0, Error::Limited(Reals::new(f64::NEG_INFINITY, limit(b)?.lo)))
            }
            NodeKind::Binary(Op::Max | Op::AtLeast, a, b) => {
                scaled(a, 1.0, Error::Limited(Reals::new(limit(b)?.hi, f64::INFINITY)))
            }
            _ => return None,
        })
    }

    fn memory(&mut self, id: NodeId) -> Option<Row<NodeId>> {
        let (state, resets) = self.recalled(id)?;
        let (mut gates, mut next) = (Vec::new(), state.next);
        while let NodeKind::Select(runs, value, held) = self.program.nodes[next].kind
            && let Some((_, resets)) =
                self.recalled(held).filter(|other| other.0.read == state.read)
        {
            gates.push((runs, resets));
            next = value;
        }
        let (initial, count) = (self.factor(state.initial)?, self.paces.len());
        let pace = *self.paces.entry(Pace { home: state.home, gates, resets }).or_insert(count);
        Some(Row::Memory { next, initial, pace })
    }

    /// The state that a node reads, with the conditions that first put it back to its initial value.
    fn recalled(&self, mut id: NodeId) -> Option<(State, Vec<NodeId>)> {
        const MOST_RESETS: usize = 8;
        let (nodes, mut resets, mut starts) = (&self.program.nodes, Vec::new(), Vec::new());
        while let NodeKind::Select(reset, start, stored) = nodes[id].kind
            && resets.len() < MOST_RESETS
        {
            starts.push(nodes[start].constant()?);
            resets.push(reset);
            id = stored;
        }
        let NodeKind::Prev(state) = nodes[id].kind else { return None };
        let state = self.program.states[state];
        let restarts = starts.iter().all(|&start| nodes[state.initial].constant() == Some(start));
        (restarts && state.settable.is_none() && state.ring.is_none()).then_some((state, resets))
    }
}

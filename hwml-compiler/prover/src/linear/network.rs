//! Finds the linear nodes that stay bounded, and groups those that are connected. Every other node
//! is an input to them, which may be anywhere in its interval on each tick.

use std::collections::{BTreeMap, BTreeSet};

use hwml_model::dependencies::Dependencies;
use hwml_model::ids::{Id, id};
use hwml_model::program::NodeId;
use hwml_model::sorting::Sorting;
use hwml_rt::interval::Reals;
use petgraph::unionfind::UnionFind;

use super::rows::{Error, Row, Rows};
use crate::budget::afford;
use crate::interval::Interval;
use crate::numbers::Numbers;

/// The most states of one loop.
const LARGEST_LOOP: usize = 48;
/// A loop counts as stable if it has all but forgotten its state after 2 to this power ticks.
const SQUARINGS: usize = 21;

id! {
    /// A position among the linear nodes.
    struct Place;
}

/// A linear system. Its positions are first those of `rows`, and then those of `inputs`.
pub(super) struct Network {
    /// The node of each row, operands first.
    pub ids: Vec<NodeId>,
    pub rows: Vec<Row<usize>>,
    pub inputs: Vec<Reals>,
}

impl Network {
    /// The stable networks whose states have one `pace`.
    pub fn all(
        rows: &Rows<'_>,
        pace: usize,
        passes_limits: bool,
        excluded: &BTreeSet<NodeId>,
        budget: &mut u64,
    ) -> Vec<Self> {
        if afford(budget, 100 * rows.rows.len() as u64).is_none() {
            return Vec::new();
        }
        let is_linear = |(id, row): &(&NodeId, &Row<NodeId>)| match row {
            _ if excluded.contains(id) => false,
            Row::Memory { pace: own, .. } => *own == pace,
            Row::Sum(_, error) => passes_limits || !matches!(error, Error::Limited(_)),
        };
        let ids: Vec<NodeId> = rows.rows.iter().filter(is_linear).map(|(&id, _)| id).collect();
        let place = |id: NodeId| ids.binary_search(&id).ok();
        let reads = |at: usize| rows.rows[&ids[at]].operands();
        let edges = (0..ids.len())
            .flat_map(|at| reads(at).into_iter().filter_map(place).map(move |read| (at, read)));
        let graph = Dependencies::new(
            ids.len(),
            edges.clone().map(|(a, b)| (Place::new(a), Place::new(b))),
        );

        let mut is_bounded = vec![false; ids.len()];
        for group in graph.groups() {
            let mut members: Vec<NodeId> = group.iter().map(|at| ids[at.index()]).collect();
            members.order();
            let is_known = |id: NodeId| {
                let values = rows.values[id].reals();
                members.binary_search(&id).is_ok()
                    || place(id).is_some_and(|at| is_bounded[at])
                    || !(values.nan || values.is_empty() || values.has_infinity())
            };
            if group.iter().flat_map(|at| reads(at.index())).all(is_known)
                && Self::of(rows, members).is_stable(budget)
            {
                group.iter().for_each(|at| is_bounded[at.index()] = true);
            }
        }

        let mut parts = UnionFind::new(ids.len());
        for (a, b) in edges.filter(|&(a, b)| is_bounded[a] && is_bounded[b]) {
            parts.union(a, b);
        }
        let mut members: BTreeMap<usize, Vec<NodeId>> = BTreeMap::new();
        for at in (0..ids.len()).filter(|&at| is_bounded[at]) {
            members.entry(parts.find(at)).or_default().push(ids[at]);
        }
        // Intervals do as well with one state, wherever they find any bound.
        let is_worth_it = |network: &Self| match network.memories().count() {
            0 => false,
            1 => {
                network.has_limits()
                    || network.ids.iter().any(|&id| rows.values[id].reals().has_infinity())
            }
            _ => true,
        };
        members.into_values().map(|ids| Self::of(rows, ids)).filter(is_worth_it).collect()
    }

    fn of(rows: &Rows<'_>, ids: Vec<NodeId>) -> Self {
        let (mut inputs, mut places) = (Vec::new(), BTreeMap::new());
        let mut place = |id: NodeId| {
            ids.binary_search(&id).unwrap_or_else(|_| {
                *places.entry(id).or_insert_with(|| {
                    inputs.push(rows.values[id].reals());
                    ids.len() + inputs.len() - 1
                })
            })
        };
        let row = |id: &NodeId| match rows.rows[id] {
            Row::Memory { next, initial, pace } => Row::Memory { next: place(next), initial, pace },
            Row::Sum(terms, error) => {
                Row::Sum(terms.map(|(id, factor)| (place(id), factor)), error)
            }
        };
        Self { rows: ids.iter().map(row).collect(), ids, inputs }
    }

    /// The position of each state, that of its next value, and its initial value.
    pub fn memories(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.rows.iter().enumerate().filter_map(|(at, row)| match *row {
            Row::Memory { next, initial, .. } => Some((at, next, initial)),
            Row::Sum(..) => None,
        })
    }

    pub fn has_limits(&self) -> bool {
        self.rows.iter().any(|row| matches!(row, Row::Sum(_, Error::Limited(_))))
    }

    /// Computes the sums of one tick, from the states and the inputs among `values`.
    pub fn compute(&self, values: &mut [f64]) {
        let (rows, mut at) = (self.rows.as_slice(), 0);
        while at < rows.len() {
            if let Row::Sum([(a, of_a), (b, of_b)], _) = rows[at] {
                values[at] = of_a * values[a] + of_b * values[b];
            }
            at += 1;
        }
    }

    /// The nodes that, with these values, may reach a limit or saturate, and so are not linear.
    pub fn failures(&self, spans: &[Reals], numbers: &Numbers) -> Vec<NodeId> {
        let fails = |&at: &usize| match self.rows[at] {
            Row::Sum(_, Error::Limited(limits)) if limits.meet(spans[at]) != spans[at] => true,
            _ => !numbers.is_ordinary(Interval::Real(spans[at])),
        };
        (0..self.rows.len()).filter(fails).map(|at| self.ids[at]).collect()
    }

    /// Whether summing the response is likely to end. No proof rests on this.
    fn is_stable(&self, budget: &mut u64) -> bool {
        let memories: Vec<(usize, usize, f64)> = self.memories().collect();
        let count = memories.len();
        if count == 0 {
            return true;
        }
        let cost = (SQUARINGS * count.saturating_pow(3) + count * self.rows.len()) as u64;
        if count > LARGEST_LOOP || afford(budget, cost).is_none() {
            return false;
        }
        let column = |&(own, ..): &(usize, usize, f64)| {
            let mut values = vec![0.0; self.rows.len() + self.inputs.len()];
            values[own] = 1.0;
            self.compute(&mut values);
            Vec::from_iter(memories.iter().map(|&(_, next, _)| values[next]))
        };
        let mut power: Vec<Vec<f64>> = memories.iter().map(column).collect();
        for _ in 0..SQUARINGS {
            if power.iter().flatten().all(|entry| entry.abs() < 1e-6) {
                return true;
            }
            let entry =
                |column: &[f64], row: usize| (0..count).map(|k| power[k][row] * column[k]).sum();
            power = power
                .iter()
                .map(|column| (0..count).map(|row| entry(column, row)).collect())
                .collect();
        }
        false
    }
}

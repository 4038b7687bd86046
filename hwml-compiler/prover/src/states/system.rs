//! A transition system: the states that a claim depends on, and the nodes that lead from one tick
//! to the next.

use hwml_model::ids::IdVec;
use hwml_model::op::{Op, Scalar};
use hwml_model::profile::Profile;
use hwml_model::program::{Lists, Node, NodeId, NodeKind, Nodes, Program};
use rustc_hash::FxHashSet;

use crate::interval::{Interval, Intervals};
use crate::symbolic::{Case, Graph, Value};

/// What a [`System`] is taken from.
#[derive(Clone, Copy)]
pub(crate) struct Extraction<'a> {
    pub program: &'a Program,
    pub values: &'a Intervals,
    /// Whether ticks are one period long and none faults, so that clocks count the ticks.
    pub faultless: bool,
}

/// The kind of a node that may have any value of its interval on each tick.
pub(super) const FREE: NodeKind = NodeKind::Input(0);

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub read: NodeId,
    pub next: NodeId,
    pub ty: Scalar,
    pub initial: u64,
    /// If it only counts ticks round and round, how many there are in a round.
    pub period: Option<u32>,
}

/// Each run of the program without its faulted ticks is a run of this. Its nodes have ids of their own.
#[derive(Clone)]
pub(crate) struct System {
    pub(super) profile: Profile,
    pub(super) nodes: Nodes,
    pub(super) lists: Lists,
    pub(super) values: Intervals,
    pub(super) variables: Vec<Variable>,
    /// Each free node, with its node in the program if that is an input.
    pub(super) free: Vec<(NodeId, Option<NodeId>)>,
    pub(super) claim: NodeId,
    /// Nodes with the value that each has on every tick: proven claims, and checks that pass.
    pub(super) givens: Vec<(NodeId, bool)>,
}

impl System {
    pub(super) fn graph(&self) -> Graph<'_> {
        Graph {
            profile: self.profile,
            nodes: &self.nodes,
            lists: &self.lists,
            values: &self.values,
        }
    }

    pub(super) fn add(&mut self, kind: NodeKind, ty: Scalar, values: Interval) -> NodeId {
        self.values.push(values);
        self.nodes.push(Node { kind, ty })
    }

    /// Gives the variables the words of `state`, and the free nodes those of `row`.
    pub(super) fn bind(&self, case: &mut Case<'_>, state: &[u64], row: &[u64]) {
        for (variable, &word) in self.variables.iter().zip(state) {
            case.bind(variable.read, Value::Word(word));
        }
        for (&(id, _), &word) in self.free.iter().zip(row) {
            case.bind(id, Value::Word(word));
        }
    }

    /// Whether the claim holds in a case. None if the case contradicts what is given.
    pub(super) fn claim_holds(&self, case: &mut Case<'_>) -> Option<bool> {
        for &(given, holds) in &self.givens {
            (case.holds(given)? == holds).then_some(())?;
        }
        case.holds(self.claim)
    }

    /// What a variable holds after the tick of a case.
    pub(super) fn next_value(&self, case: &mut Case<'_>, variable: &Variable) -> Option<Value> {
        // No variable is NaN, since such a tick faults.
        match case.evaluate(variable.next)? {
            Value::Unknown => case.any_of(self.values[variable.read], variable.ty),
            Value::Word(word)
                if variable.ty == Scalar::Real && self.profile.real.value(word).is_nan() =>
            {
                None
            }
            value => Some(value),
        }
    }

    /// For each node, what it is computed from in this tick or in the one before.
    pub(super) fn sources(&self) -> IdVec<NodeId, Vec<NodeId>> {
        let varies = |id: &NodeId| self.nodes[*id].constant().is_none();
        let operands = |node: &Node| node.operands(&self.lists).filter(varies).collect();
        let mut sources: IdVec<NodeId, Vec<NodeId>> = self.nodes.iter().map(operands).collect();
        for variable in &self.variables {
            sources[variable.read].push(variable.next);
        }
        sources
    }

    /// Shortens `x || a || b` to `x || a` where `a` and `b` are free, and nothing else reads `a`.
    /// Then `a` stands for both, and a search has one case less. The same goes for `&&`.
    fn merge_free_terms(&mut self) {
        let mut readers = self.nodes.parallel(0);
        let kept = self.variables.iter().flat_map(|variable| [variable.read, variable.next]);
        let roots = kept.chain(self.givens.iter().map(|given| given.0)).chain([self.claim]);
        for id in self.nodes.iter().flat_map(|node| node.operands(&self.lists)).chain(roots) {
            readers[id] += 1;
        }
        for id in self.nodes.ids() {
            let is_free = |id: NodeId| {
                self.nodes[id].kind == FREE
                    && readers[id] == 1
                    && self.values[id].decided().is_none()
            };
            let mut kind = self.nodes[id].kind;
            while let NodeKind::Binary(op @ (Op::And | Op::Or), inner, b) = kind
                && let shorter @ NodeKind::Binary(same, _, a) = self.nodes[inner].kind
                && same == op
                && readers[inner] == 1
                && is_free(a)
                && is_free(b)
            {
                kind = shorter;
            }
            self.nodes[id].kind = kind;
        }
    }

    /// The same system with these nodes free, and without what only they depended on.
    pub(super) fn with_free(&self, freed: &[NodeId]) -> Self {
        let mut system = self.clone();
        freed.iter().for_each(|&id| system.nodes[id].kind = FREE);
        let is_freed = FxHashSet::from_iter(freed);
        system.variables.retain(|variable| !is_freed.contains(&variable.read));
        system.merge_free_terms();
        let sources = system.sources();
        let is_needed = reached(&sources, vec![self.claim]);
        system.variables.retain(|variable| is_needed[variable.read]);
        // A given stays only if it needs no free node or variable that the claim does not.
        system.givens.retain(|&(given, _)| {
            let (mut seen, mut pending) = (Vec::new(), vec![given]);
            while let Some(id) = pending.pop() {
                if !is_needed[id] && !seen.contains(&id) {
                    if system.nodes[id].kind == FREE {
                        return false;
                    }
                    seen.push(id);
                    pending.extend(&sources[id]);
                }
            }
            true
        });
        system
    }
}

/// Marks `pending`, and all that `edges` lead to from there.
pub(super) fn reached(
    edges: &IdVec<NodeId, Vec<NodeId>>,
    mut pending: Vec<NodeId>,
) -> IdVec<NodeId, bool> {
    let mut marks = edges.parallel(false);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut marks[id], true) {
            pending.extend(&edges[id]);
        }
    }
    marks
}

//! Derives the interval of each node in one pass over the program. A loop through `prev` is
//! evaluated repeatedly until its intervals stop growing.

use hwml_model::dependencies::Dependencies;
use hwml_model::ids::{Id, IdVec, id};
use hwml_model::op::Scalar;
use hwml_model::program::{Clock, NodeId, NodeKind, Program, StateId};
use hwml_model::sorting::Sorting;
use hwml_rt::interval::{Ints, Reals};

use super::interval::{Interval, Intervals};
use super::leaves::{Trust, leaves};
use super::numbers::Numbers;
use super::store::Store;
use super::widen::Widening;

/// The work limit: a base, plus so many steps for each node. Once it is spent, a loop gets the
/// widest intervals at once, and conditions no longer narrow their branches.
const BUDGET: (u64, u64) = (500_000, 40);
/// The most passes over a loop while its intervals grow.
const ROUNDS: u64 = 64;
/// The most passes that shrink them again.
const NARROWINGS: u32 = 3;

/// The nodes that some roots depend on, in groups that all depend on each other, operands first.
pub(super) struct Plan {
    groups: Vec<Vec<NodeId>>,
    /// Whether any of them is `dt` or `time`.
    pub reads_step: bool,
}

id! {
    /// A position among the nodes of a [`Plan`].
    struct Place;
}

impl Plan {
    pub fn new(program: &Program, roots: impl IntoIterator<Item = NodeId>) -> Self {
        // The graph holds only the nodes that are needed, which may be few of a large program.
        let (mut needed, mut places) =
            (IdVec::<Place, NodeId>::default(), program.nodes.parallel(None));
        let mut place = |needed: &mut IdVec<Place, NodeId>, id: NodeId| {
            let varies = program.nodes[id].constant().is_none();
            varies.then(|| *places[id].get_or_insert_with(|| needed.push(id)))
        };
        for root in roots {
            place(&mut needed, root);
        }
        let (mut edges, mut reads_step, mut user) = (Vec::new(), false, Place::default());
        while user < needed.next_id() {
            let node = program.nodes[needed[user]];
            reads_step |=
                matches!(node.kind, NodeKind::Clock(Clock::Dt | Clock::Time | Clock::IsMeasured));
            let carried = match node.kind {
                // What the application can set is known without following the ticks.
                NodeKind::Prev(state) if program.states[state].settable.is_none() => {
                    Some(program.states[state].next)
                }
                _ => None,
            };
            for operand in node.operands(&program.lists).chain(carried) {
                edges.extend(place(&mut needed, operand).map(|read| (user, read)));
            }
            user = Place::new(user.index() + 1);
        }
        let nodes_of = |group: Vec<Place>| {
            let mut ids: Vec<NodeId> = group.into_iter().map(|place| needed[place]).collect();
            ids.order();
            ids
        };
        Self {
            groups: Dependencies::new(needed.len(), edges).groups().map(nodes_of).collect(),
            reads_step,
        }
    }

    /// Each node, with whether it depends on its own value of an earlier tick.
    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, bool)> {
        self.groups.iter().flat_map(|group| group.iter().map(|&id| (id, group.len() > 1)))
    }

    /// The nodes that depend on their own value of an earlier tick.
    pub fn nodes_in_loops(&self) -> impl Iterator<Item = NodeId> {
        self.nodes().filter_map(|(id, is_in_loop)| is_in_loop.then_some(id))
    }
}

/// The values of each node of a plan, on every tick that does not fault.
pub(super) struct Analysis<'a> {
    program: &'a Program,
    store: Store<'a>,
    /// The nodes whose NaN faults a tick, and so never reaches the next one.
    checked: IdVec<NodeId, bool>,
    /// The nodes that their readers may take to be numbers, even within the same tick.
    numbers_only: &'a IdVec<NodeId, bool>,
    /// Whether each node may be NaN, before `numbers_only` hides that.
    makes_nan: IdVec<NodeId, bool>,
    /// What another method has found for each node. It may be empty.
    ceilings: &'a Intervals,
    budget: u64,
}

/// What an [`Analysis`] found.
pub(super) struct Findings {
    pub values: Intervals,
    makes_nan: IdVec<NodeId, bool>,
}

impl Findings {
    /// Whether a check with this witness may fail.
    pub fn may_fail(&self, witness: NodeId) -> bool {
        self.makes_nan[witness] || self.values[witness].may_fail()
    }

    /// What both analyses of one plan say together.
    pub fn meet(mut self, other: &Self) -> Self {
        for id in self.values.ids() {
            self.values[id] = self.values[id].meet(other.values[id]);
            self.makes_nan[id] &= other.makes_nan[id];
        }
        self
    }
}

/// Marks the nodes whose NaN faults a tick.
pub(super) fn checked_nodes(program: &Program) -> IdVec<NodeId, bool> {
    let mut checked = program.nodes.parallel(false);
    for check in &program.checks {
        checked[check.witness] = true;
    }
    checked
}

impl<'a> Analysis<'a> {
    pub fn run(
        program: &'a Program,
        plan: &Plan,
        numbers: Numbers,
        trust: Trust,
        numbers_only: &IdVec<NodeId, bool>,
    ) -> Findings {
        Analysis::run_below(program, plan, numbers, trust, numbers_only, &Intervals::default())
    }

    /// As [`Self::run`], where each node is known to be inside its entry of `ceilings`.
    pub fn run_below(
        program: &'a Program,
        plan: &Plan,
        numbers: Numbers,
        trust: Trust,
        numbers_only: &'a IdVec<NodeId, bool>,
        ceilings: &'a Intervals,
    ) -> Findings {
        let mut analysis = Self {
            program,
            store: Store::new(
                &program.nodes,
                &program.lists,
                numbers,
                leaves(program, &numbers, trust),
            ),
            checked: checked_nodes(program),
            numbers_only,
            makes_nan: program.nodes.parallel(false),
            ceilings,
            budget: BUDGET.0 + BUDGET.1 * program.nodes.len() as u64,
        };
        for group in &plan.groups {
            analysis.settle(group);
        }
        Findings { values: analysis.store.values, makes_nan: analysis.makes_nan }
    }

    fn pass(&mut self, group: &[NodeId]) {
        for &id in group {
            let mut value = if self.store.work < self.budget {
                self.store.evaluate(id)
            } else {
                self.store.plainly(id)
            };
            if !self.ceilings.is_empty() && self.program.nodes[id].ty == Scalar::Real {
                value = value.meet(self.ceilings[id]);
            }
            self.makes_nan[id] = value.reals().nan;
            // A loop's `prev` keeps its NaN, or the loop would never settle.
            let is_prev = matches!(self.program.nodes[id].kind, NodeKind::Prev(_));
            let is_number = self.numbers_only[id] && !(is_prev && group.len() > 1);
            self.store.values[id] = if is_number { value.without_nan() } else { value };
        }
    }

    /// What a `prev` node can hold if each node has the values that it has now.
    fn carried(&self, state: StateId) -> Interval {
        let (state, values) = (self.program.states[state], &self.store.values);
        let next = values[state.next];
        values[state.initial].hull(if self.checked[state.next] { next.without_nan() } else { next })
    }

    fn settle(&mut self, group: &[NodeId]) {
        let nodes = &self.program.nodes;
        if let [id] = *group {
            match nodes[id].kind {
                NodeKind::Prev(state) if self.program.states[state].settable.is_some() => {}
                NodeKind::Prev(state) if self.program.states[state].next == id => {
                    self.store.values[id] = self.store.values[self.program.states[state].initial];
                }
                NodeKind::Prev(state) => self.store.values[id] = self.carried(state),
                _ => {}
            }
            return self.pass(group);
        }
        let state_of = |&id: &NodeId| match nodes[id].kind {
            NodeKind::Prev(state) => Some((id, state)),
            _ => None,
        };
        let reads: Vec<(NodeId, StateId)> = group.iter().filter_map(state_of).collect();
        if !self.grow(group, &reads) {
            for &(read, _) in &reads {
                self.store.values[read] = self.store.numbers.any(nodes[read].ty);
            }
            self.pass(group);
        }
        for _ in 0..NARROWINGS {
            let mut shrunk = false;
            for &(read, state) in &reads {
                let narrower = self.carried(state).meet(self.store.values[read]);
                shrunk |= std::mem::replace(&mut self.store.values[read], narrower) != narrower;
            }
            if !shrunk {
                break;
            }
            self.pass(group);
        }
    }

    /// Grows a loop's states from their first values until a tick adds none. False if it gives up.
    fn grow(&mut self, group: &[NodeId], reads: &[(NodeId, StateId)]) -> bool {
        for &(read, state) in reads {
            self.store.values[read] = self.store.values[self.program.states[state].initial];
        }
        let landmarks = self.landmarks(group);
        let mut histories = vec![Widening::default(); reads.len()];
        for _ in 0..ROUNDS {
            if self.store.work >= self.budget {
                break;
            }
            self.pass(group);
            let mut stable = true;
            for (&(read, state), history) in reads.iter().zip(&mut histories) {
                let known = self.store.values[read];
                let grown = known.hull(self.carried(state));
                if grown != known {
                    stable = false;
                    self.store.values[read] = match self.program.nodes[read].ty {
                        Scalar::Bool | Scalar::Text => grown,
                        Scalar::Wide => Interval::Int(if grown.ints().lo < 0 {
                            Ints::ALL
                        } else {
                            Ints::above(-1)
                        }),
                        _ => history.advance(known, grown, &landmarks, &self.store.numbers),
                    };
                }
            }
            if stable {
                return true;
            }
        }
        false
    }

    /// The magnitudes at which a loop is likely to stop growing: the finite bounds of the values
    /// that it reads from outside, and for an `int` also those plus and minus 1.
    fn landmarks(&self, group: &[NodeId]) -> Vec<f64> {
        const MOST: usize = 64;
        let operands =
            group.iter().flat_map(|&id| self.program.nodes[id].operands(&self.program.lists));
        let mut sizes = vec![0.0];
        for operand in operands.filter(|operand| group.binary_search(operand).is_err()) {
            let Reals { lo, hi, .. } = self.store.values[operand].reals();
            for size in [lo.abs(), hi.abs()] {
                match self.program.nodes[operand].ty {
                    Scalar::Real => sizes.push(size),
                    Scalar::Int => sizes.extend([(size - 1.0).abs(), size, size + 1.0]),
                    Scalar::Bool | Scalar::Text | Scalar::Wide => {}
                }
            }
        }
        sizes.retain(|size| size.is_finite());
        sizes.order_by(f64::total_cmp);
        sizes.dedup();
        sizes.split_off(sizes.len().saturating_sub(MOST))
    }
}

//! Plans a tick that is too large for one function: what each part computes, and where values are
//! kept.
//!
//! Straight-line parts compute what the loops share, then the loops run, then straight-line parts
//! do the rest. A value that a later part reads is kept in a struct called the *frame*.

use hwml_model::design::ScopeId;
use hwml_model::ids::IdVec;
use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, RegionId, StateId, WHOLE};
use hwml_model::sorting::Sorting;
use rustc_hash::{FxHashMap, FxHashSet};

use super::rolling::{Duty, Roll};
use super::{Tick, is_computed};
use crate::alike::are_all_same;

/// How many nodes and duties go into one straight-line part.
const PART_SIZE: usize = 400;

/// How many slots of each type an array of scalars has, in the order of [`Scalar`].
pub(super) type Counts = [usize; 5];

/// A straight-line function.
#[derive(Default)]
pub(super) struct Part {
    /// The region of all that it computes.
    pub region: RegionId,
    pub computed: Vec<NodeId>,
    pub duties: Vec<(Duty, NodeId)>,
    /// Nodes that it leaves in the frame, with their slots.
    pub saved: Vec<(NodeId, usize)>,
    /// The arrays that it leaves there, each in a field of its own.
    pub arrays: Vec<NodeId>,
}

/// A loop, with its places in the frame.
pub(super) struct Loop {
    pub roll: Roll,
    /// For nodes of the body that are inputs of the model: the first of their lanes' slots.
    pub staged: FxHashMap<NodeId, usize>,
    /// Nodes of the body that later parts read, each with the first of its lanes' slots.
    pub saved: Vec<(NodeId, usize)>,
}

#[derive(Default)]
pub(super) struct Plan {
    pub before: Vec<Part>,
    pub loops: Vec<Loop>,
    pub after: Vec<Part>,
    /// The frame's slot for each node that is read outside the part that computes it.
    pub slots: FxHashMap<NodeId, usize>,
    pub frame: Counts,
    /// The slot of each live state.
    pub state_slots: FxHashMap<StateId, usize>,
    pub state: Counts,
}

fn take(counts: &mut Counts, ty: Scalar, length: usize) -> usize {
    counts[ty as usize] += length;
    counts[ty as usize] - length
}

impl Tick<'_> {
    pub(super) fn plan(&self) -> Plan {
        let nodes = &self.program.nodes;
        let all = self.duties();
        let mut plan = Plan::default();
        self.lay_out_state(&mut plan);

        let (mut shared, mut staged) = (Vec::new(), Vec::new());
        let mut done: FxHashSet<Duty> = FxHashSet::default();
        for roll in self.rolls(&all) {
            // A loop only makes outputs ready; each is then copied to a field of its own.
            let duties = roll.duties.iter().flat_map(|(_, lanes)| lanes);
            done.extend(duties.filter(|duty| !matches!(duty, Duty::Output(_))));
            let mut slots = FxHashMap::default();
            for (id, column) in roll.leaves() {
                if are_all_same(column) {
                    shared.push(column[0]);
                } else if matches!(nodes[column[0]].kind, NodeKind::Input(_))
                    || self.is_element(column[0])
                {
                    let first = take(&mut plan.frame, roll.nodes[id].ty, column.len());
                    staged.extend(column.iter().copied().zip(first..));
                    slots.insert(id, first);
                }
            }
            plan.loops.push(Loop { roll, staged: slots, saved: Vec::new() });
        }

        let mut is_ready = nodes.parallel(false);
        let early = self
            .needed(shared.iter().copied().chain(staged.iter().map(|&(node, _)| node)), &is_ready);
        early.iter().for_each(|&id| is_ready[id] = true);
        let rest: Vec<(Duty, NodeId)> = all
            .into_iter()
            .filter(|(_, duty, _)| !done.contains(duty))
            .map(|(_, duty, node)| (duty, node))
            .collect();
        self.share_from_loops(&mut plan, &rest, &mut is_ready);
        let late = self
            .needed(rest.iter().map(|&(_, node)| node).chain(self.stored_in_place()), &is_ready);

        plan.before = self.split(&early, Vec::new());
        plan.after = self.split(&late, rest);
        self.lay_out_frame(&mut plan, &shared, staged);
        plan
    }

    /// The next values of the states that are no duty: a ring stores its own, and a repeated region stores after each run.
    fn stored_in_place(&self) -> impl Iterator<Item = NodeId> {
        let states = self.program.states.iter().filter(|state| self.live[state.read]);
        states.filter(|state| state.ring.is_some() || state.home != WHOLE).map(|state| state.next)
    }

    /// All that a tick must do, each with its signal's scope and its node.
    fn duties(&self) -> Vec<(ScopeId, Duty, NodeId)> {
        let program = self.program;
        let checks = program
            .checks
            .iter()
            .enumerate()
            .map(|(index, check)| (check.signal, Duty::Check(index), check.witness));
        let ranges = program
            .ranges
            .iter()
            .enumerate()
            .map(|(index, range)| (range.signal, Duty::Range(index), range.outside));
        let stores = self.live_states().filter(|&index| !self.is_repeated(index)).map(|index| {
            (program.states[index].signal, Duty::Store(index), program.states[index].next)
        });
        let parts =
            self.outputs().flat_map(|(port, parts)| parts.iter().map(|&part| (port.id, part)));
        let outputs =
            parts.enumerate().map(|(index, (signal, part))| (signal, Duty::Output(index), part));
        let mut duties: Vec<_> = checks.chain(ranges).chain(stores).chain(outputs).collect();
        duties.order_by_key(|&(signal, ..)| signal);
        duties
            .into_iter()
            .map(|(signal, duty, node)| (program.signals[signal].scope, duty, node))
            .collect()
    }

    /// States of one name lie side by side, so that a loop over their scopes walks straight through them.
    fn lay_out_state(&self, plan: &mut Plan) {
        let program = self.program;
        let scalars =
            self.live_states().filter(|state| !self.recipes.first_values.contains_key(state));
        let mut states: Vec<StateId> = scalars.collect();
        states.order_by_key(|&index| {
            let state = program.states[index];
            (&program.signals[state.signal].decl.name.text, state.part, state.signal)
        });
        for index in states {
            plan.state_slots.insert(
                index,
                take(&mut plan.state, program.nodes[program.states[index].read].ty, 1),
            );
        }
    }

    /// The nodes to compute for `roots`, in order, short of those that are ready.
    fn needed(
        &self,
        roots: impl Iterator<Item = NodeId>,
        is_ready: &IdVec<NodeId, bool>,
    ) -> Vec<NodeId> {
        let mut is_needed = is_ready.parallel(false);
        let mut pending: Vec<NodeId> = roots.collect();
        while let Some(id) = pending.pop() {
            if !is_ready[id]
                && is_computed(self.program, id)
                && !std::mem::replace(&mut is_needed[id], true)
            {
                pending.extend(
                    self.program.nodes[id]
                        .operands(&self.program.lists)
                        .chain(self.program.controls(id)),
                );
            }
        }
        is_needed.ids_where(|&is_needed| is_needed).collect()
    }

    /// Has a loop save a value that later parts read in many lanes. A few are cheaper computed again.
    fn share_from_loops(
        &self,
        plan: &mut Plan,
        rest: &[(Duty, NodeId)],
        is_ready: &mut IdVec<NodeId, bool>,
    ) {
        let mut in_loops = is_ready.clone();
        for Loop { roll, .. } in &plan.loops {
            roll.computed().flat_map(|(_, column)| column).for_each(|&id| in_loops[id] = true);
        }
        let roots = rest.iter().map(|&(_, node)| node);
        let outside = self.needed(roots.clone(), &in_loops);
        let mut wanted: FxHashSet<NodeId> = outside
            .iter()
            .flat_map(|&id| self.program.nodes[id].operands(&self.program.lists))
            .chain(roots)
            .collect();
        wanted.retain(|&id| !is_ready[id]);

        for Loop { roll, saved, .. } in &mut plan.loops {
            for (id, column) in roll.computed() {
                if 8 * column.iter().filter(|node| wanted.contains(node)).count() >= roll.lanes {
                    let first = take(&mut plan.frame, roll.nodes[id].ty, roll.lanes);
                    saved.push((id, first));
                    for (&node, slot) in
                        column.iter().zip(first..).filter(|(node, _)| wanted.remove(node))
                    {
                        plan.slots.insert(node, slot);
                        is_ready[node] = true;
                    }
                }
            }
        }
    }

    /// Cuts `computed` into parts of one region each, and does each duty in the first part that
    /// always runs and has its node.
    fn split(&self, computed: &[NodeId], mut duties: Vec<(Duty, NodeId)>) -> Vec<Part> {
        duties.order_by_key(|&(_, node)| node);
        let (mut computed, mut duties) =
            (computed.iter().copied().peekable(), duties.into_iter().peekable());
        let mut parts: Vec<Part> = Vec::new();
        while computed.peek().is_some() || duties.peek().is_some() {
            let region_of = |&id: &NodeId| self.program.node_regions[id];
            let mut part =
                Part { region: computed.peek().map_or(WHOLE, region_of), ..Part::default() };
            let mut size = 0;
            while size + part.duties.len() < PART_SIZE {
                match duties.next_if(|&(_, node)| {
                    part.region == WHOLE && computed.peek().is_none_or(|&next| node < next)
                }) {
                    Some(duty) => part.duties.push(duty),
                    None => match computed.next_if(|id| region_of(id) == part.region) {
                        Some(id) => {
                            size += self.size(id);
                            part.computed.push(id);
                        }
                        None => break,
                    },
                }
            }
            parts.push(part);
        }
        parts
    }

    /// Gives a slot to each node that is read after its part, and reuses it once it no longer is.
    fn lay_out_frame(&self, plan: &mut Plan, shared: &[NodeId], staged: Vec<(NodeId, usize)>) {
        let (nodes, loops_at) = (&self.program.nodes, plan.before.len());
        let mut parts: Vec<&mut Part> = plan.before.iter_mut().chain(&mut plan.after).collect();
        let (mut home, mut last_read) = (nodes.parallel(usize::MAX), nodes.parallel(0));
        shared.iter().for_each(|&id| last_read[id] = loops_at);
        for (at, part) in parts.iter().enumerate() {
            part.computed.iter().for_each(|&id| home[id] = at);
            let operands =
                part.computed.iter().flat_map(|&id| nodes[id].operands(&self.program.lists));
            operands
                .chain(part.duties.iter().map(|&(_, node)| node))
                .for_each(|id| last_read[id] = last_read[id].max(at));
        }
        // `evaluate` reads these itself, after or before any part.
        let controls = parts
            .iter()
            .filter_map(|part| part.computed.first())
            .flat_map(|&id| self.program.controls(id));
        let repeated =
            self.stored_in_place().filter(|&id| !matches!(nodes[id].kind, NodeKind::Store(..)));
        controls.chain(repeated).for_each(|id| last_read[id] = parts.len());
        // A slot that a repeated region reads must last through all of its runs.
        let reuses_slots = !self.program.has_regions();
        for (node, slot) in staged {
            parts[home[node]].saved.push((node, slot));
        }

        let mut free: [Vec<usize>; 5] = Default::default();
        let mut freed_after: Vec<Vec<NodeId>> = vec![Vec::new(); parts.len() + 1];
        for (at, part) in parts.into_iter().enumerate() {
            for &id in part.computed.iter().filter(|&&id| last_read[id] > at) {
                if self.recipes.lengths.contains_key(&id) {
                    part.arrays.push(id);
                    continue;
                }
                let ty = nodes[id].ty;
                let slot = free[ty as usize].pop().unwrap_or_else(|| take(&mut plan.frame, ty, 1));
                part.saved.push((id, slot));
                plan.slots.insert(id, slot);
                freed_after[last_read[id]].extend(reuses_slots.then_some(id));
            }
            freed_after[at].iter().for_each(|id| free[nodes[*id].ty as usize].push(plan.slots[id]));
        }
    }
}

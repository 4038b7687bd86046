//! Orders a program's nodes so that those of each region stand together.
//!
//! It is list scheduling: a region is placed once all that it reads from outside is placed. If
//! conditional regions wait for each other, the part of one that is ready goes first. A repeated
//! region is never split, and a model in which it would have to be has been refused as a cycle.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::region::outward;
use super::{NodeId, NodeKind, Program, RegionId, RegionKind, WHOLE};
use crate::ids::{Id, IdVec};
use crate::op::Op;

struct Arranger<'p> {
    program: &'p Program,
    readers: IdVec<NodeId, Vec<NodeId>>,
    /// How many of each node's operands are not placed yet.
    awaited: IdVec<NodeId, usize>,
    /// How many reads from outside each region are not placed yet.
    awaited_outside: IdVec<RegionId, usize>,
    /// Each region's own nodes that can be placed.
    ready: IdVec<RegionId, BTreeSet<NodeId>>,
    /// Each region's children that are not wholly placed.
    children: IdVec<RegionId, Vec<RegionId>>,
    /// Each conditional region, by its condition and the region around it.
    by_condition: FxHashMap<(NodeId, RegionId), RegionId>,
    /// The nodes that can be placed, and that take a value out of each region.
    exits: IdVec<RegionId, BTreeSet<NodeId>>,
    is_placed: IdVec<RegionId, bool>,
    order: Vec<NodeId>,
}

impl Program {
    /// Puts the nodes of each region together.
    pub fn arrange(&mut self) {
        if self.has_regions() {
            self.put_in_order();
        }
    }

    /// As [`Self::arrange`], for nodes that need not come after their operands yet.
    pub fn put_in_order(&mut self) {
        let order = Arranger::new(self).order();
        self.renumber(&order);
    }

    /// Puts the nodes in `order`, and updates everything that names one.
    fn renumber(&mut self, order: &[NodeId]) {
        let mut places = self.nodes.parallel(NodeId::default());
        order.iter().enumerate().for_each(|(at, &id)| places[id] = NodeId::new(at));
        let all = |ids: &[NodeId]| ids.iter().map(|&id| places[id]).collect();
        let update = |id: &mut NodeId| *id = places[*id];

        self.nodes = order.iter().map(|&id| self.nodes[id]).collect();
        self.nodes.iter_mut().for_each(|node| node.kind = node.kind.map_operands(|id| places[id]));
        self.node_regions = order.iter().map(|&id| self.node_regions[id]).collect();
        self.authors = order.iter().map(|&id| self.authors[id]).collect();
        self.shared_nodes = self.shared_nodes.iter().map(|&id| places[id]).collect();
        self.lists.iter_mut().chain(&mut self.arrays).for_each(|list| *list = all(list));
        for signal in self.signals.iter_mut() {
            (signal.parts, signal.computed) = (all(&signal.parts), all(&signal.computed));
            signal.range.iter_mut().flatten().flatten().for_each(update);
        }
        for region in self.regions.iter_mut() {
            if let RegionKind::When(control) | RegionKind::Repeat { stop: control, .. } =
                &mut region.kind
            {
                update(control);
            }
        }
        self.states
            .iter_mut()
            .flat_map(|state| [&mut state.read, &mut state.initial, &mut state.next])
            .for_each(update);
        self.checks.iter_mut().map(|check| &mut check.witness).for_each(update);
        self.premises.iter_mut().map(|premise| &mut premise.holds).for_each(update);
        self.ranges.iter_mut().map(|range| &mut range.outside).for_each(update);
        self.inputs.iter_mut().flat_map(|input| &mut input.defaults).flatten().for_each(update);
        self.type_defaults.iter_mut().flatten().flatten().for_each(update);
    }
}

impl<'p> Arranger<'p> {
    fn new(program: &'p Program) -> Self {
        let (nodes, regions) = (&program.nodes, &program.regions);
        let mut arranger = Self {
            program,
            readers: nodes.parallel(Vec::new()),
            awaited: nodes.parallel(0),
            awaited_outside: regions.parallel(0),
            ready: regions.parallel(BTreeSet::new()),
            children: regions.parallel(Vec::new()),
            by_condition: FxHashMap::default(),
            exits: regions.parallel(BTreeSet::new()),
            is_placed: regions.parallel(false),
            order: Vec::with_capacity(nodes.len()),
        };
        for (id, region) in regions.entries() {
            let Some(parent) = region.parent else { continue };
            arranger.children[parent].push(id);
            if let RegionKind::When(condition) = region.kind {
                arranger.by_condition.insert((condition, parent), id);
            }
        }
        for (id, node) in nodes.entries() {
            let conditions = outward(regions, program.node_regions[id]).filter_map(|region| {
                match regions[region].kind {
                    RegionKind::When(condition) => Some(condition),
                    RegionKind::Whole | RegionKind::Repeat { .. } => None,
                }
            });
            for read in node.all_operands(&program.lists).chain(conditions) {
                arranger.readers[read].push(id);
                arranger.awaited[id] += 1;
                entered(program, read, id).for_each(|region| arranger.awaited_outside[region] += 1);
            }
            if arranger.awaited[id] == 0 {
                arranger.note_ready(id);
            }
        }
        arranger
    }

    fn order(mut self) -> Vec<NodeId> {
        self.place_region(WHOLE);
        debug_assert_eq!(self.order.len(), self.program.nodes.len());
        self.order
    }

    /// Places all of `region` that can be placed. Returns whether there was anything.
    fn place_region(&mut self, region: RegionId) -> bool {
        let start = self.order.len();
        loop {
            self.place_ready(region);
            let mut waiting = std::mem::take(&mut self.children[region]);
            let count = waiting.len();
            waiting.retain(|&child| {
                let is_ready = self.awaited_outside[child] == 0;
                if is_ready {
                    self.place_with_exits(child);
                    self.is_placed[child] = true;
                    self.place_ready(region);
                }
                !is_ready
            });
            let is_conditional =
                |child: RegionId| matches!(self.program.regions[child].kind, RegionKind::When(_));
            let splittable: Vec<RegionId> =
                waiting.iter().copied().filter(|&child| is_conditional(child)).collect();
            let has_moved = waiting.len() < count
                || splittable.into_iter().any(|child| self.place_with_exits(child));
            self.children[region] = waiting;
            if !has_moved {
                return self.order.len() > start;
            }
        }
    }

    /// As [`Self::place_region`], followed by the nodes that take values out of the region.
    fn place_with_exits(&mut self, region: RegionId) -> bool {
        let start = self.order.len();
        self.place_region(region);
        while let Some(id) = self.exits[region].pop_first() {
            self.place(id);
        }
        self.order.len() > start
    }

    fn place_ready(&mut self, region: RegionId) {
        while let Some(id) = self.ready[region].pop_first() {
            self.place(id);
        }
    }

    /// Notes that the node `id` can be placed. If it takes a value out of a conditional region, it
    /// waits for that region, so that a back end can make it a result of the `if`.
    fn note_ready(&mut self, id: NodeId) {
        let (node, region) = (self.program.nodes[id], self.program.node_regions[id]);
        let left = node
            .kind
            .direct_operands()
            .next()
            .and_then(|condition| self.by_condition.get(&(condition, region)));
        match left.filter(|&&left| {
            !self.is_placed[left]
                && matches!(node.kind, NodeKind::Select(..) | NodeKind::Binary(Op::And, ..))
        }) {
            Some(&left) => self.exits[left].insert(id),
            None => self.ready[region].insert(id),
        };
    }

    fn place(&mut self, id: NodeId) {
        let program = self.program;
        self.order.push(id);
        for reader in std::mem::take(&mut self.readers[id]) {
            entered(program, id, reader).for_each(|region| self.awaited_outside[region] -= 1);
            self.awaited[reader] -= 1;
            if self.awaited[reader] == 0 {
                self.note_ready(reader);
            }
        }
    }
}

/// The regions that hold `reader` but not `read`.
fn entered(program: &Program, read: NodeId, reader: NodeId) -> impl Iterator<Item = RegionId> {
    let around_read = outward(&program.regions, program.node_regions[read]);
    outward(&program.regions, program.node_regions[reader])
        .take_while(move |&region| !around_read.clone().any(|other| other == region))
}

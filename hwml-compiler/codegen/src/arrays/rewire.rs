//! Has whatever still reads a scalar take it from its array, and puts the nodes in order.

use hwml_model::design::SignalId;
use hwml_model::ids::Id;
use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, Program, RegionId, RegionKind, WHOLE};
use rustc_hash::FxHashMap;

use super::planner::{END, Planner, Reader};
use super::recipe::{Recipes, Source};

/// The node that reads each old node from its array, in each region.
type Loads = FxHashMap<(NodeId, RegionId), NodeId>;

impl Planner<'_> {
    /// The array that a reader of this `rank` takes the old node `id` from, and its index there.
    pub fn element(&self, id: NodeId, rank: usize) -> Option<(NodeId, usize)> {
        let (home, index) = self.homes.of.get(id.index()).copied().flatten()?;
        let own = self.homes.all[home].rank;
        // Once some states are an array, they are nowhere else.
        (self.is_looped[id] && (own < rank || own == 0)).then_some((self.of_homes[home]?, index))
    }

    fn read(&mut self, id: NodeId, Reader { rank, region }: Reader, loads: &mut Loads) -> NodeId {
        let Some((array, index)) = self.element(id, rank) else { return id };
        *loads.entry((id, region)).or_insert_with(|| {
            let index = self.add(NodeKind::Constant(index as u64), Scalar::Int, WHOLE);
            let load = self.add(NodeKind::Load(array, index), self.original.nodes[id].ty, region);
            self.program.authors[load] = self.original.authors[id];
            load
        })
    }

    /// The finished program. The values of the signals `shown` are read at the end of a tick.
    pub fn rewired(mut self, shown: &[SignalId]) -> (Program, Recipes) {
        let loads = &mut Loads::default();
        for (id, reader) in std::mem::take(&mut self.readers) {
            let mut kind = self.program.nodes[id]
                .kind
                .map_operands(|operand| self.read(operand, reader, loads));
            if let NodeKind::Pick(_, list) | NodeKind::Loop(list) = kind {
                let items = self.program.lists[list].clone();
                let read = items.iter().map(|&item| self.read(item, reader, loads)).collect();
                match &mut kind {
                    _ if read == items => {}
                    NodeKind::Pick(_, shared) => *shared = self.program.lists.push(read),
                    _ => self.program.lists[list] = read,
                }
            }
            self.program.nodes[id].kind = kind;
        }
        for &id in shown {
            let parts = self.program.signals[id].parts.clone();
            self.program.signals[id].parts =
                parts.iter().map(|&part| self.read(part, END, loads)).collect();
        }
        for index in 0..self.program.checks.len() {
            self.program.checks[index].witness =
                self.read(self.program.checks[index].witness, END, loads);
        }
        for index in 0..self.program.ranges.len() {
            self.program.ranges[index].outside =
                self.read(self.program.ranges[index].outside, END, loads);
        }
        for (id, state) in self.original.states.entries().filter(|(_, state)| state.home == WHOLE) {
            if self.live[state.read] && !self.is_looped[state.read] {
                self.program.states[id].next = self.read(state.next, END, loads);
            }
        }
        for (id, region) in self.original.regions.entries() {
            if let (RegionKind::When(runs), Some(region)) = (region.kind, region.parent) {
                self.program.regions[id].kind =
                    RegionKind::When(self.read(runs, Reader { rank: 0, region }, loads));
            }
        }
        self.program.arrays.clear();
        self.program.put_in_order();
        self.find_lengths();
        (self.program, self.recipes)
    }

    fn find_lengths(&mut self) {
        let (program, recipes) = (&self.program, &mut self.recipes);
        for (id, node) in program.nodes.entries() {
            let length = match node.kind {
                NodeKind::Prev(state) => {
                    recipes.first_values.get(&state).map(|&list| program.lists[list].len())
                }
                NodeKind::Select(_, value, _) => recipes.lengths.get(&value).copied(),
                NodeKind::Loop(list) => match recipes.of_loops[&list].source {
                    Source::Input(signal) => Some(program.signals[signal].ty.size()),
                    Source::Table(list) => Some(program.lists[list].len()),
                    Source::Filled { length, .. } | Source::Window { length, .. } => Some(length),
                    Source::Reduced(_) => None,
                },
                _ => None,
            };
            recipes.lengths.extend(length.map(|length| (id, length)));
        }
    }
}

//! Adds a node for each array that is asked for, and notes which scalars are still needed.

use std::sync::Arc;

use hwml_model::ids::IdVec;
use hwml_model::op::Scalar;
use hwml_model::program::{Node, NodeId, NodeKind, Program, RegionId, RegionKind, StateId, WHOLE};
use rustc_hash::{FxHashMap, FxHashSet};

use super::homes::{HomeId, Homes, Origin, rank, region_of};
use super::recipe::{Array, Recipe, Recipes, Source};

/// Where something that reads arrays and scalars stands.
#[derive(Clone, Copy)]
pub struct Reader {
    /// See [`rank`].
    pub rank: usize,
    pub region: RegionId,
}

/// What the end of a tick reads stands after every node.
pub const END: Reader = Reader { rank: usize::MAX, region: WHOLE };

/// An array that has a node, but no recipe yet.
pub struct Order {
    pub node: NodeId,
    pub elements: Arc<[NodeId]>,
    pub home: Option<HomeId>,
    pub reader: Reader,
}

pub struct Planner<'p> {
    pub original: &'p Program,
    pub live: &'p IdVec<NodeId, bool>,
    pub homes: &'p Homes,
    /// A copy of the original, in which the old nodes keep their ids.
    pub program: Program,
    pub recipes: Recipes,
    pub orders: Vec<Order>,
    /// The node of each home that has been asked for.
    pub of_homes: IdVec<HomeId, Option<NodeId>>,
    of_lists: FxHashMap<(Arc<[NodeId]>, RegionId), NodeId>,
    /// Whether its home computes each old node, so that later readers can take it from there.
    pub is_looped: IdVec<NodeId, bool>,
    /// The least rank of those that read each old node as a scalar.
    pub first_readers: IdVec<NodeId, Option<usize>>,
    /// Each node that is needed, and whose operands are still old nodes.
    pub readers: Vec<(NodeId, Reader)>,
    /// The rings that are read as a window. A ring has at most one.
    pub windowed: FxHashSet<StateId>,
}

impl<'p> Planner<'p> {
    pub fn new(original: &'p Program, live: &'p IdVec<NodeId, bool>, homes: &'p Homes) -> Self {
        Self {
            original,
            live,
            homes,
            program: original.clone(),
            recipes: Recipes::default(),
            orders: Vec::new(),
            of_homes: homes.all.parallel(None),
            of_lists: FxHashMap::default(),
            is_looped: live.parallel(false),
            first_readers: live.parallel(None),
            readers: Vec::new(),
            windowed: FxHashSet::default(),
        }
    }

    pub fn add(&mut self, kind: NodeKind, ty: Scalar, region: RegionId) -> NodeId {
        self.program.node_regions.push(region);
        self.program.authors.push(None);
        self.program.nodes.push(Node { kind, ty })
    }

    /// Notes that something of this `rank` reads `id` as a scalar.
    pub fn need(&mut self, id: NodeId, rank: usize) {
        if id < self.first_readers.next_id() {
            self.first_readers[id] =
                Some(self.first_readers[id].map_or(rank, |other| other.min(rank)));
        }
    }

    /// Makes `node` the loop that `recipe` describes.
    pub fn define(&mut self, node: NodeId, recipe: Recipe, operands: Vec<NodeId>, reader: Reader) {
        operands.iter().for_each(|&operand| self.need(operand, reader.rank));
        let list = self.program.lists.push(operands.into());
        self.program.nodes[node].kind = NodeKind::Loop(list);
        self.recipes.of_loops.insert(list, recipe);
        self.readers.push((node, reader));
    }

    pub fn are_constant(&self, elements: &[NodeId]) -> bool {
        elements.iter().all(|&id| self.original.nodes[id].constant().is_some())
    }

    /// The node of the array `home`.
    pub fn home(&mut self, home: HomeId) -> NodeId {
        if let Some(node) = self.of_homes[home] {
            return node;
        }
        let own = &self.homes.all[home];
        let (elements, reader) =
            (own.elements.clone(), Reader { rank: own.rank, region: own.region });
        let node = match own.origin {
            Origin::Input(signal) => {
                let node = self.add(
                    NodeKind::Constant(0),
                    self.original.nodes[elements[0]].ty,
                    own.region,
                );
                let name = Some(self.original.signals[signal].path.clone());
                self.define(
                    node,
                    Recipe { name, source: Source::Input(signal) },
                    Vec::new(),
                    reader,
                );
                node
            }
            // Only a computed array gets here, since `gather_states` has given the states their nodes.
            Origin::States(_) | Origin::Computed(_) => self.order(elements, Some(home), reader),
        };
        *self.of_homes[home].insert(node)
    }

    /// The home that all of `elements` have, and their indices there, if `reader` may read it.
    pub fn common_home(&self, elements: &[NodeId], reader: Reader) -> Option<(HomeId, Vec<usize>)> {
        let (home, _) = self.homes.of[elements[0]]
            .filter(|&(home, _)| self.homes.all[home].rank < reader.rank)?;
        let index = |&id: &NodeId| {
            self.homes.of[id].filter(|&(own, _)| own == home).map(|(_, index)| index)
        };
        Some((home, elements.iter().map(index).collect::<Option<_>>()?))
    }

    /// The node of an array that is just `elements`.
    pub fn exactly(&mut self, elements: &[NodeId], reader: Reader) -> NodeId {
        let homes = self.homes;
        let is_it = |&home: &HomeId| {
            let own = &homes.all[home];
            let is_whole = |id: &NodeId| homes.of[*id].is_some_and(|(of, _)| of == home);
            own.rank < reader.rank
                && *own.elements == *elements
                && (own.region == reader.region || elements.iter().all(is_whole))
        };
        if let Some(home) = elements
            .iter()
            .max()
            .and_then(|&last| homes.of[last])
            .map(|(home, _)| home)
            .filter(is_it)
        {
            return self.home(home);
        }
        let key = (Arc::<[NodeId]>::from(elements), reader.region);
        self.of_lists.get(&key).copied().unwrap_or_else(|| {
            let node = self.order(
                key.0.clone(),
                None,
                Reader { rank: rank(self.original, elements), ..reader },
            );
            *self.of_lists.entry(key).or_insert(node)
        })
    }

    /// An array that holds `elements`, as one of `operands` or as a table, and their indices there.
    pub fn somewhere(
        &mut self,
        elements: &[NodeId],
        reader: Reader,
        operands: &mut Operands,
    ) -> (Array, Vec<usize>) {
        if self.are_constant(elements) {
            return (
                Array::Table(self.program.lists.push(elements.into())),
                (0..elements.len()).collect(),
            );
        }
        if let Some((home, indices)) = self.common_home(elements, reader) {
            return (Array::Operand(operands.place(self.home(home))), indices);
        }
        let mut distinct = Operands::default();
        let indices = elements.iter().map(|&id| distinct.place(id)).collect();
        (Array::Operand(operands.place(self.exactly(&distinct.list, reader))), indices)
    }

    fn order(&mut self, elements: Arc<[NodeId]>, home: Option<HomeId>, reader: Reader) -> NodeId {
        let ty = self.original.nodes[elements[0]].ty;
        let Some((runs, inner, [values, held])) = self.leaving(&elements, reader.region) else {
            let node = self.add(NodeKind::Constant(0), ty, reader.region);
            self.orders.push(Order { node, elements, home, reader });
            return node;
        };
        let [values, held] = [(values, inner), (held, reader.region)]
            .map(|(elements, region)| self.exactly(&elements, Reader { region, ..reader }));
        let node = self.add(NodeKind::Select(runs, values, held), ty, reader.region);
        self.need(runs, reader.rank);
        self.readers.push((node, reader));
        self.note_looped(&elements, home);
        node
    }

    pub fn note_looped(&mut self, elements: &[NodeId], home: Option<HomeId>) {
        for &id in elements {
            self.is_looped[id] |= home.is_some() && self.homes.of[id].map(|(own, _)| own) == home;
        }
    }

    /// If all of `elements` take a value out of one conditional region within `region`: its condition,
    /// that region, and their two choices. They then become one choice between two arrays, which
    /// costs nothing on the ticks when the region does not run.
    fn leaving(
        &self,
        elements: &[NodeId],
        region: RegionId,
    ) -> Option<(NodeId, RegionId, [Vec<NodeId>; 2])> {
        let NodeKind::Select(runs, ..) = self.original.nodes[elements[0]].kind else { return None };
        let inner = self.conditional_region(runs, region)?;
        let choices = |&id: &NodeId| match self.original.nodes[id].kind {
            NodeKind::Select(own, value, held)
                if own == runs && self.live[id] && region_of(self.original, id) == region =>
            {
                Some((value, held))
            }
            _ => None,
        };
        let (values, held) = elements.iter().map(choices).collect::<Option<(Vec<_>, Vec<_>)>>()?;
        Some((runs, inner, [values, held]))
    }

    /// The region directly in `outer` that runs if `condition` is true.
    pub fn conditional_region(&self, condition: NodeId, outer: RegionId) -> Option<RegionId> {
        let mut found = self.original.regions.ids_where(|region| {
            region.parent == Some(outer)
                && matches!(region.kind, RegionKind::When(runs) if runs == condition)
        });
        found.next().filter(|_| found.next().is_none())
    }
}

/// Some nodes, each once.
#[derive(Default)]
pub struct Operands {
    pub list: Vec<NodeId>,
    places: FxHashMap<NodeId, usize>,
}

impl Operands {
    pub fn place(&mut self, id: NodeId) -> usize {
        *self.places.entry(id).or_insert_with(|| {
            self.list.push(id);
            self.list.len() - 1
        })
    }
}

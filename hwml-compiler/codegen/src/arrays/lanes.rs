//! Finds the loops that fill an array. Its elements of one shape make a *column*, and so do their
//! first operands, their second ones, and so on. Each column is one node of the loop's body.

use hwml_model::op::Scalar;
use hwml_model::program::{ListId, Node, NodeId, NodeKind, Nodes};
use hwml_model::reduction::Reduction;
use hwml_model::sorting::Sorting;
use rustc_hash::FxHashMap;

use super::homes::{HomeId, Origin, region_of};
use super::planner::{Operands, Order, Planner, Reader};
use super::position::{Position, distance};
use super::recipe::{Array, Lanes, Leaf, Recipe, Source, Step, Terms, View};
use crate::alike::{are_all_same, grouped};

/// Fewer elements of one shape are as well off in straight lines.
const FEWEST_ROUNDS: usize = 16;

/// The most nodes in a loop's body.
const LARGEST_BODY: usize = 400;

/// A loop's body, while it is found.
struct Draft<'o> {
    home: Option<HomeId>,
    reader: Reader,
    operands: &'o mut Operands,
    nodes: Nodes,
    leaves: Vec<(NodeId, Leaf)>,
    known: FxHashMap<Vec<NodeId>, NodeId>,
}

impl Draft<'_> {
    fn leaf(&mut self, leaf: Leaf, ty: Scalar) -> NodeId {
        let id = self.nodes.push(Node { kind: NodeKind::Input(self.leaves.len()), ty });
        self.leaves.push((id, leaf));
        id
    }
}

impl Planner<'_> {
    /// Gives each array that has been asked for its recipe.
    pub fn fill_orders(&mut self) {
        while let Some(order) = self.orders.pop() {
            let name = order.home.and_then(|home| match &self.homes.all[home].origin {
                Origin::Computed(name) => name.clone(),
                Origin::Input(_) | Origin::States(_) => None,
            });
            let mut operands = Operands::default();
            let source = match self.are_constant(&order.elements) {
                true => Source::Table(self.program.lists.push(order.elements.clone())),
                false => self
                    .window(&order, &mut operands)
                    .unwrap_or_else(|| self.fill(&order, &mut operands)),
            };
            self.program.authors[order.node] =
                order.elements.iter().max().and_then(|&id| self.original.authors[id]);
            self.define(order.node, Recipe { name, source }, operands.list, order.reader);
        }
    }

    fn fill(
        &mut self,
        Order { elements, home, reader, .. }: &Order,
        operands: &mut Operands,
    ) -> Source {
        let shaped = elements.iter().enumerate().filter_map(|(index, &id)| {
            let node = self.original.nodes[id];
            let is_left_at_zero =
                node.constant().map_or(!self.live[id], |word| word == 0 && node.ty != Scalar::Text);
            let is_own = self.homes.of[id].map(|(own, _)| own) == *home;
            let shape = if is_own { self.homes.shapes[id] } else { self.homes.outer_shape(id) };
            (!is_left_at_zero).then_some((shape, index))
        });
        let (mut loops, mut singles) = (Vec::new(), Vec::new());
        for group in grouped(shaped) {
            let column = Vec::from_iter(group.iter().map(|&index| elements[index]));
            let (nodes, leaves, known) = Default::default();
            let mut draft = Draft { home: *home, reader: *reader, operands, nodes, leaves, known };
            if group.len() >= FEWEST_ROUNDS && self.column(&mut draft, column.clone(), 0).is_some()
            {
                loops.push(finished(draft.nodes, draft.leaves, group));
                self.note_looped(&column, *home);
            } else {
                singles.extend(
                    group.into_iter().zip(column).map(|(index, id)| (index, operands.place(id))),
                );
            }
        }
        singles.order();
        Source::Filled { length: elements.len(), loops, singles }
    }

    /// Adds the node for `column`, which lies `depth` operations below the elements.
    fn column(
        &mut self,
        draft: &mut Draft<'_>,
        column: Vec<NodeId>,
        depth: usize,
    ) -> Option<NodeId> {
        if let Some(&known) = draft.known.get(&column) {
            return Some(known);
        }
        if draft.nodes.len() + depth > LARGEST_BODY {
            return None;
        }
        let (first, reader) = (self.original.nodes[column[0]], draft.reader);
        let home = self.homes.of[column[0]].map(|(home, _)| home);
        let id = if are_all_same(&column) {
            match first.kind {
                NodeKind::Constant(_) | NodeKind::Clock(_) => draft.nodes.push(first),
                _ => {
                    let leaf = Leaf::Shared(draft.operands.place(column[0]));
                    draft.leaf(leaf, first.ty)
                }
            }
        } else if let Some(counter) = self.counter(&column) {
            draft.leaf(Leaf::Counter(counter), first.ty)
        } else if home.is_some() && (depth > 0 || home != draft.home) {
            // A plain copy may be of an array that ends with the same node.
            let reader = Reader { rank: reader.rank + usize::from(depth == 0), ..reader };
            let (home, indices) = self.common_home(&column, reader)?;
            let array = Array::Operand(draft.operands.place(self.home(home)));
            draft.leaf(Leaf::Element(array, Position::Listed(indices)), first.ty)
        } else if first.kind.is_leaf() || region_of(self.original, column[0]) != reader.region {
            let reader = Reader { region: region_of(self.original, column[0]), ..reader };
            let (array, indices) = self.somewhere(&column, reader, draft.operands);
            draft.leaf(Leaf::Element(array, Position::Listed(indices)), first.ty)
        } else {
            self.operation(draft, &column, depth)?
        };
        draft.known.insert(column, id);
        Some(id)
    }

    fn operation(
        &mut self,
        draft: &mut Draft<'_>,
        column: &[NodeId],
        depth: usize,
    ) -> Option<NodeId> {
        let (original, first) = (self.original, self.original.nodes[column[0]]);
        if let NodeKind::Reduce(..) = first.kind {
            let terms = self.terms(column, draft.reader, draft.operands)?;
            return Some(draft.leaf(Leaf::Reduced(terms), first.ty));
        }
        let mut operands = Vec::new();
        for which in 0..first.kind.direct_operands().count() {
            let of = |&id: &NodeId| original.nodes[id].kind.direct_operands().nth(which);
            operands.push(self.column(draft, column.iter().filter_map(of).collect(), depth + 1)?);
        }
        let kind = match first.kind {
            NodeKind::Pick(_, list) if !self.are_constant(&original.lists[list]) => {
                let array = self.exactly(&original.lists[list], draft.reader);
                let whole = Leaf::Whole(draft.operands.place(array));
                NodeKind::Load(draft.leaf(whole, first.ty), operands[0])
            }
            kind => {
                let mut operands = operands.into_iter();
                kind.map_operands(|_| operands.next().unwrap_or_default())
            }
        };
        Some(draft.nodes.push(Node { kind, ..first }))
    }

    /// The values of a column of constants, if they are small `int`s that go in even steps.
    fn counter(&self, column: &[NodeId]) -> Option<Position> {
        let value = |&id: &NodeId| {
            let node = self.original.nodes[id];
            node.constant()
                .filter(|&word| node.ty == Scalar::Int && word < 1 << 15)
                .map(|word| word as usize)
        };
        let mut position = Position::Listed(column.iter().map(value).collect::<Option<_>>()?);
        let listed = position.clone();
        position.simplify(column.len());
        matches!(position, Position::Grid(..)).then_some(listed)
    }

    /// The terms of a column of reductions.
    pub fn terms(
        &mut self,
        column: &[NodeId],
        reader: Reader,
        operands: &mut Operands,
    ) -> Option<Terms> {
        let original = self.original;
        let lists = |&id: &NodeId| match original.nodes[id].kind {
            NodeKind::Reduce(reduction, a, b) => Some((reduction, [a, b])),
            _ => None,
        };
        let all: Vec<_> = column.iter().map(lists).collect::<Option<_>>()?;
        let (reduction, [first, _]) = all[0];
        let sides = if matches!(reduction, Reduction::Dot(..)) { 0..2 } else { 0..1 };
        let mut view = |side: usize| {
            let (mut numbers, mut elements) = (FxHashMap::<ListId, usize>::default(), Vec::new());
            let mut start = |list: ListId| {
                *numbers.entry(list).or_insert_with(|| {
                    elements.extend_from_slice(&original.lists[list]);
                    elements.len() - original.lists[list].len()
                })
            };
            let starts = Vec::from_iter(all.iter().map(|(_, lists)| start(lists[side])));
            self.view(&elements, starts, original.lists[first].len(), reader, operands)
        };
        Some(Terms {
            reduction: Some(reduction),
            count: original.lists[first].len(),
            views: sides.map(&mut view).collect(),
        })
    }

    /// For each round, the `count` of `elements` from its start on.
    pub fn view(
        &mut self,
        elements: &[NodeId],
        mut starts: Vec<usize>,
        count: usize,
        reader: Reader,
        operands: &mut Operands,
    ) -> View {
        let (array, indices) = self.somewhere(elements, reader, operands);
        let step = distance(indices[0], indices[1]);
        let is_even =
            |list: &[usize]| list.windows(2).all(|pair| distance(pair[0], pair[1]) == step);
        let step = if indices.chunks(count).all(is_even) {
            starts.iter_mut().for_each(|start| *start = indices[*start]);
            Step::Even(step)
        } else {
            Step::Listed(indices)
        };
        let start = if let [only] = starts[..] {
            Position::Grid(only, [0; 2])
        } else {
            Position::Listed(starts)
        };
        View { array, start, step }
    }
}

/// The loop that puts the last of `nodes` at each of `targets`.
fn finished(nodes: Nodes, mut leaves: Vec<(NodeId, Leaf)>, targets: Vec<usize>) -> Lanes {
    let (rounds, mut target) = (targets.len(), Position::Listed(targets));
    let mut positions = Vec::from_iter(
        leaves.iter_mut().flat_map(|(_, leaf)| leaf.positions()).chain([&mut target]),
    );
    let columns = positions.iter().find_map(|position| position.row_length()).unwrap_or(rounds);
    positions.iter_mut().for_each(|position| position.simplify(columns));
    Lanes { rows: rounds / columns, columns, target, nodes, leaves }
}

//! Which array each node is an element of, and which nodes are computed alike.

use std::collections::BTreeMap;
use std::sync::Arc;

use hwml_model::design::{SignalId, Type};
use hwml_model::ids::{Id, IdVec, id};
use hwml_model::op::Scalar;
use hwml_model::program::{ListId, Node, NodeId, NodeKind, Program, RegionId, StateId, WHOLE};
use hwml_model::reduction::LONG;
use hwml_model::sorting::Sorting;
use rustc_hash::FxHashMap;

use crate::ports::is_long_port;

id! {
    /// A position in [`Homes::all`].
    pub struct HomeId;
}

/// An array that generated code can keep in a variable.
pub struct Home {
    pub elements: Arc<[NodeId]>,
    pub origin: Origin,
    pub region: RegionId,
    /// See [`rank`].
    pub rank: usize,
}

#[derive(Clone)]
pub enum Origin {
    Input(SignalId),
    States(Vec<StateId>),
    /// With its signal's path, if it is a signal.
    Computed(Option<String>),
}

/// Two nodes with one shape are the same operations on the same scalars, on constants, and on
/// elements of the same arrays.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    Element(HomeId),
    Constant(Scalar),
    Only(NodeId),
    /// Its operands are the numbers of their shapes.
    Operation(Node, RegionId),
}

pub struct Homes {
    pub all: IdVec<HomeId, Home>,
    /// The first array that has each node, and where.
    pub of: IdVec<NodeId, Option<(HomeId, usize)>>,
    /// The shape of each node within its own array.
    pub shapes: IdVec<NodeId, Shape>,
}

/// An array counts as standing after the last of its elements. Only what stands later still may read
/// it, and so no two arrays wait for each other.
pub fn rank(program: &Program, elements: &[NodeId]) -> usize {
    let varying = elements.iter().filter(|&&id| program.nodes[id].constant().is_none());
    varying.map(|id| id.index() + 1).max().unwrap_or(0)
}

/// Where the value of `id` changes. That of a faster scope's state does within the scope's loop.
pub fn region_of(program: &Program, id: NodeId) -> RegionId {
    match program.nodes[id].kind {
        NodeKind::Prev(state) => program.states[state].home,
        _ => program.node_regions[id],
    }
}

impl Homes {
    pub fn new(program: &Program, live: &IdVec<NodeId, bool>) -> Self {
        let mut all = IdVec::from_iter(
            inputs(program).chain(states(program, live)).chain(computed(program, live)),
        );
        all.order_by_key(|home| home.rank);
        let mut of = program.nodes.parallel(None);
        for (id, home) in all.entries() {
            for (index, &element) in home.elements.iter().enumerate() {
                if program.nodes[element].constant().is_none()
                    && region_of(program, element) == home.region
                {
                    of[element].get_or_insert((id, index));
                }
            }
        }
        let mut homes = Self { all, of, shapes: IdVec::with_capacity(program.nodes.len()) };
        homes.find_shapes(program, live);
        homes
    }

    /// The shape of `id` to those that read it.
    pub fn outer_shape(&self, id: NodeId) -> Shape {
        self.of[id].map_or(self.shapes[id], |(home, _)| Shape::Element(home))
    }

    fn find_shapes(&mut self, program: &Program, live: &IdVec<NodeId, bool>) {
        let mut numbers: FxHashMap<Shape, NodeId> = FxHashMap::default();
        for (id, &node) in program.nodes.entries() {
            let kind = match node.kind {
                NodeKind::Constant(_) => {
                    self.shapes.push(Shape::Constant(node.ty));
                    continue;
                }
                kind if kind.is_leaf() || !live[id] || matches!(kind, NodeKind::Store(..)) => {
                    self.shapes.push(Shape::Only(id));
                    continue;
                }
                // Any lists of one length will do.
                NodeKind::Reduce(reduction, list, _) => {
                    let length = ListId::new(program.lists[list].len());
                    NodeKind::Reduce(reduction, length, length)
                }
                kind => kind.map_operands(|operand| {
                    let next = NodeId::new(numbers.len());
                    *numbers.entry(self.outer_shape(operand)).or_insert(next)
                }),
            };
            self.shapes.push(Shape::Operation(Node { kind, ..node }, program.node_regions[id]));
        }
    }
}

fn inputs(program: &Program) -> impl Iterator<Item = Home> {
    let slots = program.nodes.entries().filter_map(|(id, node)| match node.kind {
        NodeKind::Input(slot) => Some((slot, id)),
        _ => None,
    });
    let slots: FxHashMap<usize, NodeId> = slots.collect();
    let long =
        program.inputs.iter().filter(|input| is_long_port(&program.signals[input.signal].ty));
    long.filter_map(move |input| {
        let elements =
            input.slots.clone().map(|slot| slots.get(&slot).copied()).collect::<Option<_>>()?;
        Some(Home { elements, origin: Origin::Input(input.signal), region: WHOLE, rank: 0 })
    })
}

/// The many states that one signal keeps for one purpose.
fn states(program: &Program, live: &IdVec<NodeId, bool>) -> impl Iterator<Item = Home> {
    let mut groups: BTreeMap<_, Vec<StateId>> = BTreeMap::new();
    for (id, state) in program.states.entries() {
        let ty = program.nodes[state.read].ty;
        if live[state.read]
            && state.ring.is_none()
            && state.settable.is_none()
            && ty != Scalar::Text
        {
            groups.entry((state.signal, state.purpose, state.home, ty)).or_default().push(id);
        }
    }
    groups.into_iter().filter(|(_, states)| states.len() >= LONG).map(
        |((_, _, region, _), states)| {
            let elements = states.iter().map(|&state| program.states[state].read).collect();
            Home { elements, origin: Origin::States(states), region, rank: 0 }
        },
    )
}

/// The signals that are arrays, and the arrays within formulas that are read as a whole.
fn computed<'p>(program: &'p Program, live: &'p IdVec<NodeId, bool>) -> impl Iterator<Item = Home> {
    let is_array =
        |ty: &Type| ty.size() > 1 && ty.innermost().scalar().is_some_and(|ty| ty != Scalar::Text);
    let signals =
        program.signals.iter().filter(move |signal| signal.is_evaluated && is_array(&signal.ty));
    let named = signals.flat_map(|signal| {
        [&signal.computed, &signal.parts].map(|parts| (parts, Some(&signal.path)))
    });
    named.chain(program.arrays.iter().map(|array| (array, None))).filter_map(|(elements, name)| {
        let last = elements
            .iter()
            .copied()
            .filter(|&id| live[id] && program.nodes[id].constant().is_none())
            .max()?;
        let origin = Origin::Computed(name.cloned());
        Some(Home {
            elements: elements.clone(),
            origin,
            region: region_of(program, last),
            rank: last.index() + 1,
        })
    })
}

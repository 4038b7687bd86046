//! How generated code computes each `Loop` node. Operands are named by their place in its list.

use hwml_model::design::SignalId;
use hwml_model::program::{ListId, NodeId, Nodes, StateId};
use hwml_model::reduction::Reduction;
use rustc_hash::{FxHashMap, FxHashSet};

use super::position::Position;

/// What a program with arrays needs beside its nodes.
#[derive(Default)]
pub struct Recipes {
    /// For each `Loop`, by its list.
    pub of_loops: FxHashMap<ListId, Recipe>,
    /// For each state that is an array, the constants that it starts at.
    pub first_values: FxHashMap<StateId, ListId>,
    /// For each node whose value is an array. The node's type is that of an element.
    pub lengths: FxHashMap<NodeId, usize>,
    /// The positions of the checks that cannot fail unless another does, where only loops show that.
    pub implied_checks: FxHashSet<usize>,
}

pub struct Recipe {
    /// What to call the value, if it is a signal's.
    pub name: Option<String>,
    pub source: Source,
}

pub enum Source {
    /// The elements of an input, row by row.
    Input(SignalId),
    /// A list of constants.
    Table(ListId),
    /// An array that some loops fill, and then some operands, each at its index. The rest is zero.
    Filled { length: usize, loops: Vec<Lanes>, singles: Vec<(usize, usize)> },
    /// The newest values of a ring, read where they are. The first two operands are a position and the value
    /// to store there first, in place of the ring's own `Store`.
    Window { ring: StateId, length: usize },
    /// No array, but one scalar.
    Reduced(Terms),
}

/// One loop, which computes an element in each round.
pub struct Lanes {
    pub rows: usize,
    pub columns: usize,
    pub target: Position,
    /// The body, whose last node is the element. Each `Input` in it is one of `leaves`.
    pub nodes: Nodes,
    pub leaves: Vec<(NodeId, Leaf)>,
}

pub enum Leaf {
    /// An operand that all rounds share.
    Shared(usize),
    /// An operand that is an array, and is indexed by a value.
    Whole(usize),
    Element(Array, Position),
    /// The position itself, as an `int`.
    Counter(Position),
    Reduced(Terms),
}

#[derive(Clone, Copy)]
pub enum Array {
    Operand(usize),
    Table(ListId),
}

/// A reduction over `count` elements of one view or two. Without one, it is whether any element is NaN.
pub struct Terms {
    pub reduction: Option<Reduction>,
    pub count: usize,
    pub views: Vec<View>,
}

/// Some elements of an array, for each round of a loop.
pub struct View {
    pub array: Array,
    pub start: Position,
    pub step: Step,
}

pub enum Step {
    /// The first element is at `start`, and each next one so far on.
    Even(isize),
    /// The indices are in this table, from `start` on.
    Listed(Vec<usize>),
}

impl Leaf {
    pub fn positions(&mut self) -> Vec<&mut Position> {
        match self {
            Self::Shared(_) | Self::Whole(_) => Vec::new(),
            Self::Element(_, position) | Self::Counter(position) => vec![position],
            Self::Reduced(terms) => terms.views.iter_mut().map(|view| &mut view.start).collect(),
        }
    }

    fn tables(&self) -> Vec<ListId> {
        match self {
            Self::Element(Array::Table(list), _) => vec![*list],
            Self::Reduced(terms) => terms.tables().collect(),
            Self::Shared(_) | Self::Whole(_) | Self::Element(..) | Self::Counter(_) => Vec::new(),
        }
    }
}

impl Terms {
    fn tables(&self) -> impl Iterator<Item = ListId> {
        self.views.iter().filter_map(|view| match view.array {
            Array::Table(list) => Some(list),
            Array::Operand(_) => None,
        })
    }
}

impl Source {
    /// The lists of constants that it reads.
    pub fn tables(&self) -> Vec<ListId> {
        match self {
            Self::Input(_) | Self::Window { .. } => Vec::new(),
            Self::Table(list) => vec![*list],
            Self::Reduced(terms) => terms.tables().collect(),
            Self::Filled { loops, .. } => {
                let of_leaves = loops
                    .iter()
                    .flat_map(|lanes| &lanes.leaves)
                    .flat_map(|(_, leaf)| leaf.tables());
                let of_nodes =
                    loops.iter().flat_map(|lanes| &lanes.nodes).flat_map(|node| node.kind.tables());
                of_leaves.chain(of_nodes).collect()
            }
        }
    }

    /// About how many operations are written for it.
    pub fn size(&self) -> usize {
        match self {
            Self::Filled { loops, singles, .. } => {
                singles.len() + loops.iter().map(|lanes| lanes.nodes.len()).sum::<usize>()
            }
            Self::Input(_) | Self::Table(_) | Self::Window { .. } | Self::Reduced(_) => 1,
        }
    }
}

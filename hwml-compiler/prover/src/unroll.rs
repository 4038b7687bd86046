//! Copies the nodes that an assertion depends on once for each of a few consecutive ticks, so that
//! a proof by induction can relate one tick to the next.

use std::collections::VecDeque;

use hwml_model::ids::{Id, IdVec};
use hwml_model::program::{Clock, ListId, Lists, Node, NodeId, NodeKind, Nodes, Program, WHOLE};
use hwml_model::sorting::Sorting;
use hwml_rt::interval::Ints;
use rustc_hash::FxHashMap;

use super::interval::{Interval, Intervals};

/// Which ticks are laid out. Ticks that fault change no state, and are not counted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    /// How many ticks come before the one in question.
    pub earlier: usize,
    /// Whether the oldest of them is the first of a run.
    pub from_start: bool,
    /// Whether no tick can fault, so that the first of a run is tick 0.
    pub faultless: bool,
    /// The most nodes that are followed. Those further from the assertion are only their intervals.
    pub reach: usize,
}

/// A node of the program, so many ticks ago.
pub(super) type Moment = (NodeId, usize);

/// The nodes of several ticks as one graph. Only the oldest tick still reads `prev`.
pub(super) struct Unrolled {
    pub nodes: Nodes,
    pub lists: Lists,
    pub values: Intervals,
    /// What each node stands for.
    pub moments: IdVec<NodeId, Moment>,
    /// The nodes of the moments asked for.
    pub roots: Vec<NodeId>,
}

impl Unrolled {
    /// `values` are those of the program's nodes on every tick.
    pub fn new(program: &Program, values: &Intervals, window: Window, roots: &[Moment]) -> Self {
        let resolve = |moment: Moment| source(program, window, moment);
        let mut places: FxHashMap<Moment, NodeId> = FxHashMap::default();
        let mut moments: Vec<(Moment, bool)> = Vec::new();
        let mut pending: VecDeque<Moment> = roots.iter().copied().map(resolve).collect();
        while let Some(moment @ (id, age)) = pending.pop_front() {
            if places.insert(moment, NodeId::default()).is_some() {
                continue;
            }
            let operands = program.nodes[id].all_operands(&program.lists);
            // A ring's slots are known only by their interval.
            let is_ring =
                matches!(program.nodes[id].kind, NodeKind::Load(..) | NodeKind::Store(..));
            let followed = !is_ring
                && moments.len() + pending.len() + operands.clone().count() <= window.reach;
            moments.push((moment, followed));
            if followed {
                pending.extend(operands.map(|operand| resolve((operand, age))));
            }
        }
        moments.order_by_key(|&((id, age), _)| (std::cmp::Reverse(age), id));
        places.extend(moments.iter().map(|&(moment, _)| moment).zip((0..).map(NodeId::new)));

        let mut lists = Lists::default();
        let mut copy = |&((id, age), followed): &(Moment, bool)| {
            let place = |operand: NodeId| places[&resolve((operand, age))];
            let mut list =
                |list: ListId| lists.push(program.lists[list].iter().copied().map(place).collect());
            let node = program.nodes[id];
            let kind = match node.kind {
                NodeKind::Constant(_) => node.kind,
                _ if !followed => NodeKind::Input(0),
                NodeKind::Load(..) | NodeKind::Store(..) | NodeKind::Loop(_) => NodeKind::Input(0),
                NodeKind::Unary(..) | NodeKind::Binary(..) | NodeKind::Select(..) => {
                    node.kind.map_operands(place)
                }
                NodeKind::Pick(index, items) => NodeKind::Pick(place(index), list(items)),
                NodeKind::Interp(x, xs, ys) => NodeKind::Interp(place(x), list(xs), list(ys)),
                NodeKind::Reduce(reduction, a, b) => NodeKind::Reduce(reduction, list(a), list(b)),
                leaf @ (NodeKind::Input(_) | NodeKind::Prev(_) | NodeKind::Clock(_)) => leaf,
            };
            Node { kind, ..node }
        };
        let nodes = moments.iter().map(&mut copy).collect();
        let value = |&((id, age), _): &(Moment, bool)| match program.nodes[id].kind {
            NodeKind::Clock(Clock::Tick) => {
                let least = (window.earlier - age) as i64;
                let most = if window.from_start && window.faultless { least } else { i64::MAX };
                values[id].meet(Interval::Int(Ints::new(least, most)))
            }
            _ => values[id],
        };
        Self {
            nodes,
            lists,
            values: moments.iter().map(value).collect(),
            roots: roots.iter().map(|&root| places[&resolve(root)]).collect(),
            moments: moments.into_iter().map(|(moment, _)| moment).collect(),
        }
    }
}

/// Follows `prev` back to the node that gave it its value, as far as the window reaches.
fn source(program: &Program, window: Window, (mut id, mut age): Moment) -> Moment {
    loop {
        match program.nodes[id].kind {
            // The application, or the runs of a faster scope, change these between one tick and the next.
            NodeKind::Prev(state)
                if program.states[state].settable.is_some()
                    || program.states[state].home != WHOLE =>
            {
                return (id, age);
            }
            NodeKind::Prev(state) if age < window.earlier => {
                (id, age) = (program.states[state].next, age + 1)
            }
            NodeKind::Prev(state) if window.from_start => id = program.states[state].initial,
            // One copy of a constant serves all ticks, and comes before them.
            NodeKind::Constant(_) => return (id, window.earlier + 1),
            _ => return (id, age),
        }
    }
}

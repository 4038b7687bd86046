//! Finds scopes that compute the same formulas, so that one loop can serve them all.
//!
//! Each such scope is a *lane* of the loop. A lane computes what it needs directly from the state,
//! the inputs and the values that all lanes share. If it reads a neighbour's value, it computes
//! that value again. So no lane waits for another, and the optimizer can vectorize the loop.

use hwml_model::design::{ROOT, ScopeId};
use hwml_model::ids::{Id, IdVec};
use hwml_model::program::{Node, NodeId, NodeKind, Nodes, RegionKind, StateId, WHOLE};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Tick;
use crate::alike::{are_all_same, grouped};

/// Fewer lanes than this are as well off in straight lines.
const FEWEST_LANES: usize = 8;
/// How much more a loop may compute than straight lines would, since neighbours share nothing.
const MOST_REPETITION: usize = 2;

/// Something that a tick must do with a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Duty {
    /// A position in the program's checks.
    Check(usize),
    /// A position in the program's ranges.
    Range(usize),
    /// Keeping a state's next value.
    Store(StateId),
    /// A scalar of the outputs, counted through all of them.
    Output(usize),
}

impl Duty {
    /// Its position among those of its kind.
    pub fn index(self) -> usize {
        match self {
            Self::Check(index) | Self::Range(index) | Self::Output(index) => index,
            Self::Store(state) => state.index(),
        }
    }
}

/// One loop.
pub(super) struct Roll {
    /// The first lane's scope.
    pub scope: ScopeId,
    pub lanes: usize,
    /// The body. Its `Input`s are what it does not compute, by their own position here.
    pub nodes: Nodes,
    /// For each of those, the program's node in each lane.
    pub columns: IdVec<NodeId, Vec<NodeId>>,
    /// A node of the body, and what each lane must do with it.
    pub duties: Vec<(NodeId, Vec<Duty>)>,
}

impl Roll {
    /// The nodes that the body reads and does not compute, each with its column.
    pub fn leaves(&self) -> impl Iterator<Item = (NodeId, &Vec<NodeId>)> {
        self.columns.entries().filter(|&(id, _)| matches!(self.nodes[id].kind, NodeKind::Input(_)))
    }

    /// The nodes that the body computes, each with its column.
    pub fn computed(&self) -> impl Iterator<Item = (NodeId, &Vec<NodeId>)> {
        self.columns.entries().filter(|&(id, _)| !self.nodes[id].kind.is_leaf())
    }
}

impl Tick<'_> {
    /// The loops that can take over some of `duties`, each of which is a scope's.
    pub(super) fn rolls(&self, duties: &[(ScopeId, Duty, NodeId)]) -> Vec<Roll> {
        // A repeated region must stay in one piece, and loops would take nodes out of it.
        if self
            .program
            .regions
            .iter()
            .any(|region| matches!(region.kind, RegionKind::Repeat { .. }))
        {
            return Vec::new();
        }
        let scopes = &self.program.scopes;
        let shapes = self.shapes();
        let mut within: IdVec<ScopeId, Vec<(Duty, NodeId)>> = scopes.parallel(Vec::new());
        for &(scope, duty, node) in duties {
            let around = std::iter::successors(Some(scope), |&scope| scopes[scope].parent);
            around
                .take_while(|&scope| scope != ROOT)
                .for_each(|scope| within[scope].push((duty, node)));
        }
        let shape = |(duty, node): &(Duty, NodeId)| (std::mem::discriminant(duty), shapes[*node]);
        let busy = within.entries().filter(|(_, duties)| !duties.is_empty());
        let families =
            grouped(busy.map(|(scope, duties)| (Vec::from_iter(duties.iter().map(shape)), scope)));

        // Scopes come before those inside them, so the outermost that repeats is rolled.
        let mut taken: FxHashSet<Duty> = FxHashSet::default();
        let mut rolls = Vec::new();
        for mut family in families.into_iter().filter(|family| family.len() >= FEWEST_LANES) {
            let mut claimed = FxHashSet::default();
            family.retain(|&scope| {
                let is_free = within[scope]
                    .iter()
                    .all(|(duty, _)| !taken.contains(duty) && !claimed.contains(duty));
                claimed.extend(within[scope].iter().map(|&(duty, _)| duty).filter(|_| is_free));
                is_free
            });
            let lanes: Vec<&[(Duty, NodeId)]> =
                family.iter().map(|&scope| within[scope].as_slice()).collect();
            if let Some(roll) =
                family.get(FEWEST_LANES - 1).and_then(|_| self.roll(family[0], &lanes))
            {
                taken.extend(claimed);
                rolls.push(roll);
            }
        }
        rolls
    }

    /// Whether the node `id` reads one fixed element of an array. A lane takes it as it takes an input.
    pub(super) fn is_element(&self, id: NodeId) -> bool {
        matches!(self.program.nodes[id].kind, NodeKind::Load(array, index)
            if self.recipes.lengths.contains_key(&array) && self.program.nodes[index].constant().is_some())
    }

    /// A number for each node that two share if they are the same operations on leaves of the
    /// same kinds, whichever constants, states and inputs those are.
    fn shapes(&self) -> IdVec<NodeId, usize> {
        let mut numbers = FxHashMap::default();
        let mut shapes = IdVec::with_capacity(self.program.nodes.len());
        for (id, node) in self.program.nodes.entries() {
            // A lane has no regions, rings or arrays, so what needs one shares its shape with nothing.
            let unique = NodeKind::Input(id.index() + 1);
            let kind = match node.kind {
                _ if self.program.node_regions[id] != WHOLE => unique,
                _ if self.recipes.lengths.contains_key(&id) => unique,
                _ if self.is_element(id) => NodeKind::Load(NodeId::default(), NodeId::default()),
                NodeKind::Load(..)
                | NodeKind::Store(..)
                | NodeKind::Reduce(..)
                | NodeKind::Loop(_) => unique,
                NodeKind::Constant(_) => NodeKind::Constant(0),
                NodeKind::Input(_) => NodeKind::Input(0),
                NodeKind::Prev(_) => NodeKind::Prev(StateId::default()),
                NodeKind::Pick(_, list) if !self.is_table(list) => unique,
                kind => kind.map_operands(|operand| NodeId::new(shapes[operand])),
            };
            let next = numbers.len();
            shapes.push(*numbers.entry(Node { kind, ..*node }).or_insert(next));
        }
        shapes
    }

    fn roll(&self, scope: ScopeId, lanes: &[&[(Duty, NodeId)]]) -> Option<Roll> {
        let nodes = &self.program.nodes;
        let mut roll = Roll {
            scope,
            lanes: lanes.len(),
            nodes: Nodes::default(),
            columns: IdVec::default(),
            duties: Vec::new(),
        };
        let mut known: FxHashMap<Vec<NodeId>, NodeId> = FxHashMap::default();
        let mut covered: FxHashSet<NodeId> = FxHashSet::default();
        let operand_column = |column: &[NodeId], which: usize| -> Vec<NodeId> {
            column.iter().filter_map(|&id| nodes[id].kind.direct_operands().nth(which)).collect()
        };

        let mut work = 0;
        for position in 0..lanes[0].len() {
            let root: Vec<NodeId> = lanes.iter().map(|lane| lane[position].1).collect();
            let mut pending = vec![root.clone()];
            while let Some(column) = pending.pop() {
                if known.contains_key(&column) {
                    continue;
                }
                let first = nodes[column[0]];
                let is_shared = are_all_same(&column);
                let count = if is_shared || self.is_element(column[0]) {
                    0
                } else {
                    first.kind.direct_operands().count()
                };
                let operands: Vec<Vec<NodeId>> =
                    (0..count).map(|which| operand_column(&column, which)).collect();
                if operands.iter().any(|operand| !known.contains_key(operand)) {
                    pending.push(column);
                    pending.extend(operands.into_iter().rev());
                    continue;
                }
                let mut operands = operands.iter().map(|operand| known[operand]);
                let kind = match first.kind {
                    NodeKind::Constant(_) | NodeKind::Clock(_) if is_shared => first.kind,
                    _ if count == 0 => NodeKind::Input(roll.nodes.len()),
                    kind => kind.map_operands(|_| operands.next().unwrap_or_default()),
                };
                if count > 0 {
                    covered.extend(&column);
                    work += column.len();
                }
                if roll.nodes.len() > super::MOST_IN_ONE_FUNCTION
                    || work > MOST_REPETITION * covered.len() + 16 * lanes.len()
                {
                    return None;
                }
                known.insert(column.clone(), roll.nodes.next_id());
                roll.nodes.push(Node { kind, ..first });
                roll.columns.push(column);
            }
            roll.duties.push((known[&root], lanes.iter().map(|lane| lane[position].0).collect()));
        }
        Some(roll)
    }
}

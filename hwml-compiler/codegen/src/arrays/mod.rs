//! Turns the scalars of long arrays back into arrays and loops, in a copy of the program.
//!
//! It works from what a tick must do back to its inputs. A long output, many states or checks of one
//! signal, and a reduction each ask for an array. Its loops ask for the arrays that they read, and for
//! scalars. What is still needed as a scalar stays one, and reads an element where it can.

mod homes;
mod lanes;
mod planner;
mod position;
mod recipe;
mod rewire;
mod window;

use hwml_rt::FaultKind;
use rustc_hash::FxHashSet;

pub(super) use position::Position;
pub(super) use recipe::{Array, Lanes, Leaf, Recipe, Recipes, Source, Step, Terms, View};

use hwml_model::design::SignalId;
use hwml_model::ids::{Id, IdVec};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Check, Node, NodeId, NodeKind, Program, RegionId, State, WHOLE};
use hwml_model::reduction::{LONG, Reduction};

use crate::alike::are_all_same;
use crate::ports::is_long_port;
use homes::{Homes, Origin};
use planner::{END, Operands, Planner, Reader};

/// The program with arrays, unless it has no long one. `outputs` are the signals of its `Outputs`.
pub(super) fn with_arrays(
    program: &Program,
    live: &IdVec<NodeId, bool>,
    outputs: &[SignalId],
) -> Option<(Program, Recipes)> {
    let reduces =
        |(id, node): (NodeId, &Node)| live[id] && matches!(node.kind, NodeKind::Reduce(..));
    let has_long_signal =
        program.signals.iter().any(|signal| signal.is_evaluated && signal.parts.len() >= LONG);
    if !has_long_signal && !program.nodes.entries().any(reduces) {
        return None;
    }
    let homes = Homes::new(program, live);
    let mut planner = Planner::new(program, live, &homes);
    planner.gather_states();
    planner.gather_checks();
    let shown = Vec::from_iter(outputs.iter().copied().chain(program.tested()));
    for &id in &shown {
        let signal = &program.signals[id];
        if is_long_port(&signal.ty) {
            planner.program.signals[id].parts = [planner.exactly(&signal.parts, END)].into();
        } else {
            signal.parts.iter().for_each(|&part| planner.need(part, END.rank));
        }
    }
    program.ranges.iter().for_each(|range| planner.need(range.outside, END.rank));
    for region in &program.regions {
        if let Some(control) = region.kind.control()
            && live[control]
        {
            planner.need(control, 0);
        }
    }
    planner.follow_scalars();
    Some(planner.rewired(&shown))
}

impl Planner<'_> {
    /// Makes one state of each group that is an array.
    fn gather_states(&mut self) {
        let (original, mut arrays) = (self.original, Vec::new());
        for (id, home) in self.homes.all.entries() {
            let Origin::States(states) = &home.origin else { continue };
            let (first, state) = (original.states[states[0]], self.program.states.next_id());
            let read = self.add(NodeKind::Prev(state), original.nodes[first.read].ty, WHOLE);
            self.program.states.push(State { read, ..first });
            let first_values = states.iter().map(|&state| original.states[state].initial).collect();
            self.recipes.first_values.insert(state, self.program.lists.push(first_values));
            self.of_homes[id] = Some(read);
            self.note_looped(&home.elements, Some(id));
            arrays.push((state, states));
        }
        for (state, parts) in arrays {
            let next = Vec::from_iter(parts.iter().map(|&part| original.states[part].next));
            let reader = Reader { region: self.program.states[state].home, ..END };
            self.program.states[state].next = self.exactly(&next, reader);
        }
        for state in original.states.iter().filter(|state| self.live[state.read]) {
            if !self.is_looped[state.read] {
                // A faster scope's own loop stores its states, so those must be nodes of that loop.
                self.need(state.next, if state.home == WHOLE { END.rank } else { 0 });
            }
        }
    }

    /// Makes one check of each long run of checks that give the same fault.
    fn gather_checks(&mut self) {
        let original = self.original;
        let fault = |check: &Check| -> (SignalId, FaultKind, Scalar) {
            (check.signal, check.kind, original.nodes[check.witness].ty)
        };
        self.program.checks.clear();
        let decisive = FxHashSet::from_iter(original.decisive_witnesses(&original.checks));
        for run in original.checks.chunk_by(|a, b| fault(a) == fault(b)) {
            for checks in run.chunks(if run.len() < LONG { 1 } else { run.len() }) {
                let witnesses = Vec::from_iter(checks.iter().map(|check| check.witness));
                if witnesses.iter().all(|witness| !decisive.contains(witness)) {
                    self.recipes.implied_checks.insert(self.program.checks.len());
                }
                let witness = match witnesses[..] {
                    [only] => {
                        self.need(only, END.rank);
                        only
                    }
                    _ => self.any_fails(witnesses, WHOLE),
                };
                self.program.checks.push(Check { witness, ..checks[0] });
            }
        }
    }

    /// A `bool` of `region` that tells whether any of `witnesses` fails.
    fn any_fails(&mut self, witnesses: Vec<NodeId>, region: RegionId) -> NodeId {
        let (nodes, reader) = (&self.original.nodes, Reader { region, ..END });
        let unwrapped = |&id: &NodeId| match nodes[id].kind {
            NodeKind::Select(runs, value, zero) if nodes[zero].constant() == Some(0) => {
                Some((runs, value))
            }
            NodeKind::Binary(Op::And, runs, value) => Some((runs, value)),
            _ => None,
        };
        // Those of a scope that does not always run are tested inside it.
        if let Some((conditions, values)) =
            witnesses.iter().map(unwrapped).collect::<Option<(Vec<_>, Vec<_>)>>()
            && are_all_same(&conditions)
            && let Some(inner) = self.conditional_region(conditions[0], region)
        {
            let inside = self.any_fails(values, inner);
            let node =
                self.add(NodeKind::Binary(Op::And, conditions[0], inside), Scalar::Bool, region);
            self.need(conditions[0], END.rank);
            self.readers.push((node, reader));
            return node;
        }
        let reduction = (nodes[witnesses[0]].ty == Scalar::Bool).then_some(Reduction::Fold(Op::Or));
        let (mut operands, count) = (Operands::default(), witnesses.len());
        let views = vec![self.view(&witnesses, vec![0], count, reader, &mut operands)];
        let node = self.add(NodeKind::Constant(0), Scalar::Bool, region);
        let source = Source::Reduced(Terms { reduction, count, views });
        self.define(node, Recipe { name: None, source }, operands.list, reader);
        node
    }

    /// Goes back through the old nodes, and asks for what those that are still needed read. By the time
    /// it reaches a node, every reader that could ask for that node's array has done so.
    fn follow_scalars(&mut self) {
        let original = self.original;
        for (id, node) in original.nodes.entries().rev() {
            self.fill_orders();
            let is_needed =
                self.first_readers[id].is_some_and(|rank| self.element(id, rank).is_none());
            if node.kind.is_leaf() {
                continue;
            }
            let reader = Reader { rank: id.index() + 1, region: original.node_regions[id] };
            let mut operands = Operands::default();
            match node.kind {
                _ if !is_needed => {
                    self.program.nodes[id].kind = NodeKind::Constant(0);
                    continue;
                }
                NodeKind::Pick(index, list)
                    if original.lists[list].len() >= LONG
                        && !self.are_constant(&original.lists[list]) =>
                {
                    self.program.nodes[id].kind =
                        NodeKind::Load(self.exactly(&original.lists[list], reader), index);
                }
                _ => {
                    if let Some(terms) = self.terms(&[id], reader, &mut operands) {
                        let recipe = Recipe { name: None, source: Source::Reduced(terms) };
                        self.define(id, recipe, operands.list, reader);
                        continue;
                    }
                }
            }
            for operand in Vec::from_iter(self.program.nodes[id].operands(&self.program.lists)) {
                self.need(operand, reader.rank);
            }
            self.readers.push((id, reader));
        }
    }
}

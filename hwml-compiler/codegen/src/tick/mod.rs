//! Writes the tick, `Model::evaluate`, and the state that it keeps.
//!
//! A tick computes all that can fault first, and checks afterwards. NaN spreads through arithmetic, so a
//! tick tests for it only where it could vanish or leave: in comparisons, state and outputs. After
//! a failed test, a cold path looks at the other values to name the signal where the fault began.

mod arrays;
mod blocks;
mod body;
mod checks;
mod deferred;
mod expression;
mod frame;
mod labels;
mod loops;
mod matches;
mod memory;
mod parts;
mod patterns;
mod rolling;
mod shortcuts;
mod single;
mod state;
mod steps;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hwml_model::design::{EnumType, SignalId};
use hwml_model::ids::IdVec;
use hwml_model::op::Scalar;
use hwml_model::program::{Check, Clock, ListId, NodeId, NodeKind, Program, StateId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::arrays::Recipes;
use super::decisions::Decisions;
use super::ports::{Port, is_long_port};
use super::writer::{Writer, fill, quoted};
use super::{Generator, decisions};

/// rustc takes more than linear time on a function, and crashes on a few thousand `let`s.
const MOST_IN_ONE_FUNCTION: usize = 1_200;

pub(super) struct Tick<'a> {
    generator: &'a Generator<'a>,
    /// The generator's program, or that with its long arrays as loops.
    program: &'a Program,
    recipes: &'a Recipes,
    live: IdVec<NodeId, bool>,
    /// What a node is called.
    labels: FxHashMap<NodeId, String>,
    /// The expression for each slot of the inputs.
    slots: Vec<String>,
    /// For each long input, its elements, and the expression that makes a number of one called `value`.
    long_inputs: FxHashMap<SignalId, (String, String)>,
    /// The slots that are values of an enum, which a tick in several parts reads as numbers.
    enum_slots: FxHashSet<usize>,
    /// [`Program::enums`].
    enums: FxHashMap<NodeId, &'a Arc<EnumType>>,
    /// The field of `Model` that holds each live ring.
    rings: BTreeMap<StateId, String>,
    /// The rings that are kept twice in a row, for a window. That window stores their values.
    windowed: FxHashSet<StateId>,
    /// The live nodes that take a statement.
    computed: Vec<NodeId>,
}

impl<'a> Tick<'a> {
    /// `live` marks the nodes of the generator's program. `arrays` is that with its long arrays as loops.
    pub fn new(
        generator: &'a Generator<'a>,
        live: IdVec<NodeId, bool>,
        arrays: Option<&'a Program>,
        recipes: &'a Recipes,
    ) -> Self {
        let (decisions, program) =
            (decisions::by_slot(generator.program, &live), arrays.unwrap_or(generator.program));
        let mut tick = Self {
            generator,
            program,
            recipes,
            live: arrays.map_or(live, Program::live_nodes),
            labels: FxHashMap::default(),
            slots: Vec::new(),
            long_inputs: FxHashMap::default(),
            enum_slots: FxHashSet::default(),
            enums: program.enums(),
            rings: BTreeMap::new(),
            windowed: FxHashSet::default(),
            computed: Vec::new(),
        };
        tick.computed =
            program.nodes.ids().filter(|&id| tick.live[id] && is_computed(program, id)).collect();
        tick.read_inputs(decisions);
        tick.name_rings();
        tick.label_nodes();
        tick
    }

    fn read_inputs(&mut self, mut decisions: FxHashMap<usize, Decisions>) {
        let (generator, program) = (self.generator, self.generator.program);
        for (port, input) in generator.inputs.iter().zip(&program.inputs) {
            let mut of_slot = |(slot, &default): (usize, &Option<NodeId>)| {
                let declared = port.signal.range.into_iter().flatten().chain([default]).flatten();
                let mut own = decisions.remove(&slot).unwrap_or_default();
                own.thresholds.extend(declared.filter_map(|mark| program.number(mark)));
                own
            };
            let mut each =
                Vec::from_iter(input.slots.clone().zip(&input.defaults).map(&mut of_slot));
            let leaves = port.leaves();
            // One loop converts all elements of a long input, so each gets the care that any needs.
            let shared = is_long_port(&port.signal.ty).then(|| {
                let value = generator.inward_for(
                    leaves[0].ty,
                    leaves[0].unit,
                    "$value".to_owned(),
                    Decisions::of_all(&mut each),
                );
                let all = port.flattened("inputs", "");
                self.long_inputs.insert(port.id, (all, fill(&value, &[("value", "value")])));
                value
            });
            for (leaf, own) in leaves.into_iter().zip(each) {
                let place = format!("inputs.{}", leaf.access);
                self.enum_slots.extend(leaf.choices.map(|_| self.slots.len()));
                self.slots.push(match &shared {
                    Some(value) => fill(value, &[("value", &place)]),
                    None => generator.inward_for(leaf.ty, leaf.unit, place, own),
                });
            }
        }
    }

    /// The nodes of each of the generator's outputs. A long array is one node.
    fn outputs(&self) -> impl Iterator<Item = (&'a Port<'a>, &'a [NodeId])> + Clone {
        self.generator.outputs.iter().map(|port| (port, &*self.program.signals[port.id].parts))
    }

    /// About how many operations are written for the node `id`.
    fn size(&self, id: NodeId) -> usize {
        match self.program.nodes[id].kind {
            NodeKind::Loop(list) => self.recipes.of_loops[&list].source.size().max(1),
            _ => 1,
        }
    }

    pub fn reads_time(&self) -> bool {
        self.program
            .nodes
            .iter()
            .zip(&self.live)
            .any(|(node, &live)| live && node.kind == NodeKind::Clock(Clock::Time))
    }

    fn is_one_function(&self) -> bool {
        let outputs: usize = self.outputs().map(|(_, parts)| parts.len()).sum();
        let operations: usize = self.computed.iter().map(|&id| self.size(id)).sum();
        operations + outputs + self.live_states().count() <= MOST_IN_ONE_FUNCTION
    }

    /// Writes `evaluate`, closes the `impl Model` that is open, and adds what `evaluate` needs.
    /// Returns what [`Self::settable`] does.
    pub fn write(&self, code: &mut Writer) -> BTreeMap<StateId, String> {
        let program = self.program;
        let settable =
            if self.is_one_function() { self.write_single(code) } else { self.write_parts(code) };

        let site = |check: &Check| {
            format!(
                "rt::Site({}, rt::FaultKind::{:?})",
                quoted(&program.signals[check.signal].path),
                check.kind
            )
        };
        code.line("// Where a tick can fault, in the order in which it would.");
        code.block(
            &format!("static SITES: [rt::Site; {}] = [", program.checks.len()),
            program.checks.iter().map(site),
            "];",
        );
        code.line("");
        self.write_tables(code);
        settable
    }

    /// The first line of `evaluate`, or of a function like it.
    fn signature(&self, name: &str) -> String {
        let real = self.generator.scalar_type(Scalar::Real);
        format!(
            "fn {name}(&mut self, inputs: &Inputs, now: rt::Now<{real}>) -> ::core::result::Result<Outputs, hwml::Fault> {{"
        )
    }

    fn write_tables(&self, code: &mut Writer) {
        let read_by = |&id: &NodeId| match self.program.nodes[id].kind {
            NodeKind::Loop(list) => self.recipes.of_loops[&list].source.tables(),
            kind => kind.tables().collect(),
        };
        let lists: BTreeSet<ListId> = self.computed.iter().flat_map(read_by).collect();
        for list in lists.into_iter().filter(|&list| self.is_table(list)) {
            self.write_table(code, &body::table_name(list), &self.program.lists[list]);
            code.line("");
        }
    }

    /// A constant node, in a place that fixes its type.
    fn constant(&self, id: NodeId) -> String {
        self.generator.constant(self.program.nodes[id])
    }

    fn is_table(&self, list: ListId) -> bool {
        self.program.lists[list].iter().all(|&item| self.program.nodes[item].constant().is_some())
    }

    /// A `static` array of constant nodes, of which there is at least one.
    fn write_table(&self, code: &mut Writer, name: &str, items: &[NodeId]) {
        let ty = self.generator.scalar_type(self.program.nodes[items[0]].ty);
        code.list(
            &format!("static {name}: [{ty}; {}] = [", items.len()),
            items.iter().map(|&item| self.constant(item)),
            "];",
        );
    }
}

/// Whether a node takes a statement. The others can be named wherever they are needed.
fn is_computed(program: &Program, id: NodeId) -> bool {
    !matches!(
        program.nodes[id].kind,
        NodeKind::Constant(_) | NodeKind::Prev(_) | NodeKind::Clock(_)
    )
}

//! Writes the tick, `Model::evaluate`, and the state that it keeps.
//!
//! A tick computes everything first, and checks afterwards. NaN spreads through arithmetic, so a
//! tick tests for it only where it could vanish or leave: in comparisons, state and outputs. After
//! a failed test, a cold path looks at the other values to name the signal where the fault began.

mod blocks;
mod body;
mod deferred;
mod expression;
mod labels;
mod loops;
mod matches;
mod memory;
mod parts;
mod rolling;
mod single;
mod steps;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::writer::{Writer, quoted};
use super::{Generator, decisions};
use crate::design::EnumType;
use crate::ids::IdVec;
use crate::program::Clock;
use crate::program::StateId;
use crate::program::{ListId, NodeId, NodeKind, Program};
use std::sync::Arc;

/// rustc takes more than linear time on a function, and crashes on a few thousand `let`s.
const MOST_IN_ONE_FUNCTION: usize = 1_200;

pub(super) struct Tick<'a> {
    generator: &'a Generator<'a>,
    program: &'a Program,
    live: IdVec<NodeId, bool>,
    /// What a node is called.
    labels: FxHashMap<NodeId, String>,
    /// The expression for each slot of the inputs.
    slots: Vec<String>,
    /// The slots that are values of an enum, which a tick in several parts reads as numbers.
    enum_slots: FxHashSet<usize>,
    /// [`Program::enums`].
    enums: FxHashMap<NodeId, &'a Arc<EnumType>>,
    /// The field of `Model` that holds each live ring.
    rings: BTreeMap<StateId, String>,
}

impl<'a> Tick<'a> {
    pub fn new(generator: &'a Generator<'a>) -> Self {
        let program = generator.program;
        let live = program.live_nodes();
        let mut enum_slots = FxHashSet::default();
        let (mut slots, mut decisions) = (Vec::new(), decisions::by_slot(program, &live));
        for (port, input) in generator.inputs.iter().zip(&program.inputs) {
            for (leaf, &default) in port.leaves().into_iter().zip(&input.defaults) {
                let declared = port.signal.range.into_iter().flatten().chain([default]).flatten();
                let mut own = decisions.remove(&slots.len()).unwrap_or_default();
                own.thresholds.extend(declared.filter_map(|mark| program.number(mark)));
                enum_slots.extend(leaf.choices.map(|_| slots.len()));
                slots.push(generator.inward_for(
                    leaf.ty,
                    leaf.unit,
                    format!("inputs.{}", leaf.access),
                    own,
                ));
            }
        }
        let mut tick = Self {
            generator,
            program,
            live,
            labels: FxHashMap::default(),
            slots,
            enum_slots,
            enums: program.enums(),
            rings: BTreeMap::new(),
        };
        tick.name_rings();
        tick.label_nodes();
        tick
    }

    pub fn reads_time(&self) -> bool {
        self.program
            .nodes
            .iter()
            .zip(&self.live)
            .any(|(node, &live)| live && node.kind == NodeKind::Clock(Clock::Time))
    }

    /// The states that some live node reads, rings aside.
    fn live_states(&self) -> impl Iterator<Item = StateId> {
        self.program.states.ids().filter(|&index| {
            self.live[self.program.states[index].read] && self.program.states[index].ring.is_none()
        })
    }

    /// The field of `Model` for each state that the application can reach, given its `place` in `ModelState`.
    fn settable(&self, place: impl Fn(StateId) -> String) -> BTreeMap<StateId, String> {
        let states =
            self.live_states().filter(|&index| self.program.states[index].settable.is_some());
        states
            .map(|index| (index, format!("prev.{}", place(index))))
            .chain(self.rings.clone())
            .collect()
    }

    /// Writes `evaluate`, closes the `impl Model` that is open, and adds what `evaluate` needs.
    /// Returns the field of `Model` for each state that the application can reach.
    pub fn write(&self, code: &mut Writer) -> BTreeMap<StateId, String> {
        let program = self.program;
        let computed: Vec<NodeId> =
            program.nodes.ids().filter(|&id| self.live[id] && is_computed(program, id)).collect();
        let outputs: usize =
            self.generator.outputs.iter().map(|port| port.signal.parts.len()).sum();
        let settable =
            if computed.len() + outputs + self.live_states().count() <= MOST_IN_ONE_FUNCTION {
                self.write_single(code, &computed)
            } else {
                self.write_parts(code)
            };

        let site = |check: &crate::program::Check| {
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
        self.write_tables(code, &computed);
        settable
    }

    fn write_tables(&self, code: &mut Writer, computed: &[NodeId]) {
        let read_by = |&id: &NodeId| match self.program.nodes[id].kind {
            NodeKind::Pick(_, list) => [Some(list), None],
            NodeKind::Interp(_, xs, ys) => [Some(xs), Some(ys)],
            NodeKind::Constant(_)
            | NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Clock(_)
            | NodeKind::Unary(..)
            | NodeKind::Binary(..)
            | NodeKind::Select(..)
            | NodeKind::Load(..)
            | NodeKind::Store(..)
            | NodeKind::Reduce(..)
            | NodeKind::Loop(_) => [None, None],
        };
        let lists: std::collections::BTreeSet<ListId> =
            computed.iter().flat_map(read_by).flatten().collect();
        for list in lists.into_iter().filter(|&list| self.generator.is_table(list)) {
            self.generator.write_table(code, &body::table_name(list), &self.program.lists[list]);
            code.line("");
        }
    }
}

impl Generator<'_> {
    fn is_table(&self, list: ListId) -> bool {
        self.program.lists[list].iter().all(|&item| self.program.nodes[item].constant().is_some())
    }

    /// A `static` array of constant nodes, of which there is at least one.
    fn write_table(&self, code: &mut Writer, name: &str, items: &[NodeId]) {
        let ty = self.scalar_type(self.program.nodes[items[0]].ty);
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

//! What the warnings share.

use hwml_model::design::{Design, Reference, SignalId};
use hwml_model::ids::IdVec;
use hwml_model::program::{Node, NodeId, Program, State};
use hwml_model::source::Span;

use crate::analysis::{Analysis, Plan, checked_nodes};
use crate::interval::Intervals;
use crate::leaves::Trust;
use crate::numbers::Numbers;
use crate::store::Store;

pub(super) struct Lints<'a> {
    pub program: &'a Program,
    pub design: &'a Design,
    pub numbers: Numbers,
    pub live: IdVec<NodeId, bool>,
}

impl<'a> Lints<'a> {
    /// The intervals of `roots` and of all that they read, at the fixed rate and with inputs in range.
    pub fn intervals(
        &self,
        numbers: Numbers,
        roots: impl IntoIterator<Item = NodeId>,
    ) -> Intervals {
        self.intervals_of(numbers, &Plan::new(self.program, roots))
    }

    pub fn intervals_of(&self, numbers: Numbers, plan: &Plan) -> Intervals {
        // Without limits nothing is known of NaN, and it would hide how large the numbers are.
        let numbers_only = if numbers.is_unlimited {
            self.program.nodes.parallel(true)
        } else {
            checked_nodes(self.program)
        };
        Analysis::run(self.program, plan, numbers, Trust::RangesAndRate, &numbers_only).values
    }

    pub fn store(&self, numbers: Numbers, values: Intervals) -> Store<'a> {
        Store::new(&self.program.nodes, &self.program.lists, numbers, values)
    }

    /// The nodes that ticks compute, in order.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, Node)> {
        self.program.nodes.entries().filter(|&(id, _)| self.live[id]).map(|(id, &node)| (id, node))
    }

    /// The states that ticks keep.
    pub fn states(&self) -> impl Iterator<Item = &State> {
        self.program.states.iter().filter(|state| self.live[state.read])
    }

    /// The nodes whose values outlast a tick's formulas: outputs, range tests and next states.
    pub fn results(&self) -> impl Iterator<Item = NodeId> {
        let program = self.program;
        let outputs =
            program.outputs.iter().flat_map(|&id| program.signals[id].parts.iter().copied());
        outputs
            .chain(program.ranges.iter().map(|range| range.outside))
            .chain(self.states().map(|state| state.next))
    }

    pub fn path(&self, id: SignalId) -> &str {
        &self.program.signals[id].path
    }

    pub fn name_span(&self, id: SignalId) -> Span {
        self.design.signals[id].span()
    }

    /// Each place where the formula of `reader` has `wanted`.
    pub fn places(&self, reader: SignalId, wanted: Reference) -> impl Iterator<Item = Span> {
        let references = self.design.signals[reader].references();
        references.filter(move |&(reference, _)| reference == wanted).map(|(_, span)| span)
    }
}

//! The intervals that `hwml bounds` prints and that generated documentation quotes.

use hwml_model::program::{IntervalText, NodeId, Program};

use super::analysis::{Analysis, Plan, checked_nodes};
use super::interval::Intervals;
use super::leaves::Trust;
use super::linear;
use super::numbers::Numbers;

/// The intervals of some nodes on every tick that does not fault, with inputs inside their `range`.
pub struct Bounds<'a> {
    program: &'a Program,
    at_fixed_rate: Intervals,
    /// Absent if the nodes read neither `dt` nor `time`.
    with_measured_steps: Option<Intervals>,
}

impl<'a> Bounds<'a> {
    /// Derives the intervals of `nodes`.
    pub fn derive(program: &'a Program, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        Self::new(program, nodes, true)
    }

    /// Without `sums_responses` it is quicker, and leaves a filter of several states unbounded.
    pub(super) fn new(
        program: &'a Program,
        nodes: impl IntoIterator<Item = NodeId>,
        sums_responses: bool,
    ) -> Self {
        let (plan, checked) = (Plan::new(program, nodes), checked_nodes(program));
        let values = |trust: Trust| match sums_responses {
            true => linear::analyse(program, &plan, trust, &checked).values,
            false => {
                Analysis::run(program, &plan, Numbers::of(program.profile), trust, &checked).values
            }
        };
        Self {
            program,
            at_fixed_rate: values(Trust::RangesAndRate),
            with_measured_steps: plan.reads_step.then(|| values(Trust::Ranges)),
        }
    }

    /// A node's interval while every tick is one period long. None for a string.
    pub fn at_fixed_rate(&self, node: NodeId) -> Option<IntervalText> {
        self.interval(&self.at_fixed_rate, node)
    }

    /// A node's interval with steps of any length, if that is another.
    pub fn with_measured_steps(&self, node: NodeId) -> Option<IntervalText> {
        let interval = self.interval(self.with_measured_steps.as_ref()?, node);
        interval.filter(|interval| Some(interval) != self.at_fixed_rate(node).as_ref())
    }

    fn interval(&self, values: &Intervals, node: NodeId) -> Option<IntervalText> {
        Numbers::of(self.program.profile).text(values[node], self.program.nodes[node].ty)
    }
}

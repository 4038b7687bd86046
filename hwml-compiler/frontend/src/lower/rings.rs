//! The rings behind long delays, windows and buffers.

use hwml_model::diagnostic::{Code, Diagnostic};
use hwml_model::op::Scalar;
use hwml_model::program::{NodeId, NodeKind, StateId, WHOLE};

use super::{Lowering, Parts};

/// The most slots of all of a model's rings.
const MOST_SLOTS: usize = 4_000_000;

impl Lowering<'_> {
    /// A ring for each of `scalars` that keeps `length` values, and how many slots each has. There is
    /// a spare slot for each run in a tick, so that a tick which faults has overwritten nothing.
    pub(super) fn rings(&mut self, scalars: &[Scalar], length: usize) -> (Vec<StateId>, usize) {
        let signal = &self.design.signals[self.signal];
        let slots = length + self.timing.rates[signal.scope].most_runs as usize;
        let before = self.ring_slots;
        self.ring_slots = before.saturating_add(slots.saturating_mul(scalars.len()));
        if before <= MOST_SLOTS && self.ring_slots > MOST_SLOTS {
            let message = format!(
                "with this, the model's delays, windows and buffers hold more than {MOST_SLOTS} values"
            );
            self.report(
                Diagnostic::new(Code::Limit, signal.span(), message)
                    .help("shorten them, or put them in a scope with a slower `_schedule`"),
            );
        }
        let ring = |&ty: &Scalar| {
            let zero = self.graph.zero(ty);
            let ring = self.lasting_cell("ring", zero).state;
            (self.states[ring].ring, self.states[ring].home) = (Some(slots), WHOLE);
            ring
        };
        (scalars.iter().map(ring).collect(), slots)
    }

    pub(super) fn load(&mut self, rings: &[StateId], position: NodeId) -> Parts {
        let load = |&ring: &StateId| {
            let ring = self.states[ring].read;
            self.graph.add(NodeKind::Load(ring, position), self.graph.ty(ring))
        };
        rings.iter().map(load).collect()
    }

    pub(super) fn store(&mut self, rings: &[StateId], position: NodeId, value: &[NodeId]) {
        for (&ring, &part) in rings.iter().zip(value) {
            self.states[ring].next =
                self.graph.add(NodeKind::Store(ring, position, part), self.graph.ty(part));
        }
    }
}

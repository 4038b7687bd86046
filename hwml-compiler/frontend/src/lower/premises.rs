//! An assertion that cannot be evaluated does not hold. Ticks do not compute assertions, nor the
//! signals that only they read, so the checks of those become premises for the prover.

use hwml_model::design::{Design, Role, SignalId};
use hwml_model::op::Op;
use hwml_model::program::{NodeId, NodeKind, Premise};
use hwml_rt::FaultKind;
use rustc_hash::FxHashMap;

use super::Lowering;
use crate::schedule::Reach;

/// Each assertion, and each signal that only assertions read, with the first that does.
pub(super) fn asserted(design: &Design, reach: &Reach) -> FxHashMap<SignalId, SignalId> {
    let mut asserted = FxHashMap::default();
    for assertion in design.signals.ids_where(|signal| signal.role == Role::Assertion) {
        let mut pending = vec![assertion];
        while let Some(id) = pending.pop() {
            if !reach.is_evaluated[id] && !asserted.contains_key(&id) {
                asserted.insert(id, assertion);
                pending
                    .extend(design.signals[id].references().filter_map(|(read, _)| read.signal()));
            }
        }
    }
    asserted
}

impl Lowering<'_> {
    /// Notes that the current signal has no value where `witness`, in the branch being lowered, is
    /// true or NaN.
    pub(super) fn add_premise(&mut self, witness: NodeId, kind: FaultKind) {
        let Some(&assertion) = self.asserted.get(&self.signal).filter(|_| !self.is_before_start)
        else {
            return;
        };
        // Proofs take every input to be a number, and an infinity is a value.
        if matches!(self.graph.nodes[witness].kind, NodeKind::Input(_))
            && kind == FaultKind::NotANumber
            || kind == FaultKind::Infinite
        {
            return;
        }
        let failed = self.graph.fails(witness);
        let guard = self.guard();
        let failed = self.graph.binary(Op::And, guard, failed);
        let failed = self.on_any_run(failed);
        let holds = self.within(Default::default(), |this| this.graph.unary(Op::Not, failed));
        let mut own =
            self.premises.iter().rev().take_while(|known| known.signal == self.signal).take(64);
        if self.graph.word(holds) != Some(1) && own.all(|known| known.holds != holds) {
            self.premises.push(Premise { assertion, signal: self.signal, kind, holds });
        }
    }
}

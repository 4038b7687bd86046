//! The checks that make a tick fault.
//!
//! Nodes are computed whichever branch is taken, so a check inside a branch is guarded by the
//! conditions that lead to it.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Check, NodeId};
use hwml_rt::FaultKind;

use super::{Lowering, Parts};

impl Lowering<'_> {
    /// Faults when the bool `failed` is true in the branch being lowered.
    pub(super) fn fault_if(&mut self, failed: NodeId, kind: FaultKind) {
        if self.graph.word(failed) == Some(0) {
            return;
        } else if !self.is_checked {
            return self.add_premise(failed, kind);
        }
        let guard = self.guard();
        let witness = self.graph.binary(Op::And, guard, failed);
        self.add_check(witness, kind);
    }

    fn add_check(&mut self, witness: NodeId, kind: FaultKind) {
        if self.graph.word(witness) != Some(0) && self.witnesses.insert((witness, self.frame)) {
            let witness = self.witness_outside(witness);
            self.checks.extend((self.graph.word(witness) != Some(0)).then_some(Check {
                signal: self.signal,
                kind,
                witness,
            }));
        }
    }

    /// Faults if a part of `value` is NaN, and gives the value that later formulas read.
    pub(super) fn checked(&mut self, value: &Parts) -> Parts {
        value.iter().for_each(|&part| self.refuse_nan(part));
        if !self.is_checked
            || self.design.settings.allow_nan
            || !(self.is_conditional() || self.outer_guard.is_some())
        {
            return value.clone();
        }
        let mark = |&part: &NodeId| {
            if self.graph.may_be_nan(part) { self.graph.unary(Op::Checked, part) } else { part }
        };
        value.iter().map(mark).collect()
    }

    /// Faults on NaN, unless the model allows it.
    pub(super) fn refuse_nan(&mut self, value: NodeId) {
        if self.design.settings.allow_nan || !self.graph.may_be_nan(value) {
            return;
        } else if !self.is_checked {
            return self.add_premise(value, FaultKind::NotANumber);
        }
        let guard = self.guard();
        if self.graph.word(guard) == Some(1) {
            self.add_check(value, FaultKind::NotANumber);
            if !self.is_conditional() {
                self.graph.rule_out_nan(value);
            }
        } else {
            let is_nan = self.graph.unary(Op::IsNan, value);
            self.fault_if(is_nan, FaultKind::NotANumber);
        }
    }

    /// Faults if a part of `value` is infinite.
    pub(super) fn refuse_infinity(&mut self, value: &[NodeId]) {
        for &part in value {
            if self.graph.may_be_infinite(part) {
                let is_infinite = self.graph.unary(Op::IsInfinite, part);
                self.fault_if(is_infinite, FaultKind::Infinite);
            }
        }
    }

    /// Whether ticks may run the branch being lowered. It cannot if a constant condition rules it out.
    pub(super) fn is_reachable(&mut self) -> bool {
        let guard = self.guard();
        self.is_checked && self.graph.word(guard) != Some(0)
    }

    /// An operation of a formula on one or two operands of its type, with the checks that it needs.
    pub(super) fn operate(&mut self, op: Op, a: NodeId, b: Option<NodeId>) -> NodeId {
        match b {
            Some(divisor) if op.faults_on_zero_divisor() => {
                self.refuse_zero(divisor);
                if op == Op::FloorDiv {
                    let quotient = self.graph.binary(Op::Div, a, divisor);
                    self.refuse_nan(quotient);
                }
            }
            // A comparison or a conversion to `int` would make a NaN vanish.
            _ if op.operand() == Scalar::Real && op.result() != Scalar::Real => {
                std::iter::once(a).chain(b).for_each(|operand| self.refuse_nan(operand));
            }
            _ => self.check_domain(op, a, b),
        }
        match b {
            Some(b) => self.graph.binary(op, a, b),
            None => self.graph.unary(op, a),
        }
    }

    pub(super) fn refuse_zero(&mut self, divisor: NodeId) {
        let equal = if self.graph.ty(divisor) == Scalar::Real { Op::Eq } else { Op::IntEq };
        let zero = self.graph.zero(equal.operand());
        let is_zero = self.graph.binary(equal, divisor, zero);
        self.fault_if(is_zero, FaultKind::DivisionByZero);
    }
}

//! The extra checks of fixed point. It has no NaN and no infinity, so an undefined result or an
//! overflowing constant would otherwise go unnoticed.

use hwml_rt::FaultKind;

use super::Lowering;
use crate::op::{Op, Scalar};
use crate::program::NodeId;
use crate::source::Span;

impl Lowering<'_> {
    /// Faults where a float would be NaN, and on a division by zero.
    pub(super) fn check_domain(&mut self, op: Op, a: NodeId, b: Option<NodeId>) {
        let undefined = match (op, b) {
            _ if self.graph.is_floating => return,
            (Op::Div | Op::Rem | Op::Modulo, Some(divisor)) => {
                return self.refuse_zero(Op::Eq, divisor);
            }
            (Op::Sqrt | Op::Log | Op::Log2 | Op::Log10, _) => self.is_negative(a),
            (Op::Asin | Op::Acos, _) => {
                let (size, one) = (self.graph.unary(Op::Abs, a), self.graph.real(1.0));
                self.graph.binary(Op::Gt, size, one)
            }
            (Op::Pow, Some(exponent)) => {
                let whole = self.graph.unary(Op::Trunc, exponent);
                let whole = self.graph.unary(Op::IntToReal, whole);
                let (is_negative, is_root) =
                    (self.is_negative(a), self.graph.binary(Op::Ne, exponent, whole));
                self.graph.binary(Op::And, is_negative, is_root)
            }
            _ => return,
        };
        self.fault_if(undefined, FaultKind::NotANumber);
    }

    fn is_negative(&mut self, value: NodeId) -> NodeId {
        let zero = self.graph.zero(Scalar::Real);
        self.graph.binary(Op::Lt, value, zero)
    }

    /// Reports an operation on constants whose result would silently saturate or vanish.
    pub(super) fn check_folding(&mut self, op: Op, a: NodeId, b: Option<NodeId>, span: Span) {
        if self.graph.is_floating || op.operand() != Scalar::Real || op.result() != Scalar::Real {
            return;
        }
        let (Some(a), Some(b)) = (self.graph.value(a), self.graph.value(b.unwrap_or(a))) else {
            return;
        };
        let exact = f64::from_bits(op.apply::<f64, i64>(a.to_bits(), b.to_bits()));
        // `sin(PI)` is meant to be zero, and a gain such as `0.001 * 0.001` is not.
        let may_vanish = matches!(op, Op::Mul | Op::Div | Op::Pow);
        let guard = self.guard();
        // What is undefined, or a division by zero, is a fault and no constant.
        let is_number = exact.is_finite() || (exact.is_infinite() && a != 0.0 && b != 0.0);
        if is_number && (may_vanish || exact.abs() > 1.0) && self.graph.word(guard) != Some(0) {
            self.real_constant(exact.clamp(f64::MIN, f64::MAX), span);
        }
    }
}

//! The extra faults of fixed point. It has no NaN, so an undefined result would go unnoticed.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::NodeId;
use hwml_rt::FaultKind;

use super::Lowering;

impl Lowering<'_> {
    /// Faults where a float would be NaN, and on a division by zero.
    pub(super) fn check_domain(&mut self, op: Op, a: NodeId, b: Option<NodeId>) {
        let undefined = match (op, b) {
            _ if self.graph.is_floating => return,
            (Op::Div | Op::Rem | Op::Modulo, Some(divisor)) => {
                return self.refuse_zero(divisor);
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
}

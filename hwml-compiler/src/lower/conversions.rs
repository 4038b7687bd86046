//! The unit conversions that connections and `to()` make.

use super::{Lowering, Parts};
use crate::op::{Op, Scalar};
use crate::program::NodeId;
use crate::source::Span;
use crate::unit_system::Conversion;

impl Lowering<'_> {
    /// What feeds the current signal, in that signal's unit and type.
    pub(super) fn fed_in_own_unit(
        &mut self,
        value: &Parts,
        conversion: Conversion,
        span: Span,
    ) -> Parts {
        let parts = self.types.of_signal(self.signal).parts();
        let convert = |(&value, part): (&NodeId, crate::design::Part)| {
            // A struct field with `units` of its own has them at both ends.
            let is_number = matches!(self.graph.ty(value), Scalar::Int | Scalar::Real);
            let value = if is_number && part.unit.is_none() {
                self.in_other_unit(value, conversion, span)
            } else {
                value
            };
            self.convert(value, part.scalar, span)
        };
        value.iter().zip(parts).map(convert).collect()
    }

    /// A number, converted, as a `float`.
    pub(super) fn in_other_unit(
        &mut self,
        value: NodeId,
        conversion: Conversion,
        span: Span,
    ) -> NodeId {
        // In fixed point 0.001 is 0.7% off, while 1000 is exact.
        let (op, factor) = match conversion.factor {
            factor if factor < 1.0 && !self.graph.is_floating => (Op::Div, 1.0 / factor),
            factor => (Op::Mul, factor),
        };
        let real = self.graph.profile.real;
        let held = real.value(real.word(factor));
        if (held / factor - 1.0).abs() > 1e-4 {
            let message = format!(
                "this converts by a factor of {factor:?}, which does not fit in `{}`",
                real.name()
            );
            self.unrepresentable(
                span,
                message,
                "choose units that are closer in size, or use a wider `real`",
            );
        }
        let (value, factor) = (self.convert(value, Scalar::Real, span), self.graph.real(factor));
        self.check_folding(op, value, Some(factor), span);
        let scaled = self.graph.binary(op, value, factor);
        if conversion.offset == 0.0 {
            return scaled;
        }
        let offset = self.real_constant(conversion.offset, span);
        self.graph.binary(Op::Add, scaled, offset)
    }
}

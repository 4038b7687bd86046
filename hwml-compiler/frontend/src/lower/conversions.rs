//! The unit conversions that connections and `to()` make.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::NodeId;
use hwml_model::source::Span;
use hwml_model::unit_system::Conversion;

use super::{Lowering, Parts};

impl Lowering<'_> {
    /// What feeds the current signal, in that signal's unit and type.
    pub(super) fn fed_in_own_unit(
        &mut self,
        value: &Parts,
        conversion: Conversion,
        span: Span,
    ) -> Parts {
        let parts = self.types.of_signal(self.signal).parts();
        let convert = |(&value, part): (&NodeId, hwml_model::design::Part)| {
            // A struct field with `units` of its own has them at both ends.
            let is_number = matches!(self.graph.ty(value), Scalar::Int | Scalar::Real);
            let stays_whole = self.graph.ty(value) == Scalar::Int && part.scalar == Scalar::Int;
            let value = match self.whole_ratio(conversion).filter(|_| stays_whole) {
                _ if !is_number || part.unit.is_some() => value,
                Some(ratio) => self.scaled_int(value, ratio, span),
                None => self.in_other_unit(value, conversion, span),
            };
            self.convert(value, part.scalar, span)
        };
        value.iter().zip(parts).map(convert).collect()
    }

    /// The conversion as a fraction, if `int` can hold its terms and their product.
    fn whole_ratio(&self, conversion: Conversion) -> Option<[i64; 2]> {
        let (numerator, denominator) = conversion.ratio.filter(|_| conversion.offset == 0.0)?;
        let product = i64::try_from(numerator.checked_mul(denominator)?).ok()?;
        self.graph
            .profile
            .int
            .range()
            .contains(&product)
            .then_some([numerator as i64, denominator as i64])
    }

    /// `round(value * numerator / denominator)`, exactly. A `float` would lose digits or saturate.
    fn scaled_int(&mut self, value: NodeId, ratio: [i64; 2], span: Span) -> NodeId {
        let [numerator, denominator] = ratio.map(|term| self.graph.int(term));
        if ratio[1] == 1 {
            self.check_folding(Op::IntMul, value, Some(numerator), span);
            return self.graph.binary(Op::IntMul, value, numerator);
        }
        let graph = &mut self.graph;
        if ratio[0] == 1 {
            return graph.binary(Op::IntRoundDiv, value, denominator);
        }
        // The whole multiples of the denominator are divided first, so no step is larger than the result.
        let rest = graph.binary(Op::IntRem, value, denominator);
        let multiples = graph.binary(Op::IntSub, value, rest);
        let whole = graph.binary(Op::IntRoundDiv, multiples, denominator);
        let [whole, rest] = [whole, rest].map(|part| graph.binary(Op::IntMul, part, numerator));
        let rest = graph.binary(Op::IntRoundDiv, rest, denominator);
        graph.binary(Op::IntAdd, whole, rest)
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
        let held = real.rounded(factor);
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

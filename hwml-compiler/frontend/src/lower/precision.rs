//! Puts constants into the profile's numbers, and reports those that do not fit or lose their value.

use hwml_model::diagnostic::{Code, Diagnostic, short};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::NodeId;
use hwml_model::source::Span;

use super::Lowering;

/// A constant that is rounded by more than this share of itself gets a warning.
const TOLERANCE: f64 = 0.01;
const RESCALE: &str = "scale the quantity, by choosing another unit, or use a wider `real`";

impl Lowering<'_> {
    /// Reports a constant that the profile cannot hold, if ticks use it.
    pub(super) fn unrepresentable(&mut self, span: Span, message: String, help: &str) {
        if self.reach.is_evaluated[self.signal] {
            self.report(Diagnostic::new(Code::Unrepresentable, span, message).help(help));
        }
    }

    pub(super) fn int_constant(&mut self, value: i64, span: Span) -> NodeId {
        let int = self.graph.profile.int;
        if !int.range().contains(&value) {
            let help = format!("use a wider `int`, or write it as a float: `{value}.0`");
            self.unrepresentable(span, format!("{value} is too large for `{}`", int.name()), &help);
        }
        self.graph.int(value)
    }

    /// A hexadecimal, octal or binary literal, which fills an `int` up to its sign bit.
    pub(super) fn bit_pattern(&mut self, bits: u64, span: Span) -> NodeId {
        let is_narrow = *self.graph.profile.int.range().end() == i64::from(i32::MAX);
        let narrow = u32::try_from(bits).ok().filter(|_| is_narrow);
        self.int_constant(narrow.map_or(bits as i64, |bits| (bits as i32).into()), span)
    }

    pub(super) fn real_constant(&mut self, value: f64, span: Span) -> NodeId {
        let real = self.graph.profile.real;
        let (word, name) = (real.word(value), real.name());
        let held = real.value(word);
        let is_at_limit = word == real.word(value * f64::INFINITY);
        if value.is_finite() && is_at_limit && (held.is_infinite() || value.abs() > held.abs()) {
            self.unrepresentable(span, format!("{value:?} is too large for `{name}`"), RESCALE);
        } else if value != 0.0 && held == 0.0 {
            self.unrepresentable(span, format!("{value:?} rounds to zero in `{name}`"), RESCALE);
        } else {
            self.check_rounding("", value, span, RESCALE);
        }
        self.graph.real(value)
    }

    /// Warns if the profile rounds `value` by much. `what` introduces it in the message.
    fn check_rounding(&mut self, what: &str, value: f64, span: Span, help: &str) {
        let real = self.graph.profile.real;
        let held = real.rounded(value);
        let error = (held / value - 1.0).abs();
        if error > TOLERANCE && value.abs() < 1.0 && self.reach.is_evaluated[self.signal] {
            let message = format!(
                "{what}{} becomes {} in `{}`, which is {:.1}% off",
                short(value),
                short(held),
                real.name(),
                100.0 * error
            );
            self.report(Diagnostic::new(Code::Imprecise, span, message).help(help));
        }
    }

    pub(super) fn check_period(&mut self) {
        let (design, frame, real) =
            (self.design, &self.frames[self.frame], self.graph.profile.real);
        let rate = design.rate_of(frame.scope);
        let (period, span) = (
            1.0 / frame.clock.hertz,
            rate.map_or(design.settings.tick_rate_span, |rate| design.signals[rate].span()),
        );
        // One that rounds to zero or saturates is off by more than half of itself.
        if (real.rounded(period) - period).abs() > period / 2.0 {
            let message = format!("a `dt` of {period:?} s does not fit in `{}`", real.name());
            self.unrepresentable(span, message, "change the rate, or use a wider `real`");
        } else {
            let help = "every integral and derivative is off by as much; use a wider `real`, or a rate that is a power of two";
            self.check_rounding("a `dt` of ", period, span, help);
        }
    }

    /// Reports an operation on constants whose result saturates, vanishes or is rounded by much.
    pub(super) fn check_folding(&mut self, op: Op, a: NodeId, b: Option<NodeId>, span: Span) {
        match (op.operand(), op.result()) {
            (Scalar::Real, Scalar::Real) if !self.graph.is_floating => {
                self.check_real_result(op, [a, b.unwrap_or(a)], span)
            }
            (Scalar::Int | Scalar::Real, Scalar::Int) => {
                self.check_int_result(op, [a, b.unwrap_or(a)], span)
            }
            _ => {}
        }
    }

    fn check_real_result(&mut self, op: Op, operands: [NodeId; 2], span: Span) {
        let [Some(a), Some(b)] = operands.map(|operand| self.graph.steady_value(operand)) else {
            return;
        };
        let exact = f64::from_bits(op.apply::<f64, i64>(a.to_bits(), b.to_bits()));
        // `sin(PI)` is meant to be zero, and a gain such as `0.001 * 0.001` is not.
        let may_vanish = matches!(op, Op::Mul | Op::Div | Op::Pow);
        // What is undefined, or a division by zero, is a fault and no constant.
        let is_number = exact.is_finite() || (exact.is_infinite() && a != 0.0 && b != 0.0);
        if !is_number || !(may_vanish || exact.abs() > 1.0) || !self.is_reachable() {
            return;
        }
        if operands.iter().all(|&operand| self.graph.word(operand).is_some()) {
            self.real_constant(exact.clamp(f64::MIN, f64::MAX), span);
        } else {
            let help =
                "multiply by the large factors first, scale the quantity, or use a wider `real`";
            self.check_rounding("at the fixed rate, ", exact, span, help);
        }
    }

    fn check_int_result(&mut self, op: Op, operands: [NodeId; 2], span: Span) {
        let [Some(a), Some(b)] = operands.map(|operand| self.graph.word(operand)) else {
            return;
        };
        let exact = match op {
            Op::Trunc | Op::Floor | Op::Ceil | Op::Round => self
                .graph
                .value(operands[0])
                .filter(|value| value.is_finite())
                .map(|value| value as i128),
            _ => op.unlimited(a as i64, b as i64),
        };
        let int = self.graph.profile.int;
        if let Some(exact) = exact.filter(|&exact| int.loses(op, exact))
            && self.is_reachable()
        {
            let message =
                format!("this is about {:.3e}, which `{}` cannot hold", exact as f64, int.name());
            self.report(
                Diagnostic::new(Code::Saturates, span, message).help(
                    "compute it as a `float`, divide before you multiply, or use a wider `int`",
                ),
            );
        }
    }
}

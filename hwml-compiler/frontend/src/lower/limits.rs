//! Turns a signal's `range` into a test, and applies its `clamp`.

use hwml_model::design::{Formula, Role};
use hwml_model::diagnostic::{Change, Code, Diagnostic};
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{NodeId, RangeTest};
use hwml_model::source::Span;
use hwml_model::syntax::{Bounds, ExprKind, ExprNode};

use super::{Ends, Lowering, Parts};
use crate::arithmetic::Calculator;

impl Lowering<'_> {
    /// Tests the `range` of the signal being lowered, and gives its value after `clamp`.
    pub(super) fn limited(&mut self, value: Parts) -> Parts {
        let signal = &self.design.signals[self.signal];
        let ty = self
            .types
            .of_signal(self.signal)
            .innermost()
            .scalar()
            .filter(|ty| matches!(ty, Scalar::Int | Scalar::Real));
        let [range, clamp] = [&signal.range, &signal.clamp]
            .map(|bounds| self.ends(bounds.as_ref()?, ty.unwrap_or(Scalar::Real)));
        if ty.is_none() {
            return value;
        }
        if let (Some(ends), Some(bounds)) = (range, &signal.range) {
            self.range(&value, ends, bounds.span);
        }
        match clamp {
            Some(ends) => {
                let (mut calculator, span) = (self.calculator(false), signal.span());
                let ends = ends.map(|end| Some((end?, span)));
                value.iter().map(|&part| calculator.clamp((part, span), ends).0).collect()
            }
            None => value,
        }
    }

    /// The bounds as constants of type `ty`, unless they have a fault.
    fn ends(&mut self, bounds: &Bounds<Formula>, ty: Scalar) -> Option<Ends> {
        let (mut ends, mut written) = ([None; 2], [None; 2]);
        // An `int` keeps to the whole numbers between fractional bounds.
        for (side, inward) in [Op::Ceil, Op::Floor].into_iter().enumerate() {
            let Some(bound) = &bounds.ends[side] else { continue };
            let types = self.types.of_bound(self.design, self.constants, bound)?;
            types.last()?.scalar().filter(|&ty| ty != Scalar::Text)?;
            let value = self.formula(bound, &types)[0];
            if !self.graph.per_run.contains(&value) && self.graph.value(value)?.is_nan() {
                self.report(
                    Diagnostic::new(Code::Schema, bound.span(), "this bound is NaN")
                        .help("use `null` for an open end"),
                );
                return None;
            }
            written[side] = Some(value);
            ends[side] = Some(match (self.graph.ty(value), ty) {
                (Scalar::Real, Scalar::Int) => self.graph.unary(inward, value),
                _ => self.convert(value, ty, bound.span()),
            });
        }
        if let [Some(low), Some(high)] = ends
            && self.graph.holds(if ty == Scalar::Int { Op::IntGt } else { Op::Gt }, low, high)
        {
            self.report(self.empty_bounds(bounds, written));
            return None;
        }
        Some(ends)
    }

    /// The error for bounds with no value between them.
    fn empty_bounds(&self, bounds: &Bounds<Formula>, written: Ends) -> Diagnostic {
        let [low, high] = written.map(|end| self.graph.value(end?));
        let (shown, name) = (self.shown(written), self.design.signals[self.signal].name());
        if low <= high {
            let message = format!("`{name}` is an `int`, and no whole number lies in {shown}");
            return Diagnostic::new(Code::Schema, bounds.span, message)
                .help("declare it `float`, or widen the bounds");
        }
        let error = Diagnostic::new(
            Code::Schema,
            bounds.span,
            format!("the low bound is above the high one: {shown}"),
        );
        // A formula and a number differ in their quotes, so only two numbers are exchanged.
        let numbers = bounds.ends.each_ref().map(|end| {
            end.as_ref().filter(|end| {
                matches!(*end.nodes, [ExprNode { kind: ExprKind::Int(_) | ExprKind::Float(_), .. }])
            })
        });
        let swap =
            numbers[0].zip(numbers[1]).map(|(low, high)| Change::Swap(low.span(), high.span()));
        error.help("write the bounds as `[low, high]`").fix("Exchange the bounds", swap)
    }

    fn shown(&self, ends: Ends) -> String {
        let [low, high] = ends.map(|end| {
            end.and_then(|end| self.graph.value(end))
                .map_or("null".to_owned(), |end| end.to_string())
        });
        format!("[{low}, {high}]")
    }

    /// Whether any part is outside. NaN, where it is allowed, is inside no range.
    fn outside(&mut self, parts: &[NodeId], [low, high]: Ends) -> NodeId {
        let mut tests = Vec::new();
        for &part in parts {
            for (bound, int, real) in [(low, Op::IntGe, Op::Ge), (high, Op::IntLe, Op::Le)] {
                let Some(bound) = bound else { continue };
                let within = self.graph.binary(
                    if self.graph.ty(part) == Scalar::Int { int } else { real },
                    part,
                    bound,
                );
                tests.push(within);
            }
        }
        let inside = self.graph.join(Op::And, &tests);
        self.graph.unary(Op::Not, inside)
    }

    fn range(&mut self, value: &[NodeId], ends: Ends, bounds: Span) {
        let (id, signal) = (self.signal, &self.design.signals[self.signal]);
        self.ranges[id] = Some(ends.map(|end| end.filter(|&end| self.graph.word(end).is_some())));
        let outside = self.outside(value, ends);
        let place = signal.value_span();
        if self.graph.word(outside) == Some(1) {
            self.report_outside(place, ends, bounds);
        }
        if signal.role == Role::Parameter {
            return;
        }
        if let Some(default) = signal.decl.value.as_ref().filter(|default| default.span != place) {
            let parts = self.value_or_zero(Some(default), self.types.of_signal(id));
            let outside = self.outside(&parts, ends);
            if self.graph.word(outside) == Some(1) {
                self.report_outside(default.span, ends, bounds);
            }
        }
        if self.is_checked && self.graph.word(outside) != Some(0) {
            let outside = self.on_any_run(outside);
            self.range_tests.push(RangeTest { signal: id, outside });
        }
    }

    fn report_outside(&mut self, value: Span, ends: Ends, bounds: Span) {
        let signal = &self.design.signals[self.signal];
        let (code, what) = if signal.role == Role::Parameter {
            (Code::BadParam, "the parameter ")
        } else {
            (Code::OutOfRange, "")
        };
        let message = format!(
            "this value of {what}`{}` is outside its range {}",
            signal.name(),
            self.shown(ends)
        );
        self.report(
            Diagnostic::new(code, value, message)
                .also(bounds, "the range")
                .help("change the value, or widen the range"),
        );
    }
}

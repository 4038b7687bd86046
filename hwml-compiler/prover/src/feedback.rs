//! Tightens the interval of a sum that uses one value twice, as the filter `y + alpha * (x - y)`
//! does.
//!
//! Plain interval arithmetic treats the two `y`s as independent, and so would find every filter
//! unbounded.

use hwml_model::op::Op;
use hwml_model::program::{NodeId, NodeKind};
use hwml_rt::interval::{Accuracy, Reals};

use super::interval::Interval;
use super::numbers::Format;
use super::store::Store;

/// How far down the second occurrence is looked for.
const DEPTH: u32 = 5;

/// A step from a node toward `target`: their difference, scaled and limited.
#[derive(Clone, Copy)]
struct Step {
    target: NodeId,
    /// It is at most this much of the difference, rounding aside.
    gain: f64,
    /// How often it is rounded after the difference is.
    roundings: i32,
    /// Whether a factor on the way may be above 1.
    amplified: bool,
}

/// `slope * pivot + rest`, in exact arithmetic.
#[derive(Clone, Copy)]
struct Line {
    slope: Reals,
    rest: Reals,
}

impl Line {
    fn map(self, operation: impl Fn(Reals) -> Reals) -> Self {
        Self { slope: operation(self.slope).unrounded(), rest: operation(self.rest).unrounded() }
    }
}

impl Store<'_> {
    /// Narrows `plain`, the values of `a + b` or of `a - b`.
    pub fn with_feedback(
        &self,
        plain: Interval,
        a: NodeId,
        b: NodeId,
        subtracts: bool,
    ) -> Interval {
        let (pivot, other) = (a.min(b), a.max(b));
        if !self.mentions(other, pivot, DEPTH) {
            return plain;
        }
        let mut values = plain;
        if (pivot == a || !subtracts)
            && let Some(step) = self.step(other, pivot, subtracts, DEPTH)
        {
            values = values.meet(self.stepped(pivot, step).unwrap_or(plain));
        }
        if let Interval::Real(_) = plain
            && let Some(line) = self.sum(a, b, subtracts, pivot, DEPTH)
        {
            let moving = line.slope.mul(self.values[pivot].reals()).unrounded();
            let exact = moving.add(line.rest).unrounded();
            if !exact.nan {
                values = values.meet(Interval::Real(self.numbers.round(exact).or_nan(true)));
            }
        }
        values
    }

    fn mentions(&self, id: NodeId, pivot: NodeId, depth: u32) -> bool {
        if id <= pivot || depth == 0 {
            return id == pivot && self.nodes[id].constant().is_none();
        }
        match self.nodes[id].kind {
            NodeKind::Unary(_, a) => self.mentions(a, pivot, depth - 1),
            NodeKind::Binary(_, a, b) | NodeKind::Select(_, a, b) => {
                self.mentions(a, pivot, depth - 1) || self.mentions(b, pivot, depth - 1)
            }
            _ => false,
        }
    }

    /// Reads a node as a step from `from`, or with `reversed` as the negation of one.
    fn step(&self, id: NodeId, from: NodeId, reversed: bool, depth: u32) -> Option<Step> {
        let inner = |id: NodeId| self.step(id, from, reversed, depth.checked_sub(1)?);
        let scaled = |id: NodeId, factor: Reals| {
            let step = inner(id).filter(|_| factor.lo >= 0.0)?;
            let amplified = step.amplified || factor.hi > 1.0;
            // A product that overflowed stays infinite, however small the later factors are.
            (!step.amplified || self.numbers.is_ordinary(self.values[id])).then_some(Step {
                gain: step.gain * factor.hi,
                roundings: step.roundings + 1,
                amplified,
                ..step
            })
        };
        let reals = |id: NodeId| self.values[id].reals();
        let limited = |id: NodeId, limit: Reals| inner(id).filter(|_| limit.lo >= 0.0);
        match self.nodes[id].kind {
            NodeKind::Binary(Op::Sub | Op::IntSub, a, b) => {
                let (target, start) = if reversed { (b, a) } else { (a, b) };
                let step = Step { target, gain: 1.0, roundings: 0, amplified: false };
                (start == from && !reals(id).has_infinity()).then_some(step)
            }
            NodeKind::Binary(Op::Mul, a, b) => scaled(a, reals(b)).or_else(|| scaled(b, reals(a))),
            NodeKind::Binary(Op::Div, a, b) if reals(b).lo > 0.0 => {
                scaled(a, Reals::new(0.0, 1.0 / reals(b).lo))
            }
            NodeKind::Binary(Op::Min | Op::AtMost | Op::IntMin, a, b) => {
                limited(a, reals(b)).or_else(|| limited(b, reals(a)).filter(|_| !reals(b).nan))
            }
            NodeKind::Binary(Op::Max | Op::AtLeast | Op::IntMax, a, b) => {
                limited(a, reals(b).neg())
                    .or_else(|| limited(b, reals(a).neg()).filter(|_| !reals(b).nan))
            }
            _ => None,
        }
    }

    /// The interval of `from + step`. It lies between `from` and the target if the gain is at most
    /// 1, and is otherwise not known here.
    fn stepped(&self, from: NodeId, step: Step) -> Option<Interval> {
        // Among subnormal numbers one rounding can double a value, so each rounding counts as a
        // factor of 2.
        let gain =
            if step.amplified { step.gain * 2f64.powi(step.roundings + 1) } else { step.gain };
        if gain.is_nan() || gain > 1.0 {
            return None;
        }
        let (Interval::Real(start), Interval::Real(target)) =
            (self.values[from], self.values[step.target])
        else {
            return Some(self.values[from].hull(self.values[step.target]));
        };
        let error = self.numbers.rounding().relative;
        let exact =
            matches!(self.numbers.format, Format::Fixed { .. }) || gain <= 1.0 - 8.0 * error;
        // With a gain of 1 the result is `start + round(target - start)`. Rounding can enlarge the
        // difference, so `result <= target + (target - start) * error`.
        let overshoot = |distance: f64| {
            if exact { 0.0 } else { distance.max(0.0) * error }
        };
        let ends = Reals::new(
            target.lo - overshoot(start.hi - target.lo),
            target.hi + overshoot(target.hi - start.lo),
        );
        let ends = if exact { ends } else { self.numbers.round(ends) };
        Some(Interval::Real(start.hull(ends).or_nan(true)))
    }

    /// The exact value of `a + b` or `a - b`, as a line over `pivot`.
    fn sum(
        &self,
        a: NodeId,
        b: NodeId,
        subtracts: bool,
        pivot: NodeId,
        depth: u32,
    ) -> Option<Line> {
        let (a, b) = (self.line(a, pivot, depth)?, self.line(b, pivot, depth)?);
        let combine = |a: Reals, b: Reals| if subtracts { a.sub(b) } else { a.add(b) }.unrounded();
        Some(Line { slope: combine(a.slope, b.slope), rest: combine(a.rest, b.rest) })
    }

    /// A node as a line over `pivot`, with its rounding in the rest. None if it may overflow.
    fn line(&self, id: NodeId, pivot: NodeId, depth: u32) -> Option<Line> {
        let reals = |id: NodeId| self.values[id].reals().numbers();
        let (values, zero) = (reals(id), Reals::point(0.0));
        if values.is_empty() || !self.numbers.is_ordinary(self.values[id]) {
            return None;
        } else if id == pivot {
            return Some(Line { slope: Reals::point(1.0), rest: zero });
        }
        let flat = Line { slope: zero, rest: values };
        if !self.mentions(id, pivot, depth) {
            return Some(flat);
        }
        let inner = |id: NodeId| self.line(id, pivot, depth - 1);
        let exact = match self.nodes[id].kind {
            NodeKind::Unary(Op::Neg, a) => inner(a)?.map(Reals::neg),
            NodeKind::Binary(op @ (Op::Add | Op::Sub), a, b) => {
                self.sum(a, b, op == Op::Sub, pivot, depth - 1)?
            }
            NodeKind::Binary(Op::Mul, a, b) => {
                let (a, b) = if self.mentions(a, pivot, depth - 1) { (a, b) } else { (b, a) };
                inner(a)?.map(|part| part.mul(reals(b)))
            }
            NodeKind::Binary(Op::Div, a, b) if !reals(b).contains(0.0) => {
                inner(a)?.map(|part| part.div(reals(b)))
            }
            _ => return Some(flat),
        };
        let Accuracy { relative, absolute } = self.numbers.rounding();
        let error = values.abs().hi * relative + absolute;
        Some(Line { rest: exact.rest.add(Reals::new(-error, error)).unrounded(), ..exact })
    }
}

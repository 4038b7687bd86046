//! Each operation on values that are not known exactly. What is linear gives a form, what is linear
//! in pieces splits the case, and anything else gives a new variable inside its interval.

use hwml_model::op::{Op, Scalar};
use hwml_model::program::NodeId;
use hwml_rt::interval::{Accuracy, Ints, Reals};

use super::case::{Case, Value};
use super::form::Form;
use crate::interval::Interval;
use crate::numbers::Format;
use crate::outcomes::Outcomes;
use crate::outward;

/// The most cases into which an operand is split, so that a product or a mask becomes known.
const MOST_OPERANDS: f64 = 16.0;
/// The most cases into which a quotient is split.
const MOST_QUOTIENTS: i64 = 4;

/// An operation, with what intervals say of its operands and its result.
#[derive(Clone, Copy)]
struct Operation {
    id: NodeId,
    op: Op,
    operands: [Value; 2],
    spans: [Reals; 2],
    results: Interval,
}

impl Case<'_> {
    /// The value of the node `id`. An operation of one operand gets it twice.
    pub(super) fn operate(&mut self, id: NodeId, op: Op, a: Value, b: Value) -> Option<Value> {
        let ty = op.operand();
        let (a, b) = (self.settled(a, ty), self.settled(b, ty));
        let has_nan = self.may_be_nan(a, ty) || self.may_be_nan(b, ty);
        match (op, a, b) {
            (_, Value::Word(a), Value::Word(b)) => {
                return Some(Value::Word(self.graph.profile.apply(op, a, b)));
            }
            _ if has_nan => {}
            (Op::Checked, ..) => return Some(a),
            (Op::Min | Op::AtMost | Op::IntMin, ..) => {
                return Some(if self.is_below(b, a, ty, true)? { b } else { a });
            }
            (Op::Max | Op::AtLeast | Op::IntMax, ..) => {
                return Some(if self.is_below(a, b, ty, true)? { b } else { a });
            }
            (Op::WideGe, _, Value::Word(_)) => {
                return Some(Value::Word(self.is_below(b, a, ty, false)?.into()));
            }
            _ => {
                if let Some(holding) = Outcomes::of_comparison(op) {
                    return Some(Value::Word(self.compare(holding, a, b, ty)?.into()));
                }
            }
        }
        self.steps += 8;
        let intervals = [self.interval(a, ty), self.interval(b, ty)];
        let results = self.numbers.apply(op, intervals[0], intervals[1]);
        let results = results.meet(self.graph.values[id]);
        if results.is_none() || has_nan {
            return self.loosely(id, results);
        }
        let spans = intervals.map(|interval| interval.span(ty));
        let operation = Operation { id, op, operands: [a, b], spans, results };
        match ty {
            Scalar::Int => self.on_ints(operation),
            Scalar::Wide => self.on_timers(operation),
            _ => self.on_reals(operation),
        }
    }

    fn compare(&mut self, holding: Outcomes, a: Value, b: Value, ty: Scalar) -> Option<bool> {
        let [less, equal, greater] =
            [Outcomes::LESS, Outcomes::EQUAL, Outcomes::GREATER].map(|one| holding.has(one));
        Some(if less != equal && self.is_below(a, b, ty, true)? {
            less
        } else if greater != equal && self.is_below(b, a, ty, true)? {
            greater
        } else {
            equal
        })
    }

    /// The exact result of an operation that is linear, given the sign of its operand for `abs`.
    fn linear(&mut self, operation: &Operation) -> Option<Option<Form>> {
        let Operation { op, operands: [a, b], .. } = *operation;
        let (left, right) = (self.form(a, op.operand()), self.form(b, op.operand()));
        let number =
            |form: &Form| (form.terms().is_empty() && form.is_exact()).then_some(form.rest.lo);
        Some(Some(match (op, number(&left), number(&right)) {
            (Op::Add | Op::IntAdd | Op::WideAdd, ..) => self.constraints.sum(&left, &right),
            (Op::Sub | Op::IntSub, ..) => self.constraints.difference(&left, &right),
            (Op::Neg | Op::IntNeg, ..) => left.negated(),
            (Op::Abs | Op::IntAbs, ..) => {
                match self.is_below(a, Value::Word(0), op.operand(), true)? {
                    true => left.negated(),
                    false => left,
                }
            }
            (Op::Mul | Op::IntMul, Some(factor), _) => self.constraints.product(&right, factor),
            (Op::Mul | Op::IntMul, _, Some(factor)) => self.constraints.product(&left, factor),
            (Op::Div | Op::Ratio, _, Some(divisor)) if divisor != 0.0 => {
                self.constraints.quotient(&left, divisor)
            }
            (Op::IntToReal, ..) => left,
            (Op::Floor, ..) => left.shifted(Reals::new(-1.0, 0.0)),
            (Op::Ceil, ..) => left.shifted(Reals::new(0.0, 1.0)),
            (Op::Round, ..) => left.shifted(Reals::new(-0.5, 0.5)),
            (Op::Trunc, ..) => {
                let Reals { lo, hi, .. } = operation.spans[0];
                left.shifted(Reals::new(-f64::from(hi > 0.0), f64::from(lo < 0.0)))
            }
            _ => return Some(None),
        }))
    }

    /// An operation with a `float` on either side.
    fn on_reals(&mut self, operation: Operation) -> Option<Value> {
        let Operation { id, op, operands: [a, b], spans, results } = operation;
        let is_finite = !spans[0].has_infinity() && !spans[1].has_infinity();
        let exact = match is_finite && self.numbers.is_ordinary(results) && !results.reals().nan {
            true => self.linear(&operation)?,
            false => None,
        };
        let Some(exact) = exact else { return self.loosely(id, results) };
        if op.result() != Scalar::Real {
            return self.rounded(exact, results.span(op.result()));
        }
        let mut values = self.constraints.values(&exact);
        if let Op::Add | Op::Sub = op
            && let Some(named) =
                self.by_names(a, b, if op == Op::Add { 1.0 } else { -1.0 }, op.operand())
        {
            values = values.meet(self.constraints.values(&named));
        }
        let size = values.hi.max(-values.lo).min(results.reals().abs().hi);
        let is_fixed = matches!(self.numbers.format, Format::Fixed { .. });
        let Accuracy { relative, absolute } = self.numbers.rounding();
        let (relative, absolute) = match op {
            Op::Neg | Op::Abs => (0.0, 0.0),
            Op::Add | Op::Sub | Op::IntToReal if is_fixed => (0.0, 0.0),
            Op::IntToReal if size * relative <= 1.0 => (0.0, 0.0),
            Op::Add | Op::Sub => (relative, 0.0),
            // Both operands are rounded before they are divided.
            Op::Ratio => (3.0 * relative, absolute),
            _ => (relative, absolute),
        };
        let error = outward::add(outward::mul(size, relative), absolute);
        // Rounding keeps order, so a result stays on its side of any number of the profile.
        let range = match op {
            Op::Ratio | Op::IntToReal => results.reals(),
            _ if values.is_empty() => return None,
            _ => results.reals().meet(self.numbers.round(values)),
        };
        Some(self.term(exact.shifted(Reals::new(-error, error)), range))
    }

    fn on_timers(&mut self, operation: Operation) -> Option<Value> {
        let Operation { id, op, spans, results, .. } = operation;
        match op {
            Op::Ratio if spans[0].lo >= 0.0 && spans[1].lo > 0.0 => self.on_reals(operation),
            Op::WideAdd if spans[0].lo >= 0.0 && spans[1].lo >= 0.0 => {
                let sum = self.linear(&operation)??;
                Some(self.term(sum, results.span(Scalar::Wide)))
            }
            _ => self.loosely(id, results),
        }
    }

    fn on_ints(&mut self, operation: Operation) -> Option<Value> {
        let Operation { id, op, operands: [a, b], spans, results } = operation;
        if op == Op::IntToReal {
            return self.on_reals(operation);
        } else if results.ints().is_point() {
            return Some(Value::Word(results.ints().lo as u64));
        } else if let Some(exact) = self.linear(&operation)? {
            return self.saturated(exact, &operation);
        }
        let is_small = spans[0].abs().hi + spans[1].abs().hi < f64::from(i32::MAX);
        if op == Op::ModularSub && is_small {
            let (left, right) = (self.form(a, Scalar::Int), self.form(b, Scalar::Int));
            return Some(self.term(self.constraints.difference(&left, &right), Reals::ALL));
        } else if let (Op::SignExtend, Value::Word(bits @ 1..32)) = (op, b) {
            return self.divided(&operation, 1 << bits, Some(-1 << (bits - 1)));
        }
        let is_signed = spans[0].lo < 0.0;
        let division = match (op, b) {
            (_, Value::Term(_)) => None,
            (Op::IntFloorDiv, Value::Word(divisor)) => Some((divisor, None)),
            (Op::IntModulo, Value::Word(divisor)) => Some((divisor, Some(0))),
            (Op::IntRem, Value::Word(divisor)) if !is_signed => Some((divisor, Some(0))),
            (Op::Shr, Value::Word(count @ 0..53)) => Some((1 << count, None)),
            (Op::BitAnd, Value::Word(mask)) if mask.wrapping_add(1).is_power_of_two() => {
                Some((mask + 1, Some(0)))
            }
            _ => None,
        };
        if let Some((divisor @ 1..0x20_0000_0000_0000, least_rest)) = division {
            return self.divided(&operation, divisor as i64, least_rest);
        }
        let [left, right] = [a, b].map(|value| self.enumerated(value, Scalar::Int, MOST_OPERANDS));
        match (left?, right?) {
            narrower if narrower == (a, b) => self.loosely(id, results),
            (left, right) => self.operate(id, op, left, right),
        }
    }

    /// The `int` that a result of `exact` saturates to.
    fn saturated(&mut self, exact: Form, operation: &Operation) -> Option<Value> {
        let (results, all) = (operation.results.ints(), self.numbers.ints);
        let unlimited = self.term(exact, Reals::ALL);
        if results.lo == all.lo
            && self.is_below(unlimited, Value::Word(all.lo as u64), Scalar::Int, true)?
        {
            return Some(Value::Word(all.lo as u64));
        }
        if results.hi == all.hi {
            let greatest = self.greatest()?;
            for operand in operation.operands {
                self.assume_below(operand, greatest, Scalar::Int, false)?;
            }
            if self.is_below(greatest, unlimited, Scalar::Int, true)? {
                return Some(greatest);
            }
        }
        Some(self.term(exact, operation.results.span(Scalar::Int)))
    }

    /// The greatest `int`. An `f64` cannot hold that of `i64`, so it is a variable, to which
    /// differences are still exact.
    fn greatest(&mut self) -> Option<Value> {
        if self.greatest.is_none() {
            let word = Value::Word(self.numbers.ints.hi as u64);
            let span = self.span(word, Scalar::Int);
            let variable = (span.lo < span.hi).then(|| self.constraints.add_variable(span, true));
            self.greatest =
                Some(variable.flatten().map_or(word, |v| self.term(Form::term(v, 1.0), span)));
        }
        self.greatest
    }

    /// The quotient, rounded down, of a division by a `divisor` above zero. With `least_rest`, the
    /// remainder from that value up.
    fn divided(
        &mut self,
        operation: &Operation,
        divisor: i64,
        least_rest: Option<i64>,
    ) -> Option<Value> {
        let Operation { id, operands: [dividend, _], spans: [span, _], results, .. } = *operation;
        let (form, range) = (self.form(dividend, Scalar::Int), results.span(Scalar::Int));
        let offset = least_rest.unwrap_or(0);
        let [mut quotient, last] =
            [span.lo, span.hi].map(|end| (end as i64).saturating_sub(offset).div_euclid(divisor));
        if span.abs().hi < outward::EXACT / 2.0 && last - quotient < MOST_QUOTIENTS {
            let start = |quotient: i64| Value::Word((quotient * divisor + offset) as u64);
            while quotient < last
                && self.is_below(start(quotient + 1), dividend, Scalar::Int, false)?
            {
                quotient += 1;
            }
            let taken = outward::of_ints(Ints::point(-quotient * divisor));
            return Some(match least_rest {
                Some(_) => self.term(form.shifted(taken), range),
                None => Value::Word(quotient as u64),
            });
        } else if least_rest.is_some() {
            return self.loosely(id, results);
        }
        let lowered = form.shifted(Reals::new((1 - divisor) as f64, 0.0));
        self.rounded(self.constraints.quotient(&lowered, divisor as f64), range)
    }
}

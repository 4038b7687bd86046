//! Reasons backward from a result to its operands: if `x + 1` is at most 5, then `x` is at most 4.

use hwml_model::op::Op;
use hwml_model::program::{NodeId, NodeKind};
use hwml_rt::interval::{Ints, Reals};

use super::interval::Interval;
use super::outcomes::Outcomes;
use super::store::Store;

/// Operands, each with values that it must be among.
type Demands = [Option<(NodeId, Interval)>; 2];

impl Store<'_> {
    /// What the operands of a node must be, for it to have the values that it is known to have.
    pub fn operands_given(&self, id: NodeId) -> Demands {
        let result = self.values[id];
        let (op, a, b) = match self.nodes[id].kind {
            NodeKind::Unary(op, a) => (op, a, a),
            NodeKind::Binary(op, a, b) => (op, a, b),
            NodeKind::Select(condition, then, otherwise) => {
                let suits = |branch: NodeId| !self.values[branch].meet(result).is_none();
                let choices = Interval::Int(Ints::truth(suits(otherwise), suits(then)))
                    .meet(self.values[condition]);
                let taken =
                    choices.decided().map(|holds| (if holds { then } else { otherwise }, result));
                return [Some((condition, choices)), taken];
            }
            NodeKind::Constant(_)
            | NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Clock(_)
            | NodeKind::Pick(..)
            | NodeKind::Interp(..)
            | NodeKind::Load(..)
            | NodeKind::Store(..)
            | NodeKind::Reduce(..)
            | NodeKind::Loop(_) => return [None, None],
        };
        let (left, right) = (self.values[a], self.values[b]);
        if result.is_none() || left.is_none() || right.is_none() {
            return [None, None];
        }
        let narrowed = match (Outcomes::of_comparison(op), result) {
            (Some(holding), _) => {
                (result.decided()).map(|holds| self.compared(holding.given(holds), left, right))
            }
            (None, Interval::Real(result)) => self.before_real(op, result, left, right),
            (None, Interval::Int(result)) => self.before_int(op, result, left, right),
        };
        match narrowed {
            Some((left, right)) => [Some((a, left)), (a != b).then_some((b, right))],
            None => [None, None],
        }
    }

    /// The members of each side that can compare with one of the `outcomes`.
    fn compared(
        &self,
        outcomes: Outcomes,
        left: Interval,
        right: Interval,
    ) -> (Interval, Interval) {
        let side = |outcomes: Outcomes, own: Interval, other: Interval| match (own, other) {
            (Interval::Real(own), Interval::Real(other)) => {
                let unordered = outcomes.has(Outcomes::UNORDERED);
                if unordered && other.nan {
                    return Interval::Real(own);
                }
                let beyond = |outcome: Outcomes, limits: Reals, end: f64| {
                    if outcomes.has(outcome) {
                        self.numbers.without(limits, end)
                    } else {
                        Reals::EMPTY
                    }
                };
                let parts = [
                    beyond(Outcomes::LESS, Reals::new(f64::NEG_INFINITY, other.hi), other.hi),
                    beyond(Outcomes::GREATER, Reals::new(other.lo, f64::INFINITY), other.lo),
                    if outcomes.has(Outcomes::EQUAL) { other } else { Reals::EMPTY },
                ];
                let all = (parts.iter())
                    .fold(Reals::EMPTY, |all, part| all.hull(own.numbers().meet(*part)));
                Interval::Real(all.or_nan(unordered))
            }
            _ => {
                let (own, other) = (own.ints(), other.ints());
                let parts = [
                    (Outcomes::LESS, Ints::below(other.hi)),
                    (Outcomes::GREATER, Ints::above(other.lo)),
                    (Outcomes::EQUAL, other),
                ];
                let possible = parts.iter().filter(|(outcome, _)| outcomes.has(*outcome));
                Interval::Int(
                    possible.fold(Ints::EMPTY, |all, (_, part)| all.hull(own.meet(*part))),
                )
            }
        };
        (side(outcomes, left, right), side(outcomes.mirrored(), right, left))
    }

    fn before_real(
        &self,
        op: Op,
        result: Reals,
        left: Interval,
        right: Interval,
    ) -> Option<(Interval, Interval)> {
        if result.nan {
            return None;
        }
        let (a, b) = (left.reals().numbers(), right.reals().numbers());
        let exact = self.numbers.unrounded(result);
        let solved = |values: Reals| {
            if values.nan { Reals::ALL } else { self.numbers.inward(values.unrounded()) }
        };
        let uncut = if self.numbers.is_ordinary(Interval::Real(result)) { result } else { exact };
        let (at_least, at_most) =
            (Reals::new(result.lo, f64::INFINITY), Reals::new(f64::NEG_INFINITY, result.hi));
        let extreme = |either: Reals| {
            let beside = |other: Reals| {
                if other.meet(result).is_empty() { result } else { either }
            };
            (beside(b), beside(a))
        };
        let (a, b) = match op {
            Op::IntToReal => {
                let exact = exact.unrounded();
                let ints =
                    Interval::Int(Ints::new(exact.lo.ceil() as i64, exact.hi.floor() as i64));
                return Some((ints, ints));
            }
            _ if a.is_empty() || b.is_empty() => return None,
            Op::Neg => (uncut.neg(), b),
            Op::Abs => (a.meet(uncut).hull(a.meet(uncut.neg())), b),
            Op::Add => (solved(exact.sub(b)), solved(exact.sub(a))),
            Op::Sub => (solved(exact.add(b)), solved(a.sub(exact))),
            Op::Mul => (solved(exact.div(b)), solved(exact.div(a))),
            Op::Div if !b.contains(0.0) => (solved(exact.mul(b)), solved(a.div(exact))),
            Op::AtMost | Op::AtLeast if right.may_fail() => return None,
            Op::Min | Op::AtMost => extreme(at_least),
            Op::Max | Op::AtLeast => extreme(at_most),
            _ => return None,
        };
        Some((Interval::Real(a), Interval::Real(b)))
    }

    fn before_int(
        &self,
        op: Op,
        result: Ints,
        left: Interval,
        right: Interval,
    ) -> Option<(Interval, Interval)> {
        let (a, b) = (left.ints(), right.ints());
        // A result at the type's limit may have saturated from anywhere beyond it.
        let (open_low, open_high) =
            (result.lo <= self.numbers.ints.lo, result.hi >= self.numbers.ints.hi);
        let opened = |ints: Ints, low: bool, high: bool| {
            Ints::new(if low { i64::MIN } else { ints.lo }, if high { i64::MAX } else { ints.hi })
        };
        let rising = |ints: Ints| opened(ints, open_low, open_high);
        let falling = |ints: Ints| opened(ints, open_high, open_low);
        let extreme = |either: Ints| {
            let beside = |other: Ints| {
                if other.meet(result).is_empty() { result } else { either }
            };
            (beside(b), beside(a))
        };
        let (a, b) = match op {
            Op::IsNan => {
                let values = if Interval::Int(result).decided()? {
                    Reals::point(f64::NAN)
                } else {
                    Reals::ALL
                };
                return Some((Interval::Real(values), right));
            }
            Op::Not => (result.opposite(), b),
            Op::BoolToInt => (result, b),
            Op::IntMin | Op::And => extreme(Ints::new(result.lo, i64::MAX)),
            Op::IntMax | Op::Or => extreme(Ints::new(i64::MIN, result.hi)),
            Op::IntAdd => (rising(result.sub(b)), rising(result.sub(a))),
            Op::IntSub => (rising(result.add(b)), falling(a.sub(result))),
            Op::IntNeg => (falling(result.neg()), b),
            Op::IntAbs => (a.meet(result).hull(a.meet(falling(result.neg()))), b),
            _ => return None,
        };
        Some((Interval::Int(a), Interval::Int(b)))
    }
}

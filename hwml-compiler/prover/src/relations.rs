//! Proves that one node is below another from how they are computed, where their intervals overlap.
//! An example is `min(x, limit) <= limit`.

use std::cell::Cell;

use hwml_model::op::Op;
use hwml_model::program::{NodeId, NodeKind};
use hwml_rt::interval::Reals;

use super::interval::Interval;
use super::outcomes::Outcomes;
use super::store::Store;

/// How many pairs may be looked at for one question.
const FUEL: u32 = 120;
/// How many steps may lie between two nodes.
const DEPTH: u32 = 8;

/// A node or its negation.
#[derive(Clone, Copy, PartialEq)]
struct Term {
    node: NodeId,
    negated: bool,
}

impl Term {
    fn of(node: NodeId) -> Self {
        Self { node, negated: false }
    }

    fn negation(self) -> Self {
        Self { negated: !self.negated, ..self }
    }

    /// Another node under the same sign.
    fn at(self, node: NodeId) -> Self {
        Self { node, ..self }
    }
}

impl Store<'_> {
    /// The results of a comparison, by how its sides are computed. Any other node keeps its values.
    pub fn by_order(&mut self, id: NodeId) -> Interval {
        let NodeKind::Binary(op, a, b) = self.nodes[id].kind else { return self.values[id] };
        let Some(holding) = Outcomes::of_comparison(op) else { return self.values[id] };
        let mut possible = self.known_outcomes(a, b);
        if !self.may_be_nan(a) && !self.may_be_nan(b) {
            possible = possible.without(Outcomes::UNORDERED);
        }
        for (low, high, opposite) in [(a, b, Outcomes::GREATER), (b, a, Outcomes::LESS)] {
            let fuel = Cell::new(FUEL);
            if let Some(strict) = self.below(Term::of(low), Term::of(high), DEPTH, &fuel) {
                possible = possible.without(opposite);
                if strict {
                    possible = possible.without(Outcomes::EQUAL);
                }
            }
            self.work += u64::from(FUEL - fuel.get()) * (1 + self.facts.len() as u64 / 4);
        }
        possible.truth(holding)
    }

    /// `Some` if `a <= b` whenever both are numbers, and `Some(true)` if even `a < b`.
    fn below(&self, a: Term, b: Term, depth: u32, fuel: &Cell<u32>) -> Option<bool> {
        if a == b {
            return Some(false);
        }
        let (top, bottom) = (self.top(a), self.top(b.negation()));
        let by_intervals = match (top, bottom) {
            (Ok(top), Ok(bottom)) => (top <= -bottom).then_some(top < -bottom),
            (Err(top), Err(bottom)) => (top <= -bottom).then_some(top < -bottom),
            _ => None,
        };
        if by_intervals == Some(true) || depth == 0 || fuel.get() == 0 {
            return by_intervals;
        }
        fuel.set(fuel.get() - 1);
        let deeper = |a: Term, b: Term| self.below(a, b, depth - 1, fuel);
        // `a <= b` is `-b <= -a`, so one set of rules takes either side apart.
        let sides = [(a, b), (b.negation(), a.negation())];
        (sides.iter().find_map(|&(a, b)| self.by_fact(a, |above| (above == b).then_some(false))))
            .or(by_intervals)
            .or_else(|| self.by_same_step(a, b, deeper))
            .or_else(|| sides.iter().find_map(|&(a, b)| self.by_parts(a, |above| deeper(above, b))))
            .or_else(|| sides.iter().find_map(|&(a, b)| self.by_fact(a, |above| deeper(above, b))))
    }

    /// The greatest value of a term: of a `float` as `Ok`, of an `int` as `Err`.
    fn top(&self, term: Term) -> Result<f64, i128> {
        match self.values[term.node] {
            Interval::Real(reals) => Ok(if term.negated { -reals.lo } else { reals.hi }),
            Interval::Int(ints) => {
                Err(if term.negated { -i128::from(ints.lo) } else { ints.hi.into() })
            }
        }
    }

    /// Asks `accept` about each term that a fact puts at or above `a`.
    fn by_fact(&self, a: Term, accept: impl Fn(Term) -> Option<bool>) -> Option<bool> {
        let mut others = self.facts.iter().filter_map(|fact| match a.node {
            node if node == fact.left => Some(fact.right),
            node if node == fact.right => Some(fact.left),
            _ => None,
        });
        others.find_map(|other| {
            let outcomes = self.known_outcomes(a.node, other);
            let wrong_side = if a.negated { Outcomes::LESS } else { Outcomes::GREATER };
            if outcomes.has(wrong_side)
                || (outcomes.has(Outcomes::UNORDERED) && self.may_be_nan(other))
            {
                return None;
            }
            accept(a.at(other)).map(|strict| strict || !outcomes.has(Outcomes::EQUAL))
        })
    }

    /// Asks `accept` about the operands that bound `a` from above.
    fn by_parts(&self, a: Term, accept: impl Fn(Term) -> Option<bool>) -> Option<bool> {
        let either = |p: Term, q: Term| accept(p).or_else(|| accept(q));
        let both = |p: Term, q: Term| Some(accept(p)? & accept(q)?);
        let least = |p: Term, q: Term, is_min: bool| {
            if is_min == a.negated { both(p, q) } else { either(p, q) }
        };
        let signed = |id: NodeId| {
            let values = self.values[id].reals();
            if a.negated { values.neg() } else { values }
        };
        let negates = |id: NodeId| self.numbers.negates_exactly(self.values[id]);
        // `p + q <= p` for `q <= 0` still holds after rounding or saturation, because `p` is a
        // number of the profile.
        let plus = |p: NodeId, q: Reals| (q.hi <= 0.0).then(|| accept(a.at(p))).flatten();
        let times = |p: NodeId, q: NodeId| {
            let (value, factor) = (signed(p), self.values[q].reals());
            let shrinks = value.lo >= 0.0 && factor.hi <= 1.0;
            let grows = value.hi <= 0.0 && factor.lo >= 1.0;
            (shrinks || grows).then(|| accept(a.at(p))).flatten()
        };
        match self.nodes[a.node].kind {
            NodeKind::Binary(Op::AtMost | Op::AtLeast, _, q) if self.may_be_nan(q) => None,
            NodeKind::Binary(Op::Min | Op::AtMost | Op::IntMin, p, q) => {
                least(a.at(p), a.at(q), true)
            }
            NodeKind::Binary(Op::Max | Op::AtLeast | Op::IntMax, p, q) => {
                least(a.at(p), a.at(q), false)
            }
            NodeKind::Unary(Op::Abs | Op::IntAbs, p) if negates(p) => {
                least(a.at(p), a.at(p).negation(), false)
            }
            NodeKind::Unary(Op::Neg | Op::IntNeg, p) if negates(p) => accept(a.at(p).negation()),
            NodeKind::Binary(Op::Add | Op::IntAdd, p, q) => {
                plus(p, signed(q)).or_else(|| plus(q, signed(p)))
            }
            NodeKind::Binary(Op::Sub | Op::IntSub, p, q) => plus(p, signed(q).neg()),
            NodeKind::Binary(Op::Mul | Op::IntMul, p, q) => times(p, q).or_else(|| times(q, p)),
            NodeKind::Select(condition, then, otherwise) => {
                accept(a.at(if self.values[condition].decided()? { then } else { otherwise }))
            }
            _ => None,
        }
    }

    /// Compares two results of one monotonic step by what went into it.
    fn by_same_step(
        &self,
        a: Term,
        b: Term,
        below: impl Fn(Term, Term) -> Option<bool>,
    ) -> Option<bool> {
        if a.negated != b.negated {
            return None;
        }
        let rising = |p: NodeId, q: NodeId| below(a.at(p), a.at(q));
        let found = match (self.nodes[a.node].kind, self.nodes[b.node].kind) {
            (NodeKind::Unary(op, p), NodeKind::Unary(same, q)) if op == same => match op {
                Op::IntToReal => rising(p, q),
                Op::Floor | Op::Ceil | Op::Round | Op::Trunc
                    if !self.may_be_nan(p) && !self.may_be_nan(q) =>
                {
                    rising(p, q)
                }
                _ => None,
            },
            (NodeKind::Binary(op, p, r), NodeKind::Binary(same, q, s)) if op == same => {
                let positive = |id: NodeId| self.values[id].reals().lo > 0.0;
                match op {
                    Op::Add | Op::IntAdd => rising(p, q).and_then(|_| rising(r, s)),
                    Op::Sub | Op::IntSub => rising(p, q).and_then(|_| rising(s, r)),
                    Op::Mul | Op::IntMul | Op::Div if r == s && positive(r) => rising(p, q),
                    Op::Mul | Op::IntMul if p == q && positive(p) => rising(r, s),
                    _ => None,
                }
            }
            _ => None,
        };
        // Rounding can make two different results equal.
        found.map(|_| false)
    }
}

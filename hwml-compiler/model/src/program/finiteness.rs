//! Which `float` nodes can be NaN or infinite, judged by their operations alone.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clock, NodeId, NodeKind, Nodes};
use crate::op::{Op, Scalar};
use crate::profile::Profile;

/// What a node may be.
#[derive(Clone, Copy)]
pub struct Possible {
    /// Whether it may be NaN.
    pub nan: bool,
    /// Whether it may be an infinity.
    pub infinite: bool,
}

impl Possible {
    /// Neither.
    pub const FINITE: Self = Self { nan: false, infinite: false };
    /// Both.
    pub const ANYTHING: Self = Self { nan: true, infinite: true };

    /// What a value may be that is one of the two.
    pub fn or(self, other: Self) -> Self {
        Self { nan: self.nan | other.nan, infinite: self.infinite | other.infinite }
    }

    /// For a node of `kind`, given what `of` says about its direct operands.
    pub fn of(
        kind: NodeKind,
        nodes: &Nodes,
        profile: Profile,
        of: impl Fn(NodeId) -> Self,
    ) -> Self {
        let (nan, infinite) = match kind {
            NodeKind::Constant(word) => {
                let value = profile.real.value(word);
                (value.is_nan(), value.is_infinite())
            }
            NodeKind::Input(_)
            | NodeKind::Prev(_)
            | NodeKind::Pick(..)
            | NodeKind::Interp(..)
            | NodeKind::Reduce(..)
            | NodeKind::Loop(_) => return Self::ANYTHING,
            NodeKind::Clock(clock) => (false, clock == Clock::Time),
            NodeKind::Load(ring, _) => return of(ring),
            NodeKind::Store(_, _, value) => return of(value),
            NodeKind::Select(_, a, b) => return of(a).or(of(b)),
            NodeKind::Unary(op, a) => match op {
                Op::Neg | Op::Abs => return of(a),
                Op::Checked => (false, of(a).infinite),
                Op::IntToReal | Op::Sign | Op::Atan | Op::Tanh => (of(a).nan, false),
                Op::Exp | Op::Sinh | Op::Cosh => (of(a).nan, true),
                Op::Sin | Op::Cos => (of(a).nan | of(a).infinite, false),
                _ => (true, true),
            },
            NodeKind::Binary(op, a, b) => {
                let both = of(a).or(of(b));
                let value = |id: NodeId| nodes[id].number(profile);
                let may_be_zero = |id: NodeId| value(id).is_none_or(|value| value == 0.0);
                let shrinks = |id: NodeId| value(id).is_some_and(|value| value.abs() <= 1.0);
                let arises = match op {
                    Op::Min | Op::Max | Op::AtMost | Op::AtLeast => return both,
                    Op::Add | Op::Sub => of(a).infinite && of(b).infinite,
                    Op::Mul => {
                        a != b
                            && ((of(a).infinite && may_be_zero(b))
                                || (of(b).infinite && may_be_zero(a)))
                    }
                    Op::Div => {
                        (of(a).infinite && of(b).infinite) || (may_be_zero(a) && may_be_zero(b))
                    }
                    Op::Hypot | Op::Atan2 | Op::Ratio => false,
                    _ => true,
                };
                let may_be_infinite = match op {
                    Op::Atan2 | Op::Ratio => false,
                    Op::Mul if shrinks(a) || shrinks(b) => both.infinite,
                    _ => true,
                };
                (both.nan | arises, may_be_infinite)
            }
        };
        Self { nan, infinite }
    }
}

/// Those of `witnesses` that cannot be NaN while all of `finite` are finite. So one test of a value
/// that much flows into can stand for many. Only nodes that are `within` are followed.
pub fn numbers_given(
    nodes: &Nodes,
    profile: Profile,
    finite: &[NodeId],
    witnesses: &[NodeId],
    within: impl Fn(NodeId) -> bool,
) -> FxHashSet<NodeId> {
    let mut known: FxHashMap<NodeId, Possible> = FxHashMap::default();
    let mut pending = finite.to_vec();
    while let Some(id) = pending.pop() {
        if known.insert(id, Possible::FINITE).is_none() && within(id) {
            pending.extend(finite_operands(nodes[id].kind).into_iter().flatten());
        }
    }
    let mut pending = witnesses.to_vec();
    while let Some(&id) = pending.last() {
        let kind = nodes[id].kind;
        if !known.contains_key(&id) {
            let is_followed = kind.is_leaf() || within(id);
            let operands = kind.direct_operands().filter(|_| is_followed);
            if let Some(unknown) = operands.clone().find(|operand| !known.contains_key(operand)) {
                pending.push(unknown);
                continue;
            }
            let possible = match (nodes[id].ty, kind) {
                // Its check may be one of those that the caller leaves out.
                (Scalar::Real, NodeKind::Unary(Op::Checked, value)) if is_followed => known[&value],
                (Scalar::Real, _) if is_followed => {
                    Possible::of(kind, nodes, profile, |id| known[&id])
                }
                (Scalar::Real, _) => Possible::ANYTHING,
                _ => Possible::FINITE,
            };
            known.insert(id, possible);
        }
        pending.pop();
    }
    let is_number = |id: &NodeId| nodes[*id].ty == Scalar::Real && !known[id].nan;
    witnesses.iter().copied().filter(is_number).collect()
}

/// The operands that are finite whenever the result is.
fn finite_operands(kind: NodeKind) -> [Option<NodeId>; 2] {
    match kind {
        NodeKind::Binary(Op::Add | Op::Sub | Op::Mul, a, b) => [Some(a), Some(b)],
        NodeKind::Binary(Op::Div, a, _)
        | NodeKind::Unary(Op::Neg | Op::Abs | Op::Sqrt | Op::Sin | Op::Cos, a) => [Some(a), None],
        _ => [None, None],
    }
}

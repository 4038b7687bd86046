//! Which branch of a formula each node lies in, and when that branch is taken.
//!
//! With an array for a condition, each element takes a branch of its own. What lies in such a branch
//! but does not work element by element counts as taken if any element takes it.

use std::ops::Range;

use hwml_model::design::{Formula, Type};
use hwml_model::ids::IdVec;
use hwml_model::op::Op;
use hwml_model::program::NodeId;
use hwml_model::reduction::LONG;
use hwml_model::sorting::Sorting;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::parts::Parts;
use crate::types::NodeTypes;

/// The branches of the formula being lowered, and where the current node is among them.
#[derive(Default)]
pub(super) struct Branches {
    all: Vec<Branch>,
    pub current: Option<usize>,
    /// The element that the current node is working on.
    element: Option<usize>,
    /// True when a branch is taken, for one element or for any. Built only if a check needs it.
    guards: FxHashMap<(usize, Option<usize>), NodeId>,
}

/// An arm of a `?:`, or the right side of `&&` or `||`. One without a condition holds the operands of
/// a node that moves elements about, so that they no longer line up with those of the branches around.
struct Branch {
    outer: Option<usize>,
    /// Set once the condition is lowered, which is before anything in the branch.
    condition: Option<Parts>,
    is_taken_when: bool,
}

/// Something that some nodes of a formula have.
type PerNode<T> = IdVec<ExprId, Option<T>>;

impl Lowering<'_> {
    /// For each node, the branch that it lies in, and for a condition, the branches that it decides.
    pub(super) fn find_branches(
        &mut self,
        formula: &Formula,
        types: &NodeTypes,
    ) -> (PerNode<usize>, PerNode<Range<usize>>) {
        self.branches.guards.clear();
        let all = &mut self.branches.all;
        all.clear();
        let (mut inside, mut decides) =
            (formula.nodes.parallel(None), formula.nodes.parallel(None));
        for (id, node) in formula.nodes.entries().rev() {
            // A call with memory runs whichever branch is taken, and so do its arguments.
            if matches!(node.kind, ExprKind::Call(function, _) if function.has_memory()) {
                inside[id] = None;
            }
            let (outer, lined_up) = (inside[id], node.kind.elementwise_operands().count());
            for (position, operand) in node.kind.operands().enumerate() {
                inside[operand] = outer;
                if outer.is_some()
                    && position >= lined_up
                    && matches!(types[operand], Type::Array(_))
                {
                    inside[operand] = Some(all.len());
                    all.push(Branch { outer, condition: None, is_taken_when: true });
                }
            }
            let (condition, arms) = match node.kind {
                ExprKind::Conditional(condition, a, b) => {
                    (condition, [Some((a, true)), Some((b, false))])
                }
                ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), a, b) => {
                    (a, [Some((b, op == BinaryOp::And)), None])
                }
                _ => continue,
            };
            let first = all.len();
            for (arm, is_taken_when) in arms.into_iter().flatten() {
                inside[arm] = Some(all.len());
                all.push(Branch { outer, condition: None, is_taken_when });
            }
            decides[condition] = Some(first..all.len());
            // The right side of `&&` or `||` is a condition too, and is tested inside its branch.
            if let ExprKind::Binary(_, _, right) = node.kind {
                decides[right] = Some(first..first);
            }
        }
        (inside, decides)
    }

    /// Gives some branches their condition.
    pub(super) fn decide(&mut self, branches: Range<usize>, condition: &Parts) {
        for branch in &mut self.branches.all[branches] {
            branch.condition = Some(condition.clone());
        }
    }

    /// The value whose `count` elements `lower` gives.
    pub(super) fn each_element(
        &mut self,
        count: usize,
        mut lower: impl FnMut(&mut Self, usize) -> NodeId,
    ) -> Parts {
        let first_check = self.checks.len();
        let mut one = |element: usize| {
            self.branches.element = (count > 1).then_some(element);
            lower(self, element)
        };
        let value = (0..count).map(&mut one).collect();
        self.branches.element = None;
        // Generated code makes a run of checks of one kind in one loop.
        if count >= LONG
            && let Some(first) = self.checks.get(first_check).map(|check| check.kind)
        {
            self.checks[first_check..].order_by_key(|check| check.kind != first);
        }
        value
    }

    /// Whether the branch being lowered is taken.
    pub(super) fn guard(&mut self) -> NodeId {
        let (mut unbuilt, mut at, mut element) =
            (Vec::new(), self.branches.current, self.branches.element);
        let mut built = None;
        while let Some(branch) = at.filter(|_| built.is_none()) {
            built = self.branches.guards.get(&(branch, element)).copied();
            unbuilt.extend(built.is_none().then_some((branch, element)));
            let Branch { outer, ref condition, .. } = self.branches.all[branch];
            (at, element) = (outer, element.filter(|_| condition.is_some()));
        }
        let mut guard = built.or(self.outer_guard).unwrap_or_else(|| self.graph.bool(true));
        for (branch, element) in unbuilt.into_iter().rev() {
            if let Branch { condition: Some(all), is_taken_when, .. } = &self.branches.all[branch] {
                let own = element
                    .and_then(|element| all.get(element..=element))
                    .filter(|_| all.len() > 1);
                let taken = |&holds: &NodeId| match is_taken_when {
                    true => holds,
                    false => self.graph.unary(Op::Not, holds),
                };
                let taken = Vec::from_iter(own.unwrap_or(all).iter().map(taken));
                let taken = self.graph.join(Op::Or, &taken);
                guard = self.graph.binary(Op::And, guard, taken);
            }
            self.branches.guards.insert((branch, element), guard);
        }
        guard
    }
}

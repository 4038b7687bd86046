//! Turns a formula into nodes.

use hwml_rt::{FaultKind, Text};

use super::calculator::Operand;
use super::{Branch, Lowering, Parts};
use crate::arithmetic::Calculator;
use crate::design::{Formula, Reference, Type};
use crate::ids::IdVec;
use crate::op::{Op, Scalar};
use crate::program::{NodeId, NodeKind};
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind};
use crate::types::NodeTypes;

/// A formula whose first nodes are lowered.
pub(super) struct Partial<'a> {
    pub formula: &'a Formula,
    pub types: &'a NodeTypes,
    pub values: IdVec<ExprId, Parts>,
}

impl Partial<'_> {
    pub fn span(&self, id: ExprId) -> Span {
        self.formula.nodes[id].span
    }

    /// The value of a scalar node.
    pub fn operand(&self, id: ExprId) -> Operand {
        (self.values[id][0], self.span(id))
    }
}

/// Something that some nodes of a formula have.
type PerNode<T> = IdVec<ExprId, Option<T>>;

impl Lowering<'_> {
    /// The value of a formula whose nodes have `types`.
    pub(super) fn formula(&mut self, formula: &Formula, types: &NodeTypes) -> Parts {
        let (inside, decides) = self.find_branches(formula);
        let mut at = Partial { formula, types, values: IdVec::with_capacity(types.len()) };
        for id in formula.nodes.ids() {
            self.branch = inside[id];
            let mut value = self.node(&at, id);
            if let Some(decided) = decides[id].clone() {
                let condition = self.convert(value[0], Scalar::Bool, at.span(id));
                self.branches[decided].iter_mut().for_each(|branch| branch.condition = condition);
                value = Parts::One(condition);
            }
            at.values.push(value);
        }
        at.values.into_last().unwrap_or_default()
    }

    /// For each node, the branch that it lies in, and for a condition, the branches that it decides.
    fn find_branches(
        &mut self,
        formula: &Formula,
    ) -> (PerNode<usize>, PerNode<std::ops::Range<usize>>) {
        self.branches.clear();
        let (mut inside, mut decides) =
            (formula.nodes.parallel(None), formula.nodes.parallel(None));
        for (id, node) in formula.nodes.entries().rev() {
            let outer = inside[id];
            node.kind.operands().for_each(|operand| inside[operand] = outer);
            let (condition, arms) = match node.kind {
                ExprKind::Conditional(condition, a, b) => {
                    (condition, [Some((a, true)), Some((b, false))])
                }
                ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), a, b) => {
                    (a, [Some((b, op == BinaryOp::And)), None])
                }
                _ => continue,
            };
            let first = self.branches.len();
            for (arm, is_taken_when) in arms.into_iter().flatten() {
                inside[arm] = Some(self.branches.len());
                self.branches.push(Branch {
                    outer,
                    condition: NodeId::default(),
                    is_taken_when,
                    guard: None,
                });
            }
            decides[condition] = Some(first..self.branches.len());
            // The right side of `&&` or `||` is a condition too, and is tested inside its branch.
            if let ExprKind::Binary(_, _, right) = node.kind {
                decides[right] = Some(first..first);
            }
        }
        (inside, decides)
    }

    /// A scalar operand as type `to`.
    pub(super) fn operand(&mut self, at: &Partial<'_>, id: ExprId, to: Scalar) -> NodeId {
        self.convert(at.values[id][0], to, at.span(id))
    }

    fn node(&mut self, at: &Partial<'_>, id: ExprId) -> Parts {
        let (node, ty) = (&at.formula.nodes[id], &at.types[id]);
        Parts::One(match node.kind {
            ExprKind::Int(value) => self.int_constant(value, node.mark),
            ExprKind::Bits(bits) => self.bit_pattern(bits, node.mark),
            ExprKind::Float(value) | ExprKind::Reference(Reference::Constant(value)) => {
                self.real_constant(value, node.mark)
            }
            ExprKind::Bool(value) => self.graph.bool(value),
            ExprKind::Text(ref text) => self.graph.text(Text::literal(text)),
            ExprKind::Reference(Reference::Signal(signal)) => return self.read(signal),
            ExprKind::Reference(Reference::Prev(signal)) => return self.read_prev(signal),
            ExprKind::Reference(Reference::Dt) => self.dt(),
            ExprKind::Reference(Reference::Time) => self.graph.add(NodeKind::Time, Scalar::Real),
            ExprKind::Reference(Reference::Tick) => self.graph.add(NodeKind::Tick, Scalar::Int),
            ExprKind::Unary(op, a) => self.calculator(true).unary(op, at.operand(a)).0,
            ExprKind::Binary(BinaryOp::Comma, _, b) => return at.values[b].clone(),
            ExprKind::Binary(op, a, b) => {
                let (mut calculator, mut left) = (self.calculator(true), at.operand(a));
                if op == BinaryOp::Pow && *ty == Type::FLOAT {
                    left = calculator.convert(left, Scalar::Real);
                }
                calculator.binary(op, left, at.operand(b)).0
            }
            ExprKind::Conditional(condition, a, b) => {
                let [a, b] = [a, b].map(|arm| self.convert_all(&at.values[arm], ty, at.span(arm)));
                return a
                    .iter()
                    .zip(b.iter())
                    .map(|(&a, &b)| self.graph.select(at.values[condition][0], a, b))
                    .collect();
            }
            ExprKind::Call(function, ref arguments) => {
                return self.call(at, id, function, arguments);
            }
            ExprKind::Array(ref items) => {
                let items: Vec<Parts> = items
                    .iter()
                    .map(|&item| self.convert_all(&at.values[item], ty, at.span(item)))
                    .collect();
                return items.iter().flat_map(|item| item.iter().copied()).collect();
            }
            ExprKind::Index(array, index) => return self.index(at, array, index, ty.size()),
            ExprKind::Field(whole, ref name) => {
                let offset =
                    at.types[whole].locate(&format!(".{name}")).map_or(0, |(parts, _)| parts.start);
                return at.values[whole][offset..][..ty.size()].iter().copied().collect();
            }
            ExprKind::Broken => return self.placeholder(ty),
        })
    }

    /// The element of `array`, whose elements each have `size` parts.
    fn index(&mut self, at: &Partial<'_>, array: ExprId, index: ExprId, size: usize) -> Parts {
        let (parts, index) = (&at.values[array], self.operand(at, index, Scalar::Int));
        let length = parts.len() / size;
        let [zero, end] = [0, length as i64].map(|bound| self.graph.int(bound));
        let [below, above] = [(Op::IntLt, zero), (Op::IntGe, end)]
            .map(|(op, bound)| self.graph.binary(op, index, bound));
        let outside = self.graph.binary(Op::Or, below, above);
        self.fault_if(outside, FaultKind::IndexOutOfRange);
        match self.graph.word(index) {
            Some(word) => parts[if word < length as u64 { word as usize * size } else { 0 }..]
                [..size]
                .iter()
                .copied()
                .collect(),
            None => (0..size)
                .map(|part| {
                    self.graph.pick(index, parts[part..].iter().step_by(size).copied().collect())
                })
                .collect(),
        }
    }

    fn dt(&mut self) -> NodeId {
        if self.is_checked && !std::mem::replace(&mut self.reads_dt, true) {
            self.check_period();
        }
        self.graph.add(NodeKind::Dt, Scalar::Real)
    }
}

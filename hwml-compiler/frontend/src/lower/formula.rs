//! Turns a formula into nodes.

use std::cell::LazyCell;

use hwml_model::design::{Definition, FeedKind, Formula, Reference, Type};
use hwml_model::ids::IdVec;
use hwml_model::op::{Op, Scalar};
use hwml_model::program::{Clock, NodeId, NodeKind};
use hwml_model::source::Span;
use hwml_model::syntax::{BinaryOp, ExprId, ExprKind, Label};
use hwml_rt::{FaultKind, Text};

use super::calculator::Operand;
use super::frames::FrameId;
use super::{Lowering, Parts};
use crate::arithmetic::Calculator;
use crate::constants::Known;
use crate::types::NodeTypes;

/// A formula whose first nodes are lowered.
pub(super) struct Partial<'a> {
    pub formula: &'a Formula,
    pub types: &'a NodeTypes,
    pub values: IdVec<ExprId, Parts>,
    /// A node's exact value, if it is constant.
    pub known: &'a dyn Fn(ExprId) -> Known,
    /// The same, at the fixed rate, where `dt` is constant too.
    pub steady: &'a dyn Fn(ExprId) -> Known,
    /// Which element of its operands the current node is working on.
    pub element: usize,
}

impl Partial<'_> {
    pub fn span(&self, id: ExprId) -> Span {
        self.formula.nodes[id].span
    }

    /// The value of a scalar node, or the current element of an array.
    pub fn operand(&self, id: ExprId) -> Operand {
        let parts = &self.values[id];
        (parts[self.element % parts.len()], self.span(id))
    }
}

impl Lowering<'_> {
    /// The value of a formula whose nodes have `types`.
    pub(super) fn formula(&mut self, formula: &Formula, types: &NodeTypes) -> Parts {
        let (inside, decides) = self.find_branches(formula, types);
        let (constants, period) = (self.constants, 1.0 / self.frames[self.frame].clock.hertz);
        let known = LazyCell::new(|| constants.of_nodes(formula));
        let steady = LazyCell::new(|| constants.of_nodes_given(formula, Known::Real(period)));
        let (known, steady) = (&|id| known[id].clone(), &|id| steady[id].clone());
        let mut at = Partial {
            formula,
            types,
            values: IdVec::with_capacity(types.len()),
            known,
            steady,
            element: 0,
        };
        for id in formula.nodes.ids() {
            self.branches.current = inside[id];
            let is_elementwise = matches!(types[id], Type::Array(_))
                && !matches!(formula.nodes[id].kind, ExprKind::Conditional(..))
                && formula.nodes[id].kind.elementwise_operands().next().is_some();
            let mut value = match is_elementwise {
                true => self.each_element(types[id].size(), |this, element| {
                    at.element = element;
                    this.node(&at, id, types[id].innermost())[0]
                }),
                false => self.node(&at, id, &types[id]),
            };
            at.element = 0;
            if let Some(decided) = decides[id].clone() {
                let span = at.span(id);
                value = self.each_element(value.len(), |this, k| {
                    this.convert(value[k], Scalar::Bool, span)
                });
                self.decide(decided, &value);
            }
            at.values.push(value);
        }
        at.values.into_last().unwrap_or_default()
    }

    /// A scalar operand as type `to`.
    pub(super) fn operand(&mut self, at: &Partial<'_>, id: ExprId, to: Scalar) -> NodeId {
        self.convert(at.operand(id).0, to, at.span(id))
    }

    /// The value of the node `id`, or of its current element, which has the type `ty`.
    fn node(&mut self, at: &Partial<'_>, id: ExprId, ty: &Type) -> Parts {
        let node = &at.formula.nodes[id];
        Parts::One(match node.kind {
            ExprKind::Int(value) => self.int_constant(value, node.mark),
            ExprKind::Bits(bits) => self.bit_pattern(bits, node.mark),
            ExprKind::Float(value)
            | ExprKind::Amount(value, _)
            | ExprKind::Reference(Reference::Constant(value)) => {
                self.real_constant(value, node.mark)
            }
            ExprKind::Bool(value) => self.graph.bool(value),
            ExprKind::Text(ref text) => match ty.as_enum() {
                Some(of) => self.choice(of, text),
                None => self.graph.text(Text::literal(text)),
            },
            ExprKind::Reference(Reference::Signal(signal)) => {
                match (ty.as_enum(), self.constants.of_signal(signal)) {
                    (Some(of), Known::Text(name)) => self.choice(of, name),
                    _ => return self.read(signal),
                }
            }
            // A simulated sensor is one tick late, however seldom its own scope runs.
            ExprKind::Reference(Reference::Prev(signal))
                if matches!(
                    self.design.signals[self.signal].definition,
                    Definition::Feed(FeedKind::Simulated, _)
                ) =>
            {
                return self.within(FrameId::default(), |this| this.read_prev(signal));
            }
            ExprKind::Reference(Reference::Prev(signal)) => return self.read_prev(signal),
            ExprKind::Reference(Reference::Dt) => self.dt(),
            ExprKind::Reference(Reference::Time) => self.frames[self.frame].clock.time,
            ExprKind::Reference(Reference::Tick) => {
                self.graph.add(NodeKind::Clock(Clock::Tick), Scalar::Int)
            }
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
                let (conditions, size) = (&at.values[condition], ty.size());
                let choose = |part: usize| {
                    let condition = conditions[part * conditions.len() / size];
                    self.graph.select(condition, a[part % a.len()], b[part % b.len()])
                };
                return (0..size).map(choose).collect();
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
            ExprKind::Case(subject, ref arms, arm) => {
                self.is_any_of(at, subject, arms[arm].iter().map(|(label, _)| label))
            }
            ExprKind::Field(whole, ref name) if at.types[whole].as_enum().is_some() => {
                self.is_any_of(at, whole, [&Label::Name(name.clone())])
            }
            ExprKind::Field(whole, ref name) => {
                let offset =
                    at.types[whole].locate(&format!(".{name}")).map_or(0, |(parts, _)| parts.start);
                return at.values[whole][offset..][..ty.size()].iter().copied().collect();
            }
            ExprKind::Broken => return self.placeholder(ty),
        })
    }

    /// Whether the enum or the `int` at the node `subject` has one of `labels`.
    fn is_any_of<'l>(
        &mut self,
        at: &Partial<'_>,
        subject: ExprId,
        labels: impl IntoIterator<Item = &'l Label>,
    ) -> NodeId {
        let mut any = self.graph.bool(false);
        for label in labels {
            let wanted = match (label, at.types[subject].innermost().as_enum()) {
                (Label::Name(name), Some(of)) => self.choice(of, name),
                (&Label::Int(value), _) => self.int_constant(value, at.span(subject)),
                (Label::Rest | Label::Name(_), _) => return self.graph.bool(true),
            };
            let is_equal = self.graph.binary(Op::IntEq, at.operand(subject).0, wanted);
            any = self.graph.binary(Op::Or, any, is_equal);
        }
        any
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
}

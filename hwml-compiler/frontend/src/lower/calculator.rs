//! Carries out the rules of `arithmetic` and `algebra` by adding nodes to the program.

use hwml_model::op::{Op, Scalar};
use hwml_model::profile::RealType;
use hwml_model::program::{NodeId, NodeKind};
use hwml_model::reduction::{LONG, Reduction};
use hwml_model::source::Span;
use hwml_rt::FaultKind;

use super::Lowering;
use crate::algebra::ArrayCalculator;
use crate::arithmetic::Calculator;

/// A node, and the text that it was computed from.
pub(super) type Operand = (NodeId, Span);

pub(super) struct NodeCalculator<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// Whether the operations are the model's own, rather than the inner steps of a function.
    are_written: bool,
    /// The text that constants of its own count as.
    span: Span,
}

impl<'a> Lowering<'a> {
    pub(super) fn calculator(&mut self, are_written: bool) -> NodeCalculator<'_, 'a> {
        let span = self.design.signals[self.signal].span();
        NodeCalculator { lowering: self, are_written, span }
    }
}

impl Calculator for NodeCalculator<'_, '_> {
    type Operand = Operand;

    fn ty(&self, (node, _): Operand) -> Scalar {
        self.lowering.graph.ty(node)
    }

    fn convert(&mut self, (node, span): Operand, to: Scalar) -> Operand {
        (self.lowering.convert(node, to, span), span)
    }

    fn operate(&mut self, op: Op, (a, first): Operand, b: Option<Operand>) -> Operand {
        let (b, span) = b.map_or((None, first), |(b, second)| (Some(b), first.to(second)));
        if self.are_written {
            self.lowering.check_folding(op, a, b, span);
        }
        (self.lowering.operate(op, a, b), span)
    }

    fn choose(&mut self, (condition, _): Operand, (a, _): Operand, (b, span): Operand) -> Operand {
        (self.lowering.graph.select(condition, a, b), span)
    }

    fn zero_like(&mut self, (node, span): Operand) -> Operand {
        (self.lowering.graph.zero_like(node), span)
    }
}

impl ArrayCalculator for NodeCalculator<'_, '_> {
    fn real_type(&self) -> RealType {
        self.lowering.graph.profile.real
    }

    fn constant(&mut self, value: f64, ty: Scalar) -> Operand {
        let node = match ty {
            Scalar::Int => self.lowering.int_constant(value as i64, self.span),
            _ => self.lowering.real_constant(value, self.span),
        };
        (node, self.span)
    }

    fn is_zero(&self, (node, _): Operand) -> bool {
        let graph = &self.lowering.graph;
        matches!(graph.nodes[node].kind, NodeKind::Constant(_)) && graph.value(node) == Some(0.0)
    }

    fn is_nan(&mut self, (node, span): Operand) -> Operand {
        let (is_allowed, graph) =
            (self.lowering.design.settings.allow_nan, &mut self.lowering.graph);
        let may_be = is_allowed && graph.may_be_nan(node);
        (if may_be { graph.unary(Op::IsNan, node) } else { graph.bool(false) }, span)
    }

    fn reduce(&mut self, reduction: Reduction, lists: [&[Operand]; 2]) -> Operand {
        let [a, b] = lists.map(|list| Vec::from_iter(list.iter().map(|&(node, _)| node)));
        (self.lowering.graph.reduce(reduction, [&a, &b]), lists[0][0].1)
    }

    fn refuse_singular(&mut self, (is_singular, _): Operand) {
        self.lowering.fault_if(is_singular, FaultKind::Singular);
    }

    fn note_array(&mut self, items: &[Operand]) {
        if items.len() >= LONG {
            self.lowering.graph.arrays.push(items.iter().map(|&(node, _)| node).collect());
        }
    }
}

//! Carries out the rules of `arithmetic` by adding nodes to the program.

use super::Lowering;
use crate::arithmetic::Calculator;
use crate::op::{Op, Scalar};
use crate::program::NodeId;
use crate::source::Span;

/// A node, and the text that it was computed from.
pub(super) type Operand = (NodeId, Span);

pub(super) struct NodeCalculator<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    /// Whether the operations are the model's own, rather than the inner steps of a function.
    are_written: bool,
}

impl<'a> Lowering<'a> {
    pub(super) fn calculator(&mut self, are_written: bool) -> NodeCalculator<'_, 'a> {
        NodeCalculator { lowering: self, are_written }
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
        let graph = &mut self.lowering.graph;
        (graph.zero(graph.ty(node)), span)
    }
}

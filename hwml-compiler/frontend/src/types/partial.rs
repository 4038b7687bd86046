//! A formula that is being typed.

use hwml_model::design::{Formula, Type};
use hwml_model::source::Span;
use hwml_model::syntax::ExprId;

use super::NodeTypes;
use crate::constants::Known;

/// A formula whose first nodes are typed.
#[derive(Clone, Copy)]
pub(super) struct Partial<'a> {
    pub formula: &'a Formula,
    pub types: &'a NodeTypes,
    pub known: &'a dyn Fn(ExprId) -> Known,
    /// Whether the node being typed works on each element of its operands.
    pub is_elementwise: bool,
}

impl<'a> Partial<'a> {
    /// The type of the operand `id`, or of its elements if they are worked on one by one.
    pub fn of(&self, id: ExprId) -> &'a Type {
        if self.is_elementwise { self.types[id].innermost() } else { &self.types[id] }
    }

    pub fn span(&self, id: ExprId) -> Span {
        self.formula.nodes[id].span
    }
}

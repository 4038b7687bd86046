//! A formula that is being typed.

use super::NodeTypes;
use crate::constants::Known;
use crate::design::Formula;
use crate::source::Span;
use crate::syntax::ExprId;

/// A formula whose first nodes are typed.
pub(super) struct Partial<'a> {
    pub formula: &'a Formula,
    pub types: &'a NodeTypes,
    pub known: &'a dyn Fn(ExprId) -> Known,
}

impl Partial<'_> {
    pub fn span(&self, id: ExprId) -> Span {
        self.formula.nodes[id].span
    }
}

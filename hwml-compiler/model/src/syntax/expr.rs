//! Formulas as flat lists of nodes.

use std::sync::Arc;

use super::{BinaryOp, Function, UnaryOp};
use crate::ids::{Id, IdVec, id};
use crate::source::{Name, Span};

id! {
    /// The position of a node in its [`Expr`].
    pub struct ExprId;
}

/// A formula whose references are `R`s.
///
/// It is a tree in post-order: operands come before their operator, and the root is last.
/// So a pass is a loop, however long a chain of operators is. Only the middle of `a < b < c`
/// and the subject of a `match` are operands of several nodes.
#[derive(Clone, Debug)]
pub struct Expr<R> {
    /// Never empty once built.
    pub nodes: IdVec<ExprId, ExprNode<R>>,
}

/// One operand or operation.
#[derive(Clone, Debug)]
pub struct ExprNode<R> {
    /// What it is.
    pub kind: ExprKind<R>,
    /// All of it, operands and parentheses included.
    pub span: Span,
    /// Its operator or function name; for a leaf, the leaf.
    pub mark: Span,
}

/// The kinds of node.
#[derive(Clone, Debug)]
pub enum ExprKind<R> {
    /// A decimal integer. A `-` in front of any number is part of it.
    Int(i64),
    /// A hexadecimal, octal or binary integer, which may set an `int`'s sign bit.
    Bits(u64),
    /// A number with a point or an exponent.
    Float(f64),
    /// A number with a unit, as in `200 ms`. The unit check converts the number to the unit that it meets.
    Amount(f64, Arc<Name>),
    /// `true` or `false`.
    Bool(bool),
    /// A string.
    Text(Arc<str>),
    /// A name or a path.
    Reference(R),
    /// `-a`, `!a` or `~a`.
    Unary(UnaryOp, ExprId),
    /// `a + b` and the like.
    Binary(BinaryOp, ExprId, ExprId),
    /// `a ? b : c`.
    Conditional(ExprId, ExprId, ExprId),
    /// Whether a value has one of the labels of this arm of a `match`. The parser makes a `match` a
    /// chain of conditionals with these as their conditions.
    Case(ExprId, Arc<Arms>, usize),
    /// A call with a fitting number of arguments.
    Call(Function, Vec<ExprId>),
    /// `[a, b, c]`.
    Array(Vec<ExprId>),
    /// `a[i]`.
    Index(ExprId, ExprId),
    /// `a.name`, where `a` is a struct.
    Field(ExprId, Arc<str>),
    /// An error has been reported for it, and no later stage may report another.
    Broken,
}

/// The labels of each arm of a `match`.
pub type Arms = Vec<Vec<(Label, Span)>>;

/// What stands before the `=>` of a `match`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// A value of an enum.
    Name(Arc<str>),
    /// An `int`.
    Int(i64),
    /// `_`.
    Rest,
}

impl<R> Default for Expr<R> {
    fn default() -> Self {
        Self { nodes: IdVec::default() }
    }
}

impl<R> Expr<R> {
    /// A formula of one node.
    pub fn leaf(kind: ExprKind<R>, span: Span) -> Self {
        Self { nodes: vec![ExprNode { kind, span, mark: span }].into() }
    }

    /// Adds a node after its operands.
    pub fn push(&mut self, kind: ExprKind<R>, span: Span, mark: Span) -> ExprId {
        self.nodes.push(ExprNode { kind, span, mark })
    }

    /// Adds the conditionals that give the value of the first case that holds, or else the last value.
    pub fn push_choices(
        &mut self,
        cases: &[ExprId],
        values: &[ExprId],
        span: Span,
        mark: Span,
    ) -> ExprId {
        // Even a lone arm gets a conditional, so that its labels are checked.
        let pairs = cases.iter().zip(values).take((values.len() - 1).max(1));
        pairs.rev().fold(values[values.len() - 1], |otherwise, (&case, &value)| {
            self.push(ExprKind::Conditional(case, value, otherwise), span, mark)
        })
    }

    /// The last node, whose value is the formula's.
    pub fn root(&self) -> ExprId {
        ExprId::new(self.nodes.len() - 1)
    }

    /// The whole formula.
    pub fn span(&self) -> Span {
        self.nodes[self.root()].span
    }

    /// Whether an error has been reported for any part of it.
    pub fn is_broken(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node.kind, ExprKind::Broken))
    }

    /// Whether the node `id` stands in parentheses of its own.
    pub fn is_parenthesized(&self, id: ExprId) -> bool {
        let node = &self.nodes[id];
        let first = node.kind.operands().next().map_or(node.mark, |first| self.nodes[first].span);
        // What a call of `_functions` or its argument became is as good as in parentheses.
        node.span.file != node.mark.file || node.span.start < first.start.min(node.mark.start)
    }

    /// Each reference and where it stands.
    pub fn references(&self) -> impl Iterator<Item = (&R, Span)> {
        self.nodes.iter().filter_map(|node| match &node.kind {
            ExprKind::Reference(reference) => Some((reference, node.mark)),
            _ => None,
        })
    }

    /// The reference, if the formula only names something or a part of it, as `imu.accel[0]` does.
    pub fn only_reference(&self) -> Option<&R> {
        self.reference_under(self.root())
    }

    /// As [`Self::only_reference`], for the part under the node `at`.
    pub fn reference_under(&self, mut at: ExprId) -> Option<&R> {
        loop {
            match &self.nodes[at].kind {
                ExprKind::Reference(reference) => return Some(reference),
                ExprKind::Field(whole, _) | ExprKind::Index(whole, _) => at = *whole,
                _ => return None,
            }
        }
    }

    /// Copies the formula to the end of `into`, and lets `replace` add what stands for each
    /// reference. Gives the copy's root.
    pub fn copy_into<S>(
        &self,
        into: &mut Expr<S>,
        mut replace: impl FnMut(&R, Span, &mut Expr<S>) -> ExprId,
    ) -> ExprId {
        let mut moved: IdVec<ExprId, ExprId> = IdVec::with_capacity(self.nodes.len());
        into.nodes.reserve(self.nodes.len());
        for node in &self.nodes {
            moved.push(match node.kind.with_operands(|operand| moved[operand]) {
                Ok(kind) => into.push(kind, node.span, node.mark),
                Err(reference) => {
                    let replacement = replace(reference, node.mark, into);
                    into.nodes[replacement].span = node.span;
                    replacement
                }
            });
        }
        into.root()
    }

    /// The formula whose root is the node `root`.
    pub fn subtree(&self, root: ExprId) -> Self
    where
        R: Clone,
    {
        let (mut ids, mut pending) = (std::collections::BTreeSet::new(), vec![root]);
        while let Some(id) = pending.pop() {
            if ids.insert(id) {
                pending.extend(self.nodes[id].kind.operands());
            }
        }
        let ids = Vec::from_iter(ids);
        let moved = |operand: ExprId| ExprId::new(ids.partition_point(|&id| id < operand));
        let copy = |&id: &ExprId| {
            let ExprNode { kind, span, mark } = &self.nodes[id];
            let kind = kind
                .with_operands(moved)
                .unwrap_or_else(|reference| ExprKind::Reference(reference.clone()));
            ExprNode { kind, span: *span, mark: *mark }
        };
        Self { nodes: ids.iter().map(copy).collect() }
    }
}

impl<R> ExprKind<R> {
    /// The same node on other operands, unless it is a reference.
    pub fn with_operands<S>(&self, moved: impl Fn(ExprId) -> ExprId) -> Result<ExprKind<S>, &R> {
        let all = |operands: &[ExprId]| operands.iter().copied().map(&moved).collect();
        Ok(match self {
            Self::Reference(reference) => return Err(reference),
            Self::Int(value) => ExprKind::Int(*value),
            Self::Bits(value) => ExprKind::Bits(*value),
            Self::Float(value) => ExprKind::Float(*value),
            Self::Amount(value, unit) => ExprKind::Amount(*value, unit.clone()),
            Self::Bool(value) => ExprKind::Bool(*value),
            Self::Text(text) => ExprKind::Text(text.clone()),
            Self::Unary(op, a) => ExprKind::Unary(*op, moved(*a)),
            Self::Binary(op, a, b) => ExprKind::Binary(*op, moved(*a), moved(*b)),
            Self::Conditional(a, b, c) => ExprKind::Conditional(moved(*a), moved(*b), moved(*c)),
            Self::Case(subject, arms, arm) => ExprKind::Case(moved(*subject), arms.clone(), *arm),
            Self::Call(function, arguments) => ExprKind::Call(*function, all(arguments)),
            Self::Array(items) => ExprKind::Array(all(items)),
            Self::Index(a, index) => ExprKind::Index(moved(*a), moved(*index)),
            Self::Field(a, name) => ExprKind::Field(moved(*a), name.clone()),
            Self::Broken => ExprKind::Broken,
        })
    }

    /// The operands that may be arrays, on each of whose elements the node then works.
    pub fn elementwise_operands(&self) -> impl Iterator<Item = ExprId> + Clone {
        self.operands().take(match self {
            Self::Binary(BinaryOp::Comma, ..) => 0,
            Self::Unary(..) | Self::Binary(..) | Self::Conditional(..) | Self::Case(..) => 3,
            Self::Call(function, _) => function.elementwise_arguments(),
            _ => 0,
        })
    }

    /// The operands, in the order written.
    pub fn operands(&self) -> impl Iterator<Item = ExprId> + Clone {
        let (few, count, many): ([ExprId; 3], usize, &[ExprId]) = match self {
            Self::Unary(_, a) | Self::Field(a, _) | Self::Case(a, ..) => ([*a; 3], 1, &[]),
            Self::Binary(_, a, b) | Self::Index(a, b) => ([*a, *b, *b], 2, &[]),
            Self::Conditional(a, b, c) => ([*a, *b, *c], 3, &[]),
            Self::Call(_, many) | Self::Array(many) => ([ExprId(0); 3], 0, many),
            Self::Int(_)
            | Self::Bits(_)
            | Self::Float(_)
            | Self::Amount(..)
            | Self::Bool(_)
            | Self::Text(_)
            | Self::Reference(_)
            | Self::Broken => ([ExprId(0); 3], 0, &[]),
        };
        few.into_iter().take(count).chain(many.iter().copied())
    }
}

//! The tables that describe a problem. Generated code holds them as constants.

use super::Number;
use crate::interval::Function;

/// A linkage problem.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    /// Operands come before their users. The variables come first, in the order that breaks ties.
    pub nodes: &'a [Node],
    /// The weak constraints, the most important first.
    pub goals: &'a [Goal],
}

impl Problem<'_> {
    /// How many variables there are.
    pub fn variables(&self) -> usize {
        let is_variable = |node: &&Node| matches!(node.op, Op::Variable);
        self.nodes.iter().take_while(is_variable).count()
    }
}

/// One operation.
///
/// A node has no value if it divides by zero, is NaN, is a constraint that does not hold, or needs
/// an operand that has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    /// What it computes.
    pub op: Op,
    /// Positions in the table. An operation of fewer than three operands repeats its last.
    pub operands: [u32; 3],
    /// Whether it gives a `float`. If so, it reads `int` operands as `float`.
    pub real: bool,
    /// Whether a solution must give it a value.
    pub required: bool,
}

/// What a node computes from its operands `a`, `b` and `c`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// An integer for the search to choose.
    Variable,
    /// A number.
    Constant(Number),
    /// `a`, if it stands in this relation to `b`.
    Require(Relation),
    /// `a`, if `b` has a value too.
    First,
    /// `b` if `a` is 1, `c` if it is 0. The other needs no value.
    Select,
    /// `-a`.
    Neg,
    /// `abs(a)`.
    Abs,
    /// `a + b`.
    Add,
    /// `a - b`.
    Sub,
    /// `a * b`.
    Mul,
    /// `a / b`, always a `float`.
    Div,
    /// `a // b` of two `int`s.
    FloorDiv,
    /// `a % b`.
    Rem,
    /// `a %% b`.
    Modulo,
    /// `a ** b`. It is an `int` only for a constant `b` that is not negative.
    Pow,
    /// `min(a, b)`.
    Min,
    /// `max(a, b)`.
    Max,
    /// `a & b`.
    And,
    /// `a | b`.
    Or,
    /// `a ^ b`.
    Xor,
    /// `a << b`.
    ShiftLeft,
    /// `a >> b`.
    ShiftRight,
    /// `a < b`, as 0 or 1.
    Less,
    /// `a == b`, as 0 or 1.
    Equal,
    /// `a` as an `int`.
    ToInt(Rounding),
    /// A function of `a`.
    Call(Function),
    /// `hypot(a, b)`.
    Hypot,
    /// `atan2(a, b)`.
    Atan2,
}

/// How a `float` becomes an `int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Down.
    Floor,
    /// Up.
    Ceil,
    /// To nearest, halves away from zero.
    Round,
    /// Toward zero.
    Trunc,
}

/// A strong constraint operator. Reals within a relative 1e-12 count as equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Relation {
    /// `:<`.
    Less,
    /// `:<=`.
    AtMost,
    /// `:>`.
    Greater,
    /// `:>=`.
    AtLeast,
    /// `:=`.
    Equal,
}

/// A weak constraint: two required nodes whose values should be as close as possible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal {
    /// The left side.
    pub value: u32,
    /// The right side.
    pub target: u32,
}

/// A constraint that the application adds at run time, on a required node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Request {
    /// The left side.
    pub node: u32,
    /// The operator; `None` is the weak one.
    pub relation: Option<Relation>,
    /// The right side.
    pub target: Number,
}

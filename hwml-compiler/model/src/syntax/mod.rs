//! Reads document trees into declarations, and parses formulas. No name is resolved yet.

mod decl;
mod expr;
mod formula;
mod function;
mod literal;
mod operators;
mod read;
mod scenario;
mod signal;
mod timing;

pub use decl::*;
pub use expr::{Arms, Expr, ExprId, ExprKind, ExprNode, Label};
pub use formula::{
    Path, PathOracle, Segment, Term, continues_identifier, has_term, is_identifier, parse_formula,
    parse_linkage, starts_identifier,
};
pub use function::{Form, Function};
pub use literal::{Literal, LiteralKind, Operand, split_amount};
pub use operators::{BinaryOp, UnaryOp};
pub use read::{Reader, is_note_key};
pub use scenario::{CheckDecl, Demand, SpreadDecl, TestDecl};
pub use signal::{Body, Bounds, SignalDecl, Source, Target};
pub use timing::{
    BufferDecl, MachineDecl, PERIOD_TOLERANCE, PatternDecl, ScheduleDecl, Step, StepEnd, Transition,
};

//! Reads document trees into declarations, and parses formulas. No name is resolved yet.

mod decl;
mod expr;
mod formula;
mod function;
mod operators;
mod read;
mod scenario;
mod timing;

pub use decl::*;
pub use expr::{Arms, BinaryOp, Expr, ExprId, ExprKind, ExprNode, Label, UnaryOp};
pub use formula::{
    Path, PathOracle, Segment, Term, continues_identifier, is_identifier, parse_formula,
    parse_linkage, starts_identifier, starts_with_term,
};
pub use function::{Form, Function};
pub use read::Reader;
pub use scenario::{CheckDecl, Demand, SpreadDecl, TestDecl, split_amount};
pub use timing::{
    BufferDecl, MachineDecl, PERIOD_TOLERANCE, PatternDecl, ScheduleDecl, Step, StepEnd, Transition,
};

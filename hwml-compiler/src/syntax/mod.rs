//! Document trees to declarations, and formulas to expressions.

mod decl;
mod expr;
mod formula;
mod function;
mod operators;
mod read;

pub use decl::*;
pub use expr::{BinaryOp, Expr, ExprId, ExprKind, ExprNode, UnaryOp};
pub use formula::{Path, PathOracle, Segment, is_identifier, parse_formula};
pub use function::{Form, Function};
pub use read::{Reader, count_signals};

//! Document trees to declarations, and formulas to expressions.

mod decl;
mod expr;
mod function;

pub use decl::*;
pub use expr::{BinaryOp, Expr, ExprId, ExprKind, ExprNode, UnaryOp};
pub use function::{Form, Function};

//! What linkages add to formulas: `:int`, and the constraint operators, which bind loosest of all.
//!
//! ```text
//! linkage = sequence { ( ":<" | ":<=" | ":>" | ":>=" | ":=" | ":~" ) sequence }
//! ```

use super::Parser;
use super::cursor::Parsed;
use super::term::{OPERATORS, Term, VARIABLE, starts_with_variable};
use crate::syntax::{BinaryOp, ExprId, ExprKind};

impl Parser<'_, '_> {
    /// A sequence, and in a linkage the constraints on it.
    pub(super) fn constrained(&mut self) -> Parsed<ExprId> {
        let mut left = self.sequence()?;
        while self.terms.is_some() {
            let eat = |&(symbol, term): &(&str, Term)| Some((self.cursor.eat(symbol)?, term));
            let Some((mark, term)) = OPERATORS.iter().find_map(eat) else {
                break;
            };
            let right = self.sequence()?;
            left = self.join(BinaryOp::Comma, mark, left, right);
            self.terms.iter_mut().for_each(|terms| terms.push((left, term)));
        }
        Ok(left)
    }

    /// An `:int`, if one follows in a linkage.
    pub(super) fn variable(&mut self) -> Option<ExprId> {
        let terms =
            self.terms.as_mut().filter(|_| starts_with_variable(self.cursor.skip_space()))?;
        let span = self.cursor.take(VARIABLE.len());
        let id = self.expr.push(ExprKind::Int(0), span, span);
        terms.push((id, Term::Variable));
        Some(id)
    }
}

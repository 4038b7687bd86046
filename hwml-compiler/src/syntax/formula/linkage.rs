//! What linkages add to formulas: `:int`, and the constraint operators, which bind loosest of all.
//!
//! ```text
//! linkage = sequence { ( ":<" | ":<=" | ":>" | ":>=" | ":=" | ":~" ) sequence }
//! ```

use hwml_rt::linkage::Relation;

use super::cursor::continues_identifier;
use super::{Parsed, Parser};
use crate::syntax::{BinaryOp, ExprId, ExprKind};

const VARIABLE: &str = ":int";
/// Each before any whose symbol starts its own.
const OPERATORS: [(&str, Term); 6] = [
    (":<=", Term::Strong(Relation::AtMost)),
    (":<", Term::Strong(Relation::Less)),
    (":>=", Term::Strong(Relation::AtLeast)),
    (":>", Term::Strong(Relation::Greater)),
    (":=", Term::Strong(Relation::Equal)),
    (":~", Term::Weak),
];

/// What a node of a linkage really is. Only the solver sees these, so a formula has no kinds for
/// them: a variable stands in it as `0`, and a constraint as a comma.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// `:int`.
    Variable,
    /// `a :< b` and the like.
    Strong(Relation),
    /// `a :~ b`.
    Weak,
}

fn starts_with_variable(text: &str) -> bool {
    text.strip_prefix(VARIABLE).is_some_and(|rest| !rest.starts_with(continues_identifier))
}

/// Whether `text` starts with `:int` or a constraint operator.
pub fn starts_with_term(text: &str) -> bool {
    starts_with_variable(text) || OPERATORS.iter().any(|(symbol, _)| text.starts_with(symbol))
}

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

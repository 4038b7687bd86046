//! The tokens that only linkages have: `:int`, and the constraint operators.

use hwml_rt::linkage::Relation;

use super::identifier::continues_identifier;

pub(super) const VARIABLE: &str = ":int";

/// Each before any whose symbol starts its own.
pub(super) const OPERATORS: [(&str, Term); 6] = [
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

pub(super) fn starts_with_variable(text: &str) -> bool {
    text.strip_prefix(VARIABLE).is_some_and(|rest| !rest.starts_with(continues_identifier))
}

/// Whether `text` starts with `:int` or a constraint operator.
pub(super) fn starts_with_term(text: &str) -> bool {
    starts_with_variable(text) || OPERATORS.iter().any(|(symbol, _)| text.starts_with(symbol))
}

/// Whether `:int` or a constraint operator stands anywhere in `text`.
pub fn has_term(text: &str) -> bool {
    text.match_indices(':').any(|(at, _)| starts_with_term(&text[at..]))
}

//! What a scope that does not always run leaves for the end of the tick: the witnesses of its
//! checks, and its next states. They leave its `if` in an `Option`, so a tick on which it does not
//! run has nothing to test or to store.

use hwml_model::program::NodeId;

use super::expression::{Expression, tuple};
use crate::writer::Writer;

/// What the end of a tick does with a value.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Use {
    Test,
    /// Stores it in this field of `ModelState`.
    Store(String),
}

/// A variable that holds some values if their scope has run.
pub(super) struct Deferred {
    pub name: String,
    pub values: Vec<(NodeId, Use)>,
}

impl Deferred {
    /// The value of `id` in the tuple that is called `ran`.
    pub fn member(&self, id: NodeId) -> Option<String> {
        let position = self.values.iter().position(|&(own, _)| own == id)?;
        Some(if self.values.len() == 1 { "ran".to_owned() } else { format!("ran.{position}") })
    }

    /// The value of `id`, or `otherwise` if the scope has not run.
    pub fn value(&self, id: NodeId, otherwise: &str) -> Option<Expression> {
        let member = self.member(id)?;
        Some(Expression::atom(format!("{}.map_or({otherwise}, |ran| {member})", self.name)))
    }

    fn fields(&self) -> impl Iterator<Item = &str> {
        self.values.iter().filter_map(|(_, used)| match used {
            Use::Store(field) => Some(field.as_str()),
            Use::Test => None,
        })
    }

    /// Whether [`Self::store`] writes this field of `ModelState`.
    pub fn stores(&self, field: &str) -> bool {
        self.fields().any(|own| own == field)
    }

    /// Writes the statement that stores the next states, if there are any.
    pub fn store(&self, code: &mut Writer) {
        if self.fields().next().is_some() {
            let places = self.fields().map(|field| format!("self.prev.{field}"));
            code.line(format!("if let ::core::option::Option::Some(ran) = {} {{", self.name));
            code.line(format!("{} = ran;", tuple(places)));
            code.line("}");
        }
    }
}

//! What an editor needs to know of a model's names: where each is used, and which a scope has.

use std::sync::Arc;

use super::{ScopeId, SignalId};
use crate::ids::IdVec;
use crate::source::{Name, Span};

/// It is made only if `Options::indexes_names` is set.
#[derive(Debug, Default)]
pub struct NameIndex {
    /// Each name that was resolved, once or more for each instance of its file.
    pub mentions: Vec<(Span, Meaning)>,
    /// What each scope declares.
    pub scopes: IdVec<ScopeId, ScopeNames>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A signal.
    Signal(SignalId),
    /// A module, an instance or a component.
    Scope(ScopeId),
    /// The entry of `_functions` whose name stands here.
    Function(Span),
}

/// The names of one scope.
#[derive(Debug, Default)]
pub struct ScopeNames {
    /// Its own key, unless it is a whole file.
    pub key: Option<Name>,
    /// Its signals, its scopes and the aliases of its imports, in the order of their names.
    pub members: Vec<(Arc<str>, Meaning)>,
    /// Each of its functions, with the names of the arguments.
    pub functions: Vec<(Name, Vec<Arc<str>>)>,
}

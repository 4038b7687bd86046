//! The namespaces of a model.

use std::sync::Arc;

use super::Element;
use crate::diagnostic::Instance;
use crate::ids::id;

id! {
    /// A position in [`super::Design::scopes`].
    pub struct ScopeId;
}

/// The entry file's scope.
pub const ROOT: ScopeId = ScopeId(0);

/// A namespace.
#[derive(Clone, Debug)]
pub struct Scope {
    /// Its scopes joined by `/`; empty for the root.
    pub path: Arc<str>,
    /// What encloses it; the root encloses an import.
    pub parent: Option<ScopeId>,
    /// What made it.
    pub kind: ScopeKind,
    /// Whether it is a `sim_` scope or lies in one.
    pub is_sim: bool,
    /// Whether it is an instance of one of the standard blocks.
    pub is_block: bool,
    /// The innermost `use` around it.
    pub instance: Instance,
    /// The library element that it is an instance of.
    pub element: Option<Arc<Element>>,
}

/// What made a [`Scope`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// The entry file, or an inline module.
    Module,
    /// A `use` of a file.
    Instance,
    /// An imported file.
    Import,
    /// A component.
    Component,
    /// `_config` or `_meta`.
    Settings,
    /// A buffer or a pattern.
    Stream,
}

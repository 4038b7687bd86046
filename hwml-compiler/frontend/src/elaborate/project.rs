//! A project's files, read and parsed.

use std::rc::Rc;
use std::sync::Arc;

use hwml_model::design::Element;
use hwml_model::ids::{IdVec, id};
use hwml_model::source::{FileId, Name, Span};
use hwml_model::syntax::{ComponentDecl, Entry, ModuleDecl, TestDecl, UseDecl};
use rustc_hash::FxHashMap;

id! {
    /// A position in [`Project::files`].
    pub(super) struct FileIndex;
}

pub(super) const ENTRY: FileIndex = FileIndex(0);

pub(super) struct File {
    /// Its path from the root, without extensions.
    pub name: String,
    pub module: ModuleDecl,
    /// Its text, if it is one of the standard blocks.
    pub block: Option<FileId>,
}

/// An element with one of its behaviours.
pub(super) struct ElementDecl {
    pub element: Arc<Element>,
    pub component: ComponentDecl,
}

pub(super) struct Project {
    pub files: IdVec<FileIndex, File>,
    /// `_config.*` and `_types.*` of the project root, as one module.
    pub shared: ModuleDecl,
    /// Whether the entry file is only linkages.
    pub is_plain: bool,
    /// The start of the entry file.
    pub start: Span,
    /// What each `use` and import names, by its text; nothing where that was reported.
    pub targets: FxHashMap<String, FileIndex>,
    /// The library element of each `use` that names one, by the place of that `use`.
    pub elements: FxHashMap<Span, Rc<ElementDecl>>,
    /// `_tests`, if the caller asked for them.
    pub tests: Vec<Arc<TestDecl>>,
}

impl Project {
    pub fn element(&self, instance: &UseDecl) -> Option<&ElementDecl> {
        self.elements.get(&instance.path.span).map(|element| &**element)
    }

    pub fn target(&self, path: &Name) -> Option<FileIndex> {
        self.targets.get(&*path.text).copied()
    }
}

/// Visits a module and the modules written inside it.
pub(super) fn each_module<'m>(module: &'m ModuleDecl, visit: &mut impl FnMut(&'m ModuleDecl)) {
    visit(module);
    for entry in &module.entries {
        if let Entry::Module(_, inner) = entry {
            each_module(inner, visit);
        }
    }
}

//! The FMF libraries and FMFL files that have been read, so that none is read twice.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::project::ElementDecl;
use crate::fmf_library::description::{ElementDescription, LibraryDescription};
use crate::fmfl::Behaviour;

pub(super) struct Library {
    /// Empty, or ending in `/`.
    pub folder: String,
    pub description: LibraryDescription,
}

/// What has been read so far. `None` stands for something reported.
#[derive(Default)]
pub(super) struct Libraries {
    pub list: Vec<Library>,
    /// Whether a library may be missing because of a reported error.
    pub is_damaged: bool,
    /// The nodes made so far. Many components with one long file must not fill memory before the limit is checked.
    pub nodes: u64,
    pub descriptions: FxHashMap<String, Option<Rc<ElementDescription>>>,
    pub behaviours: FxHashMap<String, Rc<Behaviour>>,
    pub elements: FxHashMap<(String, Arc<str>), Rc<ElementDecl>>,
}

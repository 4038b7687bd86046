//! The standard blocks: modules that are written in hwml, and embedded from `blocks/`.

use hwml_model::diagnostic::{Code, Diagnostic, listed, nearest};
use hwml_model::ids::IdVec;
use hwml_model::source::Name;

use super::loader::Loader;
use super::project::{File, FileIndex};

pub(super) const LIBRARY: &str = "blocks";

macro_rules! blocks {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../blocks/", $name, ".hwml.yaml")))),*] };
}

const BLOCKS: &[(&str, &str)] = blocks!(
    "Pid",
    "Integrator",
    "LowPass",
    "Butterworth",
    "Notch",
    "RateLimit",
    "Hysteresis",
    "Debounce",
    "StateSpace",
    "Kalman"
);

fn within_library(path: &Name) -> Option<&str> {
    path.text.strip_prefix(LIBRARY)?.strip_prefix('.')
}

impl Loader<'_> {
    /// Whether a `use` that names no file means a block. A project's own library of that name wins.
    pub(super) fn names_a_block(&self, path: &Name) -> bool {
        within_library(path).is_some() && self.library(LIBRARY).is_none()
    }

    pub(super) fn block(
        &mut self,
        path: &Name,
        files: &mut IdVec<FileIndex, File>,
    ) -> Option<FileIndex> {
        let wanted = within_library(path)?;
        let Some((name, text)) = BLOCKS.iter().find(|(name, _)| *name == wanted) else {
            let names = BLOCKS.iter().map(|&(name, _)| name);
            let near = nearest(wanted, names.clone()).map(|near| format!("{LIBRARY}.{near}"));
            let error = Diagnostic::new(
                Code::UnknownModule,
                path.span,
                format!("there is no block `{wanted}`"),
            );
            let all = || format!("the blocks are {}", listed(names));
            self.diagnostics.push(error.did_you_mean(path.span, near.as_deref(), all));
            return None;
        };
        let id = self.sources.add(&format!("builtin:{LIBRARY}/{name}.hwml.yaml"), text);
        let module = self.parse(id, |reader, root| reader.module(root))?;
        Some(files.push(File { name: path.text.to_string(), module, block: Some(id) }))
    }
}

//! Which file a path in a model names.

use std::path::Path;

use hwml_model::design::MAIN_STEMS;
use hwml_model::diagnostic::{Code, Diagnostic, nearest};
use hwml_model::source::{Files, Name};

const EXTENSIONS: &[&str] =
    &[".hwml.json", ".hwml", ".hwml.yaml", ".hwml.yml", ".json", ".yaml", ".yml"];

pub(super) fn without_extension(name: &str) -> &str {
    EXTENSIONS.iter().find_map(|extension| name.strip_suffix(extension)).unwrap_or(name)
}

/// A path from the project root with `.` and `..` resolved, unless it leaves the root.
pub(super) fn inside_root(path: &str) -> Option<String> {
    if path.starts_with(['/', '\\']) || path.contains(':') {
        return None;
    }
    let mut steps = Vec::new();
    for step in path.split(['/', '\\']) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop()?,
            _ => steps.push(step),
        }
    }
    Some(steps.join("/"))
}

/// The project's root folder.
#[derive(Clone, Copy)]
pub(super) struct Root<'a> {
    pub files: &'a dyn Files,
    pub path: &'a Path,
}

impl Root<'_> {
    pub fn has_file(self, name: &str) -> bool {
        self.files.is_file(&self.path.join(name))
    }

    /// The first file that is called `stem` plus one of the known extensions.
    pub fn with_extension(self, stem: &str) -> Option<String> {
        EXTENSIONS
            .iter()
            .map(|extension| [stem, extension].concat())
            .find(|name| self.has_file(name))
    }

    /// The file that stands for the folder `prefix`, which is empty or ends in `/`.
    pub fn main_file(self, prefix: &str) -> Option<String> {
        MAIN_STEMS.iter().find_map(|stem| self.with_extension(&[prefix, stem].concat()))
    }
}

/// Why a path names no model file. A `use` may still name a library element.
pub(super) enum NoFile {
    Outside,
    Missing(String),
}

impl NoFile {
    pub fn error(&self, root: Root<'_>, path: &Name) -> Diagnostic {
        match self {
            Self::Missing(inside) => missing(root, path, inside),
            Self::Outside => {
                let message = format!("`{}` is outside the project", path.text);
                let help = "paths start at the entry file's folder and stay inside it; move the file there";
                Diagnostic::new(Code::UnknownModule, path.span, message).help(help)
            }
        }
    }
}

fn missing(root: Root<'_>, path: &Name, inside: &str) -> Diagnostic {
    let (folder, stem) = inside.split_at(inside.rfind('/').map_or(0, |slash| slash + 1));
    let names = root.files.list(&root.path.join(folder));
    let models = names.iter().filter(|name| without_extension(name) != *name);
    let near = nearest(without_extension(stem), models.map(|name| without_extension(name)));
    Diagnostic::new(Code::UnknownModule, path.span, format!("there is no module `{}`", path.text))
        .did_you_mean(path.span, near.map(|near| [folder, near].concat()).as_deref(), || {
            format!(
                "create `{}.hwml.json`; paths start at the entry file's folder",
                without_extension(inside)
            )
        })
}

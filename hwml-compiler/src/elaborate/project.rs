//! Finding and reading every file of a project.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::libraries::{ElementDecl, Libraries};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, nearest};
use crate::source::document::{Document, Node};
use crate::source::{FileId, Name, ReadError, Sources, Span};
use crate::syntax::{Entry, ModuleDecl, Reader, UseDecl};

const EXTENSIONS: &[&str] =
    &[".hwml.json", ".hwml", ".hwml.yaml", ".hwml.yml", ".json", ".yaml", ".yml"];

/// A position in [`Project::files`].
pub(super) type FileIndex = usize;
pub(super) const ENTRY: FileIndex = 0;

pub(super) struct File {
    /// Its path from the root, without extensions.
    pub name: String,
    pub module: ModuleDecl,
}

pub(super) struct Project {
    pub files: Vec<File>,
    /// `_config.*` and `_types.*` of the project root, as one module.
    pub shared: ModuleDecl,
    /// Whether the entry file is only linkages.
    pub is_plain: bool,
    /// The start of the entry file.
    pub start: Span,
    /// What each `use` and import names, by its text; nothing where that was reported.
    targets: FxHashMap<String, FileIndex>,
    /// The library element of each `use` that names one, by the place of that `use`.
    elements: FxHashMap<Span, Rc<ElementDecl>>,
}

impl Project {
    pub fn load(
        entry: &Path,
        may_be_plain: bool,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut loader = Loader {
            sources,
            diagnostics,
            by_file: FxHashMap::default(),
            libraries: Libraries::default(),
        };
        let (name, id) = loader.entry(entry)?;
        let may_be_plain = may_be_plain && !name.contains(".hwml") && !entry.is_dir();
        let (module, is_plain) = loader.parse(id, |reader, root| {
            let plain = may_be_plain.then(|| reader.linkage_file(root)).flatten();
            plain.map_or_else(|| (reader.module(root), false), |module| (module, true))
        })?;
        loader.by_file.insert(name.clone(), ENTRY);
        let start = Span::new(id, 0..0);
        let files = vec![File { name: without_extension(&name).to_owned(), module }];
        let mut project = Self {
            files,
            shared: if is_plain { ModuleDecl::default() } else { loader.shared(start) },
            is_plain,
            start,
            targets: FxHashMap::default(),
            elements: FxHashMap::default(),
        };
        loader.load_libraries([&project.files[ENTRY].module, &project.shared]);

        let mut next = ENTRY;
        while let Some(file) = project.files.get_mut(next) {
            loader.add_behaviours(&mut file.module);
            let mut wanted = Vec::new();
            each_module(&file.module, &mut |module| {
                wanted.extend(module.imports.iter().map(|import| (import.path.clone(), None)));
                wanted.extend(module.entries.iter().filter_map(|entry| match entry {
                    Entry::Use(_, instance) => {
                        Some((instance.path.clone(), Some(instance.profile.clone())))
                    }
                    _ => None,
                }));
            });
            for (path, profile) in wanted {
                let found = project
                    .target(&path)
                    .map_or_else(|| loader.module(&path, &mut project.files), Ok);
                match (found, profile) {
                    (Ok(index), profile) => {
                        project.targets.insert(path.text.to_string(), index);
                        loader.refuse_profile(&path, profile.flatten());
                    }
                    (Err(no_file), Some(profile)) => {
                        let element = loader.element(&path, profile.as_ref(), no_file);
                        project.elements.extend(element.map(|element| (path.span, element)));
                    }
                    (Err(no_file), None) => {
                        loader.diagnostics.push(no_file.error(&loader.sources.root, &path))
                    }
                }
            }
            next += 1;
        }
        Some(project)
    }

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

/// The first of `stem` with each extension that is a file under `root`.
fn with_extension(root: &Path, stem: &str) -> Option<String> {
    EXTENSIONS
        .iter()
        .map(|extension| [stem, extension].concat())
        .find(|name| root.join(name).is_file())
}

/// The file that stands for the folder `prefix`, which is empty or ends in `/`.
fn main_file(root: &Path, prefix: &str) -> Option<String> {
    ["main", "index"].iter().find_map(|stem| with_extension(root, &[prefix, stem].concat()))
}

pub(super) struct Loader<'a> {
    pub sources: &'a mut Sources,
    pub diagnostics: &'a mut Diagnostics,
    pub libraries: Libraries,
    by_file: FxHashMap<String, FileIndex>,
}

impl Loader<'_> {
    fn entry(&mut self, entry: &Path) -> Option<(String, FileId)> {
        let (root, name) = match entry.is_dir() {
            true => (entry, main_file(entry, "").unwrap_or_else(|| "main.hwml.json".to_owned())),
            false => {
                let name = entry.file_name().unwrap_or_default().to_string_lossy();
                (entry.parent().unwrap_or(Path::new("")), name.into_owned())
            }
        };
        self.sources.root = root.to_owned();
        let id = self.read(&name, |sources| {
            let shown = entry.to_string_lossy();
            Span::new(sources.add(&name, &shown), 0..shown.len())
        })?;
        Some((name, id))
    }

    fn read(&mut self, name: &str, named_at: impl FnOnce(&mut Sources) -> Span) -> Option<FileId> {
        let (code, message, help) = match self.sources.read(name) {
            Ok(id) => return Some(id),
            Err(ReadError::TooLarge) => (
                Code::Limit,
                format!("`{name}` is larger than 64 MiB"),
                "split it into several files",
            ),
            Err(ReadError::Io(error)) => (
                Code::UnknownModule,
                match error.kind() {
                    std::io::ErrorKind::NotFound => format!("there is no file `{name}`"),
                    reason => format!("cannot read `{name}`: {reason}"),
                },
                "check the path; a folder stands for its `main.hwml.json`, else its `index.hwml.json`",
            ),
        };
        self.diagnostics.push(Diagnostic::new(code, named_at(self.sources), message).help(help));
        None
    }

    fn parse<T>(
        &mut self,
        id: FileId,
        read: impl FnOnce(&mut Reader<'_>, Node<'_>) -> T,
    ) -> Option<T> {
        let document = Document::parse(self.sources, id, self.diagnostics)?;
        Some(read(&mut Reader::new(self.diagnostics), document.root()))
    }

    fn shared(&mut self, start: Span) -> ModuleDecl {
        let mut shared = ModuleDecl::default();
        for section in ["_config", "_types"] {
            let Some(name) = with_extension(&self.sources.root, section) else {
                continue;
            };
            let read = |reader: &mut Reader<'_>, root: Node<'_>| {
                let content = reader.outer_key(root, section);
                match section {
                    "_config" => shared.config = Some((root.span(), reader.config(content))),
                    _ => shared.types = reader.types(content),
                }
            };
            let is_read = self.read(&name, |_| start).and_then(|id| self.parse(id, read)).is_some();
            shared.damaged |= !is_read;
        }
        shared
    }

    fn module(&mut self, path: &Name, files: &mut Vec<File>) -> Result<FileIndex, NoFile> {
        let Some(inside) = inside_root(&path.text) else {
            return Err(NoFile::Outside);
        };
        let root = &self.sources.root;
        let spelt_out = Some(inside.clone())
            .filter(|name| without_extension(name) != name && root.join(name).is_file());
        let found = spelt_out.or_else(|| with_extension(root, &inside));
        let Some(file) =
            found.or_else(|| main_file(root, &format!("{inside}/")).filter(|_| !inside.is_empty()))
        else {
            return Err(NoFile::Missing(inside));
        };
        if let Some(&index) = self.by_file.get(&file) {
            return Ok(index);
        }
        let module = self
            .read(&file, |_| path.span)
            .and_then(|id| self.parse(id, |reader, root| reader.module(root)));
        let module = module.unwrap_or(ModuleDecl { damaged: true, ..ModuleDecl::default() });
        files.push(File { name: without_extension(&inside).to_owned(), module });
        self.by_file.insert(file, files.len() - 1);
        Ok(files.len() - 1)
    }
}

/// Why a path names no model file. A `use` may still name a library element.
pub(super) enum NoFile {
    Outside,
    Missing(String),
}

impl NoFile {
    pub fn error(&self, root: &Path, path: &Name) -> Diagnostic {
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

fn missing(root: &Path, path: &Name, inside: &str) -> Diagnostic {
    let (folder, stem) = inside.split_at(inside.rfind('/').map_or(0, |slash| slash + 1));
    let listing = std::fs::read_dir(root.join(".").join(folder)).into_iter().flatten().flatten();
    let names: Vec<String> =
        listing.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    let models = names.iter().filter(|name| without_extension(name) != *name);
    let help = match nearest(without_extension(stem), models.map(|name| without_extension(name))) {
        Some(near) => format!("did you mean `{folder}{near}`?"),
        None => format!(
            "create `{}.hwml.json`; paths start at the entry file's folder",
            without_extension(inside)
        ),
    };
    Diagnostic::new(Code::UnknownModule, path.span, format!("there is no module `{}`", path.text))
        .help(help)
}

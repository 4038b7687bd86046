//! Finds and reads every model file of a project.

use std::path::Path;
use std::sync::Arc;

use hwml_model::diagnostic::{Code, Diagnostic, Diagnostics};
use hwml_model::ids::{Id, IdVec};
use hwml_model::options::{Options, Testing};
use hwml_model::source::document::Node;
use hwml_model::source::{FileId, Files, Name, ReadError, Sources, Span, parse_document};
use hwml_model::syntax::{Entry, ModuleDecl, Reader, TestDecl};
use rustc_hash::FxHashMap;

use super::file_names::{NoFile, Root, inside_root, without_extension};
use super::library_cache::Libraries;
use super::project::{ENTRY, File, FileIndex, Project, each_module};

/// Reads the entry file and every file that it leads to.
pub(super) fn load(
    files: &dyn Files,
    entry: &Path,
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Project> {
    let mut loader = Loader {
        files,
        sources,
        diagnostics,
        by_file: FxHashMap::default(),
        libraries: Libraries::default(),
    };
    let (name, id) = loader.entry(entry)?;
    let may_be_plain =
        options.linkages.plain_file && !name.contains(".hwml") && !files.is_folder(entry);
    let wants_tests = !matches!(options.testing, Testing::Off);
    let mut tests = Vec::new();
    let (module, is_plain) = loader.parse(id, |reader, root| {
        tests.extend(wants_tests.then(|| reader.tests_of(root)).into_iter().flatten());
        let plain = may_be_plain.then(|| reader.linkage_file(root)).flatten();
        plain.map_or_else(|| (reader.module(root), false), |module| (module, true))
    })?;
    loader.by_file.insert(name.clone(), ENTRY);
    let start = Span::new(id, 0..0);
    let files =
        vec![File { name: without_extension(&name).to_owned(), module, block: None }].into();
    let mut project = Project {
        files,
        shared: if is_plain { ModuleDecl::default() } else { loader.shared(start) },
        is_plain,
        start,
        targets: FxHashMap::default(),
        elements: FxHashMap::default(),
        tests,
    };
    if wants_tests {
        loader.add_tests_beside(start, &mut project.tests);
    }
    loader.load_libraries([&project.files[ENTRY].module, &project.shared]);

    let mut next = ENTRY;
    while next < project.files.next_id() {
        let file = &mut project.files[next];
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
            // A block can be used, but not imported.
            let known = project
                .target(&path)
                .filter(|&file| profile.is_some() || project.files[file].block.is_none());
            let found = known.map_or_else(|| loader.module(&path, &mut project.files), Ok);
            match (found, profile) {
                (Ok(index), profile) => {
                    project.targets.insert(path.text.to_string(), index);
                    loader.refuse_profile(&path, profile.flatten());
                }
                (Err(_), Some(profile)) if loader.names_a_block(&path) => {
                    let block = loader.block(&path, &mut project.files);
                    project.targets.extend(block.map(|index| (path.text.to_string(), index)));
                    loader.refuse_profile(&path, profile);
                }
                (Err(no_file), Some(profile)) => {
                    let element = loader.element(&path, profile.as_ref(), no_file);
                    project.elements.extend(element.map(|element| (path.span, element)));
                }
                (Err(no_file), None) => {
                    loader.diagnostics.push(no_file.error(loader.root(), &path))
                }
            }
        }
        next = FileIndex::new(next.index() + 1);
    }
    Some(project)
}

pub(super) struct Loader<'a> {
    pub files: &'a dyn Files,
    pub sources: &'a mut Sources,
    pub diagnostics: &'a mut Diagnostics,
    pub libraries: Libraries,
    by_file: FxHashMap<String, FileIndex>,
}

impl Loader<'_> {
    pub fn root(&self) -> Root<'_> {
        Root { files: self.files, path: &self.sources.root }
    }

    fn entry(&mut self, entry: &Path) -> Option<(String, FileId)> {
        let (root, name) = match self.files.is_folder(entry) {
            true => {
                let main = Root { files: self.files, path: entry }.main_file("");
                (entry, main.unwrap_or_else(|| "main.hwml.json".to_owned()))
            }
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
        let (code, message, help) = match self.sources.read(self.files, name) {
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

    pub fn parse<T>(
        &mut self,
        id: FileId,
        read: impl FnOnce(&mut Reader<'_>, Node<'_>) -> T,
    ) -> Option<T> {
        let document = parse_document(self.sources, id, self.diagnostics)?;
        Some(read(&mut Reader::new(self.diagnostics), document.root()))
    }

    fn shared(&mut self, start: Span) -> ModuleDecl {
        let mut shared = ModuleDecl::default();
        for section in ["_config", "_types"] {
            let Some(name) = self.root().with_extension(section) else {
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

    /// Adds the tests of `_tests.*` in the project root.
    fn add_tests_beside(&mut self, start: Span, tests: &mut Vec<Arc<TestDecl>>) {
        let file =
            self.root().with_extension("_tests").and_then(|name| self.read(&name, |_| start));
        let read = |reader: &mut Reader<'_>, root: Node<'_>| {
            let content = reader.outer_key(root, "_tests");
            reader.tests(content)
        };
        for test in file.and_then(|id| self.parse(id, read)).unwrap_or_default() {
            let Some(first) = tests.iter().find(|first| first.name.text == test.name.text) else {
                tests.push(test);
                continue;
            };
            let message = format!("two tests are called `{}`", test.name.text);
            let error = Diagnostic::new(Code::DuplicateKey, test.name.span, message);
            self.diagnostics.push(error.also(first.name.span, "the other one").help("rename one"));
        }
    }

    fn module(
        &mut self,
        path: &Name,
        files: &mut IdVec<FileIndex, File>,
    ) -> Result<FileIndex, NoFile> {
        let Some(inside) = inside_root(&path.text) else {
            return Err(NoFile::Outside);
        };
        let root = self.root();
        let spelt_out = Some(inside.clone())
            .filter(|name| without_extension(name) != name && root.has_file(name));
        let found = spelt_out.or_else(|| root.with_extension(&inside));
        let Some(file) =
            found.or_else(|| root.main_file(&format!("{inside}/")).filter(|_| !inside.is_empty()))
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
        let index =
            files.push(File { name: without_extension(&inside).to_owned(), module, block: None });
        self.by_file.insert(file, index);
        Ok(index)
    }
}

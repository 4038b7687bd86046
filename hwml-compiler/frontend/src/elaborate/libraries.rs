//! Finds and reads FMF libraries, their elements and FMFL files.

use std::rc::Rc;
use std::sync::Arc;

use hwml_model::design::{Element, Icon};
use hwml_model::diagnostic::{Code, Diagnostic, listed, nearest, too_many_signals};
use hwml_model::source::{FileId, MAX_SIGNALS, Name, ReadError};
use hwml_model::syntax::{ComponentDecl, Entry, ModuleDecl};

use super::file_names::{NoFile, inside_root, without_extension};
use super::library_cache::Library;
use super::loader::Loader;
use super::project::ElementDecl;
use crate::fmf_library::description::{self, DEFAULT_PROFILE, ElementDescription};
use crate::fmf_library::standard;
use crate::fmfl::{self, Behaviour};

const LIBRARY_FILE: &str = "libraryDescription.xml";

impl Loader<'_> {
    /// Reads the libraries that the first of `layers` to have a list names.
    pub(super) fn load_libraries(&mut self, layers: [&ModuleDecl; 2]) {
        let configs = || {
            layers.into_iter().filter_map(|module| module.config.as_ref()).map(|(_, config)| config)
        };
        self.libraries.is_damaged = layers[1].damaged || configs().any(|config| config.damaged);
        for folder in configs().find_map(|config| config.libraries.as_ref()).into_iter().flatten() {
            let path = self.locate("", folder).map(|path| match path.as_str() {
                "" => LIBRARY_FILE.to_owned(),
                _ if path.ends_with(LIBRARY_FILE) => path,
                _ => format!("{path}/{LIBRARY_FILE}"),
            });
            let is_read = path.and_then(|path| self.add_library(&path, folder));
            self.libraries.is_damaged |= is_read.is_none();
        }
    }

    fn add_library(&mut self, path: &str, named_at: &Name) -> Option<()> {
        let folder = folder_of(path).to_owned();
        if self.libraries.list.iter().any(|library| library.folder == folder) {
            return Some(());
        }
        let (file, text) = self.read_text(path, named_at)?;
        let description = description::library(&text, file, self.diagnostics)?;
        if let Some(first) = self.library(&description.name.text) {
            let name = &description.name;
            let error = Diagnostic::new(
                Code::Schema,
                name.span,
                format!("a second library is called `{}`", name.text),
            );
            let error = error.also(first.description.name.span, "the other one");
            self.diagnostics.push(error.help("rename one, or take one out of `_config.libraries`"));
            return None;
        }
        self.libraries.list.push(Library { folder, description });
        Some(())
    }

    pub(super) fn library(&self, name: &str) -> Option<&Library> {
        self.libraries.list.iter().find(|library| &*library.description.name.text == name)
    }

    /// The element that a `use` names. `no_file` is the error for a name that means no library either.
    pub(super) fn element(
        &mut self,
        path: &Name,
        profile: Option<&Name>,
        no_file: NoFile,
    ) -> Option<Rc<ElementDecl>> {
        let (name, file) = self.find_element(path, no_file)?;
        let wanted: Arc<str> =
            profile.map_or(DEFAULT_PROFILE.into(), |profile| profile.text.clone());
        if let Some(known) = self.libraries.elements.get(&(name.clone(), wanted.clone())) {
            return Some(known.clone());
        }
        let (file, description) = self.description(&file.0, &file.1)?;
        let Some((_, behaviour)) =
            description.behaviours.iter().find(|(own, _)| own.text == wanted)
        else {
            let profiles = listed(description.behaviours.iter().map(|(own, _)| &*own.text));
            let error = Diagnostic::new(
                Code::UnknownModule,
                profile.unwrap_or(path).span,
                format!("`{name}` has no profile `{wanted}`"),
            );
            self.diagnostics
                .push(error.help(format!("set `profile`, beside `use`, to one of {profiles}")));
            return None;
        };
        let mut component = description.interface.clone();
        self.add_behaviour(&mut component, folder_of(&file), behaviour);
        let paths =
            description.icons.iter().filter_map(|icon| joined(folder_of(&file), &icon.text));
        let on_disk = |path: &str| {
            self.root().has_file(path).then(|| Icon::File(self.sources.root.join(path)))
        };
        let icon = paths
            .into_iter()
            .find_map(|path| standard::file(&path).map(Icon::Embedded).or_else(|| on_disk(&path)));
        let element = Arc::new(Element { name: name.clone(), icon });
        let decl = Rc::new(ElementDecl { element, component });
        self.libraries.elements.insert((name, wanted), decl.clone());
        Some(decl)
    }

    pub(super) fn refuse_profile(&mut self, path: &Name, profile: Option<Name>) {
        let Some(profile) = profile else { return };
        let message = format!("`{}` is a module, and has no profile `{}`", path.text, profile.text);
        let error = Diagnostic::new(Code::UnknownModule, profile.span, message);
        self.diagnostics
            .push(error.help("remove `profile`: it picks a behaviour of a library element"));
    }

    /// The element's full name, its library's folder, and its `path` there.
    fn find_element(&mut self, path: &Name, no_file: NoFile) -> Option<(String, (String, Name))> {
        let (prefix, id) = path
            .text
            .rsplit_once('.')
            .map_or((None, &*path.text), |(prefix, id)| (Some(prefix), id));
        let name = prefix.unwrap_or(standard::NAME);
        if name == standard::NAME && self.library(name).is_none() {
            self.add_library(&[standard::FOLDER, LIBRARY_FILE].concat(), path);
        }
        let no_file = || no_file.error(self.root(), path);
        let error = match self.library(name) {
            Some(Library { folder, description }) => {
                if let Some((_, file)) =
                    description.elements.iter().find(|(own, _)| &*own.text == id)
                {
                    return Some((format!("{name}.{id}"), (folder.clone(), file.clone())));
                }
                let ids = description.elements.iter().map(|(id, _)| &*id.text);
                let near = nearest(id, ids.clone()).map(|near| format!("{name}.{near}"));
                let missing = Diagnostic::new(
                    Code::UnknownModule,
                    path.span,
                    format!("the library `{name}` has no element `{id}`"),
                );
                match (prefix, near) {
                    _ if description.damaged => None,
                    (None, Some(near)) if id.starts_with(char::is_uppercase) => {
                        Some(no_file().did_you_mean(path.span, Some(&near), String::new))
                    }
                    (None, _) => Some(no_file()),
                    (Some(_), near) => {
                        Some(missing.did_you_mean(path.span, near.as_deref(), || {
                            format!("it has {}", listed(ids))
                        }))
                    }
                }
            }
            None if path.text.contains(['/', '\\'])
                || without_extension(&path.text) != &*path.text =>
            {
                Some(no_file())
            }
            None if self.libraries.is_damaged => None,
            None => {
                let listed_names =
                    self.libraries.list.iter().map(|library| &*library.description.name.text);
                let names = listed(
                    listed_names
                        .filter(|&name| name != standard::NAME)
                        .chain([standard::NAME, super::blocks::LIBRARY]),
                );
                let help = format!(
                    "list its folder in `_config.libraries`; a library goes by the `name` in its `{LIBRARY_FILE}`, and there are {names}"
                );
                Some(
                    Diagnostic::new(
                        Code::UnknownModule,
                        path.span,
                        format!("there is no library `{name}`, and no module `{}`", path.text),
                    )
                    .help(help),
                )
            }
        };
        self.diagnostics.push(error?);
        None
    }

    fn description(
        &mut self,
        folder: &str,
        path: &Name,
    ) -> Option<(String, Rc<ElementDescription>)> {
        let file = self.locate(folder, path)?;
        if !self.libraries.descriptions.contains_key(&file) {
            let read = self
                .read_text(&file, path)
                .and_then(|(id, text)| description::element(&text, id, self.diagnostics));
            self.libraries.descriptions.insert(file.clone(), read.map(Rc::new));
        }
        let description = self.libraries.descriptions[&file].clone()?;
        Some((file, description))
    }

    /// Gives each component of `module` that has an `fmfl` file the nodes of that file.
    pub(super) fn add_behaviours(&mut self, module: &mut ModuleDecl) {
        for entry in &mut module.entries {
            match entry {
                Entry::Module(_, inner) => self.add_behaviours(inner),
                Entry::Component(_, component) => {
                    if let Some(path) = component.fmfl.take() {
                        self.add_behaviour(component, "", &path);
                    }
                }
                _ => {}
            }
        }
    }

    fn add_behaviour(&mut self, component: &mut ComponentDecl, folder: &str, path: &Name) {
        let behaviour = self.behaviour(folder, path);
        let before = self.libraries.nodes;
        self.libraries.nodes += behaviour.as_ref().map_or(0, |behaviour| behaviour.size());
        if before <= MAX_SIGNALS && self.libraries.nodes > MAX_SIGNALS {
            self.diagnostics.push(too_many_signals(path.span));
        }
        match behaviour.filter(|_| self.libraries.nodes <= MAX_SIGNALS) {
            Some(behaviour) => {
                fmfl::add_nodes(component, &behaviour, self.sources, self.diagnostics)
            }
            None => component.damaged = true,
        }
    }

    fn behaviour(&mut self, folder: &str, path: &Name) -> Option<Rc<Behaviour>> {
        let file = self.locate(folder, path)?;
        if !self.libraries.behaviours.contains_key(&file) {
            let (id, text) = self.read_text(&file, path)?;
            self.libraries
                .behaviours
                .insert(file.clone(), Rc::new(fmfl::parse(&text, id, self.diagnostics)));
        }
        self.libraries.behaviours.get(&file).cloned()
    }

    fn locate(&mut self, folder: &str, path: &Name) -> Option<String> {
        let found = joined(folder, &path.text);
        if found.is_none() {
            let error = Diagnostic::new(
                Code::UnknownModule,
                path.span,
                format!("`{}` is outside the project", path.text),
            );
            self.diagnostics.push(error.help(
                "libraries and FMFL files stay inside the entry file's folder; move it there",
            ));
        }
        found
    }

    fn read_text(&mut self, path: &str, named_at: &Name) -> Option<(FileId, Arc<String>)> {
        let read = standard::file(path)
            .map(|text| self.sources.add(path, text))
            .map_or_else(|| self.sources.read(self.files, path), Ok);
        let (code, message) = match read {
            Ok(id) => return Some((id, self.sources.file(id).text.clone())),
            Err(ReadError::TooLarge) => (Code::Limit, format!("`{path}` is larger than 64 MiB")),
            Err(ReadError::Io(error)) => {
                (Code::UnknownModule, format!("cannot read `{path}`: {}", error.kind()))
            }
        };
        let help = "in a model a path starts at the entry file's folder; in an XML file, at that file's folder";
        self.diagnostics.push(Diagnostic::new(code, named_at.span, message).help(help));
        None
    }
}

fn folder_of(path: &str) -> &str {
    &path[..path.rfind('/').map_or(0, |slash| slash + 1)]
}

/// `path` seen from `folder`, as a path from the project root, unless it leaves that.
fn joined(folder: &str, path: &str) -> Option<String> {
    match folder {
        _ if folder.starts_with(standard::FOLDER) => Some([folder, path].concat()),
        _ if path.starts_with(['/', '\\']) => None,
        _ => inside_root(&[folder, path].concat()),
    }
}

//! A model's files, read once and compiled as often as needed.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hwml_compiler::diagnostic::Code;
use hwml_compiler::source::{Disk, Files, InMemory, ReadError};
use hwml_compiler::{Compilation, Expose, Options, compile_from};

use crate::notice::Notice;
use crate::ports;

/// A model, and how to compile it. Each file is read when it is first needed and then kept, so an
/// edit during a long test cannot give its runs different models.
pub struct Project {
    entry: PathBuf,
    /// What every compilation starts from.
    pub options: Options,
    /// The files of a project that has been sent here. Without them it is on disk.
    received: Option<InMemory>,
    /// What was found at each path that has been asked for.
    seen: Mutex<BTreeMap<PathBuf, Option<Vec<u8>>>>,
}

/// A project's files, each with its path from the root. The entry file is first.
pub type Packed = Vec<(String, Vec<u8>)>;

impl Project {
    /// The model at `entry`, which is a file or a folder on disk.
    pub fn open(entry: &Path, options: Options) -> Self {
        Self { entry: entry.to_owned(), options, received: None, seen: Mutex::default() }
    }

    /// The model that [`Project::pack`] gave. It reads nothing from the disk.
    pub fn unpack(files: Packed, options: Options) -> Self {
        let entry = files.first().map(|(name, _)| name.into()).unwrap_or_default();
        Self { entry, options, received: Some(files.into_iter().collect()), seen: Mutex::default() }
    }

    /// The same files, with other options.
    pub fn with_options(&self, options: Options) -> Self {
        let (entry, received) = (self.entry.clone(), self.received.clone());
        Self { entry, options, received, seen: Mutex::new(self.seen().clone()) }
    }

    /// The files that `compilation` read, and the `trace` if there is one.
    pub fn pack(&self, compilation: &Compilation, trace: Option<&str>) -> Result<Packed, Notice> {
        let root = &compilation.sources.root;
        let name = |path: &Path| {
            let steps = path.strip_prefix(root).unwrap_or(path).iter();
            Vec::from_iter(steps.map(|step| step.to_string_lossy())).join("/")
        };
        let seen = self.seen();
        let files = seen.iter().filter_map(|(path, bytes)| Some((name(path), bytes.clone()?)));
        let (mut files, entry) =
            (Vec::from_iter(files), compilation.sources.paths().next().map(name));
        files.sort_by_key(|(name, _)| Some(name) != entry.as_ref());
        if let Some(trace) = trace {
            let mut bytes = Vec::new();
            let read =
                self.trace(&root.join(trace)).and_then(|mut file| file.read_to_end(&mut bytes));
            read.map_err(|error| Notice::bad_input(format!("cannot read `{trace}`: {error}")))?;
            files.push((trace.to_owned(), bytes));
        }
        Ok(files)
    }

    /// The model's file or folder, as the caller spelt it.
    pub fn entry(&self) -> &Path {
        &self.entry
    }

    /// Opens a trace. It may be far larger than a model's file, so it is not kept.
    pub(crate) fn trace(&self, path: &Path) -> io::Result<Box<dyn Read + Send>> {
        match self.received.as_ref().map(|files| files.read(path)) {
            None => Ok(Box::new(std::fs::File::open(path)?)),
            Some(Ok(bytes)) => Ok(Box::new(Cursor::new(bytes))),
            Some(Err(_)) => Err(io::ErrorKind::NotFound.into()),
        }
    }

    /// Compiles the model with the constants that `assignments` name, each as `path=value`. Returns
    /// the other assignments too, which are for inputs.
    pub fn compile<'a>(
        &self,
        assignments: &'a [String],
        expose: Expose,
    ) -> Result<(Compilation, Vec<&'a str>), Notice> {
        let options = Options { expose, ..self.options.clone() };
        let written = compile_from(self, &self.entry, &options);
        let Some(program) = written.program.as_ref().filter(|_| !assignments.is_empty()) else {
            return Ok((written, Vec::new()));
        };
        let inputs = ports::inputs(program).0;
        let (for_inputs, for_constants): (Vec<&str>, Vec<&str>) =
            assignments.iter().map(String::as_str).partition(|text| inputs.is_assigned_by(text));
        if for_constants.is_empty() {
            return Ok((written, for_inputs));
        }
        let set = for_constants.iter().map(|&text| text.to_owned()).collect();
        let changed = compile_from(self, &self.entry, &Options { set, ..options });
        let sources = &changed.sources;
        let Some(error) =
            changed.errors().find(|error| sources.file(error.span.file).path.is_none())
        else {
            return Ok((changed, for_inputs));
        };
        let path = &**sources.file(error.span.file).text;
        let text =
            for_constants.iter().find(|text| text.split('=').next().map(str::trim) == Some(path));
        let suggests = |help: &Option<String>| help.iter().any(|it| it.starts_with("did you mean"));
        let is_unknown = matches!(error.code, Code::UnknownReference | Code::FormulaSyntax);
        Err(match text.filter(|_| is_unknown).and_then(|text| inputs.assignment(text).err()) {
            Some(notice) if suggests(&notice.help) || !suggests(&error.help) => notice,
            _ => Notice { help: error.help.clone(), ..Notice::bad_input(&error.message) },
        })
    }

    fn origin(&self) -> &dyn Files {
        self.received.as_ref().map_or(&Disk, |files| files)
    }

    fn seen(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Option<Vec<u8>>>> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Files for Project {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        if let Some(Some(bytes)) = self.seen().get(path) {
            return Ok(bytes.clone());
        }
        let bytes = self.origin().read(path)?;
        self.seen().insert(path.to_owned(), Some(bytes.clone()));
        Ok(bytes)
    }

    fn is_file(&self, path: &Path) -> bool {
        if let Some(found) = self.seen().get(path) {
            return found.is_some();
        }
        let exists = self.origin().is_file(path);
        // Reading it makes it part of what is packed. An error is for whoever needs its content.
        match exists {
            true => _ = self.read(path),
            false => _ = self.seen().insert(path.to_owned(), None),
        }
        exists
    }

    fn is_folder(&self, path: &Path) -> bool {
        let is_inside = |(file, bytes): (&PathBuf, &Option<_>)| {
            bytes.is_some() && file != path && file.starts_with(path)
        };
        self.seen().iter().any(is_inside) || self.origin().is_folder(path)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        self.origin().list(folder)
    }
}

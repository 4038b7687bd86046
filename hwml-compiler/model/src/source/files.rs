//! Where a project's files come from. The compiler reads nothing except through [`Files`].

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::MAX_FILE_BYTES;

/// A file system, such as the disk or an editor's unsaved texts.
pub trait Files {
    /// The content of the file at `path`.
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError>;

    /// Whether there is a file at `path`.
    fn is_file(&self, path: &Path) -> bool;

    /// Whether there is a folder at `path`.
    fn is_folder(&self, path: &Path) -> bool;

    /// The names in `folder`, from which a misspelt name gets its suggestion.
    fn list(&self, folder: &Path) -> Vec<String>;
}

/// Why a file could not be read.
#[derive(Debug)]
pub enum ReadError {
    /// It is longer than [`MAX_FILE_BYTES`].
    TooLarge,
    /// The system refused.
    Io(io::Error),
}

/// The files on disk.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        let file = File::open(path).map_err(ReadError::Io)?;
        let length = file.metadata().map_err(ReadError::Io)?.len();
        if length > MAX_FILE_BYTES {
            return Err(ReadError::TooLarge);
        }
        // A pipe or a device has no length, so the read is limited too.
        let mut bytes = Vec::with_capacity(length as usize + 1);
        file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(ReadError::Io)?;
        Ok(bytes)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        // The empty path means the current folder, but `read_dir` refuses it.
        let entries = std::fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
    }
}

/// Files held in memory. Collect it from pairs of a path and its content.
#[derive(Clone, Debug, Default)]
pub struct InMemory(BTreeMap<PathBuf, Vec<u8>>);

impl<P: AsRef<Path>, C: Into<Vec<u8>>> FromIterator<(P, C)> for InMemory {
    fn from_iter<T: IntoIterator<Item = (P, C)>>(files: T) -> Self {
        Self(
            files.into_iter().map(|(path, content)| (key(path.as_ref()), content.into())).collect(),
        )
    }
}

/// `./main.json` and `main.json` are one file.
fn key(path: &Path) -> PathBuf {
    path.components().filter(|&step| step != Component::CurDir).collect()
}

impl Files for InMemory {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        self.0.get(&key(path)).cloned().ok_or(ReadError::Io(io::ErrorKind::NotFound.into()))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.contains_key(&key(path))
    }

    fn is_folder(&self, path: &Path) -> bool {
        !self.list(path).is_empty()
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let folder = key(folder);
        let inside =
            self.0.keys().filter_map(|path| path.strip_prefix(&folder).ok()?.iter().next());
        let mut names: Vec<String> =
            inside.map(|name| name.to_string_lossy().into_owned()).collect();
        names.dedup();
        names
    }
}

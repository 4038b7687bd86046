//! The texts that the editor has open, in front of the files on disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hwml_compiler::source::{Disk, Files, ReadError};

/// A copy is cheap, and keeps the texts as they were.
#[derive(Clone, Default)]
pub struct Documents(pub HashMap<PathBuf, Arc<str>>);

impl Files for Documents {
    fn read(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        self.0.get(path).map_or_else(|| Disk.read(path), |text| Ok(text.as_bytes().to_vec()))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.contains_key(path) || Disk.is_file(path)
    }

    fn is_folder(&self, path: &Path) -> bool {
        Disk.is_folder(path)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let open = self.0.keys().filter(|path| path.parent() == Some(folder));
        let mut names = Disk.list(folder);
        names.extend(open.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())));
        names.sort();
        names.dedup();
        names
    }
}

//! The files that a compilation has read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::{FileId, Files, MAX_FILE_BYTES, ReadError, Span, YamlString, decode};

/// One file's decoded text.
#[derive(Debug)]
pub struct SourceFile {
    /// The path from the project root, with `/`.
    pub name: String,
    /// Where it was read from; `None` for text that is no file on disk.
    pub path: Option<PathBuf>,
    /// The text.
    pub text: Arc<String>,
    /// In the order of the file. Empty unless it is YAML.
    pub(super) yaml_strings: Vec<YamlString>,
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    /// Whether it holds FMFL, and no JSON or YAML.
    pub fn is_fmfl(&self) -> bool {
        self.name.ends_with(".fmfl")
    }

    /// The YAML string that holds all of `span`.
    pub fn yaml_string(&self, span: Span) -> Option<&YamlString> {
        let after = self.yaml_strings.partition_point(|string| string.range.start <= span.start);
        self.yaml_strings[..after].last().filter(|string| span.end <= string.range.end)
    }

    /// The line that holds the byte `offset`, counted from 0, and where that line starts.
    pub fn line_of(&self, offset: u32) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            let ends = self.text.match_indices(['\n', '\r']);
            let ends = ends.filter(|&(at, _)| !self.text[at..].starts_with("\r\n"));
            ends.map(|(at, _)| at as u32 + 1).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        (line, line.checked_sub(1).map_or(0, |above| starts[above] as usize))
    }
}

/// A position in a file, as an editor shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place<'a> {
    /// The path from the project root.
    pub file: &'a str,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}

/// Every file that was read, in the order of reading.
#[derive(Debug, Default)]
pub struct Sources {
    /// The project root, as the caller spelt it.
    pub root: PathBuf,
    files: Vec<SourceFile>,
    /// For each call of a function, the file of its body and the place of the call.
    calls: Vec<(FileId, Span)>,
    known_calls: FxHashMap<(FileId, Span), FileId>,
}

/// Marks a [`FileId`] that is a position in `Sources::calls`.
const CALLED: u32 = 1 << 31;

impl Sources {
    /// Reads the file `name` under the project root.
    pub fn read(&mut self, files: &dyn Files, name: &str) -> Result<FileId, ReadError> {
        let path = self.root.join(name);
        let bytes = files.read(&path)?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(ReadError::TooLarge);
        }
        Ok(self.push(name, Some(path), decode(bytes)))
    }

    /// Adds text that is no file on disk, so that diagnostics can point into it.
    pub fn add(&mut self, name: &str, text: &str) -> FileId {
        self.push(name, None, text.to_owned())
    }

    fn push(&mut self, name: &str, path: Option<PathBuf>, text: String) -> FileId {
        let (name, text) = (name.to_owned(), text.into());
        self.files.push(SourceFile {
            name,
            path,
            text,
            yaml_strings: Vec::new(),
            line_starts: OnceLock::new(),
        });
        FileId(self.files.len() as u32 - 1)
    }

    /// The file `id`.
    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[self.call_of(id).map_or(id, |(file, _)| file).0 as usize]
    }

    /// An id for `file` as the `call` of a function in it sees it. A span with this id tells both
    /// where it is in the body and which call it belongs to.
    pub fn as_called(&mut self, file: FileId, call: Span) -> FileId {
        *self.known_calls.entry((file, call)).or_insert_with(|| {
            self.calls.push((file, call));
            FileId(CALLED | (self.calls.len() as u32 - 1))
        })
    }

    /// The file behind an id from [`Self::as_called`], and the call.
    pub fn call_of(&self, id: FileId) -> Option<(FileId, Span)> {
        (id.0 & CALLED != 0).then(|| self.calls[(id.0 & !CALLED) as usize])
    }

    pub(super) fn file_mut(&mut self, id: FileId) -> &mut SourceFile {
        &mut self.files[id.0 as usize]
    }

    /// The text that `span` covers, as written.
    pub fn text(&self, span: Span) -> &str {
        self.file(span.file).text.get(span.range()).unwrap_or_default()
    }

    /// Where `span` starts.
    pub fn place(&self, span: Span) -> Place<'_> {
        let file = self.file(span.file);
        let (line, line_start) = file.line_of(span.start);
        let before = file.text.get(line_start..span.start as usize).unwrap_or_default();
        Place { file: &file.name, line: line + 1, column: before.chars().count() + 1 }
    }

    /// The position just past the last character of `span`.
    pub fn end_place(&self, span: Span) -> Place<'_> {
        self.place(Span { start: span.end.max(span.start), ..span })
    }

    /// The file that was read from `path`.
    pub fn at_path(&self, path: &Path) -> Option<&SourceFile> {
        self.files.iter().find(|file| file.path.as_deref() == Some(path))
    }

    /// The files on disk that were read: an edit to any of them needs a rebuild.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().filter_map(|file| file.path.as_deref())
    }
}

//! Bytes to document trees whose every value knows where it was written.

mod builder;
mod decode;
pub mod document;
mod files;
mod json;
mod number;
mod text;
mod yaml;

pub use decode::decode;
pub use files::{FileId, Place, ReadError, SourceFile, Sources};
pub use text::{Name, SourceStr};

/// The most bytes in one file.
pub const MAX_FILE_BYTES: u64 = 64 << 20;
/// The most levels of nesting in a document, a formula, a type or modules.
pub const MAX_DEPTH: usize = 128;
/// The most signals in a model, each part of a compound value counted.
pub const MAX_SIGNALS: u64 = 1_000_000;

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The bytes `range` of `file`, which is small enough for 32 bits.
    pub fn new(file: FileId, range: std::ops::Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        if self.file != last.file {
            return self;
        }
        Self { start: self.start.min(last.start), end: self.end.max(last.end), ..self }
    }

    /// From the start of this span to the end of `part`, which lies in it.
    pub fn until(self, part: Self) -> Self {
        Self { end: part.end, ..self }
    }

    /// The span as an index into its file's text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

//! Places in a model's files.

/// A file in [`super::Sources`], or that file as one call of a function in it sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub(super) u32);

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

    /// The empty span at its start.
    pub fn front(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span at its end.
    pub fn back(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// The span as an index into its file's text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

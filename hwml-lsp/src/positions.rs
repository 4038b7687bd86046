//! Converts between the compiler's byte offsets and the protocol's lines and columns.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hwml_compiler::source::{Sources, Span};
use ls_types::{Location, Position, PositionEncodingKind, Range, Uri};

/// What a column counts.
#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first of those that the editor has `offered`, or else the protocol's default.
    pub fn choose(offered: &[PositionEncodingKind]) -> (Self, PositionEncodingKind) {
        let known = |kind: &PositionEncodingKind| match kind.as_str() {
            "utf-8" => Some((Self::Utf8, kind.clone())),
            "utf-16" => Some((Self::Utf16, kind.clone())),
            "utf-32" => Some((Self::Utf32, kind.clone())),
            _ => None,
        };
        offered.iter().find_map(known).unwrap_or((Self::Utf16, PositionEncodingKind::UTF16))
    }

    fn width(self, character: char) -> u32 {
        match self {
            Self::Utf8 => character.len_utf8() as u32,
            Self::Utf16 => character.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }

    /// The byte of `text` at `position`. A column past the end of its line means that end.
    pub fn offset(self, text: &str, position: Position) -> usize {
        let Some(start) = line_starts(text).nth(position.line as usize) else { return text.len() };
        let line = text[start..].split(['\n', '\r']).next().unwrap_or_default();
        let mut column = 0;
        let is_past = |&(_, character): &(usize, char)| {
            column += self.width(character);
            column > position.character
        };
        start + line.char_indices().find(is_past).map_or(line.len(), |(at, _)| at)
    }
}

fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    std::iter::once(0).chain(ends.map(|(at, _)| at + 1))
}

/// Some bytes of a file. Unlike a `Span`, it means the same in every compilation of one text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Spot {
    /// It is relative only for a file that is built in, such as a standard block.
    pub path: PathBuf,
    pub start: usize,
    pub end: usize,
}

impl Spot {
    pub fn new(span: Span, sources: &Sources) -> Self {
        let file = sources.file(span.file);
        let path = file.path.clone().unwrap_or_else(|| PathBuf::from(&file.name));
        Self { path, start: span.start as usize, end: span.end as usize }
    }

    /// Whether a cursor at `offset` is in it, or just after it.
    pub fn touches(&self, path: &Path, offset: usize) -> bool {
        self.path == path && (self.start..=self.end).contains(&offset)
    }
}

/// Gives the places in the files of one compilation as the editor counts them.
pub struct Locator<'s> {
    sources: &'s Sources,
    encoding: Encoding,
    /// The text of each file that has been asked for, and where its lines start.
    files: HashMap<PathBuf, (Arc<String>, Vec<usize>)>,
}

impl<'s> Locator<'s> {
    pub fn new(sources: &'s Sources, encoding: Encoding) -> Self {
        Self { sources, encoding, files: HashMap::new() }
    }

    /// `None` for a file that is built in.
    pub fn locate(&mut self, spot: &Spot) -> Option<Location> {
        if !self.files.contains_key(&spot.path) {
            let text = self.sources.at_path(&spot.path)?.text.clone();
            let starts = line_starts(&text).collect();
            self.files.insert(spot.path.clone(), (text, starts));
        }
        let (text, starts) = &self.files[&spot.path];
        let [start, end] = [spot.start, spot.end.max(spot.start)].map(|offset| {
            let line = starts.partition_point(|&start| start <= offset) - 1;
            let before = text.get(starts[line]..offset).unwrap_or_default();
            Position::new(line as u32, before.chars().map(|c| self.encoding.width(c)).sum())
        });
        Some(Location::new(Uri::from_file_path(&spot.path)?, Range::new(start, end)))
    }

    pub fn locate_span(&mut self, span: Span) -> Option<Location> {
        self.locate(&Spot::new(span, self.sources))
    }
}

//! Splits a line into cells.
//!
//! The `csv` crate would not do: it reads a quote after padding as text, and does not tell where
//! a cell starts.

use std::borrow::Cow;

use super::lines::Line;
use crate::notice::Notice;

/// As a delimiter, a space stands for any run of white space.
pub const SPACES: u8 = b' ';

/// Where a cell's content lies in its line, without padding and quotes.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub start: usize,
    end: usize,
    quoted: bool,
}

impl Cell {
    #[inline]
    pub fn text(self, line: &str) -> Cow<'_, str> {
        let text = &line[self.start..self.end];
        if self.quoted { undoubled(text) } else { text.into() }
    }

    #[inline]
    pub fn is_quoted(self) -> bool {
        self.quoted
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// Kept apart, so that the path of a cell without quotes is small enough to be inlined.
#[inline(never)]
fn undoubled(text: &str) -> Cow<'_, str> {
    if text.contains('"') { text.replace("\"\"", "\"").into() } else { text.into() }
}

/// Why a line cannot be split, with the offset of the quote at fault.
#[derive(Clone, Copy, Debug)]
pub enum BadQuote {
    Unclosed(usize),
    TextAfter(usize),
}

impl BadQuote {
    pub fn notice(self, line: &Line) -> Notice {
        let (message, offset) = match self {
            Self::Unclosed(offset) => ("this quote is never closed", offset),
            Self::TextAfter(offset) => ("there is text after this closing quote", offset),
        };
        let notice =
            Notice::bad_input(message).help("a quote inside a quoted cell is written twice");
        notice.on_line(line.number).at_column(line.column(offset))
    }
}

#[inline]
fn padding(text: &str, delimiter: u8) -> usize {
    match text.as_bytes().first() {
        Some(byte) if byte.is_ascii_graphic() => 0,
        _ => {
            text.len()
                - text
                    .trim_start_matches(|c: char| c.is_whitespace() && c != delimiter.into())
                    .len()
        }
    }
}

/// Replaces `cells` with those of `line`.
pub fn split(line: &str, delimiter: u8, cells: &mut Vec<Cell>) -> Result<(), BadQuote> {
    cells.clear();
    if delimiter == SPACES {
        return split_at_spaces(line, cells);
    }
    let bytes = line.as_bytes();
    let mut start = 0;
    loop {
        start += padding(&line[start..], delimiter);
        let next = if bytes.get(start) == Some(&b'"') {
            let end = closing_quote(bytes, start).ok_or(BadQuote::Unclosed(start))?;
            cells.push(Cell { start: start + 1, end, quoted: true });
            let next = end + 1 + padding(&line[end + 1..], delimiter);
            if bytes.get(next).is_some_and(|&byte| byte != delimiter) {
                return Err(BadQuote::TextAfter(end));
            }
            next
        } else {
            let length = bytes[start..].iter().position(|&byte| byte == delimiter);
            let next = length.map_or(bytes.len(), |length| start + length);
            let is_padded = next > start && !bytes[next - 1].is_ascii_graphic();
            let end = if is_padded { start + line[start..next].trim_end().len() } else { next };
            cells.push(Cell { start, end, quoted: false });
            next
        };
        if next == bytes.len() {
            return Ok(());
        }
        start = next + 1;
    }
}

fn split_at_spaces(line: &str, cells: &mut Vec<Cell>) -> Result<(), BadQuote> {
    let bytes = line.as_bytes();
    let mut next = 0;
    while let Some(gap) = bytes[next..].iter().position(|byte| !byte.is_ascii_whitespace()) {
        let start = next + gap;
        if bytes[start] == b'"' {
            let end = closing_quote(bytes, start).ok_or(BadQuote::Unclosed(start))?;
            cells.push(Cell { start: start + 1, end, quoted: true });
            next = end + 1;
        } else {
            let length = bytes[start..].iter().position(u8::is_ascii_whitespace);
            next = length.map_or(bytes.len(), |length| start + length);
            cells.push(Cell { start, end: next, quoted: false });
        }
    }
    Ok(())
}

fn closing_quote(bytes: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The trimmed cells of `line` with their offsets, or none if its quotes are wrong.
fn located(line: &str, delimiter: u8) -> Vec<(usize, String)> {
    let mut cells = Vec::new();
    if split(line, delimiter, &mut cells).is_err() {
        cells.clear();
    }
    cells.iter().map(|cell| (cell.start, cell.text(line).trim().to_owned())).collect()
}

/// The trimmed cells of `line`, or none if its quotes are wrong. It allocates, so use it only to
/// look ahead.
pub fn texts(line: &str, delimiter: u8) -> Vec<String> {
    located(line, delimiter).into_iter().map(|(_, text)| text).collect()
}

/// As [`texts`] for a header, with each name's offset. Between spaces, `time [s]` stays one name.
pub fn names(line: &str, delimiter: u8) -> Vec<(usize, String)> {
    let mut names = located(line, delimiter);
    names.dedup_by(|(_, next), (_, name)| {
        let is_unit = delimiter == SPACES && next.starts_with(['[', '(']);
        if is_unit {
            name.extend([" ", next]);
        }
        is_unit
    });
    names
}

//! Splits a line into cells.
//!
//! The `csv` crate would not do: it reads a quote after padding as text, and does not tell where
//! a cell starts.

use std::borrow::Cow;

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
        if self.quoted && text.contains('"') {
            text.replace("\"\"", "\"").into()
        } else {
            text.into()
        }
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

/// Why a line cannot be split, with the offset of the quote at fault.
#[derive(Clone, Copy, Debug)]
pub enum BadQuote {
    Unclosed(usize),
    TextAfter(usize),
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

/// The trimmed cells of `line`, or none if its quotes are wrong. It allocates, so use it only to
/// look ahead.
pub fn texts(line: &str, delimiter: u8) -> Vec<String> {
    let mut cells = Vec::new();
    if split(line, delimiter, &mut cells).is_err() {
        cells.clear();
    }
    cells.iter().map(|cell| cell.text(line).trim().to_owned()).collect()
}

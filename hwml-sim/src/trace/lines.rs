//! Splits a file into numbered lines.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use super::encoding::{decode_legacy, decoded, unreadable};
use crate::notice::Notice;

const LONGEST_LINE: usize = 16 << 20;
const MOST_LINES_AHEAD: usize = 1000;

/// A line, without its line ending.
#[derive(Clone, Debug, Default)]
pub struct Line {
    pub number: u64,
    pub text: String,
    /// Whether it was not UTF-8.
    pub is_legacy: bool,
}

impl Line {
    /// Whether the line is blank, or a Markdown code fence that was copied along with the trace.
    pub fn is_filler(&self) -> bool {
        let text = self.text.trim();
        text.is_empty() || text.starts_with("```")
    }

    pub fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with('#')
    }

    /// Rejects `text`, a string on this line, if it seems to be in a code page other than
    /// Windows-1252. The sign is four accented letters in a row, which Western words do not have.
    pub fn check_code_page(&self, text: &str) -> Result<(), Notice> {
        if self.is_legacy && text.split(|c: char| c.is_ascii()).any(|run| run.chars().count() >= 4)
        {
            let notice = Notice::bad_input("this text is neither UTF-8 nor Windows-1252");
            return Err(notice.help("save the file as UTF-8").on_line(self.number));
        }
        Ok(())
    }

    /// The column, in characters from 1, of the byte at `offset`.
    pub fn column(&self, offset: usize) -> usize {
        column(&self.text, offset)
    }
}

pub fn column(text: &str, offset: usize) -> usize {
    text.char_indices().take_while(|&(at, _)| at < offset).count() + 1
}

/// A stream of lines, with limited lookahead.
pub struct Lines<'a> {
    source: BufReader<Box<dyn Read + Send + 'a>>,
    bytes: Vec<u8>,
    /// The last line ended with CR, so an LF may follow. Looking for it at once would stall a pipe.
    after_return: bool,
    count: u64,
    ahead: VecDeque<Line>,
    bytes_ahead: usize,
}

impl<'a> Lines<'a> {
    pub fn new(source: Box<dyn Read + Send + 'a>) -> Result<Self, Notice> {
        Ok(Self {
            source: BufReader::with_capacity(1 << 16, decoded(source)?),
            bytes: Vec::new(),
            after_return: false,
            count: 0,
            ahead: VecDeque::new(),
            bytes_ahead: 0,
        })
    }

    /// Takes the next line into `line`; false at the end.
    pub fn read(&mut self, line: &mut Line) -> Result<bool, Notice> {
        let Some(next) = self.ahead.pop_front() else {
            return self.read_source(line);
        };
        self.bytes_ahead -= next.text.len();
        *line = next;
        Ok(true)
    }

    /// Takes the next `count` lines.
    pub fn take(&mut self, count: usize) -> Result<Vec<Line>, Notice> {
        let mut lines = vec![Line::default(); count];
        for line in &mut lines {
            self.read(line)?;
        }
        Ok(lines)
    }

    /// Looks past `skipped` lines at the next one. `None` if that is past the end or too far ahead.
    pub fn peek(&mut self, skipped: usize) -> Result<Option<&Line>, Notice> {
        while self.ahead.len() <= skipped.min(MOST_LINES_AHEAD) && self.bytes_ahead < LONGEST_LINE {
            let mut line = Line::default();
            if !self.read_source(&mut line)? {
                break;
            }
            self.bytes_ahead += line.text.len();
            self.ahead.push_back(line);
        }
        Ok(self.ahead.get(skipped))
    }

    /// Whether a line is already buffered, so that reading it will not block.
    pub fn has_arrived(&self) -> bool {
        let rest = self.source.buffer().trim_ascii_start();
        !self.ahead.is_empty() || memchr::memchr2(b'\n', b'\r', rest).is_some()
    }

    fn read_source(&mut self, line: &mut Line) -> Result<bool, Notice> {
        if !self.read_bytes()? {
            return Ok(false);
        }
        self.count += 1;
        line.number = self.count;
        line.text.clear();
        let text = str::from_utf8(&self.bytes);
        line.is_legacy = text.is_err();
        match text {
            Ok(text) => line.text.push_str(text),
            Err(_) => decode_legacy(&self.bytes, &mut line.text),
        }
        Ok(true)
    }

    fn read_bytes(&mut self) -> Result<bool, Notice> {
        self.bytes.clear();
        loop {
            let buffer = match self.source.fill_buf() {
                Ok([]) => return Ok(!self.bytes.is_empty()),
                Ok(buffer) => buffer,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(unreadable(&error)),
            };
            let start = usize::from(self.after_return && buffer[0] == b'\n');
            let end = memchr::memchr2(b'\n', b'\r', &buffer[start..]).map(|length| start + length);
            self.bytes.extend_from_slice(&buffer[start..end.unwrap_or(buffer.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.source.consume(used);
            if end.is_some() {
                return Ok(true);
            }
            if self.bytes.len() > LONGEST_LINE {
                let notice = Notice::bad_input("a line is longer than 16 MiB");
                return Err(notice
                    .help("the input must be CSV, TSV or JSON Lines")
                    .on_line(self.count + 1));
            }
        }
    }
}

//! Decodes UTF-8, UTF-16 or Windows-1252, and splits it into numbered lines.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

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

pub fn unreadable(error: &io::Error) -> Notice {
    Notice::bad_input(format!("cannot read the input: {error}"))
}

/// Takes the first four bytes, which tell a file's type and encoding.
pub fn first_bytes(source: &mut impl Read) -> Result<Vec<u8>, Notice> {
    let mut start = Vec::new();
    source.take(4).read_to_end(&mut start).map_err(|error| unreadable(&error))?;
    Ok(start)
}

fn decoded<'a>(mut source: Box<dyn Read + Send + 'a>) -> Result<Box<dyn Read + Send + 'a>, Notice> {
    let mut start = first_bytes(&mut source)?;
    let refuse =
        |what: &str, help: &str| Err(Notice::bad_input(format!("the input is {what}")).help(help));
    let encoding = match start[..] {
        [0xD0, 0xCF, 0x11, 0xE0] => {
            return refuse("an `.xls` or a locked workbook", "save the sheet as CSV or `.xlsx`");
        }
        [0x1F, 0x8B, ..] => {
            return refuse("compressed", "unpack it: `zcat FILE | hwml run MODEL --input -`");
        }
        [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] => return refuse("UTF-32", "save it as UTF-8"),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, 1..=0xFF, 0] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, 0, 1..=0xFF] => Some(UTF_16BE),
        _ => None,
    };
    if start.starts_with(b"\xEF\xBB\xBF") {
        start.drain(..3);
    }
    let whole = io::Cursor::new(start).chain(source);
    Ok(match encoding {
        Some(_) => Box::new(
            DecodeReaderBytesBuilder::new().encoding(encoding).strip_bom(true).build(whole),
        ),
        None => Box::new(whole),
    })
}

/// Reads Windows-1252, or UTF-8 into which a few bytes of that have been pasted.
fn decode_legacy(bytes: &[u8], text: &mut String) {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    if valid.filter(|character| !character.is_ascii()).count() <= stray {
        return text.push_str(&legacy(bytes));
    }
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &legacy(chunk.invalid())]);
    }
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

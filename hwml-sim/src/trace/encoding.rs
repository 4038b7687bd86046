//! Decodes UTF-8, UTF-16 or Windows-1252.

use std::io::{self, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::notice::Notice;

pub fn unreadable(error: &io::Error) -> Notice {
    Notice::bad_input(format!("cannot read the input: {error}"))
}

/// Takes the first four bytes, which tell a file's type and encoding.
pub fn first_bytes(source: &mut impl Read) -> Result<Vec<u8>, Notice> {
    let mut start = Vec::new();
    source.take(4).read_to_end(&mut start).map_err(|error| unreadable(&error))?;
    Ok(start)
}

/// Turns UTF-16 into UTF-8, drops a byte order mark, and refuses what is known not to be text.
pub fn decoded<'a>(
    mut source: Box<dyn Read + Send + 'a>,
) -> Result<Box<dyn Read + Send + 'a>, Notice> {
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
pub fn decode_legacy(bytes: &[u8], text: &mut String) {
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

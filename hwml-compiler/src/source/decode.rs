//! Decodes a file's bytes, in any of the encodings that editors save.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8, UTF-16 or Windows-1252, and drops a byte-order mark.
pub fn decode(mut bytes: Vec<u8>) -> String {
    let (marked, mark) = Encoding::for_bom(&bytes).unzip();
    bytes.drain(..mark.unwrap_or(0));
    // No model starts with a NUL, so one beside the first character gives unmarked UTF-16 away.
    let wide = match (marked, bytes.as_slice()) {
        (Some(encoding), _) => {
            Some(encoding).filter(|encoding| [UTF_16LE, UTF_16BE].contains(encoding))
        }
        (None, [1..=127, 0, ..]) => Some(UTF_16LE),
        (None, [0, 1..=127, ..]) => Some(UTF_16BE),
        (None, _) => None,
    };
    match wide {
        Some(encoding) => read(encoding, &bytes),
        None => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())),
    }
}

fn read(encoding: &'static Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// Reads bytes that are not all UTF-8. They are either a Windows-1252 file, or UTF-8 into which
/// another editor has put a few Windows-1252 bytes.
fn mixed(bytes: &[u8]) -> String {
    // Windows-1252 can look like UTF-8 by chance (`É°` does), but hardly like these characters:
    // Latin-1, Greek, or one of three or more bytes.
    let is_telling =
        |c: char| matches!(c, '\u{80}'..='\u{FF}' | '\u{370}'..='\u{3FF}' | '\u{800}'..);
    let characters = || bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let stray_bytes: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if !characters().any(is_telling)
        && characters().filter(|c| !c.is_ascii()).count() <= stray_bytes
    {
        return read(WINDOWS_1252, bytes);
    }
    bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &read(WINDOWS_1252, chunk.invalid()))
        .collect()
}

//! Decodes a file's bytes, in any of the encodings that editors save.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8, UTF-16, or else Windows-1252, and drops a byte-order mark.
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
    let read = |encoding: &'static Encoding, bytes: &[u8]| {
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    };
    match wide {
        Some(encoding) => read(encoding, &bytes),
        None => {
            String::from_utf8(bytes).unwrap_or_else(|error| read(WINDOWS_1252, error.as_bytes()))
        }
    }
}

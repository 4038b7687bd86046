//! Decodes a file's bytes, in any of the encodings that editors save.

/// What Windows-1252 has at 0x80 to 0x9F. Its other bytes are the code points of the same number.
const WINDOWS_EXTRAS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// Reads UTF-8, UTF-16 or Windows-1252, and drops a byte-order mark.
pub fn decode(mut bytes: Vec<u8>) -> String {
    match bytes.as_slice() {
        [0xFF, 0xFE, rest @ ..] => return utf_16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => return utf_16(rest, u16::from_be_bytes),
        // No model starts with a NUL, so one beside the first character gives unmarked UTF-16 away.
        [1..=127, 0, ..] => return utf_16(&bytes, u16::from_le_bytes),
        [0, 1..=127, ..] => return utf_16(&bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => _ = bytes.drain(..3),
        _ => {}
    }
    String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes()))
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd) = bytes.as_chunks();
    let mut units = Vec::from_iter(pairs.iter().copied().map(unit));
    units.extend(odd.first().map(|_| char::REPLACEMENT_CHARACTER as u16));
    String::from_utf16_lossy(&units)
}

fn windows_1252(bytes: &[u8]) -> String {
    let extra = |byte: u8| WINDOWS_EXTRAS.chars().nth(byte.checked_sub(0x80)?.into());
    bytes.iter().map(|&byte| extra(byte).unwrap_or(byte.into())).collect()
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
        return windows_1252(bytes);
    }
    bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().to_owned() + &windows_1252(chunk.invalid()))
        .collect()
}

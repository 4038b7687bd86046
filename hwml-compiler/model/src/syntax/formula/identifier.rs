//! Which characters a name may have, by Wiggleport's rule.

/// Whether a name may start with `c`.
pub fn starts_identifier(c: char) -> bool {
    let code = c as u32;
    c.is_ascii_alphabetic()
        || c == '_'
        || matches!(code,
            0xA8 | 0xAA | 0xAD | 0xAF | 0xB2..=0xB5 | 0xB7..=0xBA | 0xBC..=0xBE | 0xC0..=0xD6
            | 0xD8..=0xF6 | 0xF8..=0x2FF | 0x370..=0x167F | 0x1681..=0x180D | 0x180F..=0x1DBF
            | 0x1E00..=0x1FFF | 0x200B..=0x200D | 0x202A..=0x202E | 0x203F..=0x2040 | 0x2054
            | 0x2060..=0x20CF | 0x2100..=0x218F | 0x2460..=0x24FF | 0x2776..=0x2793
            | 0x2C00..=0x2DFF | 0x2E80..=0x2FFF | 0x3004..=0x3007 | 0x3021..=0x302F
            | 0x3031..=0xD7FF | 0xF900..=0xFD3D | 0xFD40..=0xFDCF | 0xFDF0..=0xFE1F
            | 0xFE30..=0xFE44 | 0xFE47..=0xFFFD)
        || ((0x1_0000..=0xE_FFFD).contains(&code) && code & 0xFFFF <= 0xFFFD)
}

/// Whether a name may go on with `c`.
pub fn continues_identifier(c: char) -> bool {
    starts_identifier(c)
        || c.is_ascii_digit()
        || matches!(c as u32, 0x300..=0x36F | 0x1DC0..=0x1DFF | 0x20D0..=0x20FF | 0xFE20..=0xFE2F)
}

/// The identifier that `text` starts with, or nothing.
pub(super) fn leading_identifier(text: &str) -> &str {
    if !text.starts_with(starts_identifier) {
        return "";
    }
    &text[..text.find(|c| !continues_identifier(c)).unwrap_or(text.len())]
}

/// Whether a formula could name `text`.
pub fn is_identifier(text: &str) -> bool {
    !text.is_empty() && leading_identifier(text).len() == text.len()
}

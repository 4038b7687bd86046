//! Stops a spreadsheet from running CSV text such as `=1+2` as a formula. The writer puts an
//! apostrophe in front, and the reader takes it off.

/// Whether `text` is written with an apostrophe in front. A lone apostrophe is the empty text.
pub fn needs_apostrophe(text: &str) -> bool {
    let rest = text.trim_start_matches('\'');
    rest.is_empty()
        || rest.starts_with(['\t', '\r'])
        || rest.trim_start().starts_with(['=', '+', '-', '@'])
}

/// Removes the apostrophe that the writer added, if there is one.
pub fn without_apostrophe(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_apostrophe(text)).unwrap_or(cell)
}

/// Whether `cell` is what a spreadsheet shows for a failed formula, such as `#N/A` or `#DIV/0!`.
pub fn is_error(cell: &str) -> bool {
    cell.strip_prefix('#').is_some_and(|name| {
        let capitals = name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase);
        capitals && !name.contains(' ')
    })
}

//! Keeps text in CSV from running as a spreadsheet's formula, in a way that reads back exactly.

/// Whether `text` is written with an apostrophe in front. A lone apostrophe is the empty text.
pub fn needs_apostrophe(text: &str) -> bool {
    let rest = text.trim_start_matches('\'');
    rest.is_empty()
        || rest.starts_with(['\t', '\r'])
        || rest.trim_start().starts_with(['=', '+', '-', '@'])
}

/// The text that `cell` was written for.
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

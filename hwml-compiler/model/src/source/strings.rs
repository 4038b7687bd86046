//! How the strings of a YAML file are written, so that an edit inside one can keep the file valid.

use std::ops::Range;

/// How a string is delimited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotes {
    /// Not at all.
    None,
    /// With `'`, which is doubled inside the string.
    Single,
    /// With `"`.
    Double,
    /// It is the indented text after a `|` or a `>`.
    Block,
}

/// A key or a string value of a YAML file.
#[derive(Clone, Debug)]
pub struct YamlString {
    /// Its bytes, without the quotes.
    pub range: Range<u32>,
    /// How it is delimited.
    pub quotes: Quotes,
    /// Whether it stands inside `{ }` or `[ ]`, where a comma ends an unquoted string.
    pub is_in_flow: bool,
}

impl YamlString {
    /// Whether the string must be quoted once `text` is put into it.
    pub fn needs_quotes_for(&self, text: &str) -> bool {
        let breaks_flow = self.is_in_flow && text.contains([',', '[', ']', '{', '}']);
        self.quotes == Quotes::None
            && (breaks_flow || text.contains(": ") || text.starts_with(['!', '%', '\'']))
    }
}

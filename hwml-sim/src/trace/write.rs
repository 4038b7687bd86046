//! Writes rows as CSV or JSON Lines.

use std::path::Path;

use super::spreadsheet::needs_apostrophe;
use crate::value::{Value, spell_json_string};

/// How a trace is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A header, then a line of comma-separated values a tick
    Csv,
    /// A JSON object a tick
    Jsonl,
}

impl Format {
    /// The format that a file's name asks for.
    pub fn of(path: &Path) -> Self {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("jsonl" | "ndjson") => Self::Jsonl,
            _ => Self::Csv,
        }
    }
}

/// Formats the rows of one trace into a buffer.
#[derive(Debug)]
pub struct Writer {
    format: Format,
    header: Vec<u8>,
    /// For JSON, what goes in front of each value.
    keys: Vec<Vec<u8>>,
    marks_empty_text: bool,
}

fn spell_csv_text(text: &str, out: &mut Vec<u8>) {
    let apostrophe = if needs_apostrophe(text) { "'" } else { "" };
    let plain = !text.contains([',', ';', '\t', '"', '\n', '\r'])
        && !text.starts_with(['#', '`'])
        && text.trim() == text;
    if plain {
        out.extend(apostrophe.bytes().chain(text.bytes()));
    } else {
        out.extend(format!("\"{apostrophe}{}\"", text.replace('"', "\"\"")).bytes());
    }
}

impl Writer {
    /// A writer for the columns `names`.
    pub fn new<'a>(format: Format, names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut writer =
            Self { format, header: Vec::new(), keys: Vec::new(), marks_empty_text: false };
        for name in names {
            let mut key = if writer.keys.is_empty() { Vec::new() } else { vec![b','] };
            if format == Format::Csv {
                writer.header.extend(&key);
                spell_csv_text(name, &mut writer.header);
            }
            spell_json_string(name, &mut key);
            key.push(b':');
            writer.keys.push(key);
        }
        if format == Format::Csv {
            writer.header.push(b'\n');
        }
        writer
    }

    /// Makes the writer mark an empty string with an apostrophe. An empty cell would replay as
    /// "keep the last value".
    pub fn for_replay(self) -> Self {
        Self { marks_empty_text: true, ..self }
    }

    /// The header line. It is empty for JSON Lines.
    pub fn header(&self) -> &[u8] {
        &self.header
    }

    /// Appends one row to `out`. `None` becomes an empty cell, or `null`.
    #[inline]
    pub fn row<'a>(&self, values: impl IntoIterator<Item = Option<&'a Value>>, out: &mut Vec<u8>) {
        if self.format == Format::Jsonl {
            out.push(b'{');
            for (key, value) in self.keys.iter().zip(values) {
                out.extend_from_slice(key);
                match value {
                    Some(value) => value.spell_json(out),
                    None => out.extend_from_slice(b"null"),
                }
            }
            out.push(b'}');
        } else {
            for (position, value) in values.into_iter().enumerate() {
                if position > 0 {
                    out.push(b',');
                }
                match value {
                    None => {}
                    Some(Value::Text(text))
                        if text.as_str().is_empty() && !self.marks_empty_text => {}
                    Some(Value::Text(text)) => spell_csv_text(text.as_str(), out),
                    Some(value) => value.spell(out),
                }
            }
        }
        out.push(b'\n');
    }
}

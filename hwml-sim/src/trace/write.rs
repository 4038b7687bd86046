//! Writes rows as CSV or JSON Lines.

use std::path::Path;

use super::spreadsheet::needs_apostrophe;
use crate::value::{Field, Value, spell_json_string};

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
    /// The columns that are enums. It is empty if there are none.
    enums: Vec<Option<Field>>,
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

/// Appends `values` with commas between them. `cell` appends one, and is told its column.
#[inline(always)]
fn csv_cells<'a>(
    values: impl IntoIterator<Item = Option<&'a Value>>,
    out: &mut Vec<u8>,
    cell: impl Fn(usize, Option<&Value>, &mut Vec<u8>),
) {
    for (column, value) in values.into_iter().enumerate() {
        if column > 0 {
            out.push(b',');
        }
        cell(column, value, out);
    }
}

impl Writer {
    /// A writer for the columns `names`.
    pub fn new<'a>(format: Format, names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut writer = Self {
            format,
            header: Vec::new(),
            keys: Vec::new(),
            enums: Vec::new(),
            marks_empty_text: false,
        };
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

    /// A writer for the columns `leading`, and then `fields`. It writes an enum's value as its name.
    pub fn of_fields<'a>(
        format: Format,
        leading: &[&'a str],
        fields: impl Iterator<Item = &'a Field> + Clone,
    ) -> Self {
        let paths = fields.clone().map(|field| field.path.as_str());
        let mut writer = Self::new(format, leading.iter().copied().chain(paths));
        for (column, field) in
            (leading.len()..).zip(fields).filter(|(_, field)| field.choices.is_some())
        {
            writer.enums.resize(column, None);
            writer.enums.push(Some(field.clone()));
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
        self.row_with_items(values, &[], out);
    }

    /// As [`Writer::row`]. The last columns belong to buffers, and each gets its `items`.
    #[inline]
    pub fn row_with_items<'a>(
        &self,
        values: impl IntoIterator<Item = Option<&'a Value>>,
        items: &[Vec<Value>],
        out: &mut Vec<u8>,
    ) {
        if self.format == Format::Jsonl {
            out.push(b'{');
            for (column, (key, value)) in self.keys.iter().zip(values).enumerate() {
                out.extend_from_slice(key);
                self.json_cell(column, value, out);
            }
        } else if self.enums.is_empty() {
            // The usual trace has no names, and a loop of its own spares it the search for them.
            csv_cells(values, out, |_, value, out| self.plain_cell(value, out));
        } else {
            csv_cells(values, out, |column, value, out| self.csv_cell(column, value, out));
        }
        if !items.is_empty() {
            self.item_cells(items, out);
        }
        if self.format == Format::Jsonl {
            out.push(b'}');
        }
        out.push(b'\n');
    }

    #[inline(always)]
    fn name(&self, column: usize, value: &Value) -> Option<&str> {
        self.enums.get(column)?.as_ref()?.name_of(value)
    }

    #[inline(always)]
    fn json_cell(&self, column: usize, value: Option<&Value>, out: &mut Vec<u8>) {
        match value.map(|value| (value, self.name(column, value))) {
            Some((_, Some(name))) => spell_json_string(name, out),
            Some((value, None)) => value.spell_json(out),
            None => out.extend_from_slice(b"null"),
        }
    }

    #[inline(never)]
    fn csv_cell(&self, column: usize, value: Option<&Value>, out: &mut Vec<u8>) {
        match value.and_then(|value| self.name(column, value)) {
            Some(name) => spell_csv_text(name, out),
            None => self.plain_cell(value, out),
        }
    }

    #[inline(always)]
    fn plain_cell(&self, value: Option<&Value>, out: &mut Vec<u8>) {
        match value {
            None => {}
            Some(Value::Text(text)) if text.as_str().is_empty() && !self.marks_empty_text => {}
            Some(Value::Text(text)) => spell_csv_text(text.as_str(), out),
            Some(value) => value.spell(out),
        }
    }

    #[inline(never)]
    fn item_cells(&self, items: &[Vec<Value>], out: &mut Vec<u8>) {
        for (column, items) in (self.keys.len() - items.len()..).zip(items) {
            self.item_cell(column, items, out);
        }
    }

    /// Appends the cell of a buffer: nothing, its one item, or a JSON list of them.
    fn item_cell(&self, column: usize, items: &[Value], out: &mut Vec<u8>) {
        let list = || {
            let mut list = Vec::new();
            for item in items {
                list.push(if list.is_empty() { b'[' } else { b',' });
                self.json_cell(column, Some(item), &mut list);
            }
            list.push(b']');
            list
        };
        // A string that looks like a list must not replay as one.
        let is_list = items.len() > 1
            || matches!(items, [Value::Text(text)] if text.as_str().starts_with('['));
        match self.format {
            Format::Jsonl => out.extend_from_slice(&self.keys[column]),
            Format::Csv => out.extend((column > 0).then_some(b',')),
        }
        match (self.format, is_list) {
            (Format::Jsonl, true) => out.extend(list()),
            (Format::Jsonl, false) => self.json_cell(column, items.first(), out),
            (Format::Csv, true) => spell_csv_text(&String::from_utf8_lossy(&list()), out),
            (Format::Csv, false) => self.csv_cell(column, items.first(), out),
        }
    }
}

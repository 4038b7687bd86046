//! How `bounds` and `solve` print: a table for people, or JSON.

use hwml_sim::notice::printable;

/// The form of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Aligned columns
    Table,
    /// One JSON object
    Json,
}

/// Aligns `rows` in columns. The first row is the header; a column that is empty below it is left
/// out.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width = |cell: &String| console::measure_text_width(&printable(cell));
    let columns: Vec<(usize, usize)> = (0..rows.first().map_or(0, Vec::len))
        .filter(|&column| column == 0 || rows[1..].iter().any(|row| !row[column].is_empty()))
        .map(|column| (column, rows.iter().map(|row| width(&row[column])).max().unwrap_or(0)))
        .collect();
    let mut text = String::new();
    for row in rows {
        for &(column, widest) in &columns {
            text += &printable(&row[column]);
            text.extend(std::iter::repeat_n(' ', widest + 2 - width(&row[column])));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}

/// Builds a JSON object, in the order given, from values that are already JSON text.
pub fn object<K: AsRef<str>>(entries: impl IntoIterator<Item = (K, String)>) -> String {
    let entry =
        |(key, value): (K, String)| format!("{}: {value}", serde_json::Value::from(key.as_ref()));
    let entries: Vec<String> = entries.into_iter().map(entry).collect();
    format!("{{{}}}", entries.join(", "))
}

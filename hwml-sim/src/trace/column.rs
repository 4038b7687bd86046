//! What the top of a file says about one of its columns.

use crate::notice::Notice;

/// A column of a table, or a key of the first object.
#[derive(Clone, Debug, Default)]
pub struct Column {
    pub name: String,
    /// Where the name starts in its line, in characters from 1.
    pub start: Option<usize>,
    /// The column's cell in the row of units.
    pub unit: Option<String>,
    /// The unit in an instrument's preamble. It is free text there, and may be no unit at all.
    pub preamble_unit: Option<String>,
    /// The column's cell in the first row.
    pub sample: String,
    /// Whether it holds an instrument's settings or remarks, and no measurements.
    pub is_setting: bool,
}

impl Column {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// Points `notice` at this column's name, which is on `line`.
    pub fn locate(&self, mut notice: Notice, line: u64) -> Notice {
        notice.place.column = self.start;
        notice.on_line(line)
    }
}

/// A table's columns, and how its rows are written.
#[derive(Debug, Default)]
pub struct TableHead {
    /// The number of the header's line.
    pub line: u64,
    pub columns: Vec<Column>,
    pub delimiter: u8,
    /// The seconds between two rows, if the file states that in place of a time column.
    pub interval: Option<f64>,
    /// Whether the preamble says that numbers have a decimal comma.
    pub has_decimal_comma: bool,
    /// Whether the preamble comes again between rows. Its lines start with a word, and rows do not.
    pub repeats_preamble: bool,
}

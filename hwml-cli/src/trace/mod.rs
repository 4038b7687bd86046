//! Traces: a model's inputs and outputs as rows of CSV, TSV or JSON Lines.
//!
//! Bytes become `lines`, lines become [`Row`]s through `table` or `json`, and [`Playback`]
//! hands rows to ticks. Nothing is kept of a row once its tick has run.

mod assignment;
mod binding;
mod cell;
mod decimal;
mod header;
mod json;
mod lines;
mod names;
mod playback;
mod split;
mod spreadsheet;
mod stamp;
mod table;
mod write;

use std::io::Read;

pub use binding::Inputs;
pub use cell::read_seconds;
pub use decimal::DecimalMark;
pub use json::Objects;
pub use playback::{Playback, Step};
pub use write::{Format, Writer};

use crate::notice::Notice;
use crate::value::Value;
use header::Layout;
use lines::{Line, Lines};
use stamp::Stamp;
use table::Table;

/// What one row, datagram or line from a device says.
#[derive(Debug, Default)]
pub struct Row {
    /// New values, each with its input's position in [`Inputs`].
    pub values: Vec<(usize, Value)>,
    /// Warnings, for the reader's caller to take.
    pub warnings: Vec<Notice>,
    line: u64,
    time: Option<Stamp>,
    dt: Option<f64>,
}

impl Row {
    fn start(&mut self, line: u64) {
        self.values.clear();
        self.line = line;
        self.time = None;
        self.dt = None;
    }
}

/// Which tick a row belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Timing {
    /// A row is a tick at the fixed rate.
    Rows,
    /// A row is a tick with its own `dt`.
    Steps,
    /// A row applies from its `time` on.
    Times,
}

enum Syntax<'a> {
    Table(Table),
    Json(Objects<'a>),
}

/// The rows of one input file.
struct Reader<'a> {
    lines: Lines<'a>,
    line: Line,
    syntax: Syntax<'a>,
}

impl<'a> Reader<'a> {
    /// Reads up to the header. Its warnings go to `row`.
    fn open(
        bytes: Box<dyn Read + 'a>,
        inputs: &'a Inputs,
        mark: Option<DecimalMark>,
        row: &mut Row,
    ) -> Result<Self, Notice> {
        let mut lines = Lines::new(bytes)?;
        let syntax = match header::find(&mut lines, inputs)? {
            Layout::Json => Syntax::Json(Objects::timed(inputs)),
            Layout::Table(header) => {
                Syntax::Table(Table::new(&header, &mut lines, inputs, mark, row)?)
            }
        };
        Ok(Self { lines, line: Line::default(), syntax })
    }

    /// Fills `row` from the next line that has a value; false at the end.
    fn read(&mut self, row: &mut Row) -> Result<bool, Notice> {
        while self.lines.read(&mut self.line)? {
            row.start(self.line.number);
            let has_value = match &mut self.syntax {
                Syntax::Table(table) => table.read(&mut self.line, &mut self.lines, row)?,
                Syntax::Json(_) if self.line.is_filler() || self.line.is_comment() => false,
                Syntax::Json(objects) => objects.read(&self.line.text, self.line.number, row)?,
            };
            if has_value {
                if self.line.is_legacy {
                    for (_, value) in &row.values {
                        if let Value::Text(text) = value {
                            self.line.check_code_page(text.as_str())?;
                        }
                    }
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Settled once the first row has been read.
    fn timing(&self) -> Timing {
        match &self.syntax {
            Syntax::Table(table) => table.timing(),
            Syntax::Json(objects) => objects.timing(),
        }
    }
}

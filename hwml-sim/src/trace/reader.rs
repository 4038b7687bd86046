//! Reads an input file row by row, whether it is a table or JSON Lines.

use std::io::Read;

use super::binding::Inputs;
use super::decimal::DecimalMark;
use super::header::{self, Layout};
use super::json::Objects;
use super::lines::{Line, Lines};
use super::row::{Row, Timing};
use super::table::Table;
use crate::notice::Notice;
use crate::value::Value;

enum Syntax<'a> {
    Table(Table),
    Json(Objects<'a>),
}

/// The rows of one input file.
pub struct Reader<'a> {
    pub lines: Lines<'a>,
    line: Line,
    syntax: Syntax<'a>,
}

impl<'a> Reader<'a> {
    /// Reads up to the header. Its warnings go to `row`.
    pub fn open(
        bytes: Box<dyn Read + Send + 'a>,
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
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Notice> {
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

    /// How rows are timed. For JSON Lines this is known only after the first row.
    #[inline]
    pub fn timing(&self) -> Timing {
        match &self.syntax {
            Syntax::Table(table) => table.timing(),
            Syntax::Json(objects) => objects.timing(),
        }
    }
}

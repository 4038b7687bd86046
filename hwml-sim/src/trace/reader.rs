//! Reads an input file row by row, whatever its form.

use std::io::{self, Read};
use std::sync::Arc;

use super::binding::Inputs;
use super::census::Census;
use super::header::{self, Form};
use super::legend::Legend;
use super::lines::{Line, Lines};
use super::objects::Objects;
use super::options::ReadOptions;
use super::row::{Row, Timing};
use super::table::Table;
use super::{encoding, instruments, table_head, workbook};
use crate::notice::Notice;
use crate::value::Value;

enum Syntax {
    Table(Table, Census),
    Json(Objects),
    Labelled(Objects),
}

/// The rows of one input file.
pub struct Reader<'a> {
    pub lines: Lines<'a>,
    line: Line,
    syntax: Syntax,
}

fn open_lines<'a>(
    mut bytes: Box<dyn Read + Send + 'a>,
    legend: &Legend,
    sheet: Option<&str>,
) -> Result<Lines<'a>, Notice> {
    let start = encoding::first_bytes(&mut bytes)?;
    let is_workbook = start == workbook::SIGNATURE;
    let whole = io::Cursor::new(start).chain(bytes);
    if is_workbook {
        let names_input = |text: &[u8]| {
            let layout = Lines::new(Box::new(text))
                .and_then(|mut lines| header::find(&mut lines, legend, false));
            layout.is_ok_and(|layout| layout.names_input)
        };
        return Lines::new(Box::new(io::Cursor::new(workbook::sheet_text(
            whole,
            sheet,
            names_input,
        )?)));
    }
    if sheet.is_some() {
        return Err(Notice::bad_input("the input is not a workbook").about("--sheet"));
    }
    Lines::new(Box::new(whole))
}

impl<'a> Reader<'a> {
    /// Reads up to the header. Its warnings go to `row`.
    pub fn open(
        bytes: Box<dyn Read + Send + 'a>,
        inputs: Arc<Inputs>,
        options: &ReadOptions,
        row: &mut Row,
    ) -> Result<Self, Notice> {
        let legend = Legend::new(inputs, options)?;
        let mut lines = open_lines(bytes, &legend, options.sheet.as_deref())?;
        let mut table = |head| {
            let mut census = Census::default();
            let table = Table::new(head, &legend, options.decimal, &mut census, row);
            table.map(|table| Syntax::Table(table, census))
        };
        let syntax = if let Some(head) = instruments::head_beside_rows(&mut lines)? {
            table(head)?
        } else {
            let layout = header::find(&mut lines, &legend, options.is_pipe)?;
            let preamble = lines.take(layout.preamble)?;
            match layout.form {
                Form::Json => Syntax::Json(Objects::of_file(legend)),
                Form::Labelled => Syntax::Labelled(Objects::of_file(legend)),
                Form::Table(delimiter) => {
                    table(table_head::read(&mut lines, &preamble, delimiter, &legend)?)?
                }
            }
        };
        Ok(Self { lines, line: Line::default(), syntax })
    }

    /// Fills `row` from the next line that has a value; false at the end.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Notice> {
        while self.lines.read(&mut self.line)? {
            row.start(self.line.number);
            let has_value = match &mut self.syntax {
                Syntax::Table(table, _) => table.read(&mut self.line, &mut self.lines, row)?,
                _ if self.line.is_filler() || self.line.is_comment() => false,
                Syntax::Json(objects) => objects.read(&self.line.text, self.line.number, row)?,
                Syntax::Labelled(objects) => objects.read_labelled(&self.line, row)?,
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
        // Any object may bring a new key, so only the end shows that one never came.
        if let Syntax::Json(objects) | Syntax::Labelled(objects) = &self.syntax {
            objects.check_keys()?;
        }
        Ok(false)
    }

    /// How rows are timed. For JSON Lines this is known only after the first row.
    #[inline]
    pub fn timing(&self) -> Timing {
        match &self.syntax {
            Syntax::Table(table, _) => table.timing(),
            Syntax::Json(objects) | Syntax::Labelled(objects) => objects.timing(),
        }
    }

    pub fn census(&self) -> &Census {
        match &self.syntax {
            Syntax::Table(_, census) => census,
            Syntax::Json(objects) | Syntax::Labelled(objects) => objects.census(),
        }
    }
}

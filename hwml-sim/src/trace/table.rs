//! The rows of CSV and TSV.

use std::collections::HashMap;

use super::binding::{Binding, Heading, Inputs, split_unit};
use super::cell::looks_like_value;
use super::decimal::{Convention, DecimalMark};
use super::header::Header;
use super::lines::{Line, Lines};
use super::row::{Row, Timing};
use super::split::{BadQuote, Cell, split, texts};
use super::spreadsheet;
use crate::notice::{Notice, Topic, quoted};
use crate::value::Kind;

const MOST_LINES_IN_A_CELL: usize = 100;

struct Column {
    name: String,
    binding: Option<Binding>,
}

pub struct Table {
    columns: Vec<Column>,
    delimiter: u8,
    timing: Timing,
    convention: Convention,
    cells: Vec<Cell>,
    number: String,
}

/// If the line under the header is a row of units, consumes it and returns its cells.
fn take_units(
    lines: &mut Lines,
    delimiter: u8,
    headings: &[Option<Heading>],
    inputs: &Inputs,
) -> Result<Vec<String>, Notice> {
    let cells = lines.peek(0)?.map(|line| texts(&line.text, delimiter)).unwrap_or_default();
    let bare = |cell: &str| {
        split_unit(cell)
            .filter(|(name, _)| name.is_empty())
            .map_or(cell, |(_, unit)| unit)
            .to_owned()
    };
    let units: Vec<_> = cells.iter().map(|cell| bare(cell)).collect();
    let mut declared = (headings.iter().zip(&units))
        .filter(|(_, unit)| !["", "-"].contains(&unit.as_str()))
        .filter_map(|(heading, unit)| {
            let target = heading.as_ref()?.target;
            inputs.unit(target).map(|_| inputs.bind(target, Some(unit)).is_ok())
        });
    if cells.iter().any(|cell| looks_like_value(cell)) || !declared.any(|fits| fits) {
        return Ok(Vec::new());
    }
    lines.read(&mut Line::default())?;
    Ok(units)
}

impl Table {
    pub fn new(
        header: &Header,
        lines: &mut Lines,
        inputs: &Inputs,
        mark: Option<DecimalMark>,
        row: &mut Row,
    ) -> Result<Self, Notice> {
        let Header { line, delimiter } = header;
        let mut cells = Vec::new();
        split(&line.text, *delimiter, &mut cells).map_err(|bad| bad_quote(bad, line))?;
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let names: Vec<_> =
            cells.iter().map(|cell| cell.text(&line.text).trim().to_owned()).collect();
        let headings = inputs.headings(names.iter().map(String::as_str));
        let units = take_units(lines, *delimiter, &headings, inputs)?;
        let timing = Timing::of(&headings);

        let mut columns = Vec::new();
        let mut taken = HashMap::new();
        let mut place = (0, 1);
        for (position, (name, heading)) in names.iter().zip(headings).enumerate() {
            let start = cells[position].start;
            place = (start, place.1 + line.text[place.0..start].chars().count());
            let here = |notice: Notice| notice.on_line(line.number).at_column(place.1);
            let binding = match heading {
                Some(heading) if timing.ignores(heading.target) => None,
                Some(Heading { target, unit, .. }) => {
                    if let Some(first) = taken.insert(target, name) {
                        let path = inputs.path(target);
                        let message = format!(
                            "columns {} and {} both give `{path}`",
                            quoted(first),
                            quoted(name)
                        );
                        return Err(here(
                            Notice::bad_input(message).help("remove or rename one of them"),
                        ));
                    }
                    let unit = unit.or(units.get(position).map(String::as_str));
                    Some(inputs.bind(target, unit).map_err(|notice| {
                        here(notice.about(format_args!("column {}", quoted(name))))
                    })?)
                }
                None => {
                    if !name.is_empty() && row.warnings.len() < 100 {
                        row.warnings.push(here(inputs.unknown("column", name)));
                    }
                    None
                }
            };
            columns.push(Column { name: name.clone(), binding });
        }
        let convention = Convention::new(mark, *delimiter);
        // With one column and `--decimal comma`, a comma is part of the number, not a delimiter.
        let delimiter =
            if columns.len() == 1 && mark == Some(DecimalMark::Comma) { b';' } else { *delimiter };
        Ok(Self { columns, delimiter, timing, convention, cells, number: String::new() })
    }

    #[inline]
    pub fn timing(&self) -> Timing {
        self.timing
    }

    /// Reads `line` into `row`; false if it has no value.
    pub fn read(
        &mut self,
        line: &mut Line,
        lines: &mut Lines,
        row: &mut Row,
    ) -> Result<bool, Notice> {
        if line.text.starts_with(['#', '`']) && self.is_remark(line) {
            return Ok(false);
        }
        if let Err(bad) = split(&line.text, self.delimiter, &mut self.cells) {
            self.split_over_lines(bad, line, lines)?;
        }
        if let Some(extra) =
            self.cells.iter().skip(self.columns.len()).find(|cell| !cell.is_empty())
        {
            return Err(self
                .too_many_cells()
                .on_line(line.number)
                .at_column(line.column(extra.start)));
        }
        let mut has_value = false;
        for position in 0..self.cells.len().min(self.columns.len()) {
            let cell = self.cells[position];
            if cell.is_empty() {
                continue;
            }
            let text = cell.text(&line.text);
            let read = match self.columns[position].binding {
                Some(binding) if binding.kind == Kind::Text => {
                    binding.read(spreadsheet::without_apostrophe(&text), &text, row)
                }
                Some(binding) if !cell.is_quoted() => {
                    self.read_number(&binding, &text, line, lines, row)
                }
                Some(_) if text.trim().is_empty() => continue,
                Some(binding) => self.read_number(&binding, text.trim(), line, lines, row),
                None => self.pass_over(position, &text, has_value, row),
            };
            read.map_err(|mut notice| {
if self.cells.len() > 1 && !self.cells.iter().any(|cell| looks_like_value(&cell.text(&line.text))) {
    notice = notice.help("this line has no numbers; if it is a second header or a row of units, remove it, and write units as in `force [N]`");
}
                let about = format!("column {}", quoted(&self.columns[position].name));
                notice
                    .about(about)
                    .on_line(line.number)
                    .at_column(line.column(cell.start))
            })?;
            has_value = true;
        }
        Ok(has_value)
    }

    /// Whether a line that starts with `#` or a backtick is a comment or a fence, and not a row.
    fn is_remark(&self, line: &Line) -> bool {
        let cells = texts(&line.text, self.delimiter);
        let first_is_free = self
            .columns
            .first()
            .is_none_or(|column| column.binding.is_none_or(|binding| binding.kind == Kind::Text));
        let is_row =
            first_is_free && cells.len() >= self.columns.len() && !line.text.starts_with("# ");
        line.is_filler()
            || (line.is_comment()
                && !is_row
                && !cells.first().is_some_and(|cell| spreadsheet::is_error(cell)))
    }

    /// Joins the next lines to `line` until its quote closes, since a quoted cell may span lines.
    #[cold]
    fn split_over_lines(
        &mut self,
        first: BadQuote,
        line: &mut Line,
        lines: &mut Lines,
    ) -> Result<(), Notice> {
        let notice = bad_quote(first, line);
        let mut bad = first;
        let mut next = Line::default();
        for _ in 0..MOST_LINES_IN_A_CELL {
            if !matches!(bad, BadQuote::Unclosed(_)) || !lines.read(&mut next)? {
                break;
            }
            line.text.extend(["\n", &next.text]);
            match split(&line.text, self.delimiter, &mut self.cells) {
                Ok(()) => return Ok(()),
                Err(still) => bad = still,
            }
        }
        Err(notice)
    }

    #[inline]
    fn read_number(
        &mut self,
        binding: &Binding,
        text: &str,
        line: &Line,
        lines: &mut Lines,
        row: &mut Row,
    ) -> Result<(), Notice> {
        if self.convention.is_plain() && binding.try_read(text, row) {
            self.convention.observe_plain(text);
            return Ok(());
        }
        let mut ahead = 0;
        let mut other = Some(line);
        while let Some(witness) = other.filter(|_| self.convention.wants_evidence(text)) {
            for (column, cell) in self.columns.iter().zip(texts(&witness.text, self.delimiter)) {
                if column.binding.is_some_and(|binding| binding.kind.is_number())
                    && !witness.is_comment()
                {
                    self.convention.observe(&cell);
                }
            }
            other = if self.convention.wants_evidence(text) { lines.peek(ahead)? } else { None };
            ahead += 1;
        }
        self.convention.respell(text, &mut self.number)?;
        binding.read(&self.number, text, row)
    }

    /// Checks a cell that sets no input: rejects a row of totals, and warns of a column with no
    /// name.
    fn pass_over(
        &mut self,
        position: usize,
        text: &str,
        after_a_value: bool,
        row: &mut Row,
    ) -> Result<(), Notice> {
        if !after_a_value && ["total", "totals"].iter().any(|word| text.eq_ignore_ascii_case(word))
        {
            return Err(
                Notice::bad_input("this is a row of totals, not a tick").help("remove the row")
            );
        }
        let column = &mut self.columns[position];
        if column.name.is_empty() {
            column.name = (position + 1).to_string();
            let message = format!("column {} is ignored: it has no name", column.name);
            row.warnings.push(Notice::new(Topic::UnknownColumn, message).on_line(row.line));
        }
        Ok(())
    }

    fn too_many_cells(&self) -> Notice {
        let (cells, columns) = (self.cells.len(), self.columns.len());
        Notice::bad_input(format!("the row has {cells} cells, but the header names {columns}"))
            .help(match (self.delimiter, columns) {
                (b',', 1) => "if these are decimal commas, say so with `--decimal comma`",
                (b',', _) => "numbers with a decimal comma need `;` between the cells, or quotes",
                _ => "name every column in the header",
            })
    }
}

fn bad_quote(bad: BadQuote, line: &Line) -> Notice {
    let (message, offset) = match bad {
        BadQuote::Unclosed(offset) => ("this quote is never closed", offset),
        BadQuote::TextAfter(offset) => ("there is text after this closing quote", offset),
    };
    let notice = Notice::bad_input(message).help("a quote inside a quoted cell is written twice");
    notice.on_line(line.number).at_column(line.column(offset))
}

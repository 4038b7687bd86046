//! The rows of CSV and TSV.

use std::collections::HashMap;
use std::sync::Arc;

use super::binding::{Binding, Inputs, Target};
use super::cell::looks_like_value;
use super::census::Census;
use super::column::TableHead;
use super::decimal::{Convention, DecimalMark};
use super::legend::Legend;
use super::lines::{Line, Lines};
use super::plan::{Origin, Plan};
use super::row::{Row, Timing};
use super::split::{BadQuote, Cell, SPACES, split, texts};
use super::spreadsheet;
use super::stamp::Stamp;
use crate::notice::{Notice, Warning, quoted};

const MOST_LINES_IN_A_CELL: usize = 100;
const SECOND_HEADER_HELP: &str = "this line has no numbers; if it is a second header or a row of \
    units, remove it, and write units as in `force [N]`";

struct Column {
    name: String,
    binding: Option<Binding>,
    /// Whether a value in it still deserves the warning that it has no name.
    is_nameless: bool,
}

pub struct Table {
    inputs: Arc<Inputs>,
    columns: Vec<Column>,
    delimiter: u8,
    timing: Timing,
    /// The seconds between two rows, if rows are timed by counting them.
    interval: Option<f64>,
    rows: u64,
    repeats_preamble: bool,
    convention: Convention,
    cells: Vec<Cell>,
    number: String,
}

fn refuse_twins(head: &TableHead, plan: &Plan, legend: &Legend) -> Result<(), Notice> {
    let mut taken = HashMap::new();
    for (column, binding) in head.columns.iter().zip(&plan.bindings) {
        if let Some(Binding { target, .. }) = *binding
            && let Some(first) = taken.insert(target, &column.name)
        {
            let (first, second) = (quoted(first), quoted(&column.name));
            let path = legend.inputs.path(target);
            let notice =
                Notice::bad_input(format!("columns {first} and {second} both give `{path}`"));
            return Err(column.locate(notice.help("remove or rename one of them"), head.line));
        }
    }
    Ok(())
}

impl Table {
    /// Prepares to read the rows under `head`. Its warnings go to `row`.
    pub fn new(
        head: TableHead,
        legend: &Legend,
        mark: Option<DecimalMark>,
        census: &mut Census,
        row: &mut Row,
    ) -> Result<Self, Notice> {
        let origin = Origin { noun: "column", line: head.line };
        let mut plan = Plan::new(legend, &head.columns, head.interval.is_some(), origin, census)?;
        refuse_twins(&head, &plan, legend)?;
        census.check(legend).map_err(|notice| notice.on_line(head.line))?;
        row.warnings.append(&mut plan.warnings);

        let has_time = plan.bindings.iter().flatten().any(|binding| binding.target == Target::Time);
        let columns = head.columns.into_iter().zip(plan.bindings).map(|(column, binding)| Column {
            is_nameless: column.name.is_empty() && !column.is_setting,
            name: column.name,
            binding,
        });
        let columns: Vec<_> = columns.collect();
        let mark = mark.or(head.has_decimal_comma.then_some(DecimalMark::Comma));
        // With one column and `--decimal comma`, a comma is part of the number, not a delimiter.
        let is_one_number = columns.len() == 1 && mark == Some(DecimalMark::Comma);
        Ok(Self {
            inputs: Arc::clone(&legend.inputs),
            columns,
            delimiter: if is_one_number { b';' } else { head.delimiter },
            timing: plan.timing,
            interval: head.interval.filter(|_| !has_time),
            rows: 0,
            repeats_preamble: head.repeats_preamble,
            convention: Convention::new(mark, head.delimiter),
            cells: Vec::new(),
            number: String::new(),
        })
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
        if self.repeats_preamble && line.text.starts_with(|c: char| c.is_alphabetic() || c == '*') {
            return Ok(false);
        }
        if let Err(bad) = split(&line.text, self.delimiter, &mut self.cells) {
            self.split_over_lines(bad, line, lines)?;
        }
        if self.delimiter == SPACES && (1..self.columns.len()).contains(&self.cells.len()) {
            return Err(self.wrong_width().on_line(line.number));
        }
        if let Some(extra) =
            self.cells.iter().skip(self.columns.len()).find(|cell| !cell.is_empty())
        {
            return Err(self
                .wrong_width()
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
                Some(binding) if binding.target.is_array() => {
                    self.read_array(&binding, &text, line, lines, row)
                }
                Some(binding) if binding.kind.is_word() => {
                    self.inputs.read_word(&binding, &text, row)
                }
                Some(binding) if !cell.is_quoted() => {
                    self.read_number(&binding, &text, line, lines, row)
                }
                Some(_) if text.trim().is_empty() => continue,
                Some(binding) => self.read_number(&binding, text.trim(), line, lines, row),
                None => self.pass_over(position, &text, has_value, row),
            };
            read.map_err(|notice| self.in_cell(notice, position, line))?;
            has_value = true;
        }
        self.inputs.require_whole_items(row).map_err(|notice| notice.on_line(line.number))?;
        if let Some(interval) = self.interval.filter(|_| has_value) {
            row.time = Some(Stamp::of_index(self.rows, interval));
            self.rows += 1;
        }
        Ok(has_value)
    }

    /// Says which cell of `line` the error `notice` is about.
    #[cold]
    fn in_cell(&self, mut notice: Notice, position: usize, line: &Line) -> Notice {
        let has_number = self.cells.iter().any(|cell| looks_like_value(&cell.text(&line.text)));
        // A row of names has no numbers either, and its own help is the better one.
        let is_word = self.columns[position].binding.is_some_and(|binding| binding.kind.is_word());
        if self.cells.len() > 1 && !has_number && !is_word {
            notice = notice.help(SECOND_HEADER_HELP);
        }
        let notice = notice.about(format!("column {}", quoted(&self.columns[position].name)));
        notice.on_line(line.number).at_column(line.column(self.cells[position].start))
    }

    /// Whether a line that starts with `#` or a backtick is a comment or a fence, and not a row.
    fn is_remark(&self, line: &Line) -> bool {
        let cells = texts(&line.text, self.delimiter);
        let is_string = |binding: Binding| binding.kind.is_word() && binding.target.is_input();
        let first_is_free =
            self.columns.first().is_none_or(|column| column.binding.is_none_or(is_string));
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
        let notice = first.notice(line);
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

    fn read_array(
        &mut self,
        binding: &Binding,
        cell: &str,
        line: &Line,
        lines: &mut Lines,
        row: &mut Row,
    ) -> Result<(), Notice> {
        binding.elements(cell.trim())?.into_iter().try_for_each(|(element, text)| {
            if element.kind.is_word() {
                self.inputs.read(&element, text, row)
            } else {
                self.read_number(&element, text, line, lines, row)
            }
        })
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
        self.read_other_number(binding, text, line, lines, row)
    }

    /// Reads a number that is not in Rust's syntax, or explains why the cell is none.
    #[inline(never)]
    fn read_other_number(
        &mut self,
        binding: &Binding,
        text: &str,
        line: &Line,
        lines: &mut Lines,
        row: &mut Row,
    ) -> Result<(), Notice> {
        if self.inputs.is_list(binding, text) {
            return self.inputs.read_list(binding, text, row);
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
        if std::mem::take(&mut column.is_nameless) {
            let message = format!("column {} is ignored: it has no name", position + 1);
            row.warnings.push(Notice::warning(Warning::UnknownColumn, message).on_line(row.line));
        }
        Ok(())
    }

    fn wrong_width(&self) -> Notice {
        let (cells, columns) = (self.cells.len(), self.columns.len());
        Notice::bad_input(format!("the row has {cells} cells, but the header names {columns}"))
            .help(match (self.delimiter, columns) {
                (SPACES, _) => {
                    "between spaces a cell cannot be empty, and one with a space needs quotes"
                }
                (b',', 1) => "if these are decimal commas, say so with `--decimal comma`",
                (b',', _) => "numbers with a decimal comma need `;` between the cells, or quotes",
                _ => "name every column in the header",
            })
    }
}

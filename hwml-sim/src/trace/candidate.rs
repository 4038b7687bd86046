//! A line that may be a table's header, and what the lines under it say about that.

use super::binding::Target;
use super::cell::looks_like_value;
use super::column::Column;
use super::legend::Legend;
use super::lines::Line;
use super::split::{SPACES, names, texts};
use super::time_name::is_time_with_unit;

/// How well a line fits as the header. Earlier fields weigh more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub names_input: bool,
    pub is_uncommented: bool,
    pub inputs: usize,
    /// The inputs and the clocks.
    names: usize,
}

/// What a line under a candidate seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Row,
    /// It has values, but starts with a word, as `Sample Rate,1000` in a preamble does.
    RowOrSetting,
}

/// A line that names an input or the time.
pub struct Candidate {
    /// How many lines are above it.
    pub position: usize,
    pub delimiter: u8,
    pub rank: Rank,
    width: usize,
    /// The columns whose cells must be numbers or bools.
    measured: Vec<usize>,
    starts_with_string: bool,
}

impl Candidate {
    pub fn new(line: &Line, position: usize, delimiter: u8, legend: &Legend) -> Option<Self> {
        let cells = names(line.text.trim_start_matches([' ', '#']), delimiter);
        let cells: Vec<_> = cells.iter().map(|(_, name)| name.as_str()).collect();
        let is_time = |name| is_time_with_unit(&Column::named(name));
        let named: Vec<_> = (legend.headings(&cells).iter().enumerate())
            .filter_map(|(column, heading)| match heading {
                Some(heading) => Some((column, heading.target)),
                None => is_time(cells[column]).then_some((column, Target::Time)),
            })
            .collect();
        // A line like `Time,12:30` is a note above the table, not its header.
        if let [(column, _)] = named[..]
            && cells[..column].iter().all(|cell| cell.is_empty())
            && cells.get(column + 1).is_some_and(|cell| looks_like_value(cell))
        {
            return None;
        }
        let inputs = named.iter().filter(|(_, target)| target.is_input()).count();
        let is_string = |target| legend.inputs.kind(target).is_word();
        let measured = named.iter().filter(|&&(_, target)| !is_string(target));
        let &(first_named, first_target) = named.first()?;
        Some(Self {
            position,
            delimiter,
            rank: Rank {
                names_input: inputs > 0,
                is_uncommented: !line.is_comment(),
                inputs,
                names: named.len(),
            },
            width: cells.len(),
            measured: measured.map(|&(column, _)| column).collect(),
            starts_with_string: first_named == 0 && is_string(first_target),
        })
    }

    /// As [`Candidate::new`], for columns that only spaces split.
    pub fn spaced(line: &Line, position: usize, legend: &Legend) -> Option<Self> {
        let has_spaces_alone = line.text.trim().contains(' ') && !line.text.contains([',', ';']);
        let candidate = has_spaces_alone.then(|| Self::new(line, position, SPACES, legend))?;
        candidate.filter(|candidate| candidate.width > 1)
    }

    /// Whether every column that it names is a string or an enum, so that rows cannot be told by numbers.
    pub fn has_strings_alone(&self) -> bool {
        self.measured.is_empty()
    }

    pub fn judge(&self, line: &Line) -> Option<Evidence> {
        let cells = texts(&line.text, self.delimiter);
        let mut measured = self.measured.iter().filter_map(|&column| cells.get(column));
        let starts_with_word =
            cells.first().is_some_and(|cell| !cell.is_empty() && !looks_like_value(cell));
        measured.any(|cell| looks_like_value(cell.trim_start_matches('['))).then_some(
            if starts_with_word && !self.starts_with_string {
                Evidence::RowOrSetting
            } else {
                Evidence::Row
            },
        )
    }

    /// Whether `line` has a cell for each column.
    pub fn is_as_wide_as(&self, line: &Line) -> bool {
        texts(&line.text, self.delimiter).len() == self.width
    }
}

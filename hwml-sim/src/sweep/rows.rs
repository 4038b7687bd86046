//! The results of some runs.

use crate::value::Value;

/// Why a run failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// The model does not compile with the run's values.
    Refused,
    /// A tick faulted. The run ended there, so its checks do not count.
    Fault,
    /// The check at this position was not met.
    Check(usize),
}

/// The results of some runs that follow one another.
#[derive(Debug)]
pub struct Rows {
    first: u64,
    /// For each run, a cell for each of the test's fields.
    cells: Vec<Option<Value>>,
    causes: Vec<Vec<Cause>>,
}

/// The result of one run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row<'a> {
    /// Its number.
    pub run: u64,
    /// Its varied values, and then its measures. A run that did not reach its end has no measures.
    pub cells: &'a [Option<Value>],
    /// Why it failed; empty if it passed.
    pub causes: &'a [Cause],
}

impl Rows {
    /// `count` runs from `first` on, each with `width` empty cells.
    pub(super) fn new(first: u64, count: usize, width: usize) -> Self {
        Self { first, cells: vec![None; count * width], causes: vec![Vec::new(); count] }
    }

    fn width(&self) -> usize {
        self.cells.len() / self.causes.len()
    }

    /// Fills in the cells of `run` from `column` on.
    pub(super) fn fill(&mut self, run: u64, column: usize, values: impl Iterator<Item = Value>) {
        let (row, width) = ((run - self.first) as usize, self.width());
        let cells = &mut self.cells[row * width..][column..width];
        cells.iter_mut().zip(values).for_each(|(cell, value)| *cell = Some(value));
    }

    pub(super) fn fail(&mut self, run: u64, cause: Cause) {
        self.causes[(run - self.first) as usize].push(cause);
    }

    /// Notes each check that `run` did not pass.
    pub(super) fn judge(&mut self, run: u64, verdicts: impl Iterator<Item = bool>) {
        for (check, _) in verdicts.enumerate().filter(|&(_, passed)| !passed) {
            self.fail(run, Cause::Check(check));
        }
    }

    /// Each run, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        let width = self.width();
        self.causes.iter().enumerate().map(move |(row, causes)| Row {
            run: self.first + row as u64,
            cells: &self.cells[row * width..][..width],
            causes,
        })
    }
}

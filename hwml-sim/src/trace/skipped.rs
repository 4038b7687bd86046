//! Counts the rows whose values a later row replaces before a tick has seen them.

use super::row::Row;
use crate::notice::{Notice, Warning};

/// The rows that no tick saw whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skipped {
    count: u64,
    first_line: u64,
}

impl Skipped {
    /// The warning about them, if there are any.
    pub fn warning(self) -> Option<Notice> {
        let rows = match self.count {
            0 => return None,
            1 => "1 row was skipped: a later row replaced it before a tick saw it".to_owned(),
            count => format!(
                "{count} rows were skipped: later rows replaced them before a tick saw them"
            ),
        };
        let help = "raise `_config.tickRate` to the log's rate, or make each row a tick with `--time none`";
        Some(Notice::warning(Warning::SkippedRows, rows).help(help).on_line(self.first_line))
    }
}

/// Watches the rows of one tick. Rows that set different inputs do not replace each other.
#[derive(Debug)]
pub struct Overtaking {
    /// For each input, the line that set it last.
    set_by: Vec<u64>,
    /// The first line of this tick.
    first_line: u64,
    pub skipped: Skipped,
}

impl Overtaking {
    pub fn new(inputs: usize) -> Self {
        Self { set_by: vec![0; inputs], first_line: 0, skipped: Skipped::default() }
    }

    /// Takes note of a row that is being applied.
    #[inline]
    pub fn apply(&mut self, row: &Row, is_first_of_tick: bool) {
        if is_first_of_tick {
            self.first_line = row.line;
        }
        for &(position, _) in &row.values {
            // The positions past the end are buffers, where no item replaces another.
            let Some(set_by) = self.set_by.get_mut(position) else { continue };
            let line = std::mem::replace(set_by, row.line);
            if (self.first_line..row.line).contains(&line) {
                self.count(line);
            }
        }
    }

    fn count(&mut self, line: u64) {
        if self.skipped.count == 0 {
            self.skipped.first_line = line;
        }
        self.skipped.count += 1;
        // The row counts once, however many of its values are replaced.
        self.set_by.iter_mut().filter(|other| **other == line).for_each(|other| *other = 0);
    }
}

//! Hands the rows of an input file to the ticks that they belong to.

use std::io::Read;
use std::sync::Arc;

use super::binding::Inputs;
use super::census::Census;
use super::options::ReadOptions;
use super::reader::Reader;
use super::row::{Row, Timing};
use super::skipped::{Overtaking, Skipped};
use super::stamp::Stamp;
use crate::notice::Notice;
use crate::value::Value;

/// A row this many periods early or late still counts as on its tick.
const TOLERANCE: f64 = 1e-6;

/// The first tick at or after `seconds`.
pub(super) fn tick_of(seconds: f64, hertz: f64) -> f64 {
    (seconds * hertz - TOLERANCE).ceil()
}

/// What an input file says about the next tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// The measured step in seconds, if the file has one.
    pub dt: Option<f64>,
    /// The file has no more rows, and the last values hold.
    pub past_end: bool,
}

/// An input file, read a tick at a time.
pub struct Playback<'a> {
    reader: Reader<'a>,
    row: Row,
    hertz: f64,
    tick: u64,
    dt: Option<f64>,
    /// The tick of `row`, if that has been read and not yet applied.
    due: Option<f64>,
    /// The times of the first row and of the last.
    times: Option<(Stamp, Stamp)>,
    /// The last date, if a column of dates goes with the times.
    day: Option<Stamp>,
    overtaking: Overtaking,
    ended: bool,
    applied_line: Option<u64>,
}

impl<'a> Playback<'a> {
    /// Reads `bytes` up to the header, for a model of `hertz` ticks a second.
    pub fn open(
        bytes: impl Read + Send + 'a,
        inputs: Arc<Inputs>,
        hertz: f64,
        options: &ReadOptions,
    ) -> Result<Self, Notice> {
        let mut row = Row::default();
        let overtaking = Overtaking::new(inputs.held_count());
        let reader = Reader::open(Box::new(bytes), inputs, options, &mut row)?;
        Ok(Self {
            reader,
            row,
            hertz,
            tick: 0,
            dt: None,
            due: None,
            times: None,
            day: None,
            overtaking,
            ended: false,
            applied_line: None,
        })
    }

    /// Gives the next tick's new values to `set`, each with its input's position. A buffer gets
    /// the items of all the tick's rows, in their order.
    #[inline]
    pub fn advance(&mut self, mut set: impl FnMut(usize, &Value)) -> Result<Step, Notice> {
        let mut applied = false;
        while let Some(due) = self.next_due()? {
            if due > self.tick as f64 {
                break;
            }
            for (position, value) in &self.row.values {
                set(*position, value);
            }
            self.dt = self.row.dt.or(self.dt);
            self.due = None;
            let is_first = !std::mem::replace(&mut applied, true);
            self.applied_line = Some(self.row.line);
            if self.reader.timing() != Timing::Times {
                break;
            }
            self.overtaking.apply(&self.row, is_first);
        }
        self.tick += 1;
        Ok(Step { dt: self.dt, past_end: self.ended && !applied })
    }

    /// Whether the next [`Playback::advance`] may block, if the input is a pipe.
    pub fn may_wait(&self) -> bool {
        !self.ended && !self.reader.lines.has_arrived()
    }

    /// Whether the file has a `dt` column, so that a tick's time is known only once its row is
    /// read.
    #[inline]
    pub fn has_steps(&self) -> bool {
        self.reader.timing() == Timing::Steps
    }

    /// Whether each row has a time, from which on it applies.
    pub fn has_times(&self) -> bool {
        self.reader.timing() == Timing::Times
    }

    /// The line of the row that was applied last.
    pub fn line(&self) -> Option<u64> {
        self.applied_line
    }

    /// The file's columns. In JSON Lines, those of the rows so far.
    pub fn census(&self) -> &Census {
        self.reader.census()
    }

    /// The rows so far that a later row replaced before a tick saw them.
    pub fn skipped(&self) -> Skipped {
        self.overtaking.skipped
    }

    /// Whether [`Playback::warnings`] has any. It is cheaper to ask than to take none.
    #[inline]
    pub fn has_warnings(&self) -> bool {
        !self.row.warnings.is_empty()
    }

    /// Takes the warnings so far.
    #[inline]
    pub fn warnings(&mut self) -> impl Iterator<Item = Notice> {
        self.row.warnings.drain(..)
    }

    #[inline]
    fn next_due(&mut self) -> Result<Option<f64>, Notice> {
        if self.due.is_none() && !self.ended {
            self.ended = !self.reader.read(&mut self.row)?;
            self.due = match self.reader.timing() {
                _ if self.ended => None,
                Timing::Times => Some(self.tick_of_row()?),
                Timing::Rows | Timing::Steps => Some(0.0),
            };
        }
        Ok(self.due)
    }

    fn tick_of_row(&mut self) -> Result<f64, Notice> {
        self.day = self.row.day.or(self.day);
        let time = self.row.time.map(|time| self.day.map_or(time, |day| time.on(day)));
        let Some(time) = time.or(self.times.map(|(_, last)| last)) else {
            let notice = Notice::bad_input("the first row has no `time`");
            return Err(notice.help("times count from the first row's").on_line(self.row.line));
        };
        let (first, last) = self.times.unwrap_or((time, time));
        if time.clock() != first.clock() {
            let notice = Notice::bad_input("this time is not written like the first row's");
            let help = "give every row a date, a time of day and an offset from UTC, or leave the same parts out";
            return Err(notice.help(help).on_line(self.row.line));
        }
        let step = time.seconds_since(last);
        if step < 0.0 {
            let notice = Notice::bad_input(format!("`time` falls by {} s", -step as f32));
            return Err(notice
                .help("sort the rows by time; a logger's clock may have wrapped")
                .on_line(self.row.line));
        }
        self.times = Some((first, time));
        Ok(tick_of(time.seconds_since(first), self.hertz))
    }
}

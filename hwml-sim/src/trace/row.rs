//! One row of a trace, and how rows are timed.

use super::stamp::Stamp;
use crate::notice::Notice;
use crate::value::Value;

/// The values in one row, datagram or line from a device.
#[derive(Debug, Default)]
pub struct Row {
    /// New values, each with its input's position in [`Inputs`](super::Inputs).
    pub values: Vec<(usize, Value)>,
    /// Warnings, which pile up until the caller takes them.
    pub warnings: Vec<Notice>,
    pub(super) line: u64,
    pub(super) time: Option<Stamp>,
    /// The date, if `time` is a time of day.
    pub(super) day: Option<Stamp>,
    pub(super) dt: Option<f64>,
}

impl Row {
    pub(super) fn start(&mut self, line: u64) {
        self.values.clear();
        self.line = line;
        self.time = None;
        self.day = None;
        self.dt = None;
    }
}

/// How a file's rows map to ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// A row is a tick at the fixed rate.
    Rows,
    /// A row is a tick with its own `dt`.
    Steps,
    /// A row applies from its `time` on.
    Times,
}

//! The warnings that a run can give.

/// A kind of warning. The user may allow or deny each by its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning {
    /// A column, key or datagram entry fits no input.
    UnknownColumn,
    /// A column looks like the time, but cannot be used as it is.
    IgnoredTime,
    /// A unit in an instrument's preamble does not convert to its input's.
    IgnoredUnit,
    /// A column such as `dT` was taken as the step, and could mean something else.
    AssumedStep,
    /// Later rows replaced the values of some rows before a tick saw them.
    SkippedRows,
    /// A signal left its range.
    OutOfRange,
    /// A tick had a measured step, but an assertion is proven only at the fixed rate.
    Unproven,
    /// A line from a device, a datagram or a typed line was dropped.
    BadMessage,
    /// A line of outputs takes longer than a tick to cross the serial line.
    SlowLine,
    /// Whatever reads a live run's rows or messages missed some.
    SlowReader,
    /// A row of the input was not there in time for a tick that drives a board.
    SlowInput,
}

impl Warning {
    /// Every warning.
    pub const ALL: [Self; 11] = [
        Self::UnknownColumn,
        Self::IgnoredTime,
        Self::IgnoredUnit,
        Self::AssumedStep,
        Self::SkippedRows,
        Self::OutOfRange,
        Self::Unproven,
        Self::BadMessage,
        Self::SlowLine,
        Self::SlowReader,
        Self::SlowInput,
    ];

    /// The code that users see, as in `warning[out-of-range]`.
    pub fn code(self) -> &'static str {
        match self {
            Self::UnknownColumn => "unknown-column",
            Self::IgnoredTime => "ignored-time",
            Self::IgnoredUnit => "ignored-unit",
            Self::AssumedStep => "assumed-step",
            Self::SkippedRows => "skipped-rows",
            Self::OutOfRange => "out-of-range",
            Self::Unproven => "unproven",
            Self::BadMessage => "bad-message",
            Self::SlowLine => "slow-line",
            Self::SlowReader => "slow-reader",
            Self::SlowInput => "slow-input",
        }
    }
}

//! Which signals a run catches, and what they mean to it.

/// The kinds of run, by how much a sudden end would cost. Each catches more signals than the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stakes {
    /// It writes its files as it goes.
    Batch,
    /// Its last rows may still be in a queue.
    Live,
    /// It drives a board.
    Board,
}

/// A signal that has been caught.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub enum Signal {
    /// Asks the run to end, as Ctrl-C does.
    Stop,
    /// Would suspend the process, as Ctrl-Z does.
    Suspend,
    /// Would kill the process, as SIGQUIT does. This is its number.
    Kill(i32),
}

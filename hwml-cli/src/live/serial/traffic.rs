//! What the threads of a serial line share.

use std::io;
use std::time::Duration;

use super::flight::Flight;
use super::inbox::Inbox;
use crate::interrupt::Machine;
use crate::monitor::Monitor;

/// The sender's own limits are shorter. This one is for a sender that has panicked.
const LONGEST_CLOSE: Duration = Duration::from_secs(30);

pub struct Traffic {
    pub inbox: Inbox,
    pub flight: Flight,
    /// The newest line of outputs that has not been sent.
    pub outputs: Option<Vec<u8>>,
    /// How many lines of outputs a newer one has replaced.
    pub replaced: u64,
    /// Whether a safe state is to be sent. It goes before `outputs`, which never replace it.
    pub wants_safe_state: bool,
    /// Whether the line takes no more, and is to end with the safe state.
    pub is_closing: bool,
    /// Why the line no longer works.
    pub failure: Option<io::Error>,
    /// Whether a line was not taken in time. The safe state behind it may then be stuck as well.
    pub has_stalled: bool,
    /// How sending the last safe state went, once that is over.
    pub closed: Option<io::Result<()>>,
}

impl Traffic {
    pub fn new(flight: Flight) -> Self {
        Self {
            inbox: Inbox::default(),
            flight,
            outputs: None,
            replaced: 0,
            wants_safe_state: false,
            is_closing: false,
            failure: None,
            has_stalled: false,
            closed: None,
        }
    }

    pub fn has_line_to_send(&self) -> bool {
        self.wants_safe_state || self.outputs.is_some()
    }

    /// Skips to the last safe state.
    pub fn abort(&mut self) {
        (self.outputs, self.wants_safe_state, self.is_closing) = (None, false, true);
    }

    pub fn fail(&mut self, error: io::Error) {
        self.has_stalled |= error.kind() == io::ErrorKind::TimedOut;
        self.failure.get_or_insert(error);
        self.abort();
    }
}

impl Machine for Monitor<Traffic> {
    fn make_safe(&self) {
        self.update(Traffic::abort);
    }

    fn wait_until_safe(&self) {
        drop(self.wait_for(LONGEST_CLOSE, |traffic| traffic.closed.is_some()));
    }
}

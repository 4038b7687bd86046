//! A bounded queue in front of a file, a pipe or a terminal. A thread of its own does the writing,
//! so a reader that stalls cannot stall a live run's ticks.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use crate::interrupt;
use crate::monitor::Monitor;

/// A reader that cannot take a run's last pieces in this time counts as stalled.
pub const STALL: Duration = Duration::from_secs(1);
/// A pipe takes a write of this size whole or not at all, so its reader never gets half a row.
const WHOLE_WRITE: usize = 4096;
const VIEWER_BYTES: usize = 1 << 20;
const FILE_BYTES: usize = 16 << 20;

/// What a full spool does with the next piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhenFull {
    /// Waits for room. Only a run that nothing outside depends on may do this.
    Wait,
    /// Drops the piece, and counts it.
    Drop,
    /// Keeps the piece. The run must then stop, before the queue grows further.
    Stop,
}

#[derive(Default)]
struct Queue {
    pieces: VecDeque<Vec<u8>>,
    /// The pieces that have not been written yet, with those that the thread is writing.
    unwritten: usize,
    bytes: usize,
    error: Option<io::Error>,
    is_ended: bool,
}

impl Queue {
    /// Takes the first piece, and as many more as fit in one write. Returns how many that is.
    fn take_into(&mut self, batch: &mut Vec<u8>) -> usize {
        batch.clear();
        let fits = |piece: &&Vec<u8>| {
            let fits = batch.is_empty() || batch.len() + piece.len() <= WHOLE_WRITE;
            batch.extend(if fits { piece.as_slice() } else { &[] });
            fits
        };
        let count = self.pieces.iter().take_while(fits).count();
        self.pieces.drain(..count);
        count
    }
}

/// Writes pieces, such as rows or messages, in their order.
pub struct Spool {
    queue: Arc<Monitor<Queue>>,
    when_full: WhenFull,
    dropped: u64,
}

fn write_queue(queue: &Monitor<Queue>, mut sink: impl Write) {
    let mut batch = Vec::new();
    loop {
        let mut state =
            queue.wait_for(Duration::MAX, |state| state.is_ended || !state.pieces.is_empty());
        if state.is_ended {
            return;
        }
        let count = state.take_into(&mut batch);
        drop(state);
        let written = sink.write_all(&batch).and_then(|()| sink.flush());
        queue.update(|state| match written {
            Ok(()) => {
                state.unwritten -= count;
                state.bytes -= batch.len();
            }
            Err(error) => *state = Queue { error: Some(error), is_ended: true, ..Queue::default() },
        });
    }
}

impl Spool {
    pub fn new(sink: impl Write + Send + 'static, when_full: WhenFull) -> Self {
        let queue = Arc::new(Monitor::default());
        let shared = Arc::clone(&queue);
        thread::spawn(move || write_queue(&shared, sink));
        Self { queue, when_full, dropped: 0 }
    }

    /// How many bytes may wait to be written.
    pub fn capacity(&self) -> usize {
        if self.when_full == WhenFull::Stop { FILE_BYTES } else { VIEWER_BYTES }
    }

    /// Queues `piece`, as far as [`WhenFull`] allows.
    pub fn write(&mut self, piece: &[u8]) {
        if piece.is_empty() {
            return;
        }
        let has_room = |state: &Queue| state.bytes < self.capacity();
        match self.when_full {
            WhenFull::Wait => {
                while !has_room(&self.queue.wait_for(interrupt::PATIENCE, has_room))
                    && !interrupt::was_caught()
                {}
            }
            WhenFull::Drop if !has_room(&self.queue.lock()) => return self.dropped += 1,
            WhenFull::Drop | WhenFull::Stop => {}
        }
        self.queue.update(|state| {
            if !state.is_ended {
                state.pieces.push_back(piece.to_vec());
                state.unwritten += 1;
                state.bytes += piece.len();
            }
        });
    }

    /// From now on keeps every piece and never waits, for the last words of a run.
    pub fn keep_all(&mut self) {
        self.when_full = WhenFull::Stop;
    }

    /// Whether the queue is full and may drop nothing, so that the run must stop.
    pub fn must_stop(&self) -> bool {
        self.when_full == WhenFull::Stop && self.queue.lock().bytes >= self.capacity()
    }

    /// How many pieces were never written, and never will be.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    /// Takes the error that ended the writing, if there was one.
    pub fn take_error(&self) -> Option<io::Error> {
        self.queue.lock().error.take()
    }

    /// Waits up to `patience` until all is written, and tells whether it is.
    pub fn wait(&self, patience: Duration) -> bool {
        self.queue.wait_for(patience, |state| state.unwritten == 0).unwritten == 0
    }

    /// Waits until all is written. After a signal, what a stalled reader leaves is dropped.
    pub fn wait_or_give_up(&mut self) {
        while !self.wait(STALL) && !interrupt::was_caught() {}
        self.dropped += self.end() as u64;
    }

    /// Ends the thread, and returns how many pieces it leaves unwritten.
    fn end(&self) -> usize {
        self.queue.update(|state| {
            state.is_ended = true;
            state.unwritten
        })
    }
}

impl Drop for Spool {
    fn drop(&mut self) {
        self.end();
    }
}

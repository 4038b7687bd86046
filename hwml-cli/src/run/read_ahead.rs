//! Reads a live run's input on a thread of its own, some ticks ahead.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use hwml_sim::Value;
use hwml_sim::notice::Notice;
use hwml_sim::trace::{Inputs, Playback, Skipped, Step};

const MOST_TICKS_AHEAD: usize = 256;
/// A model with many inputs is read fewer ticks ahead.
const MOST_VALUES_AHEAD: usize = 1 << 16;

/// What the input says about one tick.
pub struct Batch {
    /// The new values, by their inputs' positions.
    pub values: BTreeMap<usize, Value>,
    /// The items for buffers, in their order. Unlike `values`, all of them are kept.
    pub items: Vec<(usize, Value)>,
    pub warnings: Vec<Notice>,
    pub step: Result<Step, Notice>,
    line: Option<u64>,
    skipped: Skipped,
}

impl Batch {
    fn read(playback: &mut Playback, held_count: usize) -> Self {
        let (mut values, mut items) = (BTreeMap::new(), Vec::new());
        let step = playback.advance(|position, value| {
            if position < held_count {
                values.insert(position, *value);
            } else {
                items.push((position, *value));
            }
        });
        let warnings = playback.warnings().collect();
        Self { values, items, warnings, step, line: playback.line(), skipped: playback.skipped() }
    }

    fn is_last(&self) -> bool {
        self.step.as_ref().map_or(true, |step| step.past_end)
    }
}

pub struct ReadAhead {
    batches: Receiver<Batch>,
    next: Option<Batch>,
    /// The step of every tick from the input's end on.
    end: Option<Step>,
    /// The tick that the next batch is for, if no tick is skipped or added.
    pub tick: u64,
    // The rest is what the `Playback` said after reading the batch that was taken last.
    pub line: Option<u64>,
    pub skipped: Skipped,
    pub has_steps: bool,
    pub has_times: bool,
}

impl ReadAhead {
    /// Goes on from `playback`, which has given the values of tick 0 to a model's `inputs`.
    pub fn start(mut playback: Playback<'static>, inputs: &Inputs, is_pipe: bool) -> Self {
        let depth = (MOST_VALUES_AHEAD / inputs.fields().len().max(1)).clamp(4, MOST_TICKS_AHEAD);
        let held_count = inputs.held_count();
        let (sender, batches) = mpsc::sync_channel(depth);
        let ahead = Self {
            batches,
            next: None,
            end: None,
            tick: 1,
            line: playback.line(),
            skipped: playback.skipped(),
            has_steps: playback.has_steps(),
            has_times: playback.has_times(),
        };
        let mut read_one = move || {
            let batch = Batch::read(&mut playback, held_count);
            let is_last = batch.is_last();
            sender.send(batch).is_ok() && !is_last
        };
        // A file fills the queue first, so that a thread that starts late costs no row its tick.
        if is_pipe || (0..depth).all(|_| read_one()) {
            thread::spawn(move || while read_one() {});
        }
        ahead
    }

    /// Whether [`ReadAhead::take`] has a batch, after waiting up to `patience` for one.
    pub fn is_ready(&mut self, patience: Duration) -> bool {
        if self.next.is_none() {
            self.next = match self.batches.recv_timeout(patience) {
                Ok(batch) => Some(batch),
                Err(RecvTimeoutError::Timeout) => None,
                Err(RecvTimeoutError::Disconnected) => Some(Batch {
                    values: BTreeMap::new(),
                    items: Vec::new(),
                    warnings: Vec::new(),
                    step: self
                        .end
                        .ok_or_else(|| Notice::bad_input("cannot read the input further")),
                    line: self.line,
                    skipped: self.skipped,
                }),
            };
        }
        self.next.is_some()
    }

    /// Takes the next tick's batch, if it has been read.
    pub fn take(&mut self) -> Option<Batch> {
        self.is_ready(Duration::ZERO);
        let batch = self.next.take()?;
        (self.line, self.skipped) = (batch.line, batch.skipped);
        self.end = batch.step.as_ref().ok().copied().filter(|step| step.past_end);
        self.tick += 1;
        Some(batch)
    }

    pub fn is_past_end(&self) -> bool {
        self.end.is_some()
    }
}

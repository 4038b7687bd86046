//! A trace being written: the rows of a run, or its recording.

use std::path::Path;
use std::time::Duration;

use hwml_sim::Value;
use hwml_sim::notice::{Notice, Topic, Warning};
use hwml_sim::trace::Writer;

use super::args::RunArgs;
use crate::console::Console;
use crate::moment::Moment;
use crate::output::{Output, stdout_is_file};
use crate::spool::{STALL, Spool, WhenFull};

/// Rows wait in a buffer, and only whole ones are written.
pub struct Trace {
    writer: Writer,
    waiting: Vec<u8>,
    pub output: Output,
    /// In a live run, this does the writing.
    spool: Option<Spool>,
    /// Whether the rows are only being watched, so that some may be left out.
    is_viewer: bool,
    has_warned: bool,
}

const KEEP_ROWS: &str = "`--output FILE` keeps every row";

impl Trace {
    /// Opens `path`, or else standard output.
    pub fn new(path: Option<&Path>, writer: Writer, args: &RunArgs) -> Result<Self, Notice> {
        let mut output = Output::create(path)?;
        let is_viewer = path.is_none() && !stdout_is_file();
        let when_full = args.when_full(if is_viewer { WhenFull::Drop } else { WhenFull::Stop });
        let spool = when_full.map(|when_full| output.spool(when_full)).transpose()?;
        let waiting = writer.header().to_vec();
        Ok(Self { writer, waiting, output, spool, is_viewer, has_warned: false })
    }

    /// Adds a row of the tick's number and time, then `rest`, and then the `items` of buffers.
    #[inline]
    pub fn row<'a>(
        &mut self,
        moment: &'a [Value; 2],
        rest: impl Iterator<Item = Option<&'a Value>>,
        items: &[Vec<Value>],
    ) -> Result<(), Notice> {
        self.writer.row_with_items(moment.iter().map(Some).chain(rest), items, &mut self.waiting);
        if self.waiting.len() < 1 << 16 { Ok(()) } else { self.flush() }
    }

    /// Writes the rows so far, or in a live run queues them.
    pub fn flush(&mut self) -> Result<(), Notice> {
        let written = match &mut self.spool {
            Some(spool) => {
                spool.write(&self.waiting);
                self.output.check(spool.take_error().map_or(Ok(()), Err))
            }
            None => self.output.write(&self.waiting),
        };
        self.waiting.clear();
        written
    }

    /// Fails if a file has fallen too far behind a live run, and warns once if a viewer has.
    pub fn check_pace(&mut self, moment: Moment, console: &Console) -> Result<(), Notice> {
        let Some(spool) = &self.spool else {
            return Ok(());
        };
        if spool.must_stop() {
            let (name, size) = (self.output.name(), spool.capacity() >> 20);
            let message =
                format!("cannot write {name} fast enough: {size} MiB of rows are waiting");
            let help =
                "the run has stopped so that no row is lost; write to a faster disk or reader";
            return Err(Notice::new(Topic::BadOutput, message).about(moment).help(help));
        }
        if spool.dropped() > 0 && !std::mem::replace(&mut self.has_warned, true) {
            let message = "standard output is not being read fast enough, so it misses rows";
            let warning = Notice::warning(Warning::SlowReader, message);
            console.warn(warning.about(moment).help(KEEP_ROWS))?;
        }
        Ok(())
    }

    /// Gives the queued rows a moment to be written, so that they come before an error's message.
    pub fn settle(&self) {
        self.spool.as_ref().map(|spool| spool.wait(STALL));
    }

    /// Waits until the queued rows are written. After a signal, a stalled viewer misses them.
    pub fn drain(&mut self, console: &Console) -> Result<(), Notice> {
        let Some(mut spool) = self.spool.take() else {
            return Ok(());
        };
        if self.is_viewer {
            spool.wait_or_give_up();
        } else if !spool.wait(STALL) {
            let name = self.output.name();
            console.note(&format!("still waiting to write {name}; Ctrl-C twice gives up"));
            spool.wait(Duration::MAX);
        }
        self.output.check(spool.take_error().map_or(Ok(()), Err))?;
        match spool.dropped() {
            0 => Ok(()),
            count => {
                let message = format!("standard output missed {count} rows");
                console.warn(Notice::warning(Warning::SlowReader, message).help(KEEP_ROWS))
            }
        }
    }
}

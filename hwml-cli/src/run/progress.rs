//! The progress bar of a long run.

use std::fs::File;
use std::io::Read;

use super::args::RunArgs;
use super::results::rows_go_to_terminal;
use crate::console::Console;
use crate::moment::Moment;
use crate::progress_bar::ProgressBar;

const TICKS_BETWEEN_UPDATES: u64 = 256;

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Ticks,
    /// Model time, counted in ticks at this rate.
    Time(f64),
    /// How much of the input has been read.
    Bytes,
}

pub struct Progress {
    shown: ProgressBar,
    measure: Measure,
}

impl Progress {
    pub fn new(args: &RunArgs, hertz: f64, console: &mut Console) -> Self {
        let (measure, length) = match (args.ticks, args.duration) {
            (Some(ticks), _) => (Measure::Ticks, Some(ticks)),
            (None, Some(seconds)) => (Measure::Time(hertz), Some((seconds * hertz) as u64)),
            (None, None) => (Measure::Bytes, None),
        };
        let has_room = !args.is_live() && !rows_go_to_terminal(args);
        Self { shown: ProgressBar::new(length, has_room, console), measure }
    }

    /// Makes the bar track how much of `file` has been read, unless the run has a set length.
    pub fn follow(&self, file: File, length: u64) -> Box<dyn Read + Send> {
        if !self.shown.is_wanted || self.measure != Measure::Bytes {
            return Box::new(file);
        }
        self.shown.bar.set_length(length);
        Box::new(self.shown.bar.wrap_read(file))
    }

    #[inline]
    pub fn update(&self, moment: Moment) {
        if self.shown.is_wanted && moment.tick.is_multiple_of(TICKS_BETWEEN_UPDATES) {
            let position = match self.measure {
                Measure::Ticks => Some(moment.tick),
                Measure::Time(hertz) => Some((moment.time * hertz) as u64),
                Measure::Bytes => None,
            };
            self.shown.show(position, || format!("tick {}", moment.tick));
        }
    }
}

//! The progress bar of a long run.

use std::fs::File;
use std::io::{self, Read};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::args::RunArgs;
use super::results::rows_go_to_terminal;
use crate::console::{Console, is_screen};
use crate::moment::Moment;

/// A shorter run shows no bar.
const DELAY: Duration = Duration::from_millis(400);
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
    bar: ProgressBar,
    /// `None` where no bar is wanted.
    measure: Option<Measure>,
}

impl Progress {
    pub fn new(args: &RunArgs, hertz: f64, console: &mut Console) -> Self {
        let is_wanted = console.is_human()
            && is_screen(&io::stderr())
            && !args.is_live()
            && !rows_go_to_terminal(args);
        let (measure, length) = match (args.ticks, args.duration) {
            (Some(ticks), _) => (Measure::Ticks, Some(ticks)),
            (None, Some(seconds)) => (Measure::Time(hertz), Some((seconds * hertz) as u64)),
            (None, None) => (Measure::Bytes, None),
        };
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
        console.progress = bar.clone();
        Self { bar, measure: is_wanted.then_some(measure) }
    }

    /// Makes the bar track how much of `file` has been read, unless the run has a set length.
    pub fn follow(&self, file: File, length: u64) -> Box<dyn Read + Send> {
        if self.measure != Some(Measure::Bytes) {
            return Box::new(file);
        }
        self.bar.set_length(length);
        Box::new(self.bar.wrap_read(file))
    }

    #[inline]
    pub fn update(&self, moment: Moment) {
        if let Some(measure) =
            self.measure.filter(|_| moment.tick.is_multiple_of(TICKS_BETWEEN_UPDATES))
        {
            self.draw(measure, moment);
        }
    }

    fn draw(&self, measure: Measure, moment: Moment) {
        if self.bar.is_hidden() && self.bar.elapsed() > DELAY {
            let template = if self.bar.length().is_some() {
                "[{wide_bar}] {percent:>3}%  {msg}  {eta} left"
            } else {
                "{msg}"
            };
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            self.bar.set_style(style.progress_chars("=> "));
            self.bar.set_draw_target(ProgressDrawTarget::stderr_with_hz(10));
        }
        match measure {
            Measure::Ticks => self.bar.set_position(moment.tick),
            Measure::Time(hertz) => self.bar.set_position((moment.time * hertz) as u64),
            Measure::Bytes => {}
        }
        self.bar.set_message(format!("tick {}", moment.tick));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

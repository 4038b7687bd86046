//! The time of each tick of a run, and where a duration ends it.

use hwml_rt::{Rate, Real};

use crate::notice::Notice;

/// Counts a run's ticks, and their time in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Timeline {
    rate: Rate,
    clock: f64,
    tick: u64,
    /// No tick has this time or a later one.
    end: f64,
}

impl Timeline {
    /// Before the first tick. With a `duration`, the run has the ticks whose time is below it.
    pub fn new(hertz: f64, duration: Option<f64>) -> Self {
        let end = duration.map_or(f64::INFINITY, |end| end - (1e-6 / hertz).min(end / 2.0));
        Self { rate: Rate::new(hertz), clock: f64::CLOCK_START, tick: 0, end }
    }

    /// The number of the next tick.
    #[inline]
    pub fn tick(&self) -> u64 {
        self.tick
    }

    /// The time of the next tick, if it has this measured `step`.
    #[inline]
    pub fn time(&self, step: Option<f64>) -> f64 {
        f64::time(&mut { self.clock }, self.tick, self.rate, step)
    }

    /// Whether the duration ends the run before that tick.
    #[inline]
    pub fn is_over(&self, step: Option<f64>) -> bool {
        self.end.is_finite() && self.time(step) >= self.end
    }

    /// Moves on past that tick, and gives its time.
    #[inline]
    pub fn advance(&mut self, step: Option<f64>) -> f64 {
        let time = f64::time(&mut self.clock, self.tick, self.rate, step);
        self.tick += 1;
        time
    }

    /// Fails if ticks with this `step` would go on for ever without reaching the duration.
    pub fn require_progress(&self, step: Option<f64>) -> Result<(), Notice> {
        let mut later = *self;
        let time = later.advance(step);
        if self.tick == 0 || later.time(step) != time || self.is_over(step) {
            return Ok(());
        }
        let notice =
            Notice::bad_input("the last `dt` is zero, so `time` never reaches the duration");
        Err(notice.help("give `ticks` in place of `duration`"))
    }
}

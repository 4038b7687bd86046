//! Holds model time to the wall clock, on absolute deadlines.

use std::thread;
use std::time::{Duration, Instant};

use crate::interrupt;

/// With nothing physical attached, a run may catch up this many seconds; a longer stall is forgotten.
const LONGEST_CATCH_UP: f64 = 0.1;

pub struct Pace {
    period: f64,
    start: Instant,
    forgotten: f64,
    skipped: u64,
}

impl Pace {
    /// Model time 0 is now.
    pub fn start(hertz: f64) -> Self {
        Self { period: 1.0 / hertz, start: Instant::now(), forgotten: 0.0, skipped: 0 }
    }

    /// Sleeps until the model time `due`, and gives how many seconds late it then is.
    fn sleep_until(&self, due: f64) -> f64 {
        loop {
            let late = self.start.elapsed().as_secs_f64() - self.forgotten - due;
            if late >= 0.0 || interrupt::was_caught() {
                return late.max(0.0);
            }
            thread::sleep(Duration::from_secs_f64((-late).min(interrupt::PATIENCE.as_secs_f64())));
        }
    }

    /// Waits for a tick that keeps its step, however late it is.
    pub fn wait(&mut self, due: f64) {
        let late = self.sleep_until(due);
        if late > LONGEST_CATCH_UP {
            self.forgotten += late;
        }
    }

    /// Waits for a tick that drives hardware: missed deadlines are skipped, never made up in a
    /// burst. From the first miss on, gives the step, a whole number of periods.
    pub fn wait_or_skip(&mut self, due: f64) -> Option<f64> {
        let missed = (self.sleep_until(due) / self.period).floor();
        self.skipped = self.skipped.saturating_add(missed as u64);
        (self.skipped > 0).then_some((1.0 + missed) * self.period)
    }

    pub fn skipped(&self) -> u64 {
        self.skipped
    }
}

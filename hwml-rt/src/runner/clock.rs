//! The time that a runner keeps.

use std::time::{Duration, Instant};

/// A monotonic clock to wait on. Give a runner one of your own to test without waiting.
pub trait Clock {
    /// The time since some fixed start.
    fn now(&mut self) -> Duration;
    /// Waits until [`Clock::now`] has reached `deadline`. It may return early, and is then asked again.
    fn sleep_until(&mut self, deadline: Duration);
}

/// The operating system's monotonic clock.
#[derive(Clone, Copy, Debug)]
pub struct SystemClock {
    start: Instant,
}

impl Default for SystemClock {
    fn default() -> Self {
        Self { start: Instant::now() }
    }
}

impl Clock for SystemClock {
    fn now(&mut self) -> Duration {
        self.start.elapsed()
    }

    fn sleep_until(&mut self, deadline: Duration) {
        // Short naps let a stop be noticed at any tick rate.
        const LONGEST_NAP: Duration = Duration::from_millis(50);
        std::thread::sleep(deadline.saturating_sub(self.now()).min(LONGEST_NAP));
    }
}

/// The absolute deadlines of a run: slot `n` starts `n / rate` after the first, so none drifts.
#[derive(Clone, Copy, Debug)]
pub struct Deadlines {
    start: Duration,
    hertz: f64,
    slot: u64,
}

impl Deadlines {
    /// Deadlines at `hertz` from `start`.
    pub fn new(start: Duration, hertz: f64) -> Self {
        Self { start, hertz, slot: 0 }
    }

    /// When the current slot starts.
    pub fn current(&self) -> Duration {
        let offset = Duration::try_from_secs_f64(self.slot as f64 / self.hertz);
        self.start.saturating_add(offset.unwrap_or(Duration::MAX))
    }

    /// Moves to the next slot that has not begun by `now`, and gives how many it skipped.
    pub fn advance(&mut self, now: Duration) -> u64 {
        self.slot = self.slot.saturating_add(1);
        if self.current() >= now {
            return 0;
        }
        let begun = (now.saturating_sub(self.start).as_secs_f64() * self.hertz) as u64;
        let missed = std::mem::replace(&mut self.slot, begun);
        // Rounding may leave the estimate one short; a slot that starts just now is not missed.
        self.slot = self.slot.max(missed).saturating_add(u64::from(self.current() < now));
        self.slot - missed
    }
}

//! The clock that a runner reads and sleeps on.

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

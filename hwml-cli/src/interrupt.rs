//! Catches Ctrl-C, SIGTERM and SIGHUP, so that a run finishes its tick and its files before it
//! ends.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use hwml_rt::runner::{Clock, SystemClock};

/// The longest that any wait may go without checking [`was_caught`].
pub const PATIENCE: Duration = Duration::from_millis(25);

static CAUGHT: AtomicBool = AtomicBool::new(false);

/// Starts catching the signals.
pub fn catch() {
    let mut first: Option<Instant> = None;
    // Where no handler can be set, the signal ends the process as it always does.
    let _ = ctrlc::set_handler(move || {
        // A second signal exits at once, in case the run is stuck on a full pipe. It must come over
        // a second after the first, because wrappers such as `timeout` send theirs twice.
        if first.get_or_insert_with(Instant::now).elapsed() > Duration::from_secs(1) {
            std::process::exit(130);
        }
        CAUGHT.store(true, Ordering::Relaxed);
    });
}

#[inline]
pub fn was_caught() -> bool {
    CAUGHT.load(Ordering::Relaxed)
}

/// The system's clock, but no sleep on it lasts longer than [`PATIENCE`].
#[derive(Default)]
pub struct WakefulClock(SystemClock);

impl Clock for WakefulClock {
    fn now(&mut self) -> Duration {
        self.0.now()
    }

    fn sleep_until(&mut self, deadline: Duration) {
        let latest = self.now() + PATIENCE;
        self.0.sleep_until(deadline.min(latest));
    }
}

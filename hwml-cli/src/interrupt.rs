//! Ctrl-C, SIGTERM and SIGHUP: they end a run after its tick, with its outputs complete.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// No wait may last longer than this without asking [`was_caught`].
pub const PATIENCE: Duration = Duration::from_millis(25);

static CAUGHT: AtomicBool = AtomicBool::new(false);

/// Starts catching the signals.
pub fn catch() {
    let mut first: Option<Instant> = None;
    // Where no handler can be set, the signal ends the process as it always does.
    let _ = ctrlc::set_handler(move || {
        // A run that is stuck on a full pipe must stay stoppable. Wrappers such as `timeout` send
        // one signal twice, so only a later one counts.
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

//! Catches signals and panics, so that a board gets its safe state first and a run then finishes
//! its files.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod platform;
mod signal;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};
use std::{io, panic, process, thread};

use hwml_rt::runner::{Clock, SystemClock};

pub use signal::{Signal, Stakes};

/// The longest that any wait may go without checking [`was_caught`].
pub const PATIENCE: Duration = Duration::from_millis(25);
/// How long a run may take over its files before a signal that kills takes effect.
const LAST_MOMENTS: Duration = Duration::from_secs(2);

static CAUGHT: AtomicBool = AtomicBool::new(false);
static FIRST: OnceLock<Signal> = OnceLock::new();
static MACHINE: OnceLock<Arc<dyn Machine>> = OnceLock::new();

/// What a run drives. Any thread can make it safe, whatever the thread that ticks is doing.
pub trait Machine: Send + Sync {
    /// Starts to send the safe state, and refuses all later outputs.
    fn make_safe(&self);
    /// Waits until the safe state has been sent, or has been given up.
    fn wait_until_safe(&self);
}

/// Makes `machine` safe on every signal that is caught, and on a panic.
pub fn guard(machine: Arc<dyn Machine>) {
    MACHINE.get_or_init(|| machine);
    let report = panic::take_hook();
    // The report comes second, because standard error may be stalled.
    panic::set_hook(Box::new(move |panic| {
        wait_until_safe();
        report(panic);
    }));
}

fn wait_until_safe() {
    if let Some(machine) = MACHINE.get() {
        machine.make_safe();
        machine.wait_until_safe();
    }
}

/// Starts catching the signals that matter at these `stakes`.
pub fn catch(stakes: Stakes) -> io::Result<()> {
    let mut first_time = None;
    platform::listen(stakes, move |signal| {
        FIRST.get_or_init(|| signal);
        CAUGHT.store(true, Ordering::Release);
        MACHINE.get().inspect(|machine| machine.make_safe());
        let since_first = first_time.get_or_insert_with(Instant::now).elapsed();
        match signal {
            // A second signal gives up on a file that has stalled. It must come over a second after
            // the first, because wrappers such as `timeout` send theirs twice.
            Signal::Stop if since_first > Duration::from_secs(1) => {
                wait_until_safe();
                process::exit(130);
            }
            Signal::Kill(number) => {
                wait_until_safe();
                thread::sleep(LAST_MOMENTS);
                platform::die_of(number);
            }
            Signal::Stop | Signal::Suspend => {}
        }
    })
}

#[inline]
pub fn was_caught() -> bool {
    CAUGHT.load(Ordering::Acquire)
}

/// The signal that ended the run, if one did.
pub fn cause() -> Option<Signal> {
    FIRST.get().copied()
}

/// If a signal that kills ended the run, lets it take effect now.
pub fn die_if_killed() {
    if let Some(Signal::Kill(number)) = cause() {
        platform::die_of(number);
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    struct Heater(AtomicBool);

    impl Machine for Heater {
        fn make_safe(&self) {
            self.0.store(false, Ordering::Relaxed);
        }

        fn wait_until_safe(&self) {}
    }

    #[test]
    fn a_panic_on_any_thread_makes_the_machine_safe() {
        let heater = Arc::new(Heater(AtomicBool::new(true)));
        guard(heater.clone());
        assert!(thread::spawn(|| panic!("a bug")).join().is_err());
        assert!(!heater.0.load(Ordering::Relaxed));
    }
}

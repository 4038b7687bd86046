//! Keeps ticks in step with a clock, for the runner and for `hwml run`.

use std::time::Duration;

use super::clock::Clock;

/// After a longer stall, [`Pacer::wait_or_catch_up`] no longer tries to make up the time.
const LONGEST_CATCH_UP: Duration = Duration::from_millis(100);

/// Waits for each tick's deadline. Deadlines count from the start of the run, so they never drift.
///
/// There are three ways to handle a tick that is late:
///
/// | Method | The late tick | The missed ticks |
/// |---|---|---|
/// | [`wait_for_slot`](Self::wait_for_slot) | waits for the next deadline | are skipped |
/// | [`wait_or_skip`](Self::wait_or_skip) | runs at once, with a longer step | are skipped |
/// | [`wait_or_catch_up`](Self::wait_or_catch_up) | runs at once | run back to back |
///
/// Each wait ends early once `is_stopped` returns true.
#[derive(Clone, Copy, Debug)]
pub struct Pacer {
    /// The clock's reading at model time 0.
    start: Duration,
    hertz: f64,
    /// The next tick's period, counted from the start, for [`Pacer::wait_for_slot`].
    slot: u64,
    skipped: u64,
}

impl Pacer {
    /// Starts model time now, for a model of `hertz` ticks a second.
    pub fn start(clock: &mut impl Clock, hertz: f64) -> Self {
        Self { start: clock.now(), hertz, slot: 0, skipped: 0 }
    }

    /// How many ticks have been skipped so far.
    pub fn skipped(&self) -> u64 {
        self.skipped
    }

    /// When the next tick's slot begins.
    pub fn slot_start(&self) -> Duration {
        self.deadline(self.slot as f64 / self.hertz)
    }

    /// Waits until [`Pacer::slot_start`] and returns the time, or `None` if it was stopped.
    pub fn wait_for_slot(
        &self,
        clock: &mut impl Clock,
        is_stopped: impl Fn() -> bool,
    ) -> Option<Duration> {
        sleep_until(clock, self.slot_start(), is_stopped)
    }

    /// Moves to the next slot that has not begun by `now`, and returns how many it skipped.
    pub fn next_slot(&mut self, now: Duration) -> u64 {
        self.slot = self.slot.saturating_add(1);
        if self.slot_start() >= now {
            return 0;
        }
        let begun = (now.saturating_sub(self.start).as_secs_f64() * self.hertz) as u64;
        let missed = std::mem::replace(&mut self.slot, begun);
        // Rounding may leave the estimate one short; a slot that starts just now is not missed.
        self.slot = self.slot.max(missed).saturating_add(u64::from(self.slot_start() < now));
        self.skipped = self.skipped.saturating_add(self.slot - missed);
        self.slot - missed
    }

    /// Waits until the model time `due`, in seconds, for a tick that drives hardware and so must
    /// not come in a burst. Returns the tick's step, a whole number of periods, or `None` as long
    /// as no tick of the run has been skipped.
    pub fn wait_or_skip(
        &mut self,
        clock: &mut impl Clock,
        due: f64,
        is_stopped: impl Fn() -> bool,
    ) -> Option<f64> {
        let period = 1.0 / self.hertz;
        let missed = (self.wait(clock, due, is_stopped).as_secs_f64() / period).floor();
        self.skipped = self.skipped.saturating_add(missed as u64);
        (self.skipped > 0).then_some((1.0 + missed) * period)
    }

    /// Waits until the model time `due`, in seconds, for a tick that keeps its step however late
    /// it is. After a stall of over 0.1 s, all later deadlines move back by that stall.
    pub fn wait_or_catch_up(
        &mut self,
        clock: &mut impl Clock,
        due: f64,
        is_stopped: impl Fn() -> bool,
    ) {
        let late = self.wait(clock, due, is_stopped);
        if late > LONGEST_CATCH_UP {
            self.start = self.start.saturating_add(late);
        }
    }

    /// Waits until the model time `due`, and returns how late it then is.
    fn wait(&self, clock: &mut impl Clock, due: f64, is_stopped: impl Fn() -> bool) -> Duration {
        let deadline = self.deadline(due);
        let now = sleep_until(clock, deadline, is_stopped).unwrap_or_else(|| clock.now());
        now.saturating_sub(deadline)
    }

    /// The clock's reading at the model time `seconds`.
    fn deadline(&self, seconds: f64) -> Duration {
        self.start.saturating_add(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
    }
}

/// Returns the time once `deadline` has come, or `None` on a stop.
fn sleep_until(
    clock: &mut impl Clock,
    deadline: Duration,
    is_stopped: impl Fn() -> bool,
) -> Option<Duration> {
    while !is_stopped() {
        match clock.now() {
            now if now >= deadline => return Some(now),
            _ => clock.sleep_until(deadline),
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A clock that moves only when it is slept on, or set by the test.
    struct Manual(Duration);

    impl Clock for Manual {
        fn now(&mut self) -> Duration {
            self.0
        }

        fn sleep_until(&mut self, deadline: Duration) {
            self.0 = deadline;
        }
    }

    const fn ms(count: u64) -> Duration {
        Duration::from_millis(count)
    }

    #[test]
    fn a_late_hardware_tick_runs_at_once_with_a_longer_step() {
        let clock = &mut Manual(ms(0));
        let mut pacer = Pacer::start(clock, 4.0);
        assert_eq!((pacer.wait_or_skip(clock, 0.25, || false), clock.0), (None, ms(250)));
        clock.0 = ms(1100);
        assert_eq!((pacer.wait_or_skip(clock, 0.5, || false), clock.0), (Some(0.75), ms(1100)));
        assert_eq!((pacer.wait_or_skip(clock, 1.25, || false), clock.0), (Some(0.25), ms(1250)));
        assert_eq!(pacer.skipped(), 2);
    }

    #[test]
    fn a_short_stall_is_made_up_and_a_long_one_is_not() {
        for (stall, next_tick) in [(50, 2000), (500, 2500)] {
            let clock = &mut Manual(ms(0));
            let mut pacer = Pacer::start(clock, 1.0);
            clock.0 = ms(1000 + stall);
            pacer.wait_or_catch_up(clock, 1.0, || false);
            pacer.wait_or_catch_up(clock, 2.0, || false);
            assert_eq!((clock.0, pacer.skipped()), (ms(next_tick), 0));
        }
    }

    #[test]
    fn a_stop_ends_even_an_endless_wait() {
        let clock = &mut Manual(ms(0));
        Pacer::start(clock, 1.0).wait_or_catch_up(clock, f64::INFINITY, || true);
        assert_eq!(clock.0, ms(0));
    }
}

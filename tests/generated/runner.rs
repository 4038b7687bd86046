//! The real-time runner, on a clock that the test moves.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use hwml::{Clock, Runner, StepError};

use crate::adapters::{Mock, pump};

/// Sleeps no longer than 7 ms at a time, and takes `reading` for each look at it.
#[derive(Clone, Default)]
struct Manual {
    now: Rc<Cell<Duration>>,
    reading: Duration,
}

impl Manual {
    fn pass(&self, milliseconds: u64) {
        self.now.set(self.now.get() + Duration::from_millis(milliseconds));
    }
}

impl Clock for Manual {
    fn now(&mut self) -> Duration {
        self.now.replace(self.now.get() + self.reading)
    }

    fn sleep_until(&mut self, deadline: Duration) {
        self.now.set(deadline.min(self.now.get() + Duration::from_millis(7)));
    }
}

fn runner(mock: Mock, clock: &Manual) -> Runner<pump::Model, Mock, Manual> {
    Runner::new(pump::Model::new(), mock).with_clock(clock.clone())
}

fn for_ticks(count: i64) -> impl FnMut(&mut pump::Inputs, &pump::Outputs) -> ControlFlow<()> {
    move |_, outputs| {
        if outputs.dosed == 12 * count { Break(()) } else { Continue(()) }
    }
}

#[test]
fn the_application_sets_inputs_between_ticks_and_stops() {
    let mock = Mock::reading(&[4.0, 4.0]);
    let (calls, mut runner) = (mock.calls.clone(), runner(mock, &Manual::default()));
    runner.inputs_mut().wanted = 5.0;
    let stats = runner.run(|inputs, outputs| {
        inputs.wanted += outputs.flow;
        for_ticks(2)(inputs, outputs)
    });
    assert_eq!(stats.unwrap().ticks, 2);
    assert_eq!(calls.take().join(", "), "connect, read, write 1, read, write 2, safe, disconnect");
}

#[test]
fn deadlines_are_absolute_and_an_overrun_skips_ahead() {
    let (clock, mut starts) = (Manual::default(), Vec::new());
    let mut work = [3, 19, 20, 65, 1, 40, 1].into_iter();
    let stats = runner(Mock::default(), &clock).run(|_, _| {
        starts.push(clock.now.get().as_millis());
        work.next().map(|milliseconds| clock.pass(milliseconds)).map_or(Break(()), Continue)
    });
    assert_eq!(starts, [0, 20, 40, 60, 140, 160, 200, 220]);
    let stats = stats.unwrap();
    assert_eq!((stats.ticks, stats.overruns, stats.skipped), (8, 2, 4));
}

#[test]
fn a_long_run_does_not_drift() {
    let clock = Manual::default();
    runner(Mock::default(), &clock).run(for_ticks(50_001)).unwrap();
    assert_eq!(clock.now.get(), Duration::from_secs(1000));
}

#[test]
fn a_stopper_ends_one_run() {
    let mock = Mock::default();
    let (calls, mut runner) = (mock.calls.clone(), runner(mock, &Manual::default()));
    let stopper = runner.stopper();
    let stats = runner.run(|_, _| {
        std::thread::scope(|scope| _ = scope.spawn(|| stopper.stop()));
        Continue(())
    });
    assert_eq!(
        (stats.unwrap().ticks, calls.take().join(", ")),
        (1, "connect, read, write 0, safe, disconnect".into())
    );
    assert_eq!(runner.run(for_ticks(3)).unwrap().ticks, 2);
}

#[test]
fn every_error_ends_safe_and_disconnected() {
    for (fails_at, error, before) in [
        ("connect", StepError::Connect("connect"), "connect"),
        ("read", StepError::Read("read"), "connect, read"),
        ("write 0", StepError::Write("write 0"), "connect, read, write 0"),
        ("disconnect", StepError::Disconnect("disconnect"), "connect, read, write 0"),
    ] {
        let mock = Mock { fails_at, ..Mock::default() };
        let calls = mock.calls.clone();
        assert_eq!(runner(mock, &Manual::default()).run(for_ticks(1)), Err(error));
        assert_eq!(calls.take().join(", "), format!("{before}, safe, disconnect"));
    }

    let mock = Mock::reading(&[64.0, -1.0]);
    let (calls, mut runner) = (mock.calls.clone(), runner(mock, &Manual::default()));
    assert!(matches!(runner.run(for_ticks(9)), Err(StepError::Fault(fault)) if fault.tick() == 1));
    assert_eq!(
        (runner.stats().ticks, calls.take().join(", ")),
        (1, "connect, read, write 0, read, safe, disconnect".into())
    );
}

#[test]
fn a_panic_ends_safe_and_disconnected() {
    for panics_at in ["write 0", ""] {
        let mock = Mock { panics_at, ..Mock::default() };
        let (calls, mut runner) = (mock.calls.clone(), runner(mock, &Manual::default()));
        assert!(
            catch_unwind(AssertUnwindSafe(|| runner.run(|_, _| panic!("the application panics"))))
                .is_err()
        );
        assert_eq!(calls.take().join(", "), "connect, read, write 0, safe, disconnect");
    }
}

thread_local!(static LOGGED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

struct Logger;

impl log::Log for Logger {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        LOGGED.with_borrow_mut(|lines| lines.push(format!("{} {}", record.level(), record.args())));
    }

    fn flush(&self) {}
}

fn logged(run: impl FnOnce()) -> Vec<String> {
    let _ = log::set_logger(&Logger);
    log::set_max_level(log::LevelFilter::Trace);
    run();
    LOGGED.take()
}

#[test]
fn a_range_is_logged_once_a_crossing_beside_the_log_outputs() {
    let mock = Mock::reading(&[101.0, 102.0, 50.0, 103.0, -1.0]);
    let lines = logged(|| assert!(runner(mock, &Manual::default()).run(for_ticks(9)).is_err()));
    let wanted = [
        "WARN tick 0: `level` is out of range",
        "INFO tick 0: dosed = 12",
        "INFO tick 1: dosed = 24",
        "INFO tick 2: dosed = 36",
        "WARN tick 3: `level` is out of range",
        "INFO tick 3: dosed = 48",
        "ERROR tick 4: not a number (NaN) in `head`",
    ];
    assert_eq!(lines, wanted);
}

mod quiet {
    hwml::hwml_include!("models/quiet.hwml.json");

    impl HardwareAdapter for () {
        type Error = std::convert::Infallible;

        fn read_inputs(&mut self) -> Result<HardwareInputs, Self::Error> {
            Ok(HardwareInputs {})
        }

        fn write_outputs(&mut self, _: &HardwareOutputs) -> Result<(), Self::Error> {
            Ok(())
        }

        fn safe_state(&mut self) {}
    }
}

#[test]
fn a_slow_tick_is_logged_and_the_log_level_hides_the_outputs() {
    let clock = Manual { reading: Duration::from_millis(3), ..Manual::default() };
    let lines = logged(|| {
        _ = Runner::new(quiet::Model::new(), ()).with_clock(clock).run(|_, _| Break(())).unwrap()
    });
    assert_eq!(lines, ["WARN tick 0 took 3ms, more than maxTickTime, 2ms"]);
}

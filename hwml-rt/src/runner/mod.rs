//! Running a model against its adapter in real time.

mod clock;
mod journal;
mod pacer;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use log::Level;

pub use clock::{Clock, SystemClock};
pub use pacer::Pacer;

use crate::{Driven, Drives, StepError};
use journal::Journal;

/// Steps a model at its tick rate, on absolute deadlines.
///
/// However a run ends, by a stop, a fault, an I/O error or a panic that unwinds, the adapter's
/// `safe_state` and then its `disconnect` are called.
pub struct Runner<M: Driven, A, C = SystemClock> {
    model: M,
    adapter: A,
    inputs: M::Inputs,
    clock: C,
    stopper: Stopper,
    stats: RunStats,
}

/// Statistics of a runner's latest run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunStats {
    /// Ticks that gave outputs.
    pub ticks: u64,
    /// Ticks that were not done when the next was due.
    pub overruns: u64,
    /// Periods that had no tick because of an overrun.
    pub skipped: u64,
    /// The longest that a tick started after its deadline.
    pub worst_delay: Duration,
}

/// Ends a run from another thread, or from a Ctrl-C handler.
#[derive(Clone, Debug, Default)]
pub struct Stopper(Arc<AtomicBool>);

impl Stopper {
    /// Ends the run before its next tick. If no run is going on, the next one ends before its first
    /// tick.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl<M: Drives<A>, A> Runner<M, A> {
    /// A runner on the system's clock, with the model's default inputs.
    pub fn new(model: M, adapter: A) -> Self {
        let (inputs, clock, stopper, stats) = Default::default();
        Self { model, adapter, inputs, clock, stopper, stats }
    }
}

impl<M: Drives<A>, A, C: Clock> Runner<M, A, C> {
    /// The same runner on another clock.
    pub fn with_clock<D: Clock>(self, clock: D) -> Runner<M, A, D> {
        let Self { model, adapter, inputs, stopper, stats, .. } = self;
        Runner { model, adapter, inputs, clock, stopper, stats }
    }

    /// The inputs of the next tick. The adapter overwrites the `hardware` ones.
    pub fn inputs_mut(&mut self) -> &mut M::Inputs {
        &mut self.inputs
    }

    /// A handle that ends the run.
    pub fn stopper(&self) -> Stopper {
        self.stopper.clone()
    }

    /// The counts of the latest run, however it ended.
    pub fn stats(&self) -> RunStats {
        self.stats
    }

    /// Gives back the model and the adapter.
    pub fn into_parts(self) -> (M, A) {
        (self.model, self.adapter)
    }

    /// Connects, steps until it is stopped, and disconnects.
    ///
    /// `between` is called after each tick with the next inputs and that tick's outputs, and stops
    /// the run with [`ControlFlow::Break`]. After an overrun the next tick waits for the next
    /// deadline that is still ahead; `dt` stays one period.
    ///
    /// # Errors
    /// The first fault or adapter error.
    pub fn run(
        &mut self,
        mut between: impl FnMut(&mut M::Inputs, &M::Outputs) -> ControlFlow<()>,
    ) -> Result<RunStats, StepError<M::Error>> {
        let Self { model, adapter, inputs, clock, stopper, stats } = self;
        *stats = RunStats::default();
        let mut journal = Journal::new::<M>();
        let mut connection =
            Connection::<M, A> { adapter, is_open: true, model: std::marker::PhantomData };

        let mut steps = || {
            M::connect(connection.adapter).map_err(StepError::Connect)?;
            journal
                .write(Level::Debug, format_args!("connected, running at {} Hz", M::TICK_RATE_HZ));
            let mut pacer = Pacer::start(clock, M::TICK_RATE_HZ);
            while let Some(began) = pacer.wait_for_slot(clock, || stopper.0.load(Ordering::Relaxed))
            {
                stats.worst_delay = stats.worst_delay.max(began - pacer.slot_start());
                let outputs = model.exchange(connection.adapter, inputs)?;
                journal.tick(stats.ticks, model, &outputs, clock.now().saturating_sub(began));
                stats.ticks += 1;
                if between(inputs, &outputs).is_break() {
                    break;
                }
                let skipped = pacer.next_slot(clock.now());
                if skipped > 0 {
                    (stats.overruns, stats.skipped) = (stats.overruns + 1, pacer.skipped());
                    journal.write(
                        Level::Warn,
                        format_args!(
                            "tick {} overran; periods skipped: {skipped}",
                            stats.ticks - 1
                        ),
                    );
                }
            }
            Ok(())
        };
        let outcome = steps();
        let closed = connection.close().map_err(StepError::Disconnect);
        stopper.0.store(false, Ordering::Relaxed);
        match &outcome {
            Ok(()) => {
                journal.write(Level::Debug, format_args!("stopped after {} ticks", stats.ticks))
            }
            Err(StepError::Fault(fault)) => journal.write(Level::Error, format_args!("{fault}")),
            Err(_) => journal.write(
                Level::Error,
                format_args!("the adapter failed after {} ticks", stats.ticks),
            ),
        }
        outcome.and(closed).map(|()| *stats)
    }
}

/// Makes the hardware safe exactly once: when it is closed, or else when a panic drops it.
struct Connection<'a, M: Drives<A>, A> {
    adapter: &'a mut A,
    is_open: bool,
    model: std::marker::PhantomData<M>,
}

impl<M: Drives<A>, A> Connection<'_, M, A> {
    fn close(&mut self) -> Result<(), M::Error> {
        if !std::mem::replace(&mut self.is_open, false) {
            return Ok(());
        }
        M::safe_state(self.adapter);
        M::disconnect(self.adapter)
    }
}

impl<M: Drives<A>, A> Drop for Connection<'_, M, A> {
    fn drop(&mut self) {
        // Ignore an error here: the panic that caused this drop matters more.
        let _ = self.close();
    }
}

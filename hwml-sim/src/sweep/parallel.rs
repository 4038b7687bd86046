//! Spreads a test's runs over threads and lanes, and puts their rows back in order.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use hwml_rt::sweep::Spread;
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::alone::{self, End};
use super::prepared::Sweep;
use super::rows::{Cause, Rows};
use super::variant::Variant;
use crate::gauges::Gauges;
use crate::lanes::{CHUNK, Lanes};
use crate::notice::Notice;
use crate::ports::Sink;
use crate::word::value_of;

/// The longest that the caller goes without a chance to stop the runs.
const PATIENCE: Duration = Duration::from_millis(25);
/// Fewer runs than this are faster one by one than in a chunk of lanes.
const FEWEST_LANES: usize = CHUNK / 3;
/// A thread takes runs of about this many instructions at once, so that handing them over costs little.
const INSTRUCTIONS_AT_ONCE: u64 = 100_000;
const MOST_BLOCKS_AT_ONCE: u64 = 16;
/// Once in so many ticks, a block checks for a stop, and whether all its runs have faulted.
const TICKS_BETWEEN_LOOKS: u64 = 64;

impl Sweep {
    /// Makes `runs` on `jobs` threads, or else on one for each core.
    ///
    /// `take` gets the rows in the order of the runs, on the calling thread. While none are ready it
    /// is called with `None` every 25 ms. Once it breaks, the runs under way are dropped, and it gets
    /// those that have finished.
    pub fn run(
        &self,
        runs: Range<u64>,
        jobs: Option<NonZero<usize>>,
        mut take: impl FnMut(Option<&Rows>) -> ControlFlow<()>,
    ) -> Result<(), Notice> {
        let count = runs.end.saturating_sub(runs.start);
        let threads =
            jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZero::get) as u64;
        let size = self.batch_size().min(count.div_ceil(threads)).max(1);
        let threads = threads.min(count.div_ceil(size)).clamp(1, 1024) as usize;
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| {
                Notice::bad_input(format!("cannot start {threads} threads: {error}"))
                    .help("ask for fewer jobs")
            })?;
        let stop = &AtomicBool::new(false);
        let (sender, receiver) = mpsc::sync_channel(4 * threads);
        let starts = (runs.start..runs.end).step_by(size as usize);
        let batches = starts.map(move |start| start..runs.end.min(start.saturating_add(size)));
        let batches = batches.enumerate().take_while(|_| !stop.load(Ordering::Relaxed));
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                batches.par_bridge().for_each_with(sender, |sender, (number, batch)| {
                    // Nobody receives only if `take` has panicked.
                    if self
                        .batch(batch, stop)
                        .is_some_and(|rows| sender.send((number, rows)).is_err())
                    {
                        stop.store(true, Ordering::Relaxed);
                    }
                })
            });
            let (receiver, mut early, mut next) = (receiver, BTreeMap::new(), 0);
            let mut hand_over =
                |rows: Option<&Rows>| _ = stop.fetch_or(take(rows).is_break(), Ordering::Relaxed);
            loop {
                match receiver.recv_timeout(PATIENCE) {
                    Ok((number, rows)) => _ = early.insert(number, rows),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                hand_over(None);
                while let Some(rows) = early.remove(&next) {
                    hand_over(Some(&rows));
                    next += 1;
                }
            }
            early.values().for_each(|rows| hand_over(Some(rows)));
        });
        Ok(())
    }

    /// How many runs a thread takes at once.
    fn batch_size(&self) -> u64 {
        let Some(lanes) = self.typical.lanes(self.settings.denies_range) else { return 1 };
        let work = self.ticks().saturating_mul(lanes.work() as u64 + 1);
        let full =
            lanes.width() as u64 * (INSTRUCTIONS_AT_ONCE / work).clamp(1, MOST_BLOCKS_AT_ONCE);
        let (mut size, mut alike) = (full, self.draws().runs_each);
        for (variable, how) in self.plan.variables.iter().zip(&self.plan.variations).rev() {
            match (variable.spread, how.is_data) {
                (Spread::Each(count), true) => alike = alike.saturating_mul(count as u64),
                (_, true) => {}
                // So many runs in a row share a program.
                (Spread::Each(_), false) => size = size.min(alike),
                // Enough for the runs with one value to fill some lanes.
                (Spread::Whole(..), false) => size = size.max(4 * lanes.width() as u64),
                (Spread::Uniform(..) | Spread::Normal(..), false) => return 1,
            }
        }
        size
    }

    /// The rows of `runs`, unless they are stopped.
    fn batch(&self, runs: Range<u64>, stop: &AtomicBool) -> Option<Rows> {
        let mut rows = Rows::new(runs.start, (runs.end - runs.start) as usize, self.fields().len());
        let mut groups: BTreeMap<Vec<u64>, Vec<u64>> = BTreeMap::new();
        for run in runs {
            rows.fill(run, 0, self.varied(run));
            groups.entry(self.plan.variant(self.draws(), run)).or_default().push(run);
        }
        for runs in groups.values() {
            if stop.load(Ordering::Relaxed) {
                return None;
            }
            let Ok(variant) = self.variant(runs[0]) else {
                runs.iter().for_each(|&run| rows.fail(run, Cause::Refused));
                continue;
            };
            match (runs.len() >= FEWEST_LANES)
                .then(|| variant.lanes(self.settings.denies_range))
                .flatten()
            {
                Some(lanes) => (runs.chunks(lanes.width())).try_for_each(|runs| {
                    self.side_by_side(&variant, lanes, runs, &mut rows, stop)
                })?,
                None => {
                    runs.iter().try_for_each(|&run| self.alone(&variant, run, &mut rows, stop))?
                }
            }
        }
        Some(rows)
    }

    fn alone(&self, variant: &Variant, run: u64, rows: &mut Rows, stop: &AtomicBool) -> Option<()> {
        let mut interpreter = variant.interpreter(&self.plan, self.draws(), run);
        let (end, judge) =
            alone::run(variant, &mut interpreter, self.settings.denies_range, |_, _| {
                if stop.load(Ordering::Relaxed) {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
        match end {
            End::Stopped => return None,
            End::Fault(..) | End::Outside(..) => rows.fail(run, Cause::Fault),
            End::Complete => {
                let mut measures = Gauges::new(variant.measures.clone(), &interpreter);
                rows.fill(run, self.varied_count(), measures.read(&interpreter).iter().copied());
                rows.judge(run, judge.verdicts());
            }
        }
        Some(())
    }

    fn side_by_side(
        &self,
        variant: &Variant,
        lanes: &Lanes,
        runs: &[u64],
        rows: &mut Rows,
        stop: &AtomicBool,
    ) -> Option<()> {
        let own_word = |position, lane: usize| {
            variant.own_word(&self.plan, self.draws(), runs[lane], position)
        };
        let mut block = lanes.start(runs.len(), own_word);
        for tick in 0..variant.stimulus.ticks {
            let step = variant.stimulus.apply(tick, |position, value| {
                if let Sink::Slot(slot) = variant.parts[position].sink {
                    block.shared.set(slot, value);
                }
            });
            block.tick(step);
            if tick.is_multiple_of(TICKS_BETWEEN_LOOKS) {
                if stop.load(Ordering::Relaxed) {
                    return None;
                } else if (0..runs.len()).all(|lane| block.has_faulted(lane)) {
                    break;
                }
            }
        }
        for (lane, &run) in runs.iter().enumerate() {
            if block.has_faulted(lane) {
                rows.fail(run, Cause::Fault);
                continue;
            }
            let measures = block.measures(lane).zip(&variant.measures);
            let values = measures
                .map(|(word, column)| value_of(word, column.field.kind, &variant.program.texts));
            rows.fill(run, self.varied_count(), values);
            rows.judge(run, block.verdicts(lane));
        }
        Some(())
    }
}

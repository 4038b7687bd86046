//! `hwml run`: the loop that gathers inputs, ticks, and hands out the results.

mod args;
mod feed;
mod input_file;
mod missing;
mod pictures;
mod progress;
mod read_ahead;
mod results;
mod subject;
mod trace;
mod watch;

use hwml_sim::notice::{Notice, Topic};
use hwml_sim::sweep::Judge;
use hwml_sim::{Interpreter, Timeline, ports};

pub use args::{EXAMPLES, RunArgs, format};

use crate::console::{Console, Status};
use crate::interrupt::{self, Signal, Stakes};
use crate::live::Live;
use crate::moment::Moment;
use crate::output;
use crate::spool::WhenFull;
use feed::Feed;
use progress::Progress;
use results::Results;
use subject::Subject;
use watch::Watch;

struct Run<'a> {
    args: &'a RunArgs,
    console: &'a Console,
    interpreter: Interpreter,
    feed: Feed<'a>,
    live: Option<Live<'a>>,
    results: Results<'a>,
    watch: Watch<'a>,
    /// Follows the checks, if this is a run of a test.
    judge: Option<Judge>,
    progress: Progress,
    timeline: Timeline,
}

pub fn run(args: &RunArgs, console: &mut Console) -> Result<(), Status> {
    let subject = Subject::load(args, console)?;
    let columns = subject.columns();
    let Subject { model, mut interpreter, ref args } = subject;
    let progress = Progress::new(args, model.program.settings.tick_rate, console);
    console.lints = args.model.lints.levels();
    let console = &*console;
    let (inputs, parts) = ports::inputs(&model.program);
    let start = || {
        output::refuse_overwrites(&model.sources, args.input.as_slice(), args.files())?;
        let program = &model.program;
        let feed = Feed::new(args, program, &inputs, &parts, &mut interpreter, &progress)?;
        prepare_to_stop(args.stakes())?;
        if let Some(when_full) = args.when_full(WhenFull::Drop) {
            console.start_queueing(when_full);
        }
        let live = args
            .is_live()
            .then(|| {
                Live::new(&args.live, args.reads_keyboard(), &inputs, &parts, &interpreter, console)
            })
            .transpose()?;
        let results = Results::new(args, program, columns, &inputs, &parts, &interpreter)?;
        let watch = Watch::new(&model, console, args.keep_going);
        Ok(Run {
            args,
            console,
            judge: args.test.is_some().then(|| Judge::new(&interpreter)),
            interpreter,
            feed,
            live,
            results,
            watch,
            progress,
            timeline: Timeline::new(program.settings.tick_rate, args.duration),
        })
    };
    let ended = start().map_err(|notice| console.fail(&notice)).and_then(|mut run| {
        let ended = run.all_ticks();
        run.finish(ended)
    });
    console.drain();
    interrupt::die_if_killed();
    ended
}

/// Catches signals. If that fails, a signal ends the process at once, so a run with a board is refused.
fn prepare_to_stop(stakes: Stakes) -> Result<(), Notice> {
    match interrupt::catch(stakes) {
        Err(error) if stakes == Stakes::Board => {
            let message = format!("cannot catch Ctrl-C, so the board would stay driven: {error}");
            Err(Notice::new(Topic::Device, message))
        }
        _ => Ok(()),
    }
}

impl Run<'_> {
    fn all_ticks(&mut self) -> Result<(), Notice> {
        while let Some(moment) = self.gather()? {
            self.results.record(moment, &self.feed.held)?;
            self.feed.held.forget_pushes();
            self.watch.step(moment)?;
            let ticked = self.interpreter.tick(moment.dt);
            self.timeline.advance(self.good(moment.dt));
            // A denied range ends the run here, before the outputs can reach a board.
            let is_outside = ticked.is_ok()
                && self.watch.ranges(moment, &self.interpreter, |notice| {
                    self.results.event(moment, notice)
                })?;
            if let Some(live) = &mut self.live {
                live.send(moment, ticked.is_ok().then_some(&self.interpreter))?;
            }
            match ticked {
                Ok(()) => {
                    if let Some(judge) = &mut self.judge {
                        judge.observe(moment.tick, &self.interpreter);
                    }
                    self.results.row(moment, &self.interpreter, is_outside)?
                }
                Err(fault) => {
                    let notice = self.watch.fault(moment, fault, |notice| self.feed.locate(notice));
                    self.results.fault(moment, &notice);
                    if !self.args.keep_going {
                        return Err(notice);
                    }
                    self.watch.go_on_after(moment, fault, &notice);
                }
            }
            if self.live.is_some() {
                self.results.publish(moment, self.console)?;
            } else if self.feed.may_wait() {
                self.results.flush()?;
            }
            self.progress.update(moment);
        }
        Ok(())
    }

    /// The step `dt`, unless it is bad. That is the tick's fault, and the clock moves on by one period.
    fn good(&self, dt: Option<f64>) -> Option<f64> {
        dt.filter(|&dt| self.interpreter.accepts_step(dt))
    }

    /// The next tick's time for the step `dt`.
    fn time(&self, dt: Option<f64>) -> f64 {
        self.timeline.time(self.good(dt))
    }

    fn is_past_duration(&self, dt: Option<f64>) -> bool {
        self.timeline.is_over(self.good(dt))
    }

    /// Sets the next tick's inputs; `None` if the run is over.
    #[inline(always)]
    fn gather(&mut self) -> Result<Option<Moment>, Notice> {
        let is_over = interrupt::was_caught()
            || self.results.is_unwanted()
            || self.args.ticks == Some(self.timeline.tick())
            || (!self.feed.has_steps() && self.is_past_duration(None));
        if is_over {
            return Ok(None);
        }
        if self.live.is_some() && self.feed.is_late() {
            let due = self.time(None);
            self.live.iter_mut().for_each(|live| live.linger(due));
        }
        let step = match self.feed.advance(&mut self.interpreter, self.console) {
            Err(_) if interrupt::was_caught() => return Ok(None),
            step => step?,
        };
        let mut dt = step.dt;
        if (step.past_end && !self.args.has_length()) || self.is_past_duration(dt) {
            return Ok(None);
        }
        if step.past_end && self.args.ticks.is_none() && dt.is_some() {
            let explain = |notice: Notice| {
                self.feed.locate(notice.help("give `--ticks` in place of `--duration`"))
            };
            self.timeline.require_progress(self.good(dt)).map_err(explain)?;
        }
        if self.timeline.tick() == 0 {
            self.feed.require_all(self.args)?;
        }
        if self.live.is_some() {
            dt = self.gather_live(dt)?;
            if interrupt::was_caught() || self.is_past_duration(dt) {
                return Ok(None);
            }
        }
        Ok(Some(Moment { tick: self.timeline.tick(), time: self.time(dt), dt }))
    }

    /// Waits for the tick's time and for its inputs from outside. Returns its step, which is `dt`
    /// unless ticks were skipped.
    #[inline(never)]
    fn gather_live(&mut self, dt: Option<f64>) -> Result<Option<f64>, Notice> {
        if self.timeline.tick() == 0 {
            self.feed.start_reading_ahead();
        }
        let due = self.time(dt);
        let measured = self.live.as_mut().and_then(|live| live.wait(due, dt.is_none()));
        let dt = dt.or(measured);
        let periods = self.time(dt) * self.interpreter.program().settings.tick_rate;
        match self.feed.catch_up(periods, &mut self.interpreter, self.console) {
            // A signal fails the read of a pipe, so that half a row is not taken for a whole one.
            Err(_) if interrupt::was_caught() => {}
            caught_up => caught_up?,
        }
        if let Some(live) = &mut self.live {
            live.receive(&mut self.feed.held, &mut self.interpreter)?;
        }
        Ok(dt)
    }

    fn finish(self, ended: Result<(), Notice>) -> Result<(), Status> {
        let Self {
            args,
            console,
            feed,
            live,
            mut results,
            watch,
            progress,
            timeline,
            judge,
            interpreter,
            ..
        } = self;
        let tick = timeline.tick();
        // The board goes to its safe state before anything that takes time.
        let made_safe = live.as_ref().map_or(Ok(()), Live::close);
        drop(progress);
        let warnings = [console.stop_dropping(), feed.skipped_rows()].into_iter().flatten();
        let ended = warnings.fold(ended, |ended, warning| ended.and(console.warn(warning)));
        let has_begun = tick > 0 || (ended.is_ok() && !interrupt::was_caught());
        let failures = [&ended, &made_safe].into_iter().filter_map(|result| result.as_ref().err());
        failures
            .filter(|notice| !notice.topic.is_fault())
            .for_each(|notice| results.failure(notice));

        // `and` keeps the first status, but each of these steps runs and shows its own error.
        let shown = |result: Result<(), Notice>| result.map_err(|notice| console.fail(&notice));
        let flushed = if has_begun { results.close(ended.is_err()) } else { Ok(()) };
        let mut ended = shown(ended.and(flushed)).and(shown(made_safe));
        if has_begun {
            ended = ended.and(shown(results.drain(console)));
            let is_killed = matches!(interrupt::cause(), Some(Signal::Kill(_)));
            shown(results.finish(ended.is_ok() && !is_killed, console))?;
        }
        live.inspect(Live::note_losses);
        if let Some(judge) = judge.filter(|_| tick > 0) {
            let is_whole = ended.is_ok() && watch.faults() == 0 && !interrupt::was_caught();
            let misses = if is_whole {
                judge.misses(&interpreter)
            } else {
                judge.broken().cloned().collect()
            };
            misses.iter().for_each(|miss| console.note(&miss.describe(interpreter.program())));
        }
        if feed.holds() > 0 {
            console.note(&format!("{} ticks went on without a row, which was late", feed.holds()));
        }
        ended?;
        if interrupt::cause() == Some(Signal::Suspend) {
            console.note("a run that drives a board cannot be suspended, so it has ended");
        }
        if interrupt::was_caught() {
            console.note(&format!("stopped after {tick} ticks"));
        } else if tick == 0 && !args.has_length() {
            console.note("the input has no rows");
        }
        if watch.faults() > 0 {
            console.note(&format!("{} of {tick} ticks faulted", watch.faults()));
            return Err(Status::Fault);
        }
        Ok(())
    }
}

//! `hwml run`: the loop that gathers inputs, ticks, and hands out the results.

mod args;
mod feed;
mod input_file;
mod pictures;
mod progress;
mod results;
mod watch;

use std::sync::Arc;

use hwml_rt::{Rate, Real};
use hwml_sim::Interpreter;
use hwml_sim::notice::Notice;
use hwml_sim::ports;

pub use args::{EXAMPLES, RunArgs};

use crate::console::{Console, Status};
use crate::live::Live;
use crate::moment::Moment;
use crate::{interrupt, output};
use feed::Feed;
use progress::Progress;
use results::Results;
use watch::Watch;

struct Run<'a> {
    args: &'a RunArgs,
    console: &'a Console,
    interpreter: Interpreter,
    feed: Feed<'a>,
    live: Option<Live<'a>>,
    results: Results<'a>,
    watch: Watch<'a>,
    progress: Progress,
    rate: Rate,
    clock: f64,
    tick: u64,
}

pub fn run(args: &RunArgs, console: &mut Console) -> Result<(), Status> {
    let model = args.model.load(args.expose(), console)?;
    let progress = Progress::new(args, model.program.settings.tick_rate, console);
    console.lints = args.model.lints.clone();
    let console = &*console;
    let (inputs, parts) = ports::inputs(&model.program);
    let start = || {
        output::refuse_overwrites(&model.sources, args.input.as_deref(), args.files())?;
        let program = &model.program;
        let mut interpreter = Interpreter::new(Arc::clone(program));
        let feed = Feed::new(args, program, &inputs, &parts, &mut interpreter, &progress)?;
        let columns = if args.has_signals() {
            ports::exposed(program)
        } else {
            ports::outputs(program, None)
        };
        interrupt::catch();
        let live = args
            .is_live()
            .then(|| {
                Live::new(&args.live, args.reads_keyboard(), &inputs, &parts, &interpreter, console)
            })
            .transpose()?;
        let results = Results::new(args, program, columns, &inputs, &parts, &interpreter)?;
        let (watch, rate) =
            (Watch::new(&model, console, args.keep_going), Rate::new(program.settings.tick_rate));
        Ok(Run {
            args,
            console,
            interpreter,
            feed,
            live,
            results,
            watch,
            progress,
            rate,
            clock: f64::CLOCK_START,
            tick: 0,
        })
    };
    let mut run = start().map_err(|notice| console.fail(&notice))?;
    let ended = run.all_ticks();
    run.finish(ended)
}

impl Run<'_> {
    fn all_ticks(&mut self) -> Result<(), Notice> {
        while let Some(moment) = self.gather()? {
            self.results.record(moment, self.feed.held.values())?;
            self.watch.step(moment)?;
            let ticked = self.interpreter.tick(moment.dt);
            self.tick += 1;
            // A denied range ends the run here, before the outputs can reach a board.
            let is_outside = ticked.is_ok()
                && self.watch.ranges(moment, &self.interpreter, |notice| {
                    self.results.event(moment, notice)
                })?;
            if let Some(live) = &mut self.live {
                live.send(moment, ticked.is_ok().then_some(&self.interpreter))?;
            }
            match ticked {
                Ok(()) => self.results.row(moment, &self.interpreter, is_outside)?,
                Err(fault) => {
                    let notice = self.watch.fault(moment, fault, |notice| self.feed.locate(notice));
                    self.results.fault(moment, &notice);
                    if !self.args.keep_going {
                        return Err(notice);
                    }
                    self.watch.go_on_after(moment, fault, &notice);
                }
            }
            if self.live.is_some() || self.feed.may_wait() {
                self.results.flush()?;
            }
            self.progress.update(moment);
        }
        Ok(())
    }

    /// Works out the next tick's time for the step `dt`, and the clock's value after that tick.
    fn moment(&self, dt: Option<f64>) -> (Moment, f64) {
        let mut clock = self.clock;
        let step = dt.filter(|&dt| self.interpreter.accepts_step(dt));
        let time = f64::time(&mut clock, self.tick, self.rate, step);
        (Moment { tick: self.tick, time, dt }, clock)
    }

    fn is_past_duration(&self, dt: Option<f64>) -> bool {
        let tolerance = 1e-6 / self.rate.hertz();
        self.args
            .duration
            .is_some_and(|end| self.moment(dt).0.time >= end - tolerance.min(end / 2.0))
    }

    /// Sets the next tick's inputs; `None` if the run is over.
    fn gather(&mut self) -> Result<Option<Moment>, Notice> {
        let is_over = interrupt::was_caught()
            || self.results.is_unwanted()
            || self.args.ticks == Some(self.tick)
            || (!self.feed.has_steps() && self.is_past_duration(None));
        if is_over {
            return Ok(None);
        }
        let step = match self.feed.advance(&mut self.interpreter, self.console) {
            Err(_) if interrupt::was_caught() => return Ok(None),
            step => step?,
        };
        let mut dt = step.dt;
        if (step.past_end && !self.args.has_length()) || self.is_past_duration(dt) {
            return Ok(None);
        }
        if step.past_end
            && self.args.ticks.is_none()
            && self.tick > 0
            && dt.is_some()
            && self.moment(dt).1 == self.clock
        {
            let notice =
                Notice::bad_input("the last `dt` is zero, so `time` never reaches the duration");
            return Err(self.feed.locate(notice.help("give `--ticks` in place of `--duration`")));
        }
        if self.tick == 0 {
            self.feed.require_all(self.args)?;
        }
        let due = self.moment(dt).0.time;
        if let Some(live) = &mut self.live {
            let measured = live.wait(due, dt.is_none());
            dt = dt.or(measured);
            live.receive(&mut self.feed.held, &mut self.interpreter)?;
            if interrupt::was_caught() || self.is_past_duration(dt) {
                return Ok(None);
            }
        }
        let (moment, clock) = self.moment(dt);
        self.clock = clock;
        Ok(Some(moment))
    }

    fn finish(self, ended: Result<(), Notice>) -> Result<(), Status> {
        let Self { args, console, feed, live, mut results, watch, progress, tick, .. } = self;
        // The board goes to its safe state before anything that takes time.
        let skipped = live.map_or(0, Live::close);
        drop(progress);
        let ended = ended.and(feed.skipped_rows().map_or(Ok(()), |warning| console.warn(warning)));
        let has_begun = tick > 0 || (ended.is_ok() && !interrupt::was_caught());
        if let Some(notice) = ended.as_ref().err().filter(|notice| !notice.topic.is_fault()) {
            results.failure(notice);
        }
        let flushed = if has_begun { results.close() } else { Ok(()) };
        let ended = ended.and(flushed).map_err(|notice| console.fail(&notice));
        if has_begun {
            results.finish(ended.is_ok(), console).map_err(|notice| console.fail(&notice))?;
        }
        if skipped > 0 {
            console.note(&format!(
                "{skipped} ticks were skipped, because the board or this computer was too slow"
            ));
        }
        ended?;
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

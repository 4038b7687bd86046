//! Gives a run its inputs from defaults, `--set` and the input file.

use std::sync::Arc;
use std::time::Duration;

use hwml_compiler::program::Program;
use hwml_sim::notice::{Notice, Warning};
use hwml_sim::ports::InputPart;
use hwml_sim::trace::{Inputs, Playback, Step};
use hwml_sim::{HeldInputs, Interpreter};

use super::args::RunArgs;
use super::input_file::InputFile;
use super::missing::Sources;
use super::progress::Progress;
use super::read_ahead::ReadAhead;
use crate::console::Console;
use crate::interrupt;

pub struct Feed<'a> {
    inputs: &'a Inputs,
    parts: &'a [InputPart],
    pub held: HeldInputs,
    /// The input file's name, for messages.
    name: String,
    is_pipe: bool,
    rows: Rows,
    could_simulate: bool,
    /// The positions of the buffers that `--set` has pushed to.
    preloaded: Vec<usize>,
    /// Whether a tick goes on without a row that is late.
    may_hold: bool,
    /// How many ticks have done so.
    holds: u64,
}

/// Where the input file's rows come from.
enum Rows {
    None,
    Direct(Box<Playback<'static>>),
    /// In a live run, after tick 0.
    Ahead(Box<ReadAhead>),
}

/// The step of a tick that no row says anything about.
const PLAIN_STEP: Step = Step { dt: None, past_end: false };

impl<'a> Feed<'a> {
    pub fn new(
        args: &RunArgs,
        program: &Program,
        inputs: &'a Arc<Inputs>,
        parts: &'a [InputPart],
        interpreter: &mut Interpreter,
        progress: &Progress,
    ) -> Result<Self, Notice> {
        let held = HeldInputs::new(parts);
        let could_simulate =
            !program.settings.sim && program.scopes.iter().any(|scope| scope.is_sim);
        let mut feed = Self {
            inputs,
            parts,
            held,
            name: String::new(),
            is_pipe: false,
            rows: Rows::None,
            could_simulate,
            preloaded: Vec::new(),
            may_hold: args.live.device.is_some(),
            holds: 0,
        };
        for text in &args.set {
            let values = inputs.assignment(text).map_err(|notice| notice.about("--set"))?;
            feed.held.set_all(&values, interpreter);
            feed.preloaded
                .extend(values.iter().map(|&(at, _)| at).filter(|&at| parts[at].is_item()));
        }
        if let Some(path) = &args.input {
            let InputFile { name, is_pipe, bytes } = InputFile::open(path, progress)?;
            let playback = Playback::open(
                bytes,
                Arc::clone(inputs),
                program.settings.tick_rate,
                &args.read_options(is_pipe),
            );
            let playback = playback.map_err(|notice| notice.in_file(&name))?;
            (feed.name, feed.is_pipe, feed.rows) = (name, is_pipe, Rows::Direct(playback.into()));
        }
        Ok(feed)
    }

    /// Leaves the rest of the file to a thread of its own.
    pub fn start_reading_ahead(&mut self) {
        self.rows = match std::mem::replace(&mut self.rows, Rows::None) {
            Rows::Direct(playback) => {
                Rows::Ahead(ReadAhead::start(*playback, self.inputs, self.is_pipe).into())
            }
            rows => rows,
        };
    }

    /// Whether the next tick would have to go on without its row, if it came now.
    pub fn is_late(&mut self) -> bool {
        match &mut self.rows {
            Rows::Ahead(ahead) => self.may_hold && !ahead.is_ready(Duration::ZERO),
            Rows::None | Rows::Direct(_) => false,
        }
    }

    /// Applies the file's rows for the next tick.
    #[inline]
    pub fn advance(
        &mut self,
        interpreter: &mut Interpreter,
        console: &Console,
    ) -> Result<Step, Notice> {
        let Rows::Direct(playback) = &mut self.rows else {
            return self.take_batch(interpreter, console);
        };
        let step = playback.advance(|position, value| self.held.set(position, value, interpreter));
        if playback.has_warnings() {
            playback
                .warnings()
                .try_for_each(|warning| console.warn(warning.in_file(&self.name)))?;
        }
        step.map_err(|notice| notice.in_file(&self.name))
    }

    #[inline(never)]
    fn take_batch(
        &mut self,
        interpreter: &mut Interpreter,
        console: &Console,
    ) -> Result<Step, Notice> {
        let Rows::Ahead(ahead) = &mut self.rows else {
            return Ok(PLAIN_STEP);
        };
        // With no board to control, the run waits, so that pacing changes no number.
        while !self.may_hold && !ahead.is_ready(interrupt::PATIENCE) && !interrupt::was_caught() {}
        let Some(batch) = ahead.take() else {
            return self.hold(console).map(|()| PLAIN_STEP);
        };
        for (position, value) in &batch.values {
            self.held.set(*position, value, interpreter);
        }
        self.held.set_all(&batch.items, interpreter);
        for warning in batch.warnings {
            console.warn(warning.in_file(&self.name))?;
        }
        batch.step.map_err(|notice| notice.in_file(&self.name))
    }

    fn hold(&mut self, console: &Console) -> Result<(), Notice> {
        if interrupt::was_caught() {
            return Ok(());
        }
        self.holds += 1;
        if self.holds > 1 {
            return Ok(());
        }
        let message = "the next row has not come in time, so ticks go on with the last values";
        let help = "a board cannot wait for a row; `--deny slow-input` ends the run instead";
        console.warn(self.locate(Notice::warning(Warning::SlowInput, message).help(help)))
    }

    /// Keeps a file with times in step with a live run that has skipped ticks. `periods` is the
    /// coming tick's time, in periods.
    pub fn catch_up(
        &mut self,
        periods: f64,
        interpreter: &mut Interpreter,
        console: &Console,
    ) -> Result<(), Notice> {
        while let Rows::Ahead(ahead) = &mut self.rows
            && ahead.has_times
            && ahead.tick as f64 <= periods.round()
            && !ahead.is_past_end()
            && ahead.is_ready(Duration::ZERO)
        {
            self.take_batch(interpreter, console)?;
        }
        Ok(())
    }

    /// How many ticks went on without a row, because it was late.
    pub fn holds(&self) -> u64 {
        self.holds
    }

    /// The warning about the rows that no tick saw, if there were any.
    pub fn skipped_rows(&self) -> Option<Notice> {
        let skipped = match &self.rows {
            Rows::None => return None,
            Rows::Direct(playback) => playback.skipped(),
            Rows::Ahead(ahead) => ahead.skipped,
        };
        Some(skipped.warning()?.in_file(&self.name))
    }

    #[inline]
    pub fn has_steps(&self) -> bool {
        match &self.rows {
            Rows::None => false,
            Rows::Direct(playback) => playback.has_steps(),
            Rows::Ahead(ahead) => ahead.has_steps,
        }
    }

    /// Whether the program at the other end of a pipe may be waiting for the rows so far.
    pub fn may_wait(&self) -> bool {
        self.is_pipe && matches!(&self.rows, Rows::Direct(playback) if playback.may_wait())
    }

    /// Points `notice` at the row that was applied last, if there is one.
    pub fn locate(&self, mut notice: Notice) -> Notice {
        let line = match &self.rows {
            Rows::None => None,
            Rows::Direct(playback) => playback.line(),
            Rows::Ahead(ahead) => ahead.line,
        };
        let Some(line) = line else {
            return notice;
        };
        notice.place.column = None;
        notice.in_file(&self.name).on_line(line)
    }

    /// Fails unless each input has a value, or a device or socket that will give it one.
    pub fn require_all(&self, args: &RunArgs) -> Result<(), Notice> {
        let census = match &self.rows {
            Rows::Direct(playback) => Some(playback.census()),
            Rows::None | Rows::Ahead(_) => None,
        };
        // A recording has the items of `--set` in it, so its replay would push them twice.
        if let Some(&at) =
            self.preloaded.iter().find(|&&at| census.is_some_and(|census| census.feeds(at)))
        {
            let message =
                format!("`--set` and a column both push to `{}`", self.inputs.fields()[at].path);
            let help = "leave out `--set`; a recording already has the items that it pushed";
            return Err(Notice::bad_input(message).help(help).in_file(&self.name));
        }
        let sources = Sources { live: &args.live, census, could_simulate: self.could_simulate };
        let checked = sources.require_all(self.held.missing(), self.inputs, self.parts);
        checked.map_err(|notice| self.locate(notice))
    }
}

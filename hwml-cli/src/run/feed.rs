//! Gives a run its inputs from defaults, `--set` and the input file, and reports missing ones.

use std::sync::Arc;

use hwml_compiler::program::Program;
use hwml_compiler::syntax::Source;
use hwml_sim::notice::{Notice, listed};
use hwml_sim::ports::InputPart;
use hwml_sim::trace::{Inputs, Playback, Step};
use hwml_sim::{HeldInputs, Interpreter};

use super::args::RunArgs;
use super::input_file::InputFile;
use super::progress::Progress;
use crate::console::Console;

pub struct Feed<'a> {
    inputs: &'a Inputs,
    parts: &'a [InputPart],
    pub held: HeldInputs,
    file: Option<File<'a>>,
    could_simulate: bool,
}

struct File<'a> {
    name: String,
    is_pipe: bool,
    playback: Playback<'a>,
}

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
        let mut feed = Self { inputs, parts, held, file: None, could_simulate };
        for text in &args.set {
            let values = inputs.assignment(text).map_err(|notice| notice.about("--set"))?;
            feed.held.set_all(&values, interpreter);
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
            feed.file = Some(File { name, is_pipe, playback });
        }
        Ok(feed)
    }

    /// Applies the file's rows for the next tick.
    #[inline]
    pub fn advance(
        &mut self,
        interpreter: &mut Interpreter,
        console: &Console,
    ) -> Result<Step, Notice> {
        let Some(File { name, playback, .. }) = &mut self.file else {
            return Ok(Step { dt: None, past_end: false });
        };
        let step = playback.advance(|position, value| self.held.set(position, value, interpreter));
        for warning in playback.warnings() {
            console.warn(warning.in_file(name))?;
        }
        step.map_err(|notice| notice.in_file(name))
    }

    /// The warning about the rows that no tick saw, if there were any.
    pub fn skipped_rows(&self) -> Option<Notice> {
        let file = self.file.as_ref()?;
        Some(file.playback.skipped().warning()?.in_file(&file.name))
    }

    pub fn has_steps(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.playback.has_steps())
    }

    /// Whether the program at the other end of a pipe may be waiting for the rows so far.
    pub fn may_wait(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.is_pipe && file.playback.may_wait())
    }

    /// Points `notice` at the row that was applied last, if there is one.
    pub fn locate(&self, mut notice: Notice) -> Notice {
        let Some((name, line)) =
            self.file.as_ref().and_then(|file| Some((&file.name, file.playback.line()?)))
        else {
            return notice;
        };
        notice.place.column = None;
        notice.in_file(name).on_line(line)
    }

    /// Fails unless each input has a value, or a device or socket that will give it one.
    pub fn require_all(&self, args: &RunArgs) -> Result<(), Notice> {
        let source = |position: usize| self.parts[position].source;
        let will_come = |position| match source(position) {
            Some(Source::Hardware) => args.live.device.is_some(),
            Some(Source::Network) => args.live.udp_in.is_some(),
            _ => false,
        };
        let missing: Vec<_> =
            self.held.missing().filter(|&position| !will_come(position)).collect();
        let path = |position: &usize| self.inputs.fields()[*position].path.as_str();
        let Some(first) = missing.first().map(path) else {
            return Ok(());
        };
        let any = |wanted| missing.iter().any(|&position| source(position) == Some(wanted));
        let set = format!("a constant (`--set {first}=VALUE`)");
        let ways = [
            Some(if self.file.is_some() {
                "a column with a value in the first row"
            } else {
                "a trace (`--input FILE`)"
            }),
            any(Source::Hardware).then_some("a board (`--device PORT`)"),
            any(Source::Hardware).then_some(if self.could_simulate {
                "the model's simulation (`--sim`)"
            } else {
                "a simulation (`_config.simBindings` and `--sim`)"
            }),
            any(Source::Network).then_some("datagrams (`--udp-in PORT`)"),
            Some(&set),
        ];
        let ways: Vec<_> = ways.into_iter().flatten().collect();
        let (noun, verb) = if missing.len() == 1 { ("input", "has") } else { ("inputs", "have") };
        let notice = Notice::bad_input(format!(
            "the {noun} {} {verb} no value",
            listed(missing.iter().map(path))
        ));
        let mut help =
            format!("a value can come from {}, or a default in the model", ways.join(", "));
        if let Some(census) = self.file.as_ref().map(|file| file.playback.census())
            && let Some(unfed) = missing.iter().find(|&&position| !census.feeds(position))
        {
            help = format!("{}; or else {help}", census.mapping_advice(path(unfed)));
        }
        Err(self.locate(notice.help(help)))
    }
}

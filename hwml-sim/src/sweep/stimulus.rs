//! What all runs of a test share: its length, and its trace.

use std::sync::Arc;

use hwml_compiler::program::Program;
use hwml_compiler::source::Sources;
use hwml_compiler::syntax::TestDecl;
use hwml_rt::Text;

use crate::notice::{Notice, Warning, listed};
use crate::ports::Sink;
use crate::project::Project;
use crate::trace::{Playback, ReadOptions};
use crate::value::{Field, Kind, Value};
use crate::word::{value_of, word_of};
use crate::{Interpreter, Timeline, ports};

/// A test's length, and its trace in memory. The file is read once, however many runs there are.
pub struct Stimulus {
    /// How many ticks a run has.
    pub ticks: u64,
    /// What was wrong with the trace, though it could be read.
    pub warnings: Vec<Notice>,
    /// The inputs that it was read for.
    pub fields: Vec<Field>,
    /// For each tick up to the trace's end: where its changes end, and its measured step.
    rows: Vec<(usize, Option<f64>)>,
    /// Each new value: its input's position, and its word.
    changes: Vec<(usize, u64)>,
    texts: Vec<Text>,
}

impl Stimulus {
    /// Reads the trace of the test that `program` was compiled for.
    pub fn read(
        project: &Project,
        program: &Arc<Program>,
        sources: &Sources,
        test: &TestDecl,
    ) -> Result<Self, Notice> {
        let (inputs, parts) = ports::inputs(program);
        let hertz = program.settings.tick_rate;
        let mut stimulus = Self {
            ticks: test.length(hertz).unwrap_or(0),
            warnings: Vec::new(),
            fields: inputs.fields().to_vec(),
            rows: Vec::new(),
            changes: Vec::new(),
            texts: Vec::new(),
        };
        if let Some(name) = &test.input {
            let bytes = project.trace(&sources.root.join(&*name.text)).map_err(|error| {
                let notice = Notice::bad_input(format!("cannot read `{}`: {error}", name.text));
                notice.help("the path starts at the entry file's folder").at(name.span, sources)
            })?;
            let played = Playback::open(bytes, inputs, hertz, &ReadOptions::default()).and_then(
                |mut playback| {
                    stimulus.play(&mut playback, program, test)?;
                    stimulus.note_ignored(&playback, program);
                    Ok(())
                },
            );
            played.map_err(|notice| notice.in_file(&name.text))?;
            stimulus.warnings =
                stimulus.warnings.drain(..).map(|warning| warning.in_file(&name.text)).collect();
        }
        let mut is_missing = Vec::from_iter(
            parts.iter().map(|part| part.is_needed && part.default.is_none() && !part.is_item()),
        );
        stimulus.apply(0, |position, _| is_missing[position] = false);
        let missing = stimulus.fields.iter().zip(is_missing).filter(|(_, is_missing)| *is_missing);
        let missing = Vec::from_iter(missing.map(|(field, _)| &*field.path));
        if !missing.is_empty() {
            let message =
                format!("the test `{}` gives {} no value", test.name.text, listed(missing));
            let help = "give each input one in `set`, in the first row of `input`, or as a default in the model";
            return Err(Notice::bad_input(message).help(help).at(test.name.span, sources));
        }
        Ok(stimulus)
    }

    /// Takes in the rows, and finds the length as `hwml run` does.
    fn play(
        &mut self,
        playback: &mut Playback<'_>,
        program: &Arc<Program>,
        test: &TestDecl,
    ) -> Result<(), Notice> {
        let checker = Interpreter::of_nodes(Arc::clone(program), &[]);
        let mut timeline = Timeline::new(program.settings.tick_rate, test.duration);
        let mut is_length_known = false;
        while test.ticks != Some(timeline.tick()) {
            let start = self.changes.len();
            let step = playback.advance(|position, value| {
                let word = word_of(value, program.profile, |text| {
                    self.texts.push(*text);
                    self.texts.len() as u64 - 1
                });
                self.changes.push((position, word));
            })?;
            self.warnings.extend(playback.warnings());
            let at_row = |notice: Notice| playback.line().into_iter().fold(notice, Notice::on_line);
            if step.dt.is_some_and(|dt| !checker.accepts_step(dt)) {
                return Err(at_row(Notice::bad_input("`dt` must be finite, and zero or above")));
            }
            if timeline.is_over(step.dt) || (step.past_end && self.ticks == 0) {
                self.changes.truncate(start);
                break;
            } else if !step.past_end {
                self.rows.push((self.changes.len(), step.dt));
            } else if step.dt.is_none() || test.duration.is_none() {
                // The length that was found without the trace holds.
                is_length_known = true;
                break;
            } else if test.ticks.is_none() {
                timeline.require_progress(step.dt).map_err(at_row)?;
            }
            timeline.advance(step.dt);
        }
        self.warnings.extend(playback.skipped().warning());
        if !is_length_known {
            self.ticks = timeline.tick();
        }
        if self.rows.is_empty() { Err(Notice::bad_input("the trace has no rows")) } else { Ok(()) }
    }

    /// Warns of each column for an input that the test gives a value itself.
    fn note_ignored(&mut self, playback: &Playback<'_>, program: &Program) {
        let Some(test) = &program.scenario else { return };
        let scalars = ports::external(program).flat_map(|input| {
            program.signals[input.signal]
                .ty
                .parts()
                .into_iter()
                .map(|part| (input.signal, part.suffix))
        });
        let is_given = |(signal, suffix): &(_, String)| {
            let is_inside = |part: &str| {
                suffix
                    .strip_prefix(part)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
            };
            test.changed.iter().any(|(changed, part)| changed == signal && is_inside(part))
        };
        for (position, _) in scalars.enumerate().filter(|(_, scalar)| is_given(scalar)) {
            if playback.census().feeds(position) {
                let message = format!(
                    "the test `{}` gives `{}` its value, so that column is ignored",
                    test.decl.name.text, self.fields[position].path
                );
                self.warnings.push(Notice::warning(Warning::UnknownColumn, message));
            }
        }
    }

    /// Gives the new values of `tick` to `set`, each with its input's position. Returns the tick's
    /// measured step.
    #[inline]
    pub fn apply(&self, tick: u64, mut set: impl FnMut(usize, &Value)) -> Option<f64> {
        let tick = usize::try_from(tick).unwrap_or(usize::MAX);
        let Some(&(end, step)) = self.rows.get(tick) else { return self.rows.last()?.1 };
        let start = tick.checked_sub(1).map_or(0, |before| self.rows[before].0);
        for &(position, word) in &self.changes[start..end] {
            set(position, &value_of(word, self.fields[position].kind, &self.texts));
        }
        step
    }

    /// The trace as `hwml_rt::harness::Variant` takes it. Its strings are added to those of `program`.
    pub fn encode(&self, program: &mut Program) -> Result<Vec<u8>, Notice> {
        let (parts, mut words, mut start) = (ports::inputs(program).1, Vec::new(), 0);
        let first_text = program.texts.len() as u64;
        program.texts.extend(&self.texts);
        for &(end, step) in &self.rows {
            words.extend([step.unwrap_or(f64::NAN).to_bits(), (end - start) as u64]);
            for &(position, word) in &self.changes[std::mem::replace(&mut start, end)..end] {
                let Field { path, kind, .. } = &self.fields[position];
                let Sink::Slot(slot) = parts[position].sink else {
                    let notice =
                        Notice::bad_input(format!("its trace pushes to the buffer `{path}`"));
                    return Err(notice.help("only `hwml test` can run that"));
                };
                words.extend([
                    slot as u64,
                    if *kind == Kind::Text { first_text + word } else { word },
                ]);
            }
        }
        Ok(words.into_iter().flat_map(u64::to_le_bytes).collect())
    }

    /// Whether any tick has a measured step.
    pub fn has_steps(&self) -> bool {
        self.rows.iter().any(|(_, step)| step.is_some())
    }

    /// Whether it only sets numbers and `bool`s, of the first `held` inputs. Lanes take no strings,
    /// and no items for a buffer.
    pub(super) fn is_plain(&self, held: usize) -> bool {
        self.changes
            .iter()
            .all(|&(position, _)| position < held && self.fields[position].kind != Kind::Text)
    }
}

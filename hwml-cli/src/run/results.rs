//! Sends each tick's results to the rows, the recording, the pictures and the dashboard.

use std::io::{self, IsTerminal};

use hwml_compiler::program::Program;
use hwml_sim::notice::Notice;
use hwml_sim::ports::{Column, InputPart};
use hwml_sim::trace::{Format, Inputs, Writer};
use hwml_sim::{Gauges, HeldInputs, Interpreter, Value};

use super::args::RunArgs;
use super::pictures::Pictures;
use super::trace::Trace;
use crate::console::{Console, is_screen};
use crate::live::{self, Dashboard};
use crate::moment::Moment;
use crate::output::{Output, is_standard};

fn has_dashboard(args: &RunArgs) -> bool {
    args.is_live() && is_screen(&io::stdout()) && (args.format.is_none() || args.output.is_some())
}

/// Whether rows are written at all. Without `--output` they go to standard output, unless the
/// dashboard or another file uses that, or they would flood the terminal of a run that draws
/// pictures.
fn prints_rows(args: &RunArgs) -> bool {
    let is_taken = args.files().any(|(_, path)| is_standard(path));
    let has_pictures = args.report.is_some() || args.plot.is_some();
    let would_flood = has_pictures && args.format.is_none() && io::stdout().is_terminal();
    args.output.is_some()
        || !(has_dashboard(args) || is_taken || would_flood || args.is_for_pictures)
}

pub fn rows_go_to_terminal(args: &RunArgs) -> bool {
    args.output.is_none() && prints_rows(args) && io::stdout().is_terminal()
}

pub struct Results<'a> {
    program: &'a Program,
    gauges: Gauges,
    rows: Option<Trace>,
    recording: Option<Trace>,
    pictures: Option<Pictures>,
    dashboard: Option<Dashboard>,
    /// Whether the run stops once the pipe that it writes to is closed.
    needs_reader: bool,
}

impl<'a> Results<'a> {
    pub fn new(
        args: &RunArgs,
        program: &'a Program,
        columns: Vec<Column>,
        inputs: &Inputs,
        parts: &[InputPart],
        interpreter: &Interpreter,
    ) -> Result<Self, Notice> {
        let gauges = Gauges::new(columns, interpreter);
        let format = args.format.or(args.output.as_deref().map(Format::of)).unwrap_or(Format::Csv);
        let writer = Writer::of_fields(format, &["tick", "time"], gauges.fields());
        let rows = prints_rows(args)
            .then(|| Trace::new(args.output.as_deref(), writer, args))
            .transpose()?;
        let recording = args.record.as_deref().map(|path| {
            let writer = Writer::of_fields(
                Format::of(path),
                &["tick", "time", "dt"],
                inputs.fields().iter(),
            );
            Trace::new(Some(path), writer.for_replay(), args)
        });
        let fills_a_file =
            args.files().any(|(flag, path)| flag != "--output" && !is_standard(path));
        Ok(Self {
            program,
            recording: recording.transpose()?,
            pictures: Pictures::new(args, program, gauges.columns())?,
            dashboard: has_dashboard(args).then(|| {
                let fields = gauges.fields().cloned().collect();
                Dashboard::new(
                    args.model.title(Some(program)),
                    live::hint(args.reads_keyboard(), inputs, parts),
                    fields,
                )
            }),
            needs_reader: args.is_live() || !fills_a_file,
            gauges,
            rows,
        })
    }

    /// Saves the inputs of a tick, whether it will fault or not.
    #[inline]
    pub fn record(&mut self, moment: Moment, held: &HeldInputs) -> Result<(), Notice> {
        let Some(recording) = &mut self.recording else {
            return Ok(());
        };
        let dt = moment.dt.map(Value::Double);
        let values = [&dt].into_iter().chain(held.values()).map(Option::as_ref);
        recording.row(&moment.cells(), values, held.pushed())
    }

    /// Takes the results of a tick that did not fault.
    #[inline]
    pub fn row(
        &mut self,
        moment: Moment,
        interpreter: &Interpreter,
        is_outside: bool,
    ) -> Result<(), Notice> {
        let values = self.gauges.read(interpreter);
        if let Some(pictures) = &mut self.pictures {
            pictures.history.push(moment.time, Some(values), is_outside);
        }
        if let Some(dashboard) = &self.dashboard {
            dashboard.show(moment, values);
        }
        self.rows
            .as_mut()
            .map_or(Ok(()), |rows| rows.row(&moment.cells(), values.iter().map(Some), &[]))
    }

    /// Takes note of a tick that faulted.
    pub fn fault(&mut self, moment: Moment, notice: &Notice) {
        if let Some(pictures) = &mut self.pictures {
            pictures.history.push(moment.time, None, false);
        }
        self.event(moment, notice);
    }

    pub fn event(&mut self, moment: Moment, notice: &Notice) {
        if let Some(pictures) = &mut self.pictures {
            pictures.events.push(moment.time, notice);
        }
    }

    /// Records an error that ended the run between two ticks.
    pub fn failure(&mut self, notice: &Notice) {
        if let Some(Pictures { history, events, .. }) = &mut self.pictures {
            events.push(history.span()[1], notice);
        }
    }

    /// Whether the run should stop because its reader has closed the pipe.
    #[inline]
    pub fn is_unwanted(&self) -> bool {
        self.needs_reader
            && self.rows.iter().chain(&self.recording).any(|trace| trace.output.is_closed())
    }

    /// Does `action` to both traces, even if it fails on the first.
    fn each_trace(
        &mut self,
        mut action: impl FnMut(&mut Trace) -> Result<(), Notice>,
    ) -> Result<(), Notice> {
        let [recording, rows] = [&mut self.recording, &mut self.rows]
            .map(|trace| trace.as_mut().map_or(Ok(()), &mut action));
        recording.and(rows)
    }

    pub fn flush(&mut self) -> Result<(), Notice> {
        self.each_trace(Trace::flush)
    }

    /// Passes on a live tick's rows, and checks that their readers keep up.
    pub fn publish(&mut self, moment: Moment, console: &Console) -> Result<(), Notice> {
        self.each_trace(|trace| trace.flush().and_then(|()| trace.check_pace(moment, console)))
    }

    /// Closes the dashboard and passes on the last rows. If the run `has_failed`, they get a moment
    /// to appear before its error does.
    pub fn close(&mut self, has_failed: bool) -> Result<(), Notice> {
        self.dashboard = None;
        let flushed = self.flush();
        self.rows.iter().filter(|_| has_failed).for_each(Trace::settle);
        flushed
    }

    /// Waits until a live run's queued rows are written.
    pub fn drain(&mut self, console: &Console) -> Result<(), Notice> {
        self.each_trace(|trace| trace.drain(console))
    }

    /// Finishes every file. After a failure, existing files stay and the new ones are kept beside
    /// them.
    pub fn finish(self, succeeded: bool, console: &Console) -> Result<(), Notice> {
        let traces = self.rows.into_iter().chain(self.recording).map(|trace| Ok(trace.output));
        let pictures = self.pictures.into_iter().flat_map(|pictures| pictures.draw(self.program));
        let mut finished = Ok(());
        for output in traces.chain(pictures) {
            match output {
                Ok(output) if !succeeded => output.keep_partial(console),
                output => finished = finished.and(output.and_then(Output::finish)),
            }
        }
        finished
    }
}

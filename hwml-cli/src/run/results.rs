//! What a run leaves behind: its rows, its recording, and what the terminal shows meanwhile.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::{Moment, RunArgs};
use crate::console::{Console, is_screen};
use crate::live::{self, Dashboard};
use crate::machine::Machine;
use crate::notice::Notice;
use crate::output::Output;
use crate::ports::{Column, Gauges, InputPart};
use crate::trace::{Format, Inputs, Writer};
use crate::value::Value;

/// A trace on its way to an output, in whole rows.
struct Trace {
    writer: Writer,
    waiting: Vec<u8>,
    output: Output,
}

impl Trace {
    fn new(path: Option<&Path>, writer: Writer) -> Result<Self, Notice> {
        Ok(Self {
            waiting: writer.header().to_vec(),
            writer,
            output: Output::create(path)?,
        })
    }

    #[inline]
    fn row<'a>(
        &mut self,
        moment: &'a [Value; 2],
        rest: impl Iterator<Item = Option<&'a Value>>,
    ) -> Result<(), Notice> {
        self.writer
            .row(moment.iter().map(Some).chain(rest), &mut self.waiting);
        if self.waiting.len() < 1 << 16 {
            Ok(())
        } else {
            self.flush()
        }
    }

    fn flush(&mut self) -> Result<(), Notice> {
        let written = self.output.write(&self.waiting);
        self.waiting.clear();
        written
    }
}

impl Moment {
    fn cells(self) -> [Value; 2] {
        [Value::Int(self.tick as i64), Value::Double(self.time)]
    }
}

fn has_dashboard(args: &RunArgs) -> bool {
    args.is_live() && is_screen(&io::stdout()) && (args.format.is_none() || args.output.is_some())
}

fn prints_rows(args: &RunArgs) -> bool {
    let is_recorded_there = args
        .record
        .as_ref()
        .is_some_and(|path| path.as_os_str() == "-");
    args.output.is_some() || !(has_dashboard(args) || is_recorded_there)
}

pub fn rows_go_to_terminal(args: &RunArgs) -> bool {
    args.output.is_none() && prints_rows(args) && io::stdout().is_terminal()
}

pub struct Results {
    gauges: Gauges,
    rows: Option<Trace>,
    recording: Option<Trace>,
    dashboard: Option<Dashboard>,
    /// Whether the run ends when nobody reads its rows.
    needs_reader: bool,
}

impl Results {
    pub fn new(
        args: &RunArgs,
        columns: Vec<Column>,
        inputs: &Inputs,
        parts: &[InputPart],
        machine: &Machine,
    ) -> Result<Self, Notice> {
        let gauges = Gauges::new(columns, machine);
        let format = args
            .format
            .or(args.output.as_deref().map(Format::of))
            .unwrap_or(Format::Csv);
        let writer = Writer::new(format, ["tick", "time"].into_iter().chain(gauges.paths()));
        let rows = prints_rows(args)
            .then(|| Trace::new(args.output.as_deref(), writer))
            .transpose()?;
        let recording = args.record.as_deref().map(|path| {
            let paths = inputs.fields().iter().map(|field| field.path.as_str());
            let writer = Writer::new(
                Format::of(path),
                ["tick", "time", "dt"].into_iter().chain(paths),
            );
            Trace::new(Some(path), writer.for_replay())
        });
        let fills_a_file = args
            .files()
            .any(|(flag, path)| flag != "--output" && path.as_os_str() != "-");
        Ok(Self {
            recording: recording.transpose()?,
            dashboard: has_dashboard(args).then(|| {
                let fields = gauges
                    .columns()
                    .iter()
                    .map(|column| column.field.clone())
                    .collect();
                Dashboard::new(
                    args.model.path.display().to_string(),
                    live::hint(args, inputs, parts),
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
    pub fn record(&mut self, moment: Moment, held: &[Option<Value>]) -> Result<(), Notice> {
        let Some(recording) = &mut self.recording else {
            return Ok(());
        };
        let dt = moment.dt.map(Value::Double);
        recording.row(
            &moment.cells(),
            [&dt].into_iter().chain(held).map(Option::as_ref),
        )
    }

    /// Takes the results of a tick that did not fault.
    #[inline]
    pub fn row(&mut self, moment: Moment, machine: &Machine) -> Result<(), Notice> {
        let values = self.gauges.read(machine);
        if let Some(dashboard) = &self.dashboard {
            dashboard.show(moment, values);
        }
        self.rows.as_mut().map_or(Ok(()), |rows| {
            rows.row(&moment.cells(), values.iter().map(Some))
        })
    }

    /// Whether the pipe that the run is for has been closed.
    #[inline]
    pub fn is_unwanted(&self) -> bool {
        self.needs_reader
            && self
                .rows
                .iter()
                .chain(&self.recording)
                .any(|trace| trace.output.is_closed())
    }

    pub fn flush(&mut self) -> Result<(), Notice> {
        let [recording, rows] = [&mut self.recording, &mut self.rows]
            .map(|trace| trace.as_mut().map_or(Ok(()), Trace::flush));
        recording.and(rows)
    }

    /// Writes the last rows, and gives the terminal back.
    pub fn close(&mut self) -> Result<(), Notice> {
        self.dashboard = None;
        self.flush()
    }

    /// Puts the files in their places, or after a failure beside any that were there.
    pub fn finish(self, succeeded: bool, console: &Console) -> Result<(), Notice> {
        let outputs = self
            .rows
            .into_iter()
            .chain(self.recording)
            .map(|trace| trace.output);
        let mut finished = Ok(());
        for output in outputs {
            if succeeded {
                finished = finished.and(output.finish());
            } else if let Some(note) = output.keep_partial() {
                console.note(&note);
            }
        }
        finished
    }
}

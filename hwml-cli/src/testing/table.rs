//! `--format`: a row for each run. All tests share one header, and leave empty what they lack.

use std::io::{self, IsTerminal};
use std::path::Path;

use hwml_sim::notice::Notice;
use hwml_sim::sweep::{Rows, Sweep};
use hwml_sim::trace::{Format, Writer};
use hwml_sim::{Field, Value};

use crate::console::Console;
use crate::output::Output;

pub struct Table {
    output: Output,
    format: Format,
    fills_terminal: bool,
    /// What any test varies, and then what any measures.
    columns: Vec<Field>,
    buffer: Vec<u8>,
}

impl Table {
    pub fn new(path: Option<&Path>, format: Format, sweeps: &[Sweep]) -> Result<Self, Notice> {
        let varied = sweeps.iter().flat_map(|sweep| &sweep.fields()[..sweep.varied_count()]);
        let mut seen = std::collections::HashSet::new();
        let all = varied.chain(sweeps.iter().flat_map(Sweep::fields));
        let mut table = Self {
            output: Output::create(path)?,
            format,
            fills_terminal: path.is_none() && io::stdout().is_terminal(),
            columns: all.filter(|field| seen.insert(&field.path)).cloned().collect(),
            buffer: Vec::new(),
        };
        let names = table.columns.iter().map(|field| &*field.path);
        let header =
            Writer::new(format, ["test", "run"].into_iter().chain(names).chain(["passed"]));
        table.output.write(header.header())?;
        Ok(table)
    }

    pub fn add(&mut self, sweep: &Sweep, rows: &Rows) -> Result<(), Notice> {
        let own = sweep.fields();
        let places = self
            .columns
            .iter()
            .map(|column| own.iter().position(|field| field.path == column.path));
        let places = Vec::from_iter(places);
        let fields = places
            .iter()
            .zip(&self.columns)
            .map(|(place, column)| place.map_or(column, |at| &own[at]));
        let [name, run, passed] = sweep.own_columns();
        let writer = Writer::of_fields(
            self.format,
            &[],
            [&name, &run].into_iter().chain(fields).chain([&passed]),
        );
        self.buffer.clear();
        for row in rows.iter() {
            let (leading, passed) =
                ([Value::Int(0), Value::Int(row.run as i64)], Value::Bool(row.causes.is_empty()));
            let cells = places.iter().map(|&place| row.cells[place?].as_ref());
            writer.row(
                leading.iter().map(Some).chain(cells).chain([Some(&passed)]),
                &mut self.buffer,
            );
        }
        self.output.write(&self.buffer)
    }

    pub fn fills_terminal(&self) -> bool {
        self.fills_terminal
    }

    /// Whether the reader has closed the pipe.
    pub fn is_closed(&self) -> bool {
        self.output.is_closed()
    }

    /// The rows of tests that were stopped are kept, but replace no earlier file.
    pub fn finish(self, is_complete: bool, console: &Console) -> Result<(), Notice> {
        if is_complete {
            return self.output.finish();
        }
        self.output.keep_partial(console);
        Ok(())
    }
}

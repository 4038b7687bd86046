//! A trace that is in memory already, as an array for each column. Its names, units and timing
//! follow the rules of a file.

use std::cell::LazyCell;
use std::sync::Arc;

use super::binding::{Binding, Inputs, Target};
use super::playback::{Step, tick_of};
use super::row::Row;
use super::stamp::Stamp;
use super::timing::taken_as_step;
use crate::notice::{Notice, Topic, Warning, quoted};
use crate::value::{Kind, Value};

/// The values of one column.
#[derive(Clone, Copy, Debug)]
pub enum Cells<'a> {
    /// Numbers.
    Floats(&'a [f64]),
    /// Whole numbers.
    Ints(&'a [i64]),
    /// `bool`s.
    Bools(&'a [bool]),
    /// Strings, or the names of an enum's values.
    Words(&'a [String]),
}

impl Cells<'_> {
    fn len(self) -> usize {
        match self {
            Self::Floats(cells) => cells.len(),
            Self::Ints(cells) => cells.len(),
            Self::Bools(cells) => cells.len(),
            Self::Words(cells) => cells.len(),
        }
    }

    /// A cell as a file would have it.
    fn text(self, row: usize) -> String {
        match self {
            Self::Floats(cells) => format!("{:?}", cells[row]),
            Self::Ints(cells) => cells[row].to_string(),
            Self::Bools(cells) => u8::from(cells[row]).to_string(),
            Self::Words(cells) => cells[row].clone(),
        }
    }
}

struct Column<'a> {
    name: &'a str,
    binding: Binding,
    cells: Cells<'a>,
}

impl Column<'_> {
    /// The value at `row` if it plainly fits. Any other is read as its text, which finds the error.
    #[inline]
    fn plain(&self, row: usize) -> Option<Value> {
        /// Every profile holds this much.
        const SMALL: f64 = 32_767.0;
        let Binding { kind, conversion, .. } = self.binding;
        let number = match (self.cells, kind) {
            (Cells::Floats(cells), _) => cells[row],
            (Cells::Ints(cells), Kind::I64) if conversion.is_none() => {
                return Some(Value::Int(cells[row]));
            }
            (Cells::Ints(cells), _) => cells[row] as f64,
            (Cells::Bools(cells), _) => cells[row].into(),
            (Cells::Words(_), _) => return None,
        };
        let number = conversion.map_or(number, |conversion| conversion.apply(number));
        match kind {
            Kind::F64 => Some(Value::Double(number)),
            Kind::F32 if (number as f32).is_finite() => Some(Value::Single(number as f32)),
            Kind::I16F16 | Kind::I32F32 if number.abs() <= SMALL => Some(Value::Double(number)),
            Kind::I64 | Kind::I32 if f64::from(number as i32) == number => {
                Some(Value::Int(number as i64))
            }
            Kind::Bool if number == 0.0 || number == 1.0 => Some(Value::Bool(number == 1.0)),
            _ => None,
        }
    }

    /// The seconds at `row` of a column of times or of steps.
    fn seconds(&self, row: usize) -> Result<f64, Notice> {
        match self.plain(row) {
            Some(Value::Double(number)) if number.is_finite() => {
                Ok(number * self.binding.unit_seconds.unwrap_or(1.0))
            }
            _ => Err(self.not_a_time(row)),
        }
    }

    /// The time at `row`, read exactly from its shortest text.
    fn stamp(&self, row: usize) -> Result<Stamp, Notice> {
        let (text, mut read) = (self.cells.text(row), Row::default());
        self.binding.read(&text, &text, &mut read).map_err(|notice| {
            self.at(row, notice.help("put the unit in the column's name, as in `time [ms]`"))
        })?;
        read.time.ok_or_else(|| self.not_a_time(row))
    }

    fn not_a_time(&self, row: usize) -> Notice {
        self.at(row, Notice::bad_input(format!("{} is not a time", quoted(&self.cells.text(row)))))
    }

    fn at(&self, row: usize, notice: Notice) -> Notice {
        notice.about(format!("{}, row {row}", quoted(self.name)))
    }
}

/// Hands the rows of some columns to the ticks that they belong to.
pub struct Columns<'a> {
    /// About the columns that are ignored.
    pub warnings: Vec<Notice>,
    inputs: Arc<Inputs>,
    columns: Vec<Column<'a>>,
    steps: Option<Column<'a>>,
    /// The tick of each row, if the rows have times.
    due: Option<Vec<u64>>,
    rows: usize,
    next: usize,
    tick: u64,
    scratch: Row,
}

impl<'a> Columns<'a> {
    /// Finds the input of each of the `named` columns, for a model of `hertz` ticks a second.
    pub fn new(
        inputs: Arc<Inputs>,
        named: &[(&'a str, Cells<'a>)],
        hertz: f64,
    ) -> Result<Self, Notice> {
        let rows = named.first().map_or(0, |(_, cells)| cells.len());
        let (mut found, mut warnings) = (Vec::new(), Vec::new());
        let mut headings = named.iter().filter_map(|(name, _)| inputs.heading(name));
        let has_time = headings.any(|heading| heading.target == Target::Time);
        for &(name, cells) in named {
            if cells.len() != rows {
                let [first, other] = [named[0].0, name].map(quoted);
                return Err(Notice::bad_input(format!(
                    "{first} has {rows} rows, but {other} has {}",
                    cells.len()
                )));
            }
            let heading = match inputs.heading(name) {
                Some(step) if step.is_doubtful_step() && has_time => inputs.input_heading(name),
                heading => heading,
            };
            match heading {
                Some(heading) => found.push((heading, name, cells)),
                None => warnings.push(Notice {
                    topic: Topic::Warning(Warning::UnknownColumn),
                    ..inputs.no_such_input(name)
                }),
            }
        }
        found.sort_by_key(|(heading, ..)| heading.fit);
        let (mut columns, mut steps, mut times) = (Vec::new(), None, None);
        for (position, &(heading, name, cells)) in found.iter().enumerate() {
            if let Some((first, other, _)) =
                found[..position].iter().find(|(first, ..)| first.target == heading.target)
            {
                let message = format!(
                    "{} and {} both name {}",
                    quoted(other),
                    quoted(name),
                    quoted(inputs.path(heading.target))
                );
                if first.fit == heading.fit {
                    return Err(Notice::bad_input(message).help("remove one of them"));
                }
                warnings.push(Notice::warning(
                    Warning::UnknownColumn,
                    message + ", so the second is ignored",
                ));
                continue;
            }
            let binding = inputs
                .bind(heading.target, heading.unit)
                .map_err(|notice| notice.about(quoted(name)))?;
            if heading.is_doubtful_step() && heading.unit.is_none() {
                let help = "if it is the step, call it `dt`; if not, leave it out";
                warnings.push(taken_as_step(name).help(help));
            }
            let column = Column { name, binding, cells };
            match heading.target {
                Target::Input(_) => columns.push(column),
                Target::Dt => steps = Some(column),
                Target::Time => times = Some(column),
                Target::Array { .. } | Target::Day | Target::Tick => {}
            }
        }
        let due =
            times.filter(|_| steps.is_none()).map(|times| ticks_of(&times, hertz)).transpose()?;
        let skipped =
            due.iter().flat_map(|due| due.windows(2)).filter(|pair| pair[0] == pair[1]).count();
        // A buffer gets the items of all of a tick's rows.
        let is_held = |column: &Column<'_>| matches!(column.binding.target, Target::Input(at) if at < inputs.held_count());
        if skipped > 0 && columns.iter().any(is_held) {
            let message = format!(
                "{skipped} of the rows are skipped: later rows replace them before a tick sees them"
            );
            let help = "raise `_config.tickRate`, or leave out `time` to make each row a tick";
            warnings.push(Notice::warning(Warning::SkippedRows, message).help(help));
        }
        Ok(Self {
            warnings,
            inputs,
            columns,
            steps,
            due,
            rows,
            next: 0,
            tick: 0,
            scratch: Row::default(),
        })
    }

    /// How many ticks it takes to apply every row.
    pub fn length(&self) -> u64 {
        self.due
            .as_ref()
            .and_then(|due| due.last())
            .map_or(self.rows as u64, |last| last.saturating_add(1))
    }

    /// Gives the next tick's new values to `set`, each with its input's position.
    #[inline]
    pub fn advance(&mut self, mut set: impl FnMut(usize, &Value)) -> Result<Step, Notice> {
        let past_end = self.next == self.rows;
        while self.next < self.rows
            && self.due.as_ref().map_or(self.next as u64, |due| due[self.next]) <= self.tick
        {
            for column in &self.columns {
                match (column.binding.target, column.plain(self.next)) {
                    (Target::Input(position), Some(value)) => set(position, &value),
                    _ => {
                        self.scratch.values.clear();
                        let read = self.inputs.read(
                            &column.binding,
                            &column.cells.text(self.next),
                            &mut self.scratch,
                        );
                        read.map_err(|notice| column.at(self.next, notice))?;
                        self.scratch
                            .values
                            .iter()
                            .for_each(|(position, value)| set(*position, value));
                    }
                }
            }
            self.next += 1;
        }
        self.tick += 1;
        let steps = self.steps.as_ref().zip(self.next.checked_sub(1));
        Ok(Step { dt: steps.map(|(steps, row)| steps.seconds(row)).transpose()?, past_end })
    }
}

fn ticks_of(times: &Column<'_>, hertz: f64) -> Result<Vec<u64>, Notice> {
    /// Up to so many periods, the rounding of an `f64` is well within the tolerance of a tick.
    const MOST_PERIODS: f64 = 1e8;
    let first_stamp = LazyCell::new(|| times.stamp(0));
    let tick = |row: usize| {
        let time = times.seconds(row)?;
        if time < times.seconds(row.saturating_sub(1))? {
            return Err(
                times.at(row, Notice::bad_input("the time falls").help("sort the rows by time"))
            );
        }
        let first = times.seconds(0)?;
        let since = if time.abs().max(first.abs()) * hertz.max(1.0) < MOST_PERIODS {
            time - first
        } else {
            times.stamp(row)?.seconds_since((*first_stamp).clone()?)
        };
        Ok(tick_of(since, hertz) as u64)
    };
    (0..times.cells.len()).map(tick).collect()
}

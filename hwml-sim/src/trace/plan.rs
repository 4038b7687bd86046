//! Decides what each column of a file is for.

use super::binding::{Binding, Heading, Inputs, Target};
use super::census::Census;
use super::column::Column;
use super::legend::Legend;
use super::names::Fit;
use super::row::Timing;
use super::timing::{self, Verdict};
use super::{dates, time_name};
use crate::notice::{Notice, Warning, quoted, shell_word};

/// A file with thousands of other columns must not flood the terminal.
pub const MOST_WARNINGS: usize = 100;

/// The use of each column.
pub struct Plan {
    /// For each column, how its cells are read, or `None` if they are not.
    pub bindings: Vec<Option<Binding>>,
    pub timing: Timing,
    pub warnings: Vec<Notice>,
}

/// Where the columns are, for messages.
#[derive(Clone, Copy)]
pub struct Origin {
    /// "column" or "key".
    pub noun: &'static str,
    pub line: u64,
}

impl Plan {
    /// Plans `columns`, and enters them in `census`. `has_interval` says that the file states the
    /// time between its rows.
    pub fn new(
        legend: &Legend,
        columns: &[Column],
        has_interval: bool,
        origin: Origin,
        census: &mut Census,
    ) -> Result<Self, Notice> {
        let names: Vec<_> = columns
            .iter()
            .map(|column| if column.is_setting { "" } else { &*column.name })
            .collect();
        let mut headings = legend.headings(&names);
        let Verdict { timing, mut doubt } =
            timing::settle(legend, columns, &mut headings, has_interval);
        let mut plan = Self { bindings: Vec::new(), timing, warnings: Vec::new() };
        for (position, (column, heading)) in columns.iter().zip(headings).enumerate() {
            let mut warning = doubt.take_if(|doubt| doubt.0 == position).map(|doubt| doubt.1);
            census.enter(names[position], heading, warning.is_some());
            let binding = match heading {
                Some(heading) if timing.ignores(heading.target) => None,
                Some(heading) => {
                    let bound = bind(&legend.inputs, column, heading, &mut warning);
                    Some(bound.map_err(|notice| {
                        let subject = format!("{} {}", origin.noun, quoted(&column.name));
                        column.locate(notice.about(subject), origin.line)
                    })?)
                }
                None if names[position].is_empty() || plan.warnings.len() >= MOST_WARNINGS => None,
                None => {
                    warning.get_or_insert_with(|| unknown(&legend.inputs, column, origin.noun));
                    None
                }
            };
            plan.bindings.push(binding);
            plan.warnings.extend(warning.map(|warning| column.locate(warning, origin.line)));
        }
        Ok(plan)
    }
}

fn bind(
    inputs: &Inputs,
    column: &Column,
    Heading { target, fit, unit }: Heading,
    warning: &mut Option<Notice>,
) -> Result<Binding, Notice> {
    let unit = unit.or(column.unit.as_deref());
    if matches!(target, Target::Time | Target::Day) {
        return match dates::read(&column.sample) {
            Some(_) => Ok(Binding::of_dates(target)),
            None => inputs.bind(target, unit.or(time_name::unit_suffix(&column.name))),
        };
    }
    let map = || shell_word(&format!("{}={} [UNIT]", column.name, inputs.path(target)));
    if let (None, Some(stated)) = (unit, &column.preamble_unit) {
        return inputs.bind(target, Some(stated)).or_else(|_| {
            let message = format!(
                "{} is taken to be in `{}`, since the file's unit {} does not convert to that",
                quoted(&column.name),
                inputs.unit(target).unwrap_or_default(),
                quoted(stated)
            );
            let help = format!("name the column's unit with `--map {}`", map());
            *warning = Some(Notice::warning(Warning::IgnoredUnit, message).help(help));
            inputs.bind(target, None)
        });
    }
    inputs.bind(target, unit).map_err(|notice| match fit {
        Fit::Chosen => notice.help(format!("name a unit that converts, with `--map {}`", map())),
        _ => notice,
    })
}

/// The warning for a column or a key that is ignored.
pub fn unknown(inputs: &Inputs, column: &Column, noun: &str) -> Notice {
    let name = &column.name;
    let message = format!("{noun} {} is ignored: it does not name one of the inputs", quoted(name));
    let help = match inputs.heading(name) {
        Some(Heading { target: Target::Dt, .. }) => {
            let map = shell_word(&format!("{name}=dt"));
            format!(
                "to take it as each tick's step in place of the rows' times, give `--map {map}`"
            )
        }
        Some(heading) => format!("another {noun} gives `{}`", inputs.path(heading.target)),
        None if time_name::mentions_time(name) => {
            format!(
                "to time the rows by it, give a flag such as {}",
                timing::time_flag(column, None)
            )
        }
        None => inputs.advice(name),
    };
    Notice::warning(Warning::UnknownColumn, message).help(help)
}

//! Decides which columns give a file's timing.

use super::binding::{Heading, Target};
use super::column::Column;
use super::dates;
use super::legend::Legend;
use super::names::Fit;
use super::row::Timing;
use super::stamp::{Clock, epoch_unit};
use super::time_name::{self, Sign};
use super::units::{seconds_in, split_unit};
use crate::notice::{Notice, Warning, quoted, shell_word};

/// How a file's rows are timed.
pub struct Verdict {
    pub timing: Timing,
    /// A warning about the column at this position.
    pub doubt: Option<(usize, Notice)>,
}

fn position_of(target: Target, headings: &[Option<Heading>]) -> Option<usize> {
    headings.iter().position(|heading| heading.is_some_and(|heading| heading.target == target))
}

/// The column that most likely holds the time, among those that no input has a claim on.
fn likeliest_time<'a>(
    legend: &Legend,
    columns: &'a [Column],
    headings: &[Option<Heading>],
) -> Option<(usize, Sign<'a>)> {
    let free = columns.iter().enumerate().filter(|&(position, column)| {
        headings[position].is_none() && !column.is_setting && !legend.inputs.has_name(&column.name)
    });
    let signs =
        free.filter_map(|(position, column)| Some((position, time_name::recognize(column)?)));
    signs.min_by_key(|(_, sign)| matches!(sign, Sign::Unsure(_)))
}

/// Settles the timing, and corrects `headings` to match it. `has_interval` says that the file
/// states the time between its rows.
pub fn settle<'a>(
    legend: &'a Legend,
    columns: &'a [Column],
    headings: &mut [Option<Heading<'a>>],
    has_interval: bool,
) -> Verdict {
    let mut doubt = None;
    if position_of(Target::Time, headings).is_none() && !has_interval {
        let time = |unit| Some(Heading { target: Target::Time, fit: Fit::Guessed, unit });
        match likeliest_time(legend, columns, headings) {
            Some((position, Sign::Unit(unit))) => headings[position] = time(Some(unit)),
            Some((position, Sign::Calendar)) => headings[position] = time(None),
            Some((position, Sign::Unsure(_))) if legend.ignores_time => {
                headings[position] = time(None)
            }
            Some((position, Sign::Unsure(unit))) => {
                doubt = Some((position, ignored_time(&columns[position], unit)));
            }
            None => {}
        }
    }
    if legend.ignores_time {
        return Verdict { timing: Timing::Rows, doubt: None };
    }
    let time = position_of(Target::Time, headings);
    let is_time_chosen =
        time.and_then(|time| headings[time]).is_some_and(|time| time.fit == Fit::Chosen);
    let has_clock = time.is_some() || doubt.is_some() || has_interval;
    for (heading, column) in headings.iter_mut().zip(columns) {
        let loses = |step: &Heading| match step.fit {
            Fit::Chosen => false,
            Fit::Exact => is_time_chosen,
            _ => has_clock,
        };
        if heading.is_some_and(|heading| heading.target == Target::Dt && loses(&heading)) {
            *heading = legend
                .inputs
                .input_heading(&column.name)
                .filter(|_| !column.name.starts_with("dt"));
        }
    }
    if let Some(step) = position_of(Target::Dt, headings) {
        let doubt = assumed_step(&columns[step], headings[step]).map(|notice| (step, notice));
        return Verdict { timing: Timing::Steps, doubt };
    }
    if time.is_some_and(|time| dates::clock_of(&columns[time].sample) == Some(Clock::TimeOfDay)) {
        let is_day = |column: &Column| {
            time_name::recognize(column).is_some() && dates::is_day(&column.sample)
        };
        let mut free = headings.iter_mut().zip(columns).filter(|(heading, _)| heading.is_none());
        if let Some((heading, _)) = free.find(|(_, column)| is_day(column)) {
            *heading = Some(Heading { target: Target::Day, fit: Fit::Guessed, unit: None });
        }
    }
    Verdict {
        timing: if time.is_some() || has_interval { Timing::Times } else { Timing::Rows },
        doubt,
    }
}

/// The `--time` flag that makes `column` the time, in `unit` unless the column shows a better one.
pub fn time_flag(column: &Column, unit: Option<&str>) -> String {
    let name = &column.name;
    let has_unit = split_unit(name).is_some_and(|(_, unit)| seconds_in(unit).is_ok());
    if has_unit || dates::read(&column.sample).is_some() {
        return format!("`--time {}`", shell_word(name));
    }
    let unit =
        time_name::unit_suffix(name).or(column.sample.parse().ok().and_then(epoch_unit)).or(unit);
    format!("`--time {}`", shell_word(&format!("{name} [{}]", unit.unwrap_or("us"))))
}

fn ignored_time(column: &Column, unit: Option<&str>) -> Notice {
    let Column { name, sample, .. } = column;
    let is_number = sample.is_empty() || sample.replace(',', ".").parse::<f64>().is_ok();
    let flag = time_flag(column, unit);
    let help = if is_number {
        format!("to replay the rows at their times, name the column and its unit, as in {flag}")
    } else if dates::read(sample).is_some() {
        format!("it has dates without times; to replay the rows at those dates, give {flag}")
    } else {
        "to replay the rows at their times, write them as `2025-05-04T08:00:59.980`".to_owned()
    };
    let message =
        format!("{} may be the time, but it is ignored, and each row is a tick", quoted(name));
    Notice::warning(Warning::IgnoredTime, message).help(help)
}

/// Warns of `dT` with no unit, which is as likely to be a difference of temperatures.
fn assumed_step(column: &Column, heading: Option<Heading>) -> Option<Notice> {
    let is_guess = heading?.is_doubtful_step() && heading?.unit.is_none() && column.unit.is_none();
    is_guess.then(|| {
        let map = shell_word(&format!("{}=dt", column.name));
        taken_as_step(&column.name).help(format!(
            "if it is the step, say so with `--map {map}`; if not, give `--time none`"
        ))
    })
}

/// The warning that the column `name` is only assumed to be the step.
pub fn taken_as_step(name: &str) -> Notice {
    let message = format!("{} is taken as each tick's step, in seconds", quoted(name));
    Notice::warning(Warning::AssumedStep, message)
}

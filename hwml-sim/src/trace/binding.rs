//! Matches the name of a column or a JSON key to an input, and works out its unit conversion.

use hwml_compiler::unit_system::{Conversion, Unit};

use super::names::{Fit, Found, Names};
use super::row::Timing;
use super::spreadsheet::without_apostrophe;
use crate::notice::{Notice, Topic, printable, quoted};
use crate::value::{Field, Kind};

/// The inputs that a trace, a device or a person may set.
#[derive(Debug)]
pub struct Inputs {
    fields: Vec<Field>,
    names: Names,
}

/// Where a column's cells go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Input(usize),
    Time,
    Dt,
    Tick,
}

/// A column's name that matched a target, with the unit written after it, if any.
#[derive(Clone, Copy, Debug)]
pub struct Heading<'a> {
    pub target: Target,
    pub fit: Fit,
    pub unit: Option<&'a str>,
}

/// How a column's cells are read.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub target: Target,
    pub kind: Kind,
    pub conversion: Option<Conversion>,
}

/// Splits `force [N]` and `force (N)`, but not `accel[0]`.
pub fn split_unit(heading: &str) -> Option<(&str, &str)> {
    let closing = heading.chars().next_back()?;
    let opening = [('[', ']'), ('(', ')'), ('（', '）'), ('［', '］')]
        .into_iter()
        .find(|pair| pair.1 == closing)?
        .0;
    let inside = &heading[..heading.len() - closing.len_utf8()];
    let mut depth = 1;
    let (at, _) = inside.char_indices().rfind(|&(_, character)| {
        depth += i32::from(character == closing) - i32::from(character == opening);
        depth == 0
    })?;
    let (name, unit) = (&inside[..at], inside[at + opening.len_utf8()..].trim());
    let is_index = opening == '[' && !name.ends_with(' ') && unit.parse::<usize>().is_ok();
    (!is_index).then_some((name.trim_end(), unit))
}

/// The conversion from the unit `from` to the unit `to`, or `None` if none is needed.
pub fn conversion(from: &str, to: &str) -> Result<Option<Conversion>, Notice> {
    if from == to {
        return Ok(None);
    }
    let parse = |text| {
        Unit::parse(text)
            .map_err(|error| Notice::bad_input(format!("{} is not a unit: {error}", quoted(text))))
    };
    let conversion = parse(from)?.conversion_to(&parse(to)?).map_err(|error| {
        let notice = Notice::bad_input(printable(&error.to_string()));
        notice.help(format!("use a unit that converts to `{to}` (letter case counts), or none to take the numbers as `{to}`"))
    })?;
    Ok((!conversion.is_identity()).then_some(conversion))
}

/// Turns a logger's spelling of a unit of time, such as `msec`, into its symbol.
fn time_unit(written: &str) -> &str {
    match written.to_lowercase().as_str() {
        "s" | "sec" | "secs" | "second" | "seconds" => "s",
        "ms" | "msec" | "millis" | "milliseconds" => "ms",
        "us" | "usec" | "micros" | "microseconds" => "us",
        "min" | "minutes" => "min",
        "h" | "hours" => "h",
        _ => written,
    }
}

impl Inputs {
    /// Indexes the input `fields` of a model. `stem` is its entry file's name without extensions.
    pub fn new(fields: Vec<Field>, stem: &str) -> Self {
        let names = Names::new(fields.iter().map(|field| field.path.clone()), stem);
        Self { fields, names }
    }

    /// The inputs. An input's *position* is its index here.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    pub(super) fn heading<'a>(&self, text: &'a str) -> Option<Heading<'a>> {
        let text = without_apostrophe(text.trim());
        if let Some((target, fit)) = self.target(text) {
            return Some(Heading { target, fit, unit: None });
        }
        let (name, unit) = split_unit(text)?;
        let (target, fit) = self.target(name)?;
        Some(Heading { target, fit, unit: Some(unit) })
    }

    fn target(&self, name: &str) -> Option<(Target, Fit)> {
        let clocks = [("time", Target::Time), ("dt", Target::Dt), ("tick", Target::Tick)];
        let clock = clocks.into_iter().find(|clock| clock.0.eq_ignore_ascii_case(name));
        match (clock, self.names.find(name)) {
            (Some((word, target)), _) if word == name => Some((target, Fit::Exact)),
            (Some(_), Found::One(position, fit)) if fit <= Fit::Bare => {
                Some((Target::Input(position), fit))
            }
            (Some((_, target)), _) => Some((target, Fit::PathInOtherCase)),
            (None, Found::One(position, fit)) => Some((Target::Input(position), fit)),
            (None, _) => None,
        }
    }

    /// The unit that `target` takes its values in.
    pub(super) fn unit(&self, target: Target) -> Option<&str> {
        match target {
            Target::Input(position) => self.fields[position].unit.as_deref(),
            Target::Time | Target::Dt => Some("s"),
            Target::Tick => None,
        }
    }

    pub(super) fn kind(&self, target: Target) -> Kind {
        match target {
            Target::Input(position) => self.fields[position].kind,
            _ => Kind::F64,
        }
    }

    /// How to read values in `unit` into `target`.
    pub(super) fn bind(&self, target: Target, unit: Option<&str>) -> Result<Binding, Notice> {
        let kind = self.kind(target);
        let unit = if matches!(target, Target::Input(_)) { unit } else { unit.map(time_unit) };
        let conversion = match (unit, self.unit(target)) {
            (Some(from), Some(to)) if kind.is_number() && !["", "-"].contains(&from) => {
                conversion(from, to)?
            }
            _ => None,
        };
        Ok(Binding { target, kind, conversion })
    }

    /// The help for a `name` that matches no single input.
    pub(super) fn advice(&self, name: &str) -> String {
        self.names.advice(split_unit(name).map_or(name, |(name, _)| name))
    }

    /// The warning for an ignored column or key; `what` is "column" or "key".
    pub(super) fn unknown(&self, what: &str, name: &str) -> Notice {
        let message =
            format!("{what} {} is ignored: it does not name one of the inputs", quoted(name));
        Notice::new(Topic::UnknownColumn, message).help(self.advice(name))
    }

    /// The path of `target`.
    pub(super) fn path(&self, target: Target) -> &str {
        match target {
            Target::Input(position) => &self.fields[position].path,
            Target::Time => "time",
            Target::Dt => "dt",
            Target::Tick => "tick",
        }
    }

    /// Matches the `names` of a header, or the keys of an object, to targets. If several match one
    /// target, the looser matches become `None`.
    pub(super) fn headings<'a>(
        &self,
        names: impl Iterator<Item = &'a str>,
    ) -> Vec<Option<Heading<'a>>> {
        let mut headings: Vec<_> = names.map(|name| self.heading(name)).collect();
        let mut closest = std::collections::HashMap::new();
        for heading in headings.iter().flatten() {
            let fit = closest.entry(heading.target).or_insert(heading.fit);
            *fit = heading.fit.min(*fit);
        }
        for heading in &mut headings {
            heading.take_if(|heading| heading.fit > closest[&heading.target]);
        }
        headings
    }
}

impl Timing {
    pub(super) fn of(headings: &[Option<Heading>]) -> Self {
        let has = |target| headings.iter().flatten().any(|heading| heading.target == target);
        match (has(Target::Dt), has(Target::Time)) {
            (true, _) => Self::Steps,
            (false, true) => Self::Times,
            (false, false) => Self::Rows,
        }
    }

    /// Whether cells for `target` are ignored.
    pub(super) fn ignores(self, target: Target) -> bool {
        target == Target::Tick || (target == Target::Time && self == Self::Steps)
    }
}

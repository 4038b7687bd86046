//! Matches the name of a column or a JSON key to an input, and works out its unit conversion.

use std::ops::Range;

use hwml_compiler::unit_system::Conversion;

use super::names::{Fit, Found, Names};
use super::row::Timing;
use super::spreadsheet::without_apostrophe;
use super::units::{conversion, is_blank, seconds_in, split_unit, time_symbol};
use crate::notice::{Notice, quoted};
use crate::value::{Field, Kind};

/// The inputs that a trace, a device or a person may set.
#[derive(Debug)]
pub struct Inputs {
    fields: Vec<Field>,
    names: Names,
    /// The arrays of scalars among the inputs, each with the positions of its elements.
    arrays: Vec<(String, Range<usize>)>,
    array_names: Names,
    /// For each buffer, the positions of its item's scalars. They come after all others.
    buffers: Vec<Range<usize>>,
}

/// Where a column's cells go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Input(usize),
    /// The inputs at the positions `start..end`, whose values share one cell.
    Array {
        start: usize,
        end: usize,
    },
    Time,
    /// The date that goes with a time of day.
    Day,
    Dt,
    Tick,
}

impl Target {
    /// The positions of the inputs that it sets.
    pub fn positions(self) -> Range<usize> {
        match self {
            Self::Input(position) => position..position + 1,
            Self::Array { start, end } => start..end,
            Self::Time | Self::Day | Self::Dt | Self::Tick => 0..0,
        }
    }

    pub fn is_input(self) -> bool {
        !self.positions().is_empty()
    }

    pub fn is_array(self) -> bool {
        matches!(self, Self::Array { .. })
    }
}

/// A column's name that matched a target, with the unit written after it, if any.
#[derive(Clone, Copy, Debug)]
pub struct Heading<'a> {
    pub target: Target,
    pub fit: Fit,
    pub unit: Option<&'a str>,
}

impl Heading<'_> {
    /// Whether it is `dt` in another letter case. `dT` is as often a difference of temperatures.
    pub fn is_doubtful_step(&self) -> bool {
        self.target == Target::Dt && self.fit > Fit::Exact
    }
}

/// How a column's cells are read.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub target: Target,
    pub kind: Kind,
    pub conversion: Option<Conversion>,
    /// For the time, the seconds in its unit, if the file or the user states one.
    pub unit_seconds: Option<f64>,
}

impl Binding {
    /// Reads dates or times of day. They are text, so a decimal comma elsewhere leaves them alone.
    pub fn of_dates(target: Target) -> Self {
        Self { target, kind: Kind::Text, conversion: None, unit_seconds: None }
    }
}

/// The arrays among `fields` whose elements are scalars, or arrays of them.
fn arrays(fields: &[Field]) -> Vec<(String, Range<usize>)> {
    let mut arrays: Vec<(String, Range<usize>)> = Vec::new();
    for (position, field) in fields.iter().enumerate() {
        let mut path = field.path.as_str();
        while let Some((front, _)) = path.strip_suffix(']').and_then(|path| path.rsplit_once('[')) {
            path = front;
        }
        match arrays.last_mut() {
            _ if path.len() == field.path.len() => {}
            Some((last, parts)) if last == path => parts.end = position + 1,
            _ => arrays.push((path.to_owned(), position..position + 1)),
        }
    }
    arrays
}

/// Looks `text` up with `find`, whole or else without the unit at its end.
fn heading<'a>(text: &'a str, find: impl Fn(&str) -> Option<(Target, Fit)>) -> Option<Heading<'a>> {
    let text = without_apostrophe(text.trim());
    if let Some((target, fit)) = find(text) {
        return Some(Heading { target, fit, unit: None });
    }
    let (name, unit) = split_unit(text)?;
    let (target, fit) = find(name)?;
    Some(Heading { target, fit, unit: Some(unit) })
}

impl Inputs {
    /// Indexes the input `fields` of a model. `stem` is its entry file's name without extensions.
    pub fn new(fields: Vec<Field>, stem: &str) -> Self {
        Self::with_buffers(fields, Vec::new(), stem)
    }

    /// As [`Inputs::new`], with the scalars of an item for each buffer that takes pushes.
    pub fn with_buffers(mut fields: Vec<Field>, items: Vec<Vec<Field>>, stem: &str) -> Self {
        let mut buffers = Vec::new();
        for item in items {
            buffers.push(fields.len()..fields.len() + item.len());
            fields.extend(item);
        }
        let names = Names::new(fields.iter().map(|field| field.path.clone()), stem);
        let arrays = arrays(&fields);
        let array_names = Names::new(arrays.iter().map(|(path, _)| path.clone()), stem);
        Self { fields, names, arrays, array_names, buffers }
    }

    /// How many of the fields hold their value. The rest belong to buffers.
    pub fn held_count(&self) -> usize {
        self.buffers.first().map_or(self.fields.len(), |first| first.start)
    }

    pub(super) fn buffers(&self) -> &[Range<usize>] {
        &self.buffers
    }

    /// The inputs. An input's *position* is its index here.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// What `text` names: a scalar input or a clock.
    pub(super) fn heading<'a>(&self, text: &'a str) -> Option<Heading<'a>> {
        heading(text, |name| self.target(name))
    }

    /// As [`Inputs::heading`], but `text` may name a whole array too.
    pub(super) fn column_heading<'a>(&self, text: &'a str) -> Option<Heading<'a>> {
        let array = |name: &str| {
            let (index, fit) = self.array_names.find(name).one()?;
            let Range { start, end } = self.arrays[index].1;
            Some((Target::Array { start, end }, fit))
        };
        self.heading(text).or_else(|| heading(text, array))
    }

    /// As [`Inputs::heading`], but `text` is never taken for a clock.
    pub(super) fn input_heading<'a>(&self, text: &'a str) -> Option<Heading<'a>> {
        heading(text, |name| self.names.find(name).one().map(|(at, fit)| (Target::Input(at), fit)))
    }

    /// Whether `text` fits any input, even if it fits several.
    pub(super) fn has_name(&self, text: &str) -> bool {
        self.names.find(split_unit(text).map_or(text, |(name, _)| name)) != Found::Nothing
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
            Target::Input(start) | Target::Array { start, .. } => {
                self.fields[start].unit.as_deref()
            }
            Target::Time | Target::Dt => Some("s"),
            Target::Day | Target::Tick => None,
        }
    }

    pub(super) fn kind(&self, target: Target) -> Kind {
        match target {
            Target::Input(start) | Target::Array { start, .. } => self.fields[start].kind,
            Target::Time | Target::Day | Target::Dt | Target::Tick => Kind::F64,
        }
    }

    /// How to read values in `unit` into `target`.
    pub(super) fn bind(&self, target: Target, unit: Option<&str>) -> Result<Binding, Notice> {
        let kind = self.kind(target);
        let mut binding = Binding { target, kind, conversion: None, unit_seconds: None };
        let unit = unit.filter(|unit| kind.is_number() && !is_blank(unit));
        match (target, unit.zip(self.unit(target))) {
            (_, None) => {}
            (Target::Time, Some((from, _))) => binding.unit_seconds = Some(seconds_in(from)?),
            (Target::Dt, Some((from, to))) => {
                binding.conversion = conversion(time_symbol(from).unwrap_or(from), to)?;
            }
            (_, Some((from, to))) => binding.conversion = conversion(from, to)?,
        }
        Ok(binding)
    }

    /// The help for a `name` that matches no single input.
    pub(super) fn advice(&self, name: &str) -> String {
        self.names.advice(split_unit(name).map_or(name, |(name, _)| name))
    }

    /// Says which inputs there are.
    pub(super) fn listing(&self) -> String {
        self.names.listing()
    }

    /// The error for a `name` that must match an input, and does not.
    pub(super) fn no_such_input(&self, name: &str) -> Notice {
        let message = format!("{} does not name one of the inputs", quoted(name));
        Notice::bad_input(message).help(self.advice(name))
    }

    /// The path of `target`.
    pub(super) fn path(&self, target: Target) -> &str {
        match target {
            Target::Input(position) => &self.fields[position].path,
            Target::Array { start, .. } => {
                &self.arrays[self.arrays.partition_point(|(_, parts)| parts.start < start)].0
            }
            Target::Time => "time",
            Target::Day => "date",
            Target::Dt => "dt",
            Target::Tick => "tick",
        }
    }
}

impl Timing {
    /// Whether cells for `target` are ignored.
    pub(super) fn ignores(self, target: Target) -> bool {
        match target {
            Target::Input(_) | Target::Array { .. } => false,
            Target::Time | Target::Day => self != Self::Times,
            Target::Dt => self != Self::Steps,
            Target::Tick => true,
        }
    }
}

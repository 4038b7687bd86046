//! What the names in a file stand for: the inputs' own names, and the columns that the user chose
//! with `--map` and `--time`.

use std::collections::HashMap;
use std::sync::Arc;

use super::binding::{Heading, Inputs, Target};
use super::names::{Fit, squashed};
use super::options::ReadOptions;
use super::units::split_unit;
use crate::notice::{Notice, quoted};

/// A column that the user chose for a target.
#[derive(Clone, Debug)]
pub struct Choice {
    /// `--map` or `--time`.
    pub flag: &'static str,
    pub column: String,
    pub target: Target,
    unit: Option<String>,
}

impl Choice {
    fn of_map(text: &str, inputs: &Inputs) -> Result<Self, Notice> {
        let sides = text.rsplit_once('=').map(|(column, input)| (column.trim(), input.trim()));
        let (column, input) = sides.filter(|(column, _)| !column.is_empty()).ok_or_else(|| {
            Notice::bad_input(format!("{} is not COLUMN=INPUT", quoted(text)))
                .help("write the file's column first, as in `--map 'CH1=force [N]'`")
        })?;
        let Some(Heading { target, unit, .. }) = inputs.column_heading(input) else {
            let is_swapped = inputs.column_heading(column).is_some();
            let notice = inputs.no_such_input(input);
            return Err(if is_swapped {
                notice.help("write the file's column first")
            } else {
                notice
            });
        };
        Ok(Self { flag: "--map", column: column.to_owned(), target, unit: unit.map(str::to_owned) })
    }

    /// Which of `names` is the chosen column, if any, and the unit that goes with it. A closer
    /// spelling wins, and then the first.
    fn find<'a>(&'a self, names: &[&'a str], inputs: &Inputs) -> Option<(usize, Option<&'a str>)> {
        let spellings: [fn(&str) -> String; 2] =
            [str::to_owned, |name| squashed(name.trim_start_matches('#'))];
        let with_and_without_unit = |text: &'a str| {
            let split = split_unit(text).map(|(name, unit)| (name, Some(unit)));
            [(text, None)].into_iter().chain(split)
        };
        for (wanted, typed_unit) in with_and_without_unit(&self.column) {
            for spelling in spellings {
                let wanted = spelling(wanted);
                let is_whole = |name: &&str| spelling(name) == wanted;
                // `V(out)` must not find `V(in)`, but `--time` may correct the header's unit.
                let may_drop_unit = typed_unit.is_none() || self.target == Target::Time;
                let is_part = |name: &&str| {
                    may_drop_unit && split_unit(name).is_some_and(|(name, _)| is_whole(&name))
                };
                let found = names.iter().position(is_whole).or(names.iter().position(is_part));
                if let Some(position) = found {
                    let unit = self.unit.as_deref().or(typed_unit);
                    return Some((position, unit.or(self.unit_in(names[position], inputs))));
                }
            }
        }
        None
    }

    /// The unit in a column's `name`. A simulator's `V(out)` or `der(x)` has none.
    fn unit_in<'a>(&self, name: &'a str, inputs: &Inputs) -> Option<&'a str> {
        let (function, unit) = split_unit(name)?;
        let is_call = name[function.len()..].starts_with('(')
            && ["v", "i", "der"].iter().any(|known| function.eq_ignore_ascii_case(known));
        (!is_call || inputs.bind(self.target, Some(unit)).is_ok()).then_some(unit)
    }
}

/// Matches a file's names to targets.
#[derive(Clone, Debug)]
pub struct Legend {
    pub inputs: Arc<Inputs>,
    pub choices: Vec<Choice>,
    /// Whether each row is a tick, whatever the columns say.
    pub ignores_time: bool,
}

impl Legend {
    /// A legend of the inputs' own names alone.
    pub fn plain(inputs: Arc<Inputs>) -> Self {
        Self { inputs, choices: Vec::new(), ignores_time: false }
    }

    pub fn new(inputs: Arc<Inputs>, options: &ReadOptions) -> Result<Self, Notice> {
        let mut legend = Self::plain(inputs);
        for text in &options.maps {
            let choice = Choice::of_map(text, &legend.inputs);
            legend.add(choice.map_err(|notice| notice.about("--map"))?)?;
        }
        match options.time.as_deref().map(str::trim) {
            Some("none") => legend.ignores_time = true,
            Some(column) => {
                let column = column.to_owned();
                legend.add(Choice { flag: "--time", column, target: Target::Time, unit: None })?;
            }
            None => {}
        }
        Ok(legend)
    }

    fn add(&mut self, choice: Choice) -> Result<(), Notice> {
        if let Some(first) = self.choices.iter().find(|first| first.target == choice.target) {
            let message = format!(
                "{} and {} both give `{}`",
                quoted(&first.column),
                quoted(&choice.column),
                self.inputs.path(choice.target)
            );
            return Err(Notice::bad_input(message).about(choice.flag).help("keep one of them"));
        }
        self.choices.push(choice);
        Ok(())
    }

    /// Whether the key `name` feeds a buffer, so that an array under it is a list of items.
    pub fn takes_list(&self, name: &str) -> bool {
        !self.inputs.buffers().is_empty()
            && self.headings(&[name])[0]
                .is_some_and(|heading| self.inputs.takes_list(heading.target))
    }

    /// Matches the `names` of a header, or the keys of an object, to targets. If several match one
    /// target, the looser matches become `None`.
    pub fn headings<'a>(&'a self, names: &[&'a str]) -> Vec<Option<Heading<'a>>> {
        let mut headings: Vec<_> =
            names.iter().map(|name| self.inputs.column_heading(name)).collect();
        for choice in &self.choices {
            for heading in &mut headings {
                heading.take_if(|heading| heading.target == choice.target);
            }
            if let Some((position, unit)) = choice.find(names, &self.inputs) {
                headings[position] =
                    Some(Heading { target: choice.target, fit: Fit::Chosen, unit });
            }
        }
        let mut closest = HashMap::new();
        for heading in headings.iter().flatten() {
            let fit = closest.entry(heading.target).or_insert(heading.fit);
            *fit = heading.fit.min(*fit);
        }
        // An array and its parts compete too, and at an equal fit the parts win.
        let mut beaten = Vec::new();
        for (&array, &fit) in closest.iter().filter(|(target, _)| target.is_array()) {
            let parts = array.positions().map(Target::Input);
            if parts.clone().any(|part| closest.get(&part).is_some_and(|&other| other <= fit)) {
                beaten.push(array);
            } else {
                beaten.extend(parts);
            }
        }
        for target in beaten {
            closest.remove(&target);
        }
        for heading in &mut headings {
            heading.take_if(|heading| closest.get(&heading.target) != Some(&heading.fit));
        }
        headings
    }
}

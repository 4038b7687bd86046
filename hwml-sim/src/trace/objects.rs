//! Reads rows that name their own values: JSON Lines, labelled values, lines from a device, and
//! datagrams.

use std::collections::HashMap;
use std::sync::Arc;

use super::binding::{Binding, Heading, Inputs, Target};
use super::census::Census;
use super::column::Column;
use super::json::{self, Leaf};
use super::labelled;
use super::legend::Legend;
use super::lines::{Line, column};
use super::plan::{self, MOST_WARNINGS, Origin, Plan};
use super::row::{Row, Timing};
use crate::notice::{Notice, quoted};

/// Reads a stream of objects.
pub struct Objects {
    legend: Legend,
    /// Unknown keys are remembered too, so that each warns once.
    keys: HashMap<String, Option<Binding>>,
    unknown_keys: usize,
    census: Census,
    /// `None` until a file's first object has settled it.
    timing: Option<Timing>,
    /// For each input, the last object that set it, to catch an object that sets it twice.
    given_in: Vec<u64>,
    count: u64,
}

impl Objects {
    /// A reader for live messages, which ignores the keys `tick`, `time` and `dt`.
    pub fn new(inputs: Arc<Inputs>) -> Self {
        let legend = Legend { ignores_time: true, ..Legend::plain(inputs) };
        Self { timing: Some(Timing::Rows), ..Self::of_file(legend) }
    }

    pub(super) fn of_file(legend: Legend) -> Self {
        Self {
            given_in: vec![0; legend.inputs.fields().len()],
            legend,
            keys: HashMap::new(),
            unknown_keys: 0,
            census: Census::default(),
            timing: None,
            count: 0,
        }
    }

    #[inline]
    pub(super) fn timing(&self) -> Timing {
        self.timing.unwrap_or(Timing::Rows)
    }

    pub(super) fn census(&self) -> &Census {
        &self.census
    }

    /// Fails if a chosen key has not come, or if no key has fitted.
    pub(super) fn check_keys(&self) -> Result<(), Notice> {
        self.census.check(&self.legend)
    }

    /// Reads the object in `text` into `row`; false if it has no value. `line` is for messages.
    pub fn read(&mut self, text: &str, line: u64, row: &mut Row) -> Result<bool, Notice> {
        row.start(line);
        let read = match self.leaves(text) {
            Ok(leaves) => self.read_leaves(&leaves, text, row),
            Err(error) => {
                let mended = json::quote_non_finite(text);
                match self.leaves(&mended) {
                    Ok(leaves) => self.read_leaves(&leaves, &mended, row),
                    Err(_) => {
                        let reason = error.to_string();
                        let reason = reason.split(" at line ").next().unwrap_or_default();
                        let notice = Notice::bad_input(format!(
                            "{} is not a JSON object: {reason}",
                            quoted(text)
                        ));
                        Err(notice.at_column(column(text, error.column().saturating_sub(1))))
                    }
                }
            }
        };
        read.map_err(|notice| notice.on_line(line))
    }

    fn leaves<'a>(&self, text: &'a str) -> Result<Vec<Leaf<'a>>, serde_json::Error> {
        json::leaves(text, &|key| self.legend.takes_list(key))
    }

    /// As [`Objects::read`], for a line such as `level:0.25,flow:3`.
    pub(super) fn read_labelled(&mut self, line: &Line, row: &mut Row) -> Result<bool, Notice> {
        let leaves = labelled::leaves(&line.text).ok_or_else(|| {
            Notice::bad_input(format!("{} is not a row of labelled values", quoted(&line.text)))
                .help("write each row like the first, as in `level:0.25,flow:3`, and start a remark with `#`")
        });
        let read = leaves.and_then(|leaves| self.read_leaves(&leaves, &line.text, row));
        read.map_err(|notice| notice.on_line(line.number))
    }

    fn read_leaves(&mut self, leaves: &[Leaf], text: &str, row: &mut Row) -> Result<bool, Notice> {
        self.count += 1;
        let mut has_value = false;
        let mut learned = false;
        for (key, json) in leaves.iter().filter(|(_, json)| *json != "null") {
            has_value = true;
            let mut binding = self.keys.get(&**key).copied();
            if binding.is_none() && !learned {
                self.learn(leaves, row)?;
                learned = true;
                binding = self.keys.get(&**key).copied();
            }
            let Some(binding) = binding.flatten() else {
                continue;
            };
            let inputs = &self.legend.inputs;
            let read = match binding.target {
                Target::Input(position)
                    if std::mem::replace(&mut self.given_in[position], self.count)
                        == self.count =>
                {
                    Err(Notice::bad_input(format!(
                        "the object gives `{}` twice",
                        inputs.path(binding.target)
                    )))
                }
                Target::Array { .. } => {
                    binding.elements(json.trim_matches('"')).and_then(|elements| {
                        elements
                            .iter()
                            .try_for_each(|(element, text)| inputs.read(element, text, row))
                    })
                }
                _ => inputs.read_json(&binding, json, row),
            };
            read.map_err(|notice| {
                let offset = json.as_ptr().addr() - text.as_ptr().addr();
                notice.about(format_args!("key {}", quoted(key))).at_column(column(text, offset))
            })?;
        }
        self.legend.inputs.require_whole_items(row)?;
        Ok(has_value)
    }

    /// Works out the use of each key in `leaves` that is new.
    #[cold]
    fn learn(&mut self, leaves: &[Leaf], row: &mut Row) -> Result<(), Notice> {
        let Some(timing) = self.timing else {
            return self.learn_first(leaves, row);
        };
        // An endless stream of new keys must not fill memory. Only the first object can say which
        // keys are clocks, so those stay.
        if self.keys.len() > 8 * self.given_in.len() + 2 * MOST_WARNINGS {
            self.keys
                .retain(|_, binding| binding.is_some_and(|binding| !binding.target.is_input()));
        }
        let Legend { inputs, ignores_time, .. } = &self.legend;
        let names: Vec<_> = leaves.iter().map(|(key, _)| &**key).collect();
        for (&key, mut heading) in names.iter().zip(self.legend.headings(&names)) {
            if self.keys.contains_key(key) {
                continue;
            }
            heading.take_if(|heading| timing == Timing::Times && heading.is_doubtful_step());
            self.census.enter(key, heading, false);
            let about = |notice: Notice| notice.about(format_args!("key {}", quoted(key)));
            let binding = match heading {
                None => {
                    self.unknown_keys += 1;
                    if self.unknown_keys <= MOST_WARNINGS {
                        row.warnings.push(
                            plan::unknown(inputs, &Column::named(key), "key").on_line(row.line),
                        );
                    }
                    None
                }
                Some(Heading { target, unit, .. }) if !timing.ignores(target) => {
                    Some(inputs.bind(target, unit).map_err(about)?)
                }
                Some(Heading { target: Target::Time | Target::Dt, .. })
                    if !ignores_time && timing != Timing::Steps =>
                {
                    let notice = Notice::bad_input("the first row does not have this key");
                    let help = "the first row settles how rows are timed; add the key there";
                    return Err(about(notice.help(help)));
                }
                Some(_) => None,
            };
            self.keys.insert(key.to_owned(), binding);
        }
        Ok(())
    }

    /// The keys of a file's first object are read like a table's header.
    fn learn_first(&mut self, leaves: &[Leaf], row: &mut Row) -> Result<(), Notice> {
        let column = |(key, json): &Leaf| Column {
            sample: json.trim_matches('"').to_owned(),
            ..Column::named(key)
        };
        let columns: Vec<_> = leaves.iter().map(column).collect();
        let origin = Origin { noun: "key", line: row.line };
        let plan = Plan::new(&self.legend, &columns, false, origin, &mut self.census)?;
        let mut clocks = self.legend.choices.iter().filter(|choice| !choice.target.is_input());
        clocks.try_for_each(|choice| self.census.require(choice))?;
        self.timing = Some(plan.timing);
        self.unknown_keys = plan.warnings.len();
        row.warnings.extend(plan.warnings);
        self.keys.extend(columns.into_iter().map(|column| column.name).zip(plan.bindings));
        Ok(())
    }
}

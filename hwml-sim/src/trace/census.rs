//! Keeps track of a file's columns, to explain why an input gets no value from them.

use std::collections::HashSet;

use super::binding::{Heading, Target};
use super::legend::{Choice, Legend};
use super::names::{Fit, likeness};
use crate::notice::{Notice, listed_up_to, quoted, shell_word};

const MOST_KEPT: usize = 1000;
const MOST_LISTED: usize = 40;

/// The columns or keys that a file has shown so far.
#[derive(Debug, Default)]
pub struct Census {
    names: Vec<String>,
    /// The columns that are ignored, and do not look like the time.
    spare: Vec<String>,
    targets: HashSet<Target>,
    /// Whether some column has the name of an input, `time`, `dt` or `tick`, or was chosen.
    has_fit: bool,
}

impl Census {
    pub(super) fn enter(&mut self, name: &str, heading: Option<Heading>, may_be_time: bool) {
        if !name.is_empty() && self.names.len() < MOST_KEPT {
            self.names.push(name.to_owned());
            self.spare.extend((heading.is_none() && !may_be_time).then(|| name.to_owned()));
        }
        if let Some(heading) = heading {
            self.targets.insert(heading.target);
            self.has_fit |= heading.fit != Fit::Guessed;
        }
    }

    /// Whether the input at `position` has a column.
    pub fn feeds(&self, position: usize) -> bool {
        self.targets.iter().any(|target| target.positions().contains(&position))
    }

    fn listing(&self) -> String {
        let names = listed_up_to(MOST_LISTED, self.names.iter().map(String::as_str));
        format!("the file's columns are {names}")
    }

    /// Lists the columns, and shows how to feed one of them to the input at `path`.
    pub fn mapping_advice(&self, path: &str) -> String {
        let scored = self.spare.iter().map(|name| (likeness(name, path), name.as_str()));
        let likeliest =
            scored.reduce(|best, next| if next.0 > best.0.max(0.4) { next } else { best });
        let map = shell_word(&format!("{}={path}", likeliest.map_or("COLUMN", |(_, name)| name)));
        format!("{}; say which one feeds the input, as in `--map {map}`", self.listing())
    }

    /// Fails if the column of `choice` has not been seen.
    pub(super) fn require(&self, choice: &Choice) -> Result<(), Notice> {
        if self.targets.contains(&choice.target) {
            return Ok(());
        }
        let column = quoted(&choice.column);
        let notice = if self.names.contains(&choice.column) {
            Notice::bad_input(format!("the column {column} is chosen twice"))
                .help("a column can have one use")
        } else {
            Notice::bad_input(format!("the file has no column {column}")).help(self.listing())
        };
        Err(notice.about(choice.flag))
    }

    /// Fails if a chosen column is missing, or if no column fits: running on defaults would hide
    /// the slip.
    pub(super) fn check(&self, legend: &Legend) -> Result<(), Notice> {
        legend.choices.iter().try_for_each(|choice| self.require(choice))?;
        let is_time_alone = !self.targets.is_empty() && self.spare.is_empty();
        if self.has_fit || is_time_alone || self.names.is_empty() {
            return Ok(());
        }
        let help = match legend.inputs.fields().first() {
            Some(field) => {
                format!("{}; {}", legend.inputs.listing(), self.mapping_advice(&field.path))
            }
            None => format!("{}; {}", legend.inputs.listing(), self.listing()),
        };
        Err(Notice::bad_input("no column names one of the inputs").help(help))
    }
}

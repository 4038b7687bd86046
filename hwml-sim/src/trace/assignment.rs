//! Reads `path = value`, the form that `--set` and the keyboard use.

use super::binding::{Heading, Inputs, Target};
use super::json::flatten;
use super::row::Row;
use super::units::split_quantity;
use crate::notice::{Notice, quoted};
use crate::value::{Field, Value};

impl Inputs {
    /// The values that `text` assigns, each with its input's position. A number may have a unit,
    /// and a struct or an array is given as JSON. So is a list of items for a buffer.
    pub fn assignment(&self, text: &str) -> Result<Vec<(usize, Value)>, Notice> {
        let (name, value) = text.split_once('=').ok_or_else(|| {
            Notice::bad_input(format!("{} has no `=`", quoted(text)))
                .help("write PATH=VALUE, as in `pid.setpoint=150`")
        })?;
        let (name, value) = (name.trim(), value.trim());
        let mut row = Row::default();
        let mut parts = Vec::new();
        if self.input(name).is_err() && value.starts_with(['[', '{']) {
            let takes_list =
                |path: &str| self.input(path).is_ok_and(|heading| self.takes_list(heading.target));
            flatten(name.into(), value, 0, &takes_list, &mut parts).map_err(|error| {
                Notice::bad_input(format!("{} is not JSON: {error}", quoted(value)))
            })?;
        } else {
            parts.push((name.into(), value));
        }
        for (name, value) in parts {
            let heading = self.input(&name)?;
            self.assign(heading, value, &mut row)
                .map_err(|notice| notice.about(quoted(self.path(heading.target))))?;
        }
        self.require_whole_items(&row)?;
        Ok(row.values)
    }

    /// Whether `text` is meant for an input, rather than for a constant.
    pub fn is_assigned_by(&self, text: &str) -> bool {
        let Some((name, _)) = text.split_once('=') else { return true };
        let is_whole_of = |field: &Field| {
            field.path.strip_prefix(name.trim()).is_some_and(|part| part.starts_with(['.', '[']))
        };
        self.has_name(name.trim())
            || self.fields().iter().any(is_whole_of)
            || self.assignment(text).is_ok()
    }

    fn input<'a>(&self, name: &'a str) -> Result<Heading<'a>, Notice> {
        let heading =
            self.heading(name).filter(|heading| matches!(heading.target, Target::Input(_)));
        heading.ok_or_else(|| self.no_such_input(name))
    }

    fn assign(
        &self,
        Heading { target, unit, .. }: Heading,
        value: &str,
        row: &mut Row,
    ) -> Result<(), Notice> {
        let binding = self.bind(target, unit)?;
        let in_apostrophes = value.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        match (in_apostrophes, split_quantity(value)) {
            (Some(text), _) if binding.kind.is_word() => self.read(&binding, text, row),
            (_, Some((number, own_unit))) if binding.kind.is_number() && unit.is_none() => {
                if self.unit(target).is_none() {
                    let notice = Notice::bad_input(format!(
                        "{} has a unit, but the input has none",
                        quoted(value)
                    ));
                    return Err(notice.help("write the number alone"));
                }
                self.bind(target, Some(own_unit))?.read(number, value, row)
            }
            _ => self.read_json(&binding, value, row),
        }
    }
}

//! Reads the cells that are words and not numbers: strings, and the names of an enum.

use hwml_compiler::design::EnumType;
use hwml_compiler::diagnostic::nearest;

use super::binding::{Binding, Inputs, Target};
use super::row::Row;
use super::spreadsheet::without_apostrophe;
use crate::notice::{Notice, listed_up_to, quoted};
use crate::value::{Kind, Value};

const MOST_LISTED: usize = 20;

impl Inputs {
    /// Reads a table's cell of a string or an enum.
    pub(super) fn read_word(
        &self,
        binding: &Binding,
        cell: &str,
        row: &mut Row,
    ) -> Result<(), Notice> {
        match binding.kind {
            _ if self.is_list(binding, cell) => self.read_list(binding, cell, row),
            Kind::Enum if cell.trim().is_empty() => Ok(()),
            Kind::Enum => self.read(binding, without_apostrophe(cell), row),
            _ => binding.read(without_apostrophe(cell), cell, row),
        }
    }

    /// As [`Binding::read`], for a value of any type.
    pub(super) fn read(&self, binding: &Binding, text: &str, row: &mut Row) -> Result<(), Notice> {
        if let Target::Input(position) = binding.target
            && let Some(of) = &self.fields()[position].choices
        {
            // A number is refused: it would change its meaning when the model's list is reordered.
            let choice = of.position(text.trim()).ok_or_else(|| no_such_name(text.trim(), of))?;
            row.values.push((position, Value::Int(choice as i64)));
            return Ok(());
        }
        binding.read(text, text, row)
    }
}

#[cold]
fn no_such_name(name: &str, of: &EnumType) -> Notice {
    let help = match nearest(name, of.names()) {
        Some(near) => format!("did you mean {}?", quoted(near)),
        None => format!("write one of {}", listed_up_to(MOST_LISTED, of.names())),
    };
    Notice::bad_input(format!("{} is not a value of `{}`", quoted(name), of.name.text)).help(help)
}

//! Reads the items that a row pushes to buffers. A cell holds one item, or a list of them.

use serde_json::value::RawValue;

use super::binding::{Binding, Inputs, Target};
use super::row::Row;
use crate::notice::{Notice, quoted};
use crate::value::Kind;

fn json_list(text: &str) -> Option<Vec<&RawValue>> {
    serde_json::from_str(text).ok()
}

impl Inputs {
    /// Whether `target` is one scalar of a buffer's item, so that a cell may list several values.
    pub(super) fn takes_list(&self, target: Target) -> bool {
        matches!(target, Target::Input(position) if position >= self.held_count())
    }

    /// Whether `cell` is a list of items. A string may start with a bracket without being one.
    #[inline]
    pub(super) fn is_list(&self, binding: &Binding, cell: &str) -> bool {
        cell.starts_with('[')
            && self.takes_list(binding.target)
            && (binding.kind != Kind::Text || json_list(cell).is_some())
    }

    /// Reads a list such as `[72, 105]` into `row`. Names need no quotes.
    pub(super) fn read_list(
        &self,
        binding: &Binding,
        cell: &str,
        row: &mut Row,
    ) -> Result<(), Notice> {
        let inside = cell.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let items: Option<Vec<&str>> = match json_list(cell) {
            Some(items) => Some(items.into_iter().map(RawValue::get).collect()),
            None => inside.map(|inside| inside.split(',').map(str::trim).collect()),
        };
        let is_item = |item: &&str| {
            let is_blank = binding.kind != Kind::Text && item.trim_matches(['"', ' ']).is_empty();
            !is_blank && *item != "null" && !item.starts_with(['[', '{'])
        };
        let items = items.filter(|items| items.iter().all(is_item)).ok_or_else(|| {
            Notice::bad_input(format!("{} is not a list of items", quoted(cell)))
                .help("write it as `[72, 105]`; in CSV, put quotes around a cell that has commas")
        })?;
        items.into_iter().try_for_each(|item| self.read_json(binding, item, row))
    }

    /// Fails if `row` gives only some parts of an item. Nothing is held that could fill the gap.
    #[inline]
    pub(super) fn require_whole_items(&self, row: &Row) -> Result<(), Notice> {
        for parts in self.buffers().iter().filter(|parts| parts.len() > 1) {
            let mut counts = vec![0_usize; parts.len()];
            for (position, _) in row.values.iter().filter(|(at, _)| parts.contains(at)) {
                counts[position - parts.start] += 1;
            }
            let counted = || counts.iter().zip(&self.fields()[parts.clone()]);
            if let Some((fewest, lacking)) = counted().min_by_key(|(count, _)| **count)
                && let Some((_, given)) = counted().find(|(count, _)| *count > fewest)
            {
                let message = format!("an item has `{}`, but no `{}`", given.path, lacking.path);
                let help = "a buffer takes whole items; give every part of each, or none";
                return Err(Notice::bad_input(message).help(help));
            }
        }
        Ok(())
    }
}

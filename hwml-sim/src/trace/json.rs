//! Splits a JSON object into its scalars.
//!
//! Numbers go through the same parser as CSV cells, so both forms give the same bits.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::binding::{Binding, Inputs};
use super::row::Row;
use crate::notice::Notice;
use crate::value::Kind;

const DEEPEST: usize = 32;

/// A path, and the JSON text of the scalar there.
pub type Leaf<'a> = (Cow<'a, str>, &'a str);

/// The members of an object, in order and with repeats.
struct Members<'a>(Vec<(Cow<'a, str>, &'a RawValue)>);

fn string(json: &str) -> Result<Cow<'_, str>, serde_json::Error> {
    serde_json::from_str(json)
        .map(Cow::Borrowed)
        .or_else(|_| serde_json::from_str(json).map(Cow::Owned))
}

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(16)))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, _>()? {
            self.0.push((string(key.get()).map_err(serde::de::Error::custom)?, value));
        }
        Ok(self)
    }
}

/// Adds the scalars in `json`, which is at `path`, to `leaves`. An array stays whole if its
/// path `takes_list`.
pub fn flatten<'a>(
    path: Cow<'a, str>,
    json: &'a str,
    depth: usize,
    takes_list: &impl Fn(&str) -> bool,
    leaves: &mut Vec<Leaf<'a>>,
) -> Result<(), serde_json::Error> {
    match json.as_bytes().first() {
        Some(b'{') if depth < DEEPEST => {
            for (key, value) in serde_json::from_str::<Members>(json)?.0 {
                flatten(
                    format!("{path}.{key}").into(),
                    value.get(),
                    depth + 1,
                    takes_list,
                    leaves,
                )?;
            }
        }
        Some(b'[') if depth < DEEPEST && !takes_list(&path) => {
            for (index, value) in
                serde_json::from_str::<Vec<&RawValue>>(json)?.into_iter().enumerate()
            {
                flatten(
                    format!("{path}[{index}]").into(),
                    value.get(),
                    depth + 1,
                    takes_list,
                    leaves,
                )?;
            }
        }
        _ => leaves.push((path, json)),
    }
    Ok(())
}

/// The scalars of the object in `text`.
pub fn leaves<'a>(
    text: &'a str,
    takes_list: &impl Fn(&str) -> bool,
) -> Result<Vec<Leaf<'a>>, serde_json::Error> {
    let members = serde_json::from_str::<Members>(text)?.0;
    let mut leaves = Vec::with_capacity(members.len());
    for (key, value) in members {
        flatten(key, value.get(), 0, takes_list, &mut leaves)?;
    }
    Ok(leaves)
}

/// Quotes the bare `NaN` and `Infinity` that Python and C's `printf` write.
pub fn quote_non_finite(text: &str) -> String {
    let mut quoted = String::new();
    let (mut in_string, mut escaped) = (false, false);
    for piece in text.split_inclusive(['"', '\\', ':', ',', '[', ']', '}']) {
        let word = piece.trim_end_matches([',', ']', '}']);
        if !in_string && word.trim().parse::<f64>().is_ok_and(|value| !value.is_finite()) {
            quoted.extend(["\"", word.trim(), "\"", &piece[word.len()..]]);
        } else {
            quoted.push_str(piece);
        }
        let is_escaped = escaped && piece.len() == 1;
        in_string ^= piece.ends_with('"') && !is_escaped;
        escaped = piece.ends_with('\\') && !is_escaped;
    }
    quoted
}

impl Inputs {
    /// Reads `json` into `row`: a scalar, or a list of items for a buffer.
    pub(super) fn read_json(
        &self,
        binding: &Binding,
        json: &str,
        row: &mut Row,
    ) -> Result<(), Notice> {
        if self.is_list(binding, json) {
            return self.read_list(binding, json, row);
        }
        if !json.starts_with('"') {
            return self.read(binding, json, row);
        }
        let text = string(json).map_err(|error| Notice::bad_input(error.to_string()))?;
        match if binding.kind == Kind::Text { &text } else { text.trim() } {
            "" if binding.kind != Kind::Text => Ok(()),
            text => self.read(binding, text, row),
        }
    }
}

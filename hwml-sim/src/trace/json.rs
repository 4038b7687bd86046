//! Reads JSON objects of input values: JSON Lines, lines from a device, and datagrams.
//!
//! Numbers go through the same parser as CSV cells, so both forms give the same bits.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::binding::{Binding, Inputs, Target};
use super::lines::column;
use super::row::{Row, Timing};
use crate::notice::{Notice, quoted};
use crate::value::Kind;

const DEEPEST: usize = 32;
/// Unknown keys are remembered, so that each warns once. This limit keeps an endless stream of new
/// ones from filling memory.
const MOST_UNKNOWN_KEYS: usize = 100;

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

/// Adds the scalars in `json`, which is at `path`, to `leaves`.
pub fn flatten<'a>(
    path: Cow<'a, str>,
    json: &'a str,
    depth: usize,
    leaves: &mut Vec<Leaf<'a>>,
) -> Result<(), serde_json::Error> {
    match json.as_bytes().first() {
        Some(b'{') if depth < DEEPEST => {
            for (key, value) in serde_json::from_str::<Members>(json)?.0 {
                flatten(format!("{path}.{key}").into(), value.get(), depth + 1, leaves)?;
            }
        }
        Some(b'[') if depth < DEEPEST => {
            for (index, value) in
                serde_json::from_str::<Vec<&RawValue>>(json)?.into_iter().enumerate()
            {
                flatten(format!("{path}[{index}]").into(), value.get(), depth + 1, leaves)?;
            }
        }
        _ => leaves.push((path, json)),
    }
    Ok(())
}

fn leaves(text: &str) -> Result<Vec<Leaf<'_>>, serde_json::Error> {
    let members = serde_json::from_str::<Members>(text)?.0;
    let mut leaves = Vec::with_capacity(members.len());
    for (key, value) in members {
        flatten(key, value.get(), 0, &mut leaves)?;
    }
    Ok(leaves)
}

/// Quotes the bare `NaN` and `Infinity` that Python and C's `printf` write.
fn quote_non_finite(text: &str) -> String {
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

impl Binding {
    /// Reads the scalar `json` into `row`.
    pub fn read_json(&self, json: &str, row: &mut Row) -> Result<(), Notice> {
        if !json.starts_with('"') {
            return self.read(json, json, row);
        }
        let text = string(json).map_err(|error| Notice::bad_input(error.to_string()))?;
        match if self.kind == Kind::Text { &text } else { text.trim() } {
            "" if self.kind != Kind::Text => Ok(()),
            text => self.read(text, text, row),
        }
    }
}

/// Reads a stream of objects.
pub struct Objects<'a> {
    inputs: &'a Inputs,
    keys: HashMap<String, Option<Binding>>,
    unknown_keys: usize,
    /// Whether the keys `time` and `dt` are used. The first object decides which of them times
    /// rows.
    timed: bool,
    timing: Option<Timing>,
    /// For each input, the last object that set it, to catch an object that sets it twice.
    given_in: Vec<u64>,
    count: u64,
}

impl<'a> Objects<'a> {
    /// A reader for live messages, which ignores the keys `tick`, `time` and `dt`.
    pub fn new(inputs: &'a Inputs) -> Self {
        let given_in = vec![0; inputs.fields().len()];
        Self {
            inputs,
            keys: HashMap::new(),
            unknown_keys: 0,
            timed: false,
            timing: None,
            given_in,
            count: 0,
        }
    }

    pub(super) fn timed(inputs: &'a Inputs) -> Self {
        Self { timed: true, ..Self::new(inputs) }
    }

    #[inline]
    pub(super) fn timing(&self) -> Timing {
        self.timing.unwrap_or(Timing::Rows)
    }

    /// Reads the object in `text` into `row`; false if it has no value. `line` is for messages.
    pub fn read(&mut self, text: &str, line: u64, row: &mut Row) -> Result<bool, Notice> {
        row.start(line);
        let read = match leaves(text) {
            Ok(leaves) => self.read_leaves(&leaves, text, row),
            Err(error) => {
                let mended = quote_non_finite(text);
                match leaves(&mended) {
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
            let read = match binding.target {
                Target::Input(position)
                    if std::mem::replace(&mut self.given_in[position], self.count)
                        == self.count =>
                {
                    Err(Notice::bad_input(format!(
                        "the object gives `{}` twice",
                        self.inputs.path(binding.target)
                    )))
                }
                _ => binding.read_json(json, row),
            };
            read.map_err(|notice| {
                let offset = json.as_ptr().addr() - text.as_ptr().addr();
                notice.about(format_args!("key {}", quoted(key))).at_column(column(text, offset))
            })?;
        }
        Ok(has_value)
    }

    #[cold]
    fn learn(&mut self, leaves: &[Leaf], row: &mut Row) -> Result<(), Notice> {
        if self.keys.len() > 8 * self.given_in.len() + 2 * MOST_UNKNOWN_KEYS {
            self.keys.clear();
        }
        let headings = self.inputs.headings(leaves.iter().map(|(key, _)| &**key));
        let timing = *self.timing.get_or_insert(Timing::of(&headings));
        for ((key, _), heading) in leaves.iter().zip(headings) {
            if self.keys.contains_key(&**key) {
                continue;
            }
            let about = |notice: Notice| notice.about(format_args!("key {}", quoted(key)));
            let binding = match heading.map(|heading| (heading.target, heading.unit)) {
                None => {
                    self.unknown_keys += 1;
                    if self.unknown_keys <= MOST_UNKNOWN_KEYS {
                        row.warnings.push(self.inputs.unknown("key", key).on_line(row.line));
                    }
                    None
                }
                Some((target, _)) if timing.ignores(target) => None,
                Some((Target::Time | Target::Dt, _)) if !self.timed => None,
                Some((target @ (Target::Time | Target::Dt), _))
                    if timing == Timing::Rows
                        || (target == Target::Dt && timing == Timing::Times) =>
                {
                    let notice = Notice::bad_input("the first row does not have this key");
                    return Err(about(
                        notice.help("the first row settles how rows are timed; add the key there"),
                    ));
                }
                Some((target, unit)) => Some(self.inputs.bind(target, unit).map_err(about)?),
            };
            self.keys.insert(key.to_string(), binding);
        }
        Ok(())
    }
}
